// The values of C's literals, as gcc reads them. Their types depend on the data model, and are the parser's matter.
#pragma once

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

struct IntegerLiteral {
  Integer value;
  bool is_decimal = true;
  bool has_u = false;
  int longs = 0;  // the number of `l` in its suffix
};

bool is_floating_literal(const Token& number);
IntegerLiteral read_integer_literal(const Token& number);
// The value without its fraction; nothing if the literal is not a `float` or a `double` below 2^63.
std::optional<Integer> truncate_floating_literal(const Token& number);

// What precedes the quote: nothing, "L", "u", "U" or "u8".
std::string_view encoding_prefix(const Token& literal);
// The code units between the quotes of a string or a character literal. `unit_bits` is 8, 16 or 32.
std::vector<std::uint32_t> read_code_units(const Token& literal, int unit_bits);
Integer read_character_literal(const Token& character);
// The bytes of a string literal.
std::string read_string_literal(const Token& string);

}  // namespace ctlfo::core::ctl::c
