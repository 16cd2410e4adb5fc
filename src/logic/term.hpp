// Handles to the nodes of a Store.
#pragma once

#include <vector>

#include "logic/index.hpp"
#include "logic/sort.hpp"

namespace ctlfo::core::logic {

// A variable. In a linear term it may also be a floor, a choice or an operation, which arithmetic treats as a variable.
using Var = Index<struct VarTag>;
using PredicateId = Index<struct PredicateTag>;
using OperatorId = Index<struct OperatorTag>;

// A formula, or a term of another sort. The lowest bit negates a formula, so negation builds nothing.
class Term {
 public:
  // The formula `true`.
  constexpr Term() = default;
  constexpr Term(Var variable) : raw_(variable.raw() << 1) {}

  static constexpr Term truth(bool value) { return value ? Term() : !Term(); }
  constexpr bool is_true() const { return raw_ == 0; }
  constexpr bool is_false() const { return raw_ == 1; }
  constexpr bool negated() const { return (raw_ & 1) != 0; }
  constexpr Term positive() const { return var(); }
  constexpr Term negated_if(bool condition) const {
    Term result = *this;
    result.raw_ ^= static_cast<std::uint32_t>(condition);
    return result;
  }
  constexpr Term operator!() const { return negated_if(true); }
  constexpr Var var() const { return Var(raw_ >> 1); }
  constexpr std::uint32_t raw() const { return raw_; }
  static constexpr Term from_raw(std::uint32_t raw) { return Term(Var(raw >> 1)).negated_if((raw & 1) != 0); }
  friend constexpr auto operator<=>(Term, Term) = default;

 private:
  std::uint32_t raw_ = 0;
};

// A term of sort Bool.
using Formula = Term;
using Terms = std::vector<Term>;
using Vars = std::vector<Var>;

inline constexpr Formula always = Term::truth(true);
inline constexpr Formula never = Term::truth(false);

inline Terms as_terms(const Vars& variables) { return {variables.begin(), variables.end()}; }

}  // namespace ctlfo::core::logic
