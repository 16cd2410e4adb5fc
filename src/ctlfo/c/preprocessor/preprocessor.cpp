#include "ctlfo/c/preprocessor/preprocessor.hpp"

#include <set>

#include "ctlfo/c/literals.hpp"
#include "ctlfo/c/preprocessor/built_in_headers.hpp"
#include "ctlfo/c/preprocessor/condition.hpp"
#include "ctlfo/c/preprocessor/header_search.hpp"
#include "ctlfo/c/preprocessor/macros.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr std::size_t deepest_inclusion = 200;
constexpr std::size_t most_inclusions = 100'000;

std::string spelling_of(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) text.append(token.follows_space && !text.empty() ? " " : "").append(token.text);
  return text;
}

std::string definitions_of(const std::vector<std::string>& macros) {
  std::string text;
  for (std::string macro : macros) {
    std::ranges::replace(macro, '\n', ' ');
    const std::size_t equals = macro.find('=');
    text += "#define " + (equals == std::string::npos ? macro + " 1" : macro.replace(equals, 1, " ")) + "\n";
  }
  return text;
}

class Preprocessor {
 public:
  Preprocessor(Budget& budget, const Settings& settings, Preprocessed& output)
      : budget_(budget),
        settings_(settings),
        output_(output),
        macros_(budget, output.spellings),
        headers_(budget, settings.include_directories, output.sources) {}

  void run(const Source& program) {
    // Files are read from the top of the stack, so the last one entered comes first.
    enter(program, File::Role::program);
    enter(output_.sources.emplace_back("<command line>", definitions_of(settings_.macros)), File::Role::included);
    enter(output_.sources.emplace_back("<built-in>", prelude(settings_)), File::Role::built_in);
    TokenStream input([this] { return next_outside_directives(); });
    do {
      const Token token = macros_.next(input);
      if (token.is("_Pragma")) {
        obey_pragma_operator(input, token);
      } else {
        budget_.retain(sizeof(Token));
        output_.tokens.push_back(token);
      }
    } while (output_.tokens.empty() || output_.tokens.back().kind != TokenKind::end);
  }

 private:
  struct Conditional {
    Place place;
    bool is_active = false;
    bool is_decided = false;  // some branch was taken, or none may be
    bool has_else = false;
  };
  struct OpenFile {
    File* file;
    Lexer lexer;
    std::vector<Conditional> conditionals;
  };
  using Operands = std::span<const Token>;

  void enter(const Source& source, File::Role role) {
    File& file = output_.files.emplace_back(File{&source, role, {}});
    budget_.charge(source.text().size() / 16);
    open_.push_back({&file, Lexer(file, output_.spellings, settings_.concern == Concern::assertions), {}});
  }

  bool is_active() const { return open_.back().conditionals.empty() || open_.back().conditionals.back().is_active; }

  Token next_outside_directives() {
    while (true) {
      budget_.charge(4);
      OpenFile& current = open_.back();
      const Token token = current.lexer.next();
      if (token.kind == TokenKind::end) {
        if (!current.conditionals.empty()) current.conditionals.back().place.fail("this conditional has no '#endif'");
        if (open_.size() == 1) return token;
        open_.pop_back();
      } else if (token.starts_line && token.is("#")) {
        obey(current.lexer.rest_of_line());
      } else if (is_active()) {
        return token;
      }
    }
  }

  void obey(const Tokens& line) {
    if (line.empty()) return;
    budget_.charge(4 * line.size());
    const Token& keyword = line[0];
    const Operands operands = std::span(line).subspan(1);
    if (is_among(keyword.text, {"if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif"})) {
      return obey_conditional(keyword, operands);
    }
    if (!is_active() || is_among(keyword.text, {"ident", "sccs"})) return;
    if (keyword.is("define")) {
      return macros_.define(macro_name(keyword, operands), operands.subspan(operands.empty() ? 0 : 1));
    }
    if (keyword.is("undef")) return macros_.undefine(macro_name(keyword, operands).text);
    if (keyword.is("include")) return include(keyword, operands);
    if (keyword.is("line")) return mark_line(keyword, macros_.expand(operands, keyword.place));
    if (keyword.kind == TokenKind::number) return mark_line(keyword, line);
    if (keyword.is("pragma")) return obey_pragma(operands, keyword.place);
    if (keyword.is("warning")) return output_.warnings.push_back(keyword.place.brief() + ": #" + spelling_of(line));
    if (keyword.is("error")) keyword.place.fail("this '#error' is reached");
    keyword.place.fail("the directive " + in_quotes("#" + std::string(keyword.text)) + " is not supported");
  }

  static const Token& macro_name(const Token& keyword, Operands operands) {
    if (operands.empty() || operands[0].kind != TokenKind::name) keyword.place.fail("expected the name of a macro");
    return operands[0];
  }

  void obey_conditional(const Token& keyword, Operands operands) {
    std::vector<Conditional>& conditionals = open_.back().conditionals;
    const std::string directive = "this '#" + std::string(keyword.text) + "'";
    if (keyword.text.starts_with("if")) conditionals.push_back({keyword.place, false, !is_active()});
    if (conditionals.empty()) keyword.place.fail(directive + " has no '#if'");
    if (keyword.is("endif")) return conditionals.pop_back();
    Conditional& conditional = conditionals.back();
    if (std::exchange(conditional.has_else, keyword.is("else"))) keyword.place.fail(directive + " follows an '#else'");
    conditional.is_active = !conditional.is_decided && (keyword.is("else") || holds(keyword, operands));
    conditional.is_decided = conditional.is_decided || conditional.is_active;
  }

  bool holds(const Token& keyword, Operands operands) {
    if (keyword.text.ends_with("def")) {
      return macros_.is_defined(macro_name(keyword, operands).text) != keyword.text.ends_with("ndef");
    }
    Tokens tokens;
    TokenStream input(operands, keyword.place);
    do {
      Token& token = tokens.emplace_back(macros_.next(input));
      if (!token.is("defined") && !token.is("__has_include")) continue;
      const bool answer = token.is("defined") ? is_defined(input, token) : has_include(input, token);
      token.kind = TokenKind::number;
      token.text = answer ? "1" : "0";
    } while (tokens.back().kind != TokenKind::end);
    return evaluate_condition(tokens);
  }

  bool is_defined(TokenStream& input, const Token& word) {
    Token name = input.take();
    const bool is_bracketed = name.is("(");
    if (is_bracketed) name = input.take();
    if (name.kind != TokenKind::name || (is_bracketed && !input.take().is(")"))) {
      word.place.fail("expected the name of a macro after 'defined'");
    }
    return macros_.is_defined(name.text);
  }

  bool has_include(TokenStream& input, const Token& word) {
    Tokens operand;
    if (!input.take().is("(")) word.place.fail("expected '(' after '__has_include'");
    for (Token token = input.take(); !token.is(")") && token.kind != TokenKind::end; token = input.take()) {
      operand.push_back(token);
    }
    const HeaderName name = header_name(word, operand);
    if (headers_.find(name, word.place)) return true;
    // A compiler would look among the system's headers, and of those only the standard ones are known here.
    if (!name.is_quoted) {
      word.place.fail("whether the system has <" + name.path + "> is not known; give its directory with -I");
    }
    return false;
  }

  HeaderName header_name(const Token& keyword, Operands operands) {
    const bool is_literal = !operands.empty() && (operands[0].is("<") || operands[0].kind == TokenKind::string);
    const std::string text = spelling_of(is_literal ? operands : macros_.expand(operands, keyword.place));
    const std::size_t end = text.find(text.starts_with('<') ? '>' : '"', 1);
    if (end == std::string::npos || (text[0] != '<' && text[0] != '"')) {
      keyword.place.fail("expected <FILE> or \"FILE\" after " + in_quotes(keyword.text));
    }
    return {text.substr(1, end - 1), text[0] == '"'};
  }

  void include(const Token& keyword, Operands operands) {
    const HeaderName name = header_name(keyword, operands);
    const std::optional<Header> header = headers_.find(name, keyword.place);
    if (!header && name.is_quoted) {
      keyword.place.fail("cannot find the file " + in_quotes(name.path) + "; give its directory with -I");
    }
    if (!header) {
      return output_.warnings.push_back(keyword.place.brief() + ": <" + name.path +
                                        "> is not read, so its macros count as undefined; give its directory with -I");
    }
    if (included_once_.contains(header->source)) return;
    if (open_.size() > deepest_inclusion) keyword.place.fail("files may be included at most 200 deep");
    if (output_.files.size() > most_inclusions) keyword.place.fail("a program may have at most 100000 inclusions");
    enter(*header->source, header->role);
  }

  // `#line 12 "file"`, or `# 12 "file" FLAGS` as a compiler's preprocessor writes it. Flag 3 marks a system header.
  void mark_line(const Token& keyword, Operands operands) {
    if (operands.empty() || !all_of(operands[0].text, is_digit) || operands[0].text.size() > 10) {
      keyword.place.fail("expected the number of a line");
    }
    const bool has_name = operands.size() > 1 && operands[1].kind == TokenKind::string;
    OpenFile& current = open_.back();
    File::Marker marker{current.lexer.place().line + std::size_t{1},
                        static_cast<std::size_t>(Integer::parse(operands[0].text).small()),
                        has_name ? read_string_literal(operands[1]) : keyword.place.presumed_file(),
                        any_of(operands.subspan(1), [](const Token& flag) { return flag.is("3"); })};
    std::ranges::replace_if(
        marker.name, [](unsigned char c) { return c < ' '; }, ' ');
    budget_.retain(sizeof(marker) + marker.name.size());
    current.file->markers.push_back(std::move(marker));
  }

  void obey_pragma_operator(TokenStream& input, const Token& word) {
    const std::array<Token, 3> operand{macros_.next(input), macros_.next(input), macros_.next(input)};
    if (!operand[0].is("(") || operand[1].kind != TokenKind::string || !operand[2].is(")")) {
      word.place.fail("expected a string in parentheses after '_Pragma'");
    }
    const Source source("_Pragma", read_string_literal(operand[1]));
    const File file{&source, File::Role::included, {}};
    obey_pragma(Lexer(file, output_.spellings, false).rest_of_line(), word.place);
  }

  // Pragmas that change what a program means are obeyed or refused. The others are ignored.
  void obey_pragma(Operands words, Place place) {
    if (words.empty()) return;
    const std::string text = spelling_of(words);
    const bool names_macro = words.size() > 2 && words[2].kind == TokenKind::string;
    if (words[0].is("once")) included_once_.insert(open_.back().file->source);
    if (words[0].is("push_macro") && names_macro) macros_.save(read_string_literal(words[2]));
    if (words[0].is("pop_macro") && names_macro) macros_.restore(read_string_literal(words[2]));
    if (words[0].is("pack")) obey_pack(words.subspan(1));
    if (text.starts_with("GCC error")) place.fail("this '#pragma GCC error' is reached");
    const bool renames = words[0].is("redefine_extname") || (words[0].is("weak") && contains(text, '='));
    const bool changes_overflow = text.starts_with("GCC optimize") && text.find("rapv") != std::string::npos;
    if (renames || changes_overflow) place.fail("the pragma " + in_quotes(text) + " is not supported");
  }

  // pack(N), pack(), pack(push), pack(push, N) and pack(pop).
  void obey_pack(Operands words) {
    if (words.size() == 2) packing_.back() = 0;
    for (const Token& word : words) {
      if (word.is("push")) packing_.push_back(packing_.back());
      if (word.is("pop") && packing_.size() > 1) packing_.pop_back();
      if (is_among(word.text, {"0", "1", "2", "4", "8", "16"})) packing_.back() = Integer::parse(word.text).small();
    }
    output_.packing[output_.tokens.size()] = packing_.back();
  }

  Budget& budget_;
  const Settings& settings_;
  Preprocessed& output_;
  Macros macros_;
  HeaderSearch headers_;
  std::vector<OpenFile> open_;
  std::set<const Source*> included_once_;
  std::vector<std::uint64_t> packing_{0};
};

}  // namespace

Preprocessed preprocess(Budget& budget, const Source& program, const Settings& settings) {
  Preprocessed output;
  Preprocessor(budget, settings, output).run(program);
  return output;
}

}  // namespace ctlfo::core::ctl::c
