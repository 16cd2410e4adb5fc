#include "ctlfo/smv/lexer.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

constexpr std::array<std::string_view, 26> section_words{
    "MODULE",  "VAR",     "IVAR",     "FROZENVAR", "DEFINE",     "MDEFINE", "CONSTANTS", "ASSIGN",  "INIT",
    "INVAR",   "TRANS",   "FAIRNESS", "JUSTICE",   "COMPASSION", "SPEC",    "CTLSPEC",   "LTLSPEC", "INVARSPEC",
    "PSLSPEC", "COMPUTE", "ISA",      "FUN",       "PRED",       "MIRROR",  "URGENT",    "PARSYNTH"};

constexpr std::array<std::string_view, 47> other_keywords{
    "NAME", "process", "array", "of",    "boolean", "integer", "real", "word", "signed", "unsigned", "case", "esac",
    "mod",  "next",    "init",  "union", "in",      "xor",     "xnor", "self", "TRUE",   "FALSE",    "EX",   "AX",
    "EF",   "AF",      "EG",    "AG",    "E",       "A",       "U",    "BU",   "EBF",    "ABF",      "EBG",  "ABG",
    "X",    "F",       "G",     "V",     "Y",       "Z",       "H",    "O",    "S",      "T",        "IN"};

// Longer ones first.
constexpr std::array<std::string_view, 10> long_signs{"<->", "->", ":=", "::", "..", "!=", "<=", ">=", "<<", ">>"};
constexpr std::string_view short_signs = "()[]{},;:.?!&|=<>+-*/@";

class Lexer {
 public:
  Lexer(const Source& source, Budget& budget) : source_(source), text_(source.text()), budget_(budget) {}

  std::vector<Token> run() {
    while (skip_space()) {
      budget_.charge(8);
      budget_.retain(2 * sizeof(Token));
      const std::size_t begin = offset_;
      const Token::Kind kind = read_token();
      if (offset_ - begin > max_digits) source_.fail(begin, "a name or a number may have at most 100000 characters");
      tokens_.push_back({kind, text_.substr(begin, offset_ - begin), begin});
    }
    tokens_.push_back({Token::Kind::end, {}, text_.size()});
    return std::move(tokens_);
  }

 private:
  char at(std::size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  bool sees(std::string_view sign) const { return text_.substr(offset_).starts_with(sign); }
  template <class Belongs>
  void skip_while(Belongs belongs) {
    while (belongs(at(offset_))) ++offset_;
  }

  void skip_past(std::string_view closing, std::size_t opening_length, const std::string& what) {
    const std::size_t end = text_.find(closing, offset_ + opening_length);
    if (end == std::string_view::npos) source_.fail(offset_, "this " + what + " is never closed");
    offset_ = end + closing.size();
  }

  // False at the end of the text.
  bool skip_space() {
    while (offset_ < text_.size()) {
      if (sees("--")) {
        offset_ = std::min(text_.find('\n', offset_), text_.size());
      } else if (sees("/--")) {
        skip_past("--/", 3, "comment");
      } else if (const std::size_t length = source_.space_at(offset_); length != 0) {
        offset_ += length;
      } else {
        return true;
      }
    }
    return false;
  }

  Token::Kind read_token() {
    const char first = at(offset_);
    if ((sees("f'") || sees("F'")) && is_digit(at(offset_ + 2))) return read_fraction();
    if (is_letter(first)) return read_name();
    if (is_digit(first)) return read_number();
    if (first == '"') {
      skip_past("\"", 1, "name");
      return Token::Kind::name;
    }
    if (first == '#') {
      source_.fail(offset_, "a directive of the C preprocessor is not supported: run cpp on the file first");
    }
    const auto* const sign = std::ranges::find_if(long_signs, [&](std::string_view each) { return sees(each); });
    if (sign == long_signs.end() && !contains(short_signs, first)) {
      source_.fail(offset_, "unexpected " + source_.describe(offset_));
    }
    offset_ += sign == long_signs.end() ? 1 : sign->size();
    return Token::Kind::sign;
  }

  Token::Kind read_name() {
    const std::size_t begin = offset_;
    skip_while([](char c) { return is_letter(c) || is_digit(c) || c == '$' || c == '#' || c == '-'; });
    const std::string_view name = text_.substr(begin, offset_ - begin);
    return contains(section_words, name) || contains(other_keywords, name) ? Token::Kind::keyword : Token::Kind::name;
  }

  // f'1/3
  Token::Kind read_fraction() {
    offset_ += 2;
    skip_while(is_digit);
    if (at(offset_) != '/' || !is_digit(at(offset_ + 1))) source_.fail(offset_, "expected a fraction, such as f'1/3");
    ++offset_;
    skip_while(is_digit);
    return Token::Kind::real;
  }

  Token::Kind read_number() {
    if (at(offset_) == '0' && contains(std::string_view("usbBoOdDhH"), at(offset_ + 1))) {
      skip_while([](char c) { return is_letter(c) || is_digit(c); });
      return Token::Kind::word;
    }
    skip_while(is_digit);
    // In `pc.0.1` the numbers are parts of a name.
    if (!tokens_.empty() && tokens_.back().is(".")) return Token::Kind::integer;
    const std::size_t end_of_digits = offset_;
    if (at(offset_) == '.' && is_digit(at(offset_ + 1))) {
      ++offset_;
      skip_while(is_digit);
    }
    const std::size_t exponent = offset_ + (at(offset_ + 1) == '-' || at(offset_ + 1) == '+' ? 2 : 1);
    if ((at(offset_) == 'e' || at(offset_) == 'E') && is_digit(at(exponent))) {
      offset_ = exponent;
      skip_while(is_digit);
    }
    return offset_ == end_of_digits ? Token::Kind::integer : Token::Kind::real;
  }

  const Source& source_;
  std::string_view text_;
  Budget& budget_;
  std::size_t offset_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokens_of(const Source& source, Budget& budget) { return Lexer(source, budget).run(); }

bool starts_section(const Token& token) {
  return token.kind == Token::Kind::keyword && contains(section_words, token.text);
}

}  // namespace ctlfo::core::ctl::smv
