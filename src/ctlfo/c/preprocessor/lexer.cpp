#include "ctlfo/c/preprocessor/lexer.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }

// Names may have letters beyond ASCII, in UTF-8.
std::size_t name_character_length(std::string_view text) {
  if (is_letter(text[0]) || is_digit(text[0]) || text[0] == '$') return 1;
  const int length = std::countl_one(static_cast<unsigned char>(text[0]));
  const bool is_symbol = text[0] == '\xC2' || text[0] == '\xE2' || text[0] == '\xEF';  // spaces and quotes among them
  if (length < 2 || length > 4 || is_symbol || text.size() < static_cast<std::size_t>(length)) return 0;
  return all_of(text.substr(1, length - 1), is_continuation) ? length : 0;
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && name_character_length(text.substr(length)) != 0) {
    length += name_character_length(text.substr(length));
  }
  return length;
}

std::size_t number_length(std::string_view text) {
  std::size_t length = 1;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const char before = static_cast<char>(text[length - 1] | 0x20);
    const bool is_exponent_sign = (c == '+' || c == '-') && (before == 'e' || before == 'p');
    // In `0xE+1`, C sees one malformed number. It can only mean a sum.
    const bool is_sum = before == 'e' && (text[1] | 0x20) == 'x';
    if (!is_letter(c) && !is_digit(c) && c != '.' && (!is_exponent_sign || is_sum)) break;
  }
  return length;
}

// 0 if the literal is not closed on its line.
std::size_t quoted_length(std::string_view text) {
  for (std::size_t length = 1; length < text.size() && text[length] != '\n'; ++length) {
    if (text[length] == text[0]) return length + 1;
    if (text[length] == '\\') ++length;
  }
  return 0;
}

std::string_view without_digraph(std::string_view sign) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> digraphs{
      {{"<:", "["}, {":>", "]"}, {"<%", "{"}, {"%>", "}"}, {"%:", "#"}, {"%:%:", "##"}}};
  for (const auto& [digraph, meaning] : digraphs) {
    if (sign == digraph) return meaning;
  }
  return sign;
}

}  // namespace

std::pair<TokenKind, std::size_t> first_token(std::string_view text) {
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {TokenKind::number, number_length(text)};
  }
  const std::size_t name = name_length(text);
  const bool quote_follows = name < text.size() && (text[name] == '"' || text[name] == '\'');
  if (quote_follows && is_among(text.substr(0, name), {"", "L", "u", "U", "u8"})) {
    if (const std::size_t length = quoted_length(text.substr(name)); length != 0) {
      return {text[name] == '"' ? TokenKind::string : TokenKind::character, name + length};
    }
  }
  if (name != 0) return {TokenKind::name, name};
  for (const std::string_view sign :
       {"%:%:", "<<=", ">>=", "...", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
        "-=",   "*=",  "/=",  "%=",  "&=", "|=", "^=", "->", "##", "<:", ":>", "<%", "%>", "%:"}) {
    if (text[0] == sign[0] && text.starts_with(sign)) return {TokenKind::sign, sign.size()};
  }
  return {TokenKind::sign, 1};
}

Lexer::Lexer(const File& file, Spellings& spellings, bool annotations)
    : file_(&file), annotations_(annotations), text_(file.source->text()) {
  join_lines(spellings);
}

// As in gcc, blanks may stand between the backslash and the end of the line.
void Lexer::join_lines(Spellings& spellings) {
  std::string joined_text;
  std::size_t copied = 0;
  for (std::size_t at = text_.find('\\'); at != std::string_view::npos; at = text_.find('\\', at + 1)) {
    const std::size_t end = text_.find_first_not_of(" \t", at + 1);
    if (end == std::string_view::npos || text_[end] != '\n') continue;
    joined_text += text_.substr(copied, at - copied);
    copied = end + 1;
    splices_.push_back({joined_text.size(), copied - joined_text.size()});
  }
  if (splices_.empty()) return;
  joined_text += text_.substr(copied);
  text_ = spellings.emplace_back(std::move(joined_text));
}

Place Lexer::place() {
  const auto after = std::ranges::upper_bound(splices_, offset_, {}, &Splice::offset);
  const std::size_t original = offset_ + (after == splices_.begin() ? 0 : std::prev(after)->removed);
  const std::string_view passed = std::string_view(file_->source->text()).substr(counted_, original - counted_);
  line_ += static_cast<std::uint32_t>(std::ranges::count(passed, '\n'));
  counted_ = original;
  return {file_, static_cast<std::uint32_t>(original), line_};
}

// 0 if no comment starts here.
std::size_t Lexer::comment_length() {
  if (rest().starts_with("//")) return std::min(rest().find('\n'), rest().size());
  if (!rest().starts_with("/*")) return 0;
  const std::size_t end = rest().find("*/", 2);
  if (end == std::string_view::npos) place().fail("this comment is never closed");
  return end + 2;
}

bool Lexer::starts_annotation() const {
  if (!annotations_ || (!rest().starts_with("//@") && !rest().starts_with("/*@"))) return false;
  const std::size_t word = rest().find_first_not_of(rest()[1] == '/' ? " \t@" : " \t@\n", 3);
  return word != std::string_view::npos && rest().substr(word, name_length(rest().substr(word))) == "assert";
}

// Skips white space and comments, but no line end. False if the line has no more tokens.
bool Lexer::skip_blanks() {
  while (offset_ < text_.size() && text_[offset_] != '\n') {
    std::size_t length = is_blank(text_[offset_]) ? 1 : 0;
    if (text_[offset_] == '/' && !starts_annotation()) length = comment_length();
    if ((text_[offset_] & 0x80) != 0) length = file_->source->space_at(place().offset);
    if (length == 0) return true;
    offset_ += length;
    after_space_ = true;
  }
  return false;
}

Token Lexer::take(TokenKind kind, std::size_t length) {
  Token token{
      kind,   std::exchange(at_line_start_, false), std::exchange(after_space_, false), false, rest().substr(0, length),
      place()};
  if (kind == TokenKind::sign && length > 1) token.text = without_digraph(token.text);
  offset_ += length;
  return token;
}

// The annotation language adds two connectives and names with a backslash, and takes `@` for white space.
Token Lexer::next_in_annotation(std::size_t end) {
  while (offset_ < end && (is_blank(text_[offset_]) || text_[offset_] == '@' || text_[offset_] == '\n')) ++offset_;
  const std::string_view inside = text_.substr(offset_, end - offset_);
  if (inside.empty() || inside == "*/" || inside.starts_with("//")) {
    annotation_end_.reset();
    return take(TokenKind::annotation_end, inside.size());
  }
  for (const std::string_view sign : {"==>", "<==>"}) {
    if (inside.starts_with(sign)) return take(TokenKind::sign, sign.size());
  }
  if (inside[0] == '\\') return take(TokenKind::name, 1 + name_length(inside.substr(1)));
  const auto [kind, length] = first_token(inside);
  return take(kind, length);
}

Token Lexer::next() {
  if (annotation_end_) return next_in_annotation(*annotation_end_);
  while (!skip_blanks()) {
    if (offset_ == text_.size()) return take(TokenKind::end, 0);
    ++offset_;
    at_line_start_ = after_space_ = true;
  }
  if (starts_annotation()) {
    annotation_end_ = offset_ + comment_length();
    return take(TokenKind::annotation, 3);
  }
  const auto [kind, length] = first_token(rest());
  return take(kind, length);
}

Tokens Lexer::rest_of_line() {
  Tokens tokens;
  while (annotation_end_ || skip_blanks()) tokens.push_back(next());
  return tokens;
}

}  // namespace ctlfo::core::ctl::c
