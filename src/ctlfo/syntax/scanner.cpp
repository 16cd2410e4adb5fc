#include "ctlfo/syntax/scanner.hpp"

#include <numeric>

namespace ctlfo::core::ctl {

void Scanner::skip_space() {
  while (!at_end()) {
    if (sees("//") || sees("#")) {
      offset_ += std::min(rest().find('\n'), rest().size());
    } else if (const std::size_t length = source_.space_at(offset_); length != 0) {
      offset_ += length;
    } else {
      return;
    }
  }
}

std::string_view Scanner::take(std::size_t length) {
  budget_.charge(4);
  const std::string_view token = rest().substr(0, length);
  offset_ += length;
  skip_space();
  return token;
}

bool Scanner::accept(std::string_view sign) {
  if (!sees(sign)) return false;
  take(sign.size());
  return true;
}

bool Scanner::accept_any(std::initializer_list<std::string_view> signs) {
  return any_of(signs, [&](std::string_view sign) { return accept(sign); });
}

void Scanner::expect(std::string_view sign, std::string_view purpose) {
  if (!accept(sign)) fail_expecting(in_quotes(sign) + (purpose.empty() ? "" : " ") + std::string(purpose));
}

std::string_view Scanner::name_in(NameStyle style) const {
  const std::string_view text = rest();
  if (text.empty() || !(is_letter(text[0]) || text[0] == '$' || text[0] == '\'')) return {};
  const auto continues = [&](std::size_t i) {
    return i < text.size() &&
           (is_letter(text[i]) || is_digit(text[i]) || (text[i] == '.' && style != NameStyle::binder));
  };
  std::size_t length = 1;
  while (continues(length) || (continues(length + 1) && text[length] == '!')) ++length;
  while (style == NameStyle::property && (text[length - 1] == '.' || text[length - 1] == '!')) --length;
  return text.substr(0, length);
}

bool Scanner::accept_word(std::string_view word) { return sees(word) && peek_name() == word && accept(word); }

std::string_view Scanner::name(std::string_view what, NameStyle style) {
  const std::string_view found = name_in(style);
  if (found.empty()) fail_expecting(what);
  return take(found.size());
}

std::string_view Scanner::label(std::string_view what) {
  if (!sees_number()) return name(what);
  std::string_view digits = take(std::min(rest().find_first_not_of("0123456789"), rest().size()));
  while (digits.size() > 1 && digits[0] == '0') digits.remove_prefix(1);
  return digits;
}

Integer Scanner::number() {
  const std::size_t length = std::min(rest().find_first_not_of("0123456789"), rest().size());
  if (length > max_digits) fail("a number may have at most 100000 digits");
  if (length + 1 < rest().size() && rest()[length] == '.' && is_digit(rest()[length + 1])) {
    fail("numbers must be integers");
  }
  return Integer::parse(take(length));
}

std::optional<Rational> Scanner::accept_decimal() {
  const std::size_t point = std::min(rest().find_first_not_of("0123456789"), rest().size());
  if (point == 0 || point + 1 >= rest().size() || rest()[point] != '.' || !is_digit(rest()[point + 1])) {
    return std::nullopt;
  }
  const std::size_t length = std::min(rest().find_first_not_of("0123456789", point + 1), rest().size());
  if (length > max_digits) fail("a number may have at most 100000 digits");
  const std::string digits = std::string(take(length)).erase(point, 1);
  return Rational(Integer::parse(digits), Integer::parse("1" + std::string(digits.size() - point, '0')));
}

void Scanner::skip_string() {
  if (!sees("\"")) fail_expecting("a string");
  const std::size_t end = rest().find('"', 1);
  if (end == std::string_view::npos) fail("this string is never closed");
  take(end + 1);
}

void Scanner::fail_expecting(std::string_view what) const {
  std::string found = "the end of the input";
  if (!at_end()) found = peek_name().empty() ? source_.describe(offset_) : in_quotes(peek_name());
  fail("expected " + std::string(what) + ", not " + found);
}

}  // namespace ctlfo::core::ctl
