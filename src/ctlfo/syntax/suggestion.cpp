#include "ctlfo/syntax/suggestion.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "ctlfo/layer.hpp"
#include "logic/source.hpp"

namespace ctlfo::core::ctl {
namespace {

// Levenshtein's, with a change of case costing half.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = 2 * j;
  for (const char c : a) {
    std::size_t diagonal = std::exchange(row[0], row[0] + 2);
    for (std::size_t j = 0; j < b.size(); ++j) {
      const bool differs_in_case = (c ^ b[j]) == 0x20;
      const std::size_t difference = differs_in_case ? 1 : 2;
      const std::size_t change = c == b[j] ? 0 : difference;
      diagonal = std::exchange(row[j + 1], std::min({diagonal + change, row[j] + 2, row[j + 1] + 2}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates) {
  constexpr std::size_t longest_compared = 64;
  std::string_view best;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = edit_distance(name.substr(0, longest_compared), candidate.substr(0, longest_compared));
    if (distance < least) best = candidate;
    least = std::min(least, distance);
  }
  return best.empty() ? "" : "; did you mean " + in_quotes(best) + "?";
}

}  // namespace ctlfo::core::ctl
