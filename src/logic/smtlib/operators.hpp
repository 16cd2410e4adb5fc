// The meaning of SMT-LIB's built-in operators over Bool, Int, Real and arrays.
#pragma once

#include "logic/smtlib/sexpr.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic::smtlib {

// Says what is wrong with a call, and at which operand; at none if the call as a whole is.
struct OperatorError {
  std::optional<std::size_t> operand;
  std::string cause;
  bool is_nonlinear = false;  // the call would be fine with constants for some of its operands
};

// Nothing if there is no such operator. Throws OperatorError. Sorts are as lenient as z3's: an Int may stand where a
// Real is expected.
std::optional<Term> apply_operator(Store& store, std::string_view name, std::span<const Term> arguments);

// The same for a call that is_nonlinear.
Term apply_nonlinear_operator(Store& store, std::string_view name, std::span<const Term> arguments);

// For a call whose head is `(_ NAME INDEX ...)`, and whose operands have been read as `arguments`.
Term apply_indexed_operator(Store& store, Sexpr call, std::span<const Term> arguments);

// Digits, with a sign and a point if need be.
Rational read_number(std::string_view text);
inline Rational read_number(Sexpr literal) { return read_number(literal.text()); }
// Fails at `place` unless `term` may stand where `expected` is wanted.
void require_sort(const Store& store, Term term, Sort expected, Sexpr place);

}  // namespace ctlfo::core::logic::smtlib
