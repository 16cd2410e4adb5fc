// The tokens of SMV. As in NuSMV, a name may have `-`, `$` and `#` in it, so `x-1` is one name.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl::smv {

struct Token {
  enum class Kind : std::uint8_t { name, keyword, integer, real, word, sign, end };

  Kind kind = Kind::end;
  std::string_view text;
  std::size_t offset = 0;

  // Whether it is that keyword or sign.
  bool is(std::string_view spelling) const { return (kind == Kind::keyword || kind == Kind::sign) && text == spelling; }
};

// The last one is the end. Their texts point into the source.
std::vector<Token> tokens_of(const Source& source, Budget& budget);

// Whether the token starts a section of a module, or a module.
bool starts_section(const Token& token);

}  // namespace ctlfo::core::ctl::smv
