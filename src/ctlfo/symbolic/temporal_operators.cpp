#include "ctlfo/symbolic/temporal_operators.hpp"

namespace ctlfo::core::ctl {

// All paths are infinite, so `AX f` is `!EX !f`.
std::optional<Formula> TemporalTerms::named(std::string_view name, Formula operand) {
  using enum TemporalOperator;
  if (name == "EX") return unary(exists_next, operand);
  if (name == "AX") return !unary(exists_next, !operand);
  if (name == "EF") return binary(exists_until, always, operand);
  if (name == "AG") return !binary(exists_until, always, !operand);
  if (name == "AF") return binary(all_until, always, operand);
  if (name == "EG") return !binary(all_until, always, !operand);
  if (name == "X") return unary(next, operand);
  if (name == "F") return binary(until, always, operand);
  if (name == "G") return !binary(until, always, !operand);
  if (name == "Y") return unary(previously, operand);
  if (name == "Z") return !unary(previously, !operand);
  if (name == "O") return binary(since, always, operand);
  if (name == "H") return !binary(since, always, !operand);
  return std::nullopt;
}

std::optional<Formula> TemporalTerms::named(std::string_view name, Formula left, Formula right) {
  using enum TemporalOperator;
  if (name == "EU") return binary(exists_until, left, right);
  if (name == "AU") return binary(all_until, left, right);
  if (name == "U") return binary(until, left, right);
  if (name == "R" || name == "V") return !binary(until, !left, !right);
  if (name == "S") return binary(since, left, right);
  if (name == "T") return !binary(since, !left, !right);
  return std::nullopt;
}

}  // namespace ctlfo::core::ctl
