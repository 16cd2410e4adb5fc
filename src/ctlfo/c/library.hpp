// The functions that a program may call without defining them: those of the standard library, and those by which
// verification tasks state inputs, assumptions and assertions.
#pragma once

#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {

enum class Behaviour {
  none,  // the name is the program's own
  unsupported,
  // These have effects.
  assertion,
  assumption,
  error,    // the program fails
  stop,     // the program ends
  output,   // only the arguments' effects count; the result is not known
  success,  // the same, but the result is 0
  scan,
  allocation,  // malloc, calloc, realloc and alloca
  release,
  copy,    // memcpy and memmove
  fill,    // memset and bzero
  string,  // the built-in header "ctlfo/strings.h" defines it
  // The rest have none.
  input,            // any value of the result's type
  natural_input,    // any that is not negative
  character_input,  // any byte, or EOF
  absolute_value,
  first_argument,
  character_test,
  character_mapping,
  table_address,  // through which the GNU C library's macros reach `errno` and the classes of characters
};

// Without the prefix `__builtin_`, if it is one of the functions on memory.
std::string_view plain_name(std::string_view function);
Behaviour behaviour_of(std::string_view function);
inline bool has_no_effect(Behaviour behaviour) { return behaviour >= Behaviour::input; }

// The type that the name of a function such as `__VERIFIER_nondet_uint` gives its values; null for other names.
const Type* input_type(std::string_view function, Types& types);
// What a function returns that is called without a declaration.
const Type* implicit_result(std::string_view function, Types& types);

// In the "C" locale. A set of classes is a mask, with the bits of the GNU C library, whose macros test them.
int class_mask(std::string_view function);
// The bits of `mask` whose classes hold the character.
Term classes_of(Store& store, const Linear& character, std::int64_t mask);
// For toupper, tolower, toascii and isascii.
Term mapped_character(Store& store, std::string_view function, const Linear& character);

}  // namespace ctlfo::core::ctl::c
