// Temporal operators as terms. SMV and VMT let them stand wherever a condition may, so their readers build one formula
// in the store, in which each operator is the application of a predicate of its own.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl {

enum class TemporalOperator : std::uint8_t {
  // CTL. The other operators are negations of these.
  exists_next,
  exists_until,
  all_until,
  // LTL
  next,
  until,
  // LTL, looking back. `previously f` is false in the first state.
  previously,
  since,
};

constexpr bool looks_back(TemporalOperator op) { return op >= TemporalOperator::previously; }

// Builds the operators, and those that are defined by them.
class TemporalTerms {
 public:
  explicit TemporalTerms(Store& store) : store_(store) {}

  Formula unary(TemporalOperator op, Formula operand) { return store_.apply(predicate(op), std::array{operand}); }
  Formula binary(TemporalOperator op, Formula left, Formula right) {
    return store_.apply(predicate(op), std::array{left, right});
  }
  TemporalOperator operator_of(Formula application) const {
    return static_cast<TemporalOperator>(store_.predicate(application).raw());
  }

  // By the usual letters: EX, AX, EF, AF, EG, AG; X, F, G; Y, Z, O, H. Nothing for other names.
  std::optional<Formula> named(std::string_view name, Formula operand);
  // EU, AU; U, R or V; S, T.
  std::optional<Formula> named(std::string_view name, Formula left, Formula right);

 private:
  static PredicateId predicate(TemporalOperator op) { return PredicateId(static_cast<std::size_t>(op)); }

  Store& store_;
};

}  // namespace ctlfo::core::ctl
