// Propositional variables and their literals.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

using Proposition = Index<struct PropositionTag>;

class Literal {
 public:
  // The literal that is always true.
  constexpr Literal() = default;
  constexpr explicit Literal(Proposition proposition) : raw_(proposition.raw() << 1) {}

  constexpr Proposition proposition() const { return Proposition(raw_ >> 1); }
  constexpr bool negated() const { return (raw_ & 1) != 0; }
  constexpr Literal negated_if(bool condition) const { return from_raw(raw_ ^ static_cast<std::uint32_t>(condition)); }
  constexpr Literal operator!() const { return negated_if(true); }
  constexpr std::uint32_t raw() const { return raw_; }
  static constexpr Literal from_raw(std::uint32_t raw) {
    Literal literal;
    literal.raw_ = raw;
    return literal;
  }
  friend constexpr auto operator<=>(Literal, Literal) = default;

 private:
  std::uint32_t raw_ = 0;
};

using Literals = std::vector<Literal>;

enum class Truth : std::int8_t { no = -1, open = 0, yes = 1 };

}  // namespace ctlfo::core::lia
