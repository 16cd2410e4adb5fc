// The work counters of a job.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace ctlfo::core::logic {

enum class Counter {
  work,
  queries,
  decisions,
  conflicts,
  pivots,
  word_operations,  // updates of tableau entries whose result stayed in a machine word
  big_operations,   // those whose result did not
  branches,
  cuts,
  projections,
  farkas_problems,
  lemmas,
  pieces,
  accelerations,
  refinements,
  template_parameters,
};

inline constexpr std::array<std::string_view, 16> counter_names = {
    "work",           "queries",       "decisions",   "conflicts",          "pivots",          "word_operations",
    "big_operations", "branches",      "cuts",        "projections",        "farkas_problems", "lemmas",
    "pieces",         "accelerations", "refinements", "template_parameters"};

class Statistics {
 public:
  void count(Counter counter, std::uint64_t amount = 1) { values_[static_cast<std::size_t>(counter)] += amount; }
  std::uint64_t operator[](Counter counter) const { return values_[static_cast<std::size_t>(counter)]; }

  Statistics& operator+=(const Statistics& other) {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] += other.values_[i];
    return *this;
  }

 private:
  std::array<std::uint64_t, counter_names.size()> values_{};
};

}  // namespace ctlfo::core::logic
