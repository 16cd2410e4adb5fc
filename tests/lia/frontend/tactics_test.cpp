// Problems with the structures that the tactics look for, solved with each tactic set to start at once.
#include <gtest/gtest.h>

#include <numeric>

#include "support/formulas.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

// Now and then a row is wrong or missing, and the table is then no sum.
std::string table_of(const std::string& variable, Tape& tape) {
  const std::array slopes{tape.around_zero(5), tape.around_zero(5)};
  const int offset = tape.around_zero(3);
  std::string rows;
  for (int row = 0; row < 4; ++row) {
    const int value = offset + (row % 2) * slopes[0] + (row / 2) * slopes[1] + (tape.one_in(12) ? 1 : 0);
    if (tape.one_in(16)) continue;
    rows += text("(assert (=> (and ", row % 2 == 1 ? "p" : "(not p)", row / 2 == 1 ? " q" : " (not q)",
                 ") (= ", variable, " ", numeral(value), ")))");
  }
  return rows;
}

std::string wrap_around(const std::string& variable, const std::string& operand, Tape& tape) {
  const std::string sum = text("(+ ", operand, " ", tape.pick({"x", "y", "3"}), ")");
  const std::string test = tape.one_in(4) ? "p" : "(< " + sum + " 16)";
  const std::string wrapped = text("(- ", sum, " ", tape.pick({"16", "32", "17"}), ")");
  return text("(assert (or (not ", test, ") (= ", variable, " ", sum, ")))(assert (or ", test, " (= ", variable, " ",
              wrapped, ")))");
}

// NOLINTNEXTLINE(misc-no-recursion): the depth falls
std::string choice_of_constants(Tape& tape, int depth) {
  if (depth == 0 || tape.one_in(6)) return tape.one_in(8) ? "x" : numeral(tape.around_zero(6));
  const std::string condition =
      tape.one_in(4) ? text("(= ", choice_of_constants(tape, depth - 1), " 1)") : random_formula(tape, {}, 0);
  const std::string then = choice_of_constants(tape, depth - 1);
  return text("(ite ", condition, " ", then, " ", choice_of_constants(tape, depth - 1), ")");
}

// Tasks that must not overlap, with about as much room as they need. That takes a search long enough for the rivals.
std::string schedule(Tape& tape) {
  constexpr int tasks = 6;
  std::vector<int> lengths;
  std::string script;
  for (int i = 0; i < tasks; ++i) {
    lengths.push_back(1 + tape.below(9));
    script += text("(declare-const t", i, " Int)");
  }
  const int horizon = std::accumulate(lengths.begin(), lengths.end(), 0) - tape.below(2);
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    script += text("(assert (<= 0 t", i, " ", numeral(horizon - lengths[i]), "))");
    for (std::size_t j = 0; j < i; ++j) {
      script +=
          text("(assert (or (>= (- t", i, " t", j, ") ", lengths[j], ") (>= (- t", j, " t", i, ") ", lengths[i], ")))");
    }
  }
  return script + "(assert (= x (- t0 t1)))";
}

std::string structured_problem(Tape& tape) {
  std::string script;
  switch (tape.below(5)) {
    case 0: script = table_of("z", tape) + table_of(tape.pick({"w", "r"}), tape); break;
    case 1: script = wrap_around("z", "x", tape) + wrap_around("w", "z", tape); break;
    case 2:
      for (int count = 0; count < 2; ++count) {
        script += text("(assert (", tape.pick({"=", "<", ">="}), " ", choice_of_constants(tape, 3), " ",
                       choice_of_constants(tape, 2), "))");
      }
      break;
    case 3: script = schedule(tape); break;
    default: break;
  }
  const Vocabulary words{.integers = {"x", "y", "z", "w"}, .reals = std::vector<std::string>(tape.below(2), "r")};
  for (int count = 1 + tape.below(4); count > 0; --count) script += "(assert " + random_formula(tape, words, 2) + ")";
  return script;
}

// Returns how often a rival answered.
int compare_with_z3(int cases, unsigned threads) {
  Peer z3 = Peer::z3();
  z3.ask(std::string(declarations));
  int by_rivals = 0;
  Options options = test_options();
  options.threads = threads;
  options.log = [&](std::string_view line) { by_rivals += line.starts_with("answered by") ? 1 : 0; };
  options.tuning = {{"rival_delay", 0},
                    {"rival_turn", 2000},
                    {"preprocess_tables", 1},
                    {"sat_mode_conflicts", 3},
                    {"simplex_heuristic_pivots", 0},
                    {"preprocess_choice_constants", 0}};
  for_all(cases, [&](Tape& tape) {
    // The later checks find the solver as a rival's answer has left it.
    const std::string first = structured_problem(tape) + "(check-sat)";
    const std::string script =
        first + "(push 1)(assert " + random_formula(tape, {}, 1) + ")(check-sat-assuming (p))(pop 1)(check-sat)";
    const std::vector<std::string> theirs = z3.ask("(push 1)" + script + "(pop 1)");
    std::vector<std::string> ours;
    std::string input = std::string(declarations) + script;
    ctlfo::Context context(options);
    run_script(context, {"test.smt2", [&] { return std::exchange(input, {}); },
                         [&](std::string_view line) { ours.emplace_back(line); }});
    require(ours.size() == theirs.size(), script);
    for (std::size_t i = 0; i < ours.size(); ++i) {
      require(ours[i] != "unknown" && (ours[i] == theirs[i] || theirs[i] == "unknown"), ours[i], " at ", i, " in ",
              script);
    }
  });
  return by_rivals;
}

TEST(Differential, SmtTacticsAgreeWithZ3) { EXPECT_GT(compare_with_z3(400, 1), 0); }
TEST(Threads, SearchesThatShareClausesAgreeWithZ3) { compare_with_z3(150, 3); }

}  // namespace
}  // namespace ctlfo::testing
