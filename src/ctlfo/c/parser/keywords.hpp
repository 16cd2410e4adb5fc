// C's keywords by their role, in the standard's spelling and in gcc's.
#pragma once

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

enum class Keyword {
  none,
  statement,
  // The rest can start a declaration.
  type_word,  // `int`, `unsigned`, ...
  tag,
  type_of,
  atomic,
  alignment,
  attribute,
  constant,
  changing,         // `volatile`
  other_qualifier,  // `restrict`
  other_specifier,  // a storage class, `inline`, ...
};

Keyword keyword_of(const Token& token);

inline bool is_specifier(Keyword keyword) { return keyword >= Keyword::type_word; }

inline bool is_qualifier(Keyword keyword) {
  return keyword == Keyword::atomic || (keyword >= Keyword::constant && keyword <= Keyword::other_qualifier);
}

inline bool is_asm(const Token& token) { return is_among(token.text, {"asm", "__asm", "__asm__"}); }

}  // namespace ctlfo::core::ctl::c
