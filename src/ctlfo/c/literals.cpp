#include "ctlfo/c/literals.hpp"

#include <charconv>

namespace ctlfo::core::ctl::c {
namespace {

constexpr std::string_view hexadecimal_digits = "0123456789abcdefABCDEF";

bool has_base_marker(std::string_view number, char marker) {
  return number.size() > 1 && number[0] == '0' && (number[1] | 0x20) == marker;
}

// Takes up to `most` digits of the base from the front of `text`.
std::uint32_t take_digits(std::string_view& text, int base, std::size_t most, const Token& literal) {
  std::uint32_t value = 0;
  const std::string_view digits = text.substr(0, most);
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (error != std::errc()) literal.place.fail("this literal has an escape without a valid number");
  text.remove_prefix(static_cast<std::size_t>(end - digits.data()));
  return value;
}

std::uint32_t take_utf8_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  std::uint32_t code = lead & (0xFFU >> std::countl_one(lead));
  for (text.remove_prefix(1); !text.empty() && is_continuation(text[0]); text.remove_prefix(1)) {
    code = code << 6 | (static_cast<unsigned char>(text[0]) & 0x3FU);
  }
  return code;
}

void append_character(std::vector<std::uint32_t>& units, std::uint32_t code, int unit_bits) {
  if (unit_bits == 8) {
    std::string bytes;
    append_utf8(bytes, code);
    for (const char byte : bytes) units.push_back(static_cast<unsigned char>(byte));
  } else if (unit_bits == 16 && code > 0xFFFF) {
    units.push_back(0xD800 + ((code - 0x10000) >> 10));
    units.push_back(0xDC00 + (code & 0x3FF));
  } else {
    units.push_back(code);
  }
}

// `text` starts after the backslash.
void take_escape(std::string_view& text, std::vector<std::uint32_t>& units, int unit_bits, const Token& literal) {
  constexpr std::string_view letters = "ntrabfveE";
  constexpr std::string_view meanings = "\n\t\r\a\b\f\v\x1B\x1B";
  const std::uint32_t mask = ~std::uint32_t{0} >> (32 - unit_bits);
  const char first = text[0];
  if (first >= '0' && first <= '7') return units.push_back(take_digits(text, 8, 3, literal) & mask);
  text.remove_prefix(1);
  if (first == 'x') return units.push_back(take_digits(text, 16, text.size(), literal) & mask);
  if (first == 'u' || first == 'U') {
    return append_character(units, take_digits(text, 16, first == 'u' ? 4 : 8, literal), unit_bits);
  }
  const std::size_t position = letters.find(first);
  units.push_back(static_cast<unsigned char>(position == std::string_view::npos ? first : meanings[position]));
}

}  // namespace

bool is_floating_literal(const Token& number) {
  return number.text.find_first_of(has_base_marker(number.text, 'x') ? ".pP" : ".eE") != std::string_view::npos;
}

IntegerLiteral read_integer_literal(const Token& number) {
  std::string_view digits = number.text;
  if (digits.size() > max_digits) number.place.fail("a number may have at most 100000 digits");
  int base = digits[0] == '0' ? 8 : 10;
  if (has_base_marker(digits, 'x') || has_base_marker(digits, 'b')) {
    base = has_base_marker(digits, 'x') ? 16 : 2;
    digits.remove_prefix(2);
  }
  IntegerLiteral literal{{}, base == 10};
  for (; !digits.empty() && contains(std::string_view("uUlL"), digits.back()); digits.remove_suffix(1)) {
    if ((digits.back() | 0x20) == 'u') literal.has_u = true;
    if ((digits.back() | 0x20) == 'l') ++literal.longs;
  }
  const std::string_view allowed = base == 16 ? hexadecimal_digits : hexadecimal_digits.substr(0, base);
  if (digits.empty() || digits.find_first_not_of(allowed) != std::string_view::npos || literal.longs > 2) {
    number.place.fail(in_quotes(number.text) + " is not a number");
  }
  literal.value = Integer::parse(digits, base);
  return literal;
}

std::optional<Integer> truncate_floating_literal(const Token& number) {
  const auto read = [](std::string_view digits, auto value) -> std::optional<Integer> {
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || !(value < 0x1p63)) return std::nullopt;
    return static_cast<std::int64_t>(value);
  };
  const bool is_float = (number.text.back() | 0x20) == 'f';
  return is_float ? read(number.text.substr(0, number.text.size() - 1), 0.0F) : read(number.text, 0.0);
}

std::string_view encoding_prefix(const Token& literal) {
  return literal.text.substr(0, literal.text.find_first_of("\"'"));
}

std::vector<std::uint32_t> read_code_units(const Token& literal, int unit_bits) {
  std::string_view text = literal.text.substr(encoding_prefix(literal).size() + 1);
  text.remove_suffix(1);
  std::vector<std::uint32_t> units;
  while (!text.empty()) {
    if (text[0] == '\\' && text.size() > 1) {
      text.remove_prefix(1);
      take_escape(text, units, unit_bits, literal);
    } else if (unit_bits == 8) {
      units.push_back(static_cast<unsigned char>(text[0]));
      text.remove_prefix(1);
    } else {
      append_character(units, take_utf8_character(text), unit_bits);
    }
  }
  return units;
}

Integer read_character_literal(const Token& character) {
  const std::string_view prefix = encoding_prefix(character);
  const bool is_wide = prefix == "L" || prefix == "U";
  const int narrow_bits = prefix == "u" ? 16 : 8;
  const std::vector<std::uint32_t> units = read_code_units(character, is_wide ? 32 : narrow_bits);
  if (units.empty()) character.place.fail("a character literal cannot be empty");
  if (prefix == "L") return static_cast<std::int32_t>(units.back());
  if (!prefix.empty()) return std::int64_t{units.back()};
  // A plain `char` is signed. Several characters fill an `int`, the last one in its lowest byte.
  if (units.size() == 1) return static_cast<signed char>(units[0]);
  std::uint32_t bytes = 0;
  for (const std::uint32_t unit : units) bytes = bytes << 8 | unit;
  return static_cast<std::int32_t>(bytes);
}

std::string read_string_literal(const Token& string) {
  const std::vector<std::uint32_t> units = read_code_units(string, 8);
  return {units.begin(), units.end()};
}

}  // namespace ctlfo::core::ctl::c
