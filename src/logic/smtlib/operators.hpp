// The meaning of SMT-LIB's built-in operators over Bool, Int and Real.
#pragma once

#include "logic/smtlib/sexpr.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic::smtlib {

// Says what is wrong with a call, and at which operand; at none if the call as a whole is.
struct OperatorError {
  std::optional<std::size_t> operand;
  std::string cause;
};

// Nothing if there is no such operator. Throws OperatorError.
std::optional<Term> apply_operator(Store& store, std::string_view name, std::span<const Term> arguments);

// The value of `call`, a list whose operands have been read as `arguments`; nothing if its head is not built in.
// Sorts are as lenient as z3's: an Int may stand where a Real is expected.
std::optional<Term> apply_operator(Store& store, Sexpr call, std::span<const Term> arguments);

// Digits, with a sign and a point if need be.
Rational read_number(std::string_view text);
inline Rational read_number(Sexpr literal) { return read_number(literal.text()); }
std::string_view sort_name(Sort sort);
// Fails at `place` unless `term` may stand where `expected` is wanted.
void require_sort(const Store& store, Term term, Sort expected, Sexpr place);

}  // namespace ctlfo::core::logic::smtlib
