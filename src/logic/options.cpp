#include "logic/options.hpp"

#include <algorithm>
#include <stdexcept>

#include "logic/source.hpp"

namespace ctlfo::core::logic {

void OptionValues::set(std::string_view name, std::int64_t value) {
  const auto* const found = std::ranges::find(option_descriptions, name, &OptionDescription::name);
  if (found == option_descriptions.end()) throw std::invalid_argument("there is no option " + in_quotes(name));
  const auto wanted = static_cast<std::uint64_t>(value);
  if (value < 0 || wanted < found->least || wanted > found->greatest) {
    throw std::invalid_argument("the option " + in_quotes(name) + " must be from " + std::to_string(found->least) +
                                " to " + std::to_string(found->greatest));
  }
  values_[static_cast<std::size_t>(found - option_descriptions.begin())] = wanted;
}

}  // namespace ctlfo::core::logic
