// Each tactic for hard problems, on a family that needs it. With the argument 1 the tactic is on, and with 0 it is
// tuned out. A run without it may stop at the limit on work, which shows as `solved=0`.
#include <sstream>

#include "workload.hpp"

namespace ctlfo::bench {
namespace {

template <class... Parts>
std::string spelt(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

std::string declared(const char* prefix, int count, const char* sort = "Int") {
  std::string text;
  for (int i = 0; i < count; ++i) text += spelt("(declare-const ", prefix, i, " ", sort, ")");
  return text;
}

// A program counter, unrolled: it moves on by 1 or 2, and cannot have got to 0 again.
std::string unrolled_counter() {
  constexpr int steps = 25;
  std::string text = declared("b", steps, "Bool") + "(define-fun pc0 () Int 1)";
  for (int i = 0; i < steps; ++i) {
    text += spelt("(define-fun pc", i + 1, " () Int ");
    for (int at = 1; at <= 2 * i + 1; ++at) {
      text += spelt("(ite (= pc", i, " ", at, ") (ite b", i, " ", at + 1, " ", at + 2, ") ");
    }
    text += "0" + std::string(2 * static_cast<std::size_t>(i) + 2, ')');
  }
  return text + spelt("(assert (<= pc", steps, " ", steps, "))");
}

// Items in pairs, each pair with a table of its weight and one of its worth. No choice is worth more than it weighs.
std::string tabled_knapsack() {
  constexpr int pairs = 14;
  Numbers numbers;
  std::string text = declared("p", pairs, "Bool") + declared("q", pairs, "Bool") + declared("weight", pairs, "Real") +
                     declared("worth", pairs, "Real");
  std::string weights;
  std::string worths;
  for (int i = 0; i < pairs; ++i) {
    const std::array<int, 2> sizes{50 + numbers.below(50), 50 + numbers.below(50)};
    for (int row = 0; row < 4; ++row) {
      const std::string when = spelt("(assert (=> (and (", row % 2 == 1 ? "and" : "not", " p", i, ") (",
                                     row / 2 == 1 ? "and" : "not", " q", i, ")) (= ");
      const int weight = row % 2 * sizes[0] + row / 2 * sizes[1];
      text += spelt(when, "weight", i, " ", weight, ")))", when, "worth", i, " ", weight - row % 2 - row / 2, ")))");
    }
    weights += spelt(" weight", i);
    worths += spelt(" worth", i);
  }
  return text + spelt("(assert (<= (+", weights, ") 1000))(assert (> (+", worths, ") 1000))");
}

// The sum of bytes does not depend on their order.
std::string sums_of_bytes() {
  constexpr int bytes = 12;
  std::string text = declared("x", bytes) + declared("up", bytes) + declared("down", bytes);
  for (const char* name : {"x", "up", "down"}) {
    for (int i = 0; i < bytes; ++i) text += spelt("(assert (<= 0 ", name, i, " 255))");
  }
  for (int i = 1; i < bytes; ++i) {
    for (const auto& [name, added] : {std::pair{"up", i}, {"down", bytes - 1 - i}}) {
      const std::string sum = spelt("(+ ", name, i - 1, " x", added, ")");
      text += spelt("(assert (=> (< ", sum, " 256) (= ", name, i, " ", sum, ")))(assert (=> (>= ", sum,
                    " 256) (= ", name, i, " (- ", sum, " 256))))");
    }
  }
  return text + spelt("(assert (= up0 x0))(assert (= down0 x", bytes - 1, "))(assert (distinct up", bytes - 1, " down",
                      bytes - 1, "))");
}

// Each job visits all machines in an order of its own, and a machine does one task at a time.
std::string job_shop() {
  constexpr int jobs = 30;
  constexpr int machines = 7;
  Numbers numbers;
  std::string text = declared("t", jobs * machines);
  std::array<std::vector<std::pair<int, int>>, machines> tasks_on;  // with their lengths
  for (int task = 0; task < jobs * machines; ++task) {
    const int job = task / machines;
    const int length = 10 + numbers.below(40);
    text += spelt("(assert (<= 0 t", task, " ", 40 * jobs - length, "))");
    if ((task + 1) % machines != 0) text += spelt("(assert (>= (- t", task + 1, " t", task, ") ", length, "))");
    auto& queue = tasks_on[static_cast<std::size_t>((task * (1 + job % (machines - 1)) + job) % machines)];
    for (const auto& [other, other_length] : queue) {
      text += spelt("(assert (or (>= (- t", task, " t", other, ") ", other_length, ") (>= (- t", other, " t", task,
                    ") ", length, ")))");
    }
    queue.emplace_back(task, length);
  }
  return text;
}

// A ripple-carry adder adds.
std::string adder() {
  constexpr int bits = 12;
  std::string text;
  for (const char* name : {"a", "b", "s", "c"}) {
    text += declared(name, bits + 1);
    for (int i = 0; i <= bits; ++i) text += spelt("(assert (<= 0 ", name, i, " 1))");
  }
  std::string excess;
  for (int i = 0; i < bits; ++i) {
    text += spelt("(assert (= (= c", i + 1, " 1) (>= (+ a", i, " b", i, " c", i, ") 2)))");
    text += spelt("(assert (= (= s", i, " 1) (xor (= a", i, " 1) (= b", i, " 1) (= c", i, " 1))))");
    excess += spelt(" (* ", 1 << i, " (- (+ a", i, " b", i, ") s", i, "))");
  }
  return text + spelt("(assert (= c0 0))(assert (distinct (* ", 1 << bits, " c", bits, ") (+", excess, ")))");
}

// Thin slabs at a slant, which meet in a long needle.
std::string needle() {
  constexpr int variables = 6;
  Numbers numbers;
  std::string text = declared("x", variables);
  for (int slab = 1; slab < variables; ++slab) {
    text += "(assert (<= 1 (+";
    for (int i = 0; i < variables; ++i) text += spelt(" (* ", 10'000 + numbers.below(90'000), " x", i, ")");
    text += ") 3000))";
  }
  return text + "(assert (<= 0 x0 1000000))";
}

// A dense linear program with many bounds that meet in one vertex.
std::string degenerate_program() {
  constexpr int variables = 60;
  Numbers numbers;
  std::string text = declared("x", variables, "Real");
  for (int i = 0; i < variables; ++i) text += spelt("(assert (<= 0 x", i, " 1))");
  for (int row = 0; row < 2 * variables; ++row) {
    text += row % 2 == 0 ? "(assert (<= (+" : "(assert (>= (+";
    for (int term = 0; term < 12; ++term) {
      text += spelt(" (* ", 1 + numbers.below(3), " x", numbers.below(variables), ")");
    }
    text += ") 9))";
  }
  return text;
}

std::string pigeons() {
  constexpr int holes = 8;
  std::string text = declared("in", holes * (holes + 1), "Bool");
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    std::string somewhere;
    for (int hole = 0; hole < holes; ++hole) {
      somewhere += spelt(" in", pigeon * holes + hole);
      for (int other = 0; other < pigeon; ++other) {
        text += spelt("(assert (not (and in", pigeon * holes + hole, " in", other * holes + hole, ")))");
      }
    }
    text += "(assert (or" + somewhere + "))";
  }
  return text;
}

void tactic(benchmark::State& state, std::string (*family)(), const char* option, std::int64_t value_for_off) {
  const std::string problem = "(set-option :rlimit 3000000)" + family() + "(check-sat)";
  Options options;
  if (state.range(0) == 0) options.tuning = {{option, value_for_off}};
  while (state.KeepRunning()) {
    Context context(options);
    std::string input = problem;
    const ScriptResult result =
        run_script(context, {"problem", [&] { return std::exchange(input, {}); }, [](std::string_view) {}});
    if (result.had_error) state.SkipWithError("the problem is malformed");
    state.counters["solved"] = result.reason_unknown ? 0 : 1;
    report(state, result.statistics);
  }
}

void off_and_on(benchmark::internal::Benchmark* family) {
  family->Arg(0)->Arg(1)->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(tactic, constant_choices, unrolled_counter, "preprocess_choice_constants", 1'000'000)
    ->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, tables, tabled_knapsack, "preprocess_tables", 1'000'000)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, wrap_arounds, sums_of_bytes, "preprocess_least_modulus", 1'000'000)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, local_search, job_shop, "local_search_quota", 0)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, finite_domains, adder, "domain_clauses", 0)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, reduced_basis, needle, "lattice_variables", 0)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, descent, degenerate_program, "simplex_heuristic_pivots", 1'000'000)->Apply(off_and_on);
BENCHMARK_CAPTURE(tactic, stable_mode, pigeons, "sat_mode_conflicts", 1'000'000'000)->Apply(off_and_on);

}  // namespace
}  // namespace ctlfo::bench
