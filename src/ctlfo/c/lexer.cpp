#include "ctlfo/c/lexer.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool is_word(char c) { return is_letter(c) || c == '$' || is_digit(c); }

// The length of a comment or of white space other than a newline; 0 if there is none.
std::size_t gap_length(const Source& source, std::size_t offset) {
  const std::string_view rest = std::string_view(source.text()).substr(offset);
  if (rest.starts_with("\\\n")) return 2;
  if (rest.starts_with("//")) {
    std::size_t end = rest.find('\n');
    while (end != std::string_view::npos && rest[end - 1] == '\\') end = rest.find('\n', end + 1);
    return std::min(end, rest.size());
  }
  if (!rest.starts_with("/*")) return rest[0] == '\n' ? 0 : source.space_at(offset);
  const std::size_t end = rest.find("*/", 2);
  if (end == std::string_view::npos) source.fail(offset, "this comment is never closed");
  return end + 2;
}

std::pair<TokenKind, std::size_t> classify(std::string_view rest) {
  std::size_t length = 1;
  if (is_word(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
    const bool number = rest[0] == '.' || is_digit(rest[0]);
    while (length < rest.size() && (is_word(rest[length]) || (number && rest[length] == '.'))) ++length;
    return {number ? TokenKind::number : TokenKind::name, length};
  }
  if (rest[0] == '"' || rest[0] == '\'') {
    while (length < rest.size() && rest[length] != rest[0] && rest[length] != '\n') {
      length += rest[length] == '\\' ? 2 : 1;
    }
    if (length >= rest.size() || rest[length] == '\n') return {TokenKind::sign, 1};
    return {rest[0] == '"' ? TokenKind::string : TokenKind::character, length + 1};
  }
  for (const std::string_view sign : {"<<=", ">>=", "...", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&",
                                      "||",  "+=",  "-=",  "*=", "/=", "%=", "&=", "|=", "^=", "->", "##"}) {
    if (rest.starts_with(sign)) return {TokenKind::sign, sign.size()};
  }
  return {TokenKind::sign, 1};
}

}  // namespace

Tokens tokenise(const Source& source, Budget& budget) {
  const std::string_view text = source.text();
  MemoryAccount memory(budget.limits());
  Tokens tokens;
  Token next{.line = 1, .starts_line = true};
  std::size_t brackets = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    budget.charge(4);
    const std::size_t gap = text[offset] == '\n' ? 1 : gap_length(source, offset);
    if (gap != 0) {
      next.starts_line = next.starts_line || text[offset] == '\n';
      next.follows_space = true;
      next.line += static_cast<std::size_t>(std::ranges::count(text.substr(offset, gap), '\n'));
      offset += gap;
      continue;
    }
    const auto [kind, length] = classify(text.substr(offset));
    // The parser would refuse this too, but only after all of the file had been preprocessed.
    if (text[offset] == '(' || text[offset] == '{') ++brackets;
    if ((text[offset] == ')' || text[offset] == '}') && brackets > 0) --brackets;
    if (brackets > max_nesting) source.fail(offset, "brackets may be nested at most 1000 deep");
    tokens.push_back({kind,
                      std::string(text.substr(offset, length)),
                      {&source, offset},
                      next.line,
                      next.starts_line,
                      next.follows_space});
    memory.set(tokens.capacity() * sizeof(Token));
    next.starts_line = next.follows_space = false;
    offset += length;
  }
  tokens.push_back({TokenKind::end, {}, {&source, text.size()}, next.line, true, true});
  return tokens;
}

}  // namespace ctlfo::core::ctl::c
