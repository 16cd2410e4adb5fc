// The adapter for certificates of format 1, which record no choices: it supplies them as they were made for that
// format. Functions are numbered by position, and take their arguments by position. What a dual's nodes hold is what
// scopes.hpp proposes, and a model's locations are those of control_in_format_1() in control_expansion.hpp.
#pragma once

#include "horn/certificate/naming.hpp"

namespace ctlfo::core::horn {

class Format1Naming : public Naming {
 public:
  using Naming::Naming;

  Entry predicate(PredicateId id) const override {
    return {system().predicates[id].name, system().predicates[id].parameters, {}};
  }

  Entry rank(PredicateId id, const Location& location, std::size_t component) const override {
    const Predicate& predicate = system().predicates[id];
    const std::string at = location ? "at" + location->to_string() + "." : "";
    const auto state = predicate.state();
    return {predicate.name + separator() + at + "f" + std::to_string(component + 1), {state.begin(), state.end()}, {}};
  }

  Entry witness(ClauseId id, std::size_t existential) const override {
    const std::string number = std::to_string(id.raw() + 1) + "." + std::to_string(existential + 1);
    return {"witness" + separator() + number, system().clauses[id].universals, {}};
  }

  // The constant that gives the number of the step's clause.
  std::string clause_number(std::size_t step) const { return "step" + separator() + std::to_string(step + 1); }

  std::vector<std::string> values(std::size_t step, ClauseId id) const override {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < system().clauses[id].universals.size(); ++i) {
      names.push_back(clause_number(step) + "." + std::to_string(i + 1));
    }
    return names;
  }
};

}  // namespace ctlfo::core::horn
