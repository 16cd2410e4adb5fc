#include "logic/sort.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>
#include <stdexcept>

namespace ctlfo::core::logic {

Sort Sorts::make(const SortStructure& structure) {
  const auto known = std::ranges::find(made_, structure, &Entry::structure);
  const auto number = static_cast<std::size_t>(known - made_.begin()) + Sort::built_in_sorts;
  if (number > std::numeric_limits<std::uint16_t>::max()) throw std::length_error("there are too many sorts");
  if (known == made_.end()) {
    std::string spelling = structure.constructor;
    for (const std::uint32_t index : structure.indices) spelling += " " + std::to_string(index);
    if (!structure.indices.empty()) spelling = "(_ " + spelling + ")";
    for (const Sort argument : structure.arguments) spelling += " " + text(argument);
    made_.push_back({structure, structure.arguments.empty() ? spelling : "(" + spelling + ")"});
  }
  return Sort(static_cast<std::uint16_t>(number));
}

const SortStructure& Sorts::structure(Sort sort) const {
  assert(!sort.is_built_in());
  return made_[sort.number_ - Sort::built_in_sorts].structure;
}

const std::string& Sorts::text(Sort sort) const {
  static const std::array<std::string, Sort::built_in_sorts> names{"Bool", "Int", "Real"};
  return sort.is_built_in() ? names[sort.number_] : made_[sort.number_ - Sort::built_in_sorts].text;
}

}  // namespace ctlfo::core::logic
