// What the benchmarks share: a context with its counters, and the tasks of data/.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctlfo/ctlfo.hpp>
#include <filesystem>
#include <sstream>

#include "logic/context.hpp"

namespace ctlfo::bench {

namespace logic = core::logic;

struct Workspace {
  logic::Limits limits;
  logic::Context context{limits};
  logic::Store& store = context.store;
};

// Reports each counter that moved, per iteration.
inline void report(benchmark::State& state, const Statistics& statistics) {
  for (const auto& [name, count] : statistics) {
    if (count != 0) {
      state.counters[name] = {state.counters[name] + static_cast<double>(count), benchmark::Counter::kAvgIterations};
    }
  }
}

inline void report(benchmark::State& state, const logic::Context& context) {
  Statistics statistics{{"work", context.budget.work()}};
  for (std::size_t i = 0; i < logic::counter_names.size(); ++i) {
    statistics.emplace_back(logic::counter_names[i], context.statistics[static_cast<logic::Counter>(i)]);
  }
  report(state, statistics);
}

// The same numbers on every machine.
class Numbers {
 public:
  int below(int count) {
    state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
    return static_cast<int>((state_ >> 33) % static_cast<std::uint64_t>(count));
  }
  int nonzero(int size) {
    const int magnitude = 1 + below(size);
    return below(2) == 0 ? magnitude : -magnitude;
  }

 private:
  std::uint64_t state_ = 1;
};

inline std::vector<Text> examples(const std::vector<std::string>& extensions) {
  std::vector<Text> texts;
  for (const auto& entry : std::filesystem::directory_iterator(CTLFO_DATA_DIR)) {
    if (std::ranges::count(extensions, entry.path().extension().string()) != 0) {
      texts.push_back({entry.path().filename(), read_file(entry.path()).content});
    }
  }
  std::ranges::sort(texts, {}, &Text::name);
  return texts;
}

// The properties that a program's comments state, or that a model names.
inline std::vector<Task> tasks_of(const Text& program) {
  Context context;
  std::vector<Task> tasks;
  for (const std::string& name : property_names(context, {program})) tasks.push_back({program, name});
  std::istringstream lines(program.content);
  for (std::string line; std::getline(lines, line);) {
    const bool states = line.starts_with("// holds: ") || line.starts_with("// fails: ");
    const bool is_option = line.find(": --") != std::string::npos;
    if (states && !is_option) tasks.push_back({program, line.substr(10)});
  }
  return tasks;
}

}  // namespace ctlfo::bench
