// Properties without temporal operators, as formulas.
#pragma once

#include "ctlfo/program/fairness.hpp"
#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

// With its quantifiers. `leaf` gives the meaning of `at`, `terminated` and their negations.
Formula formula_of(Store& store, const PropertyGraph& graph, SubformulaId condition,
                   const std::function<Formula(const Subformula&)>& leaf);

// A demand of justice, or with a request one of compassion, as it was written.
struct WrittenDemand {
  struct Condition {
    std::string text;
    Property property;
  };

  std::optional<Condition> request;
  Condition answer;
};

void add_demand(Context& context, Program& program, const PropertyGraph& graph, const WrittenDemand& demand);

}  // namespace ctlfo::core::ctl
