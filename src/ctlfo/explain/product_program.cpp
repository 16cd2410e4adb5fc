#include "ctlfo/explain/product_program.hpp"

namespace ctlfo::core::ctl {

ProductProgram::ProductProgram(const Program& original, const PathRules& rules) {
  // A state that Gen has no position for is decided, so a run ends there.
  const auto number_of = [&](const ProductState& state) {
    const auto [known, is_new] = numbers.try_emplace(state, LocationId(numbers.size()));
    if (is_new) {
      const auto position = rules.positions.find(state);
      program.locations.add();
      originals.add(state.location);
      positions.add(position == rules.positions.end() ? nullptr : &position->second);
    }
    return known->second;
  };
  for (const auto& [state, position] : rules.positions) {
    const LocationId source = number_of(state);
    for (const auto& [move, option] : position.options) {
      Step step = original.locations[state.location].steps[move.step];
      step.target = number_of(move.target);
      append(step.updates, move.promises);
      program.locations[source].steps.push_back(std::move(step));
    }
  }
}

}  // namespace ctlfo::core::ctl
