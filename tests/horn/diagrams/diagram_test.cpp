// Decision diagrams against truth tables, and the engine on sets that need another order.
#include "horn/diagrams/diagram.hpp"

#include <gtest/gtest.h>

#include <bitset>

#include "horn/diagrams/sifting.hpp"
#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::core::horn::diagrams {
namespace {

using ctlfo::testing::require;
using ctlfo::testing::Tape;

// The levels are 0, 2, ..., 10, so that each has a free twin.
constexpr Level bits = 6;
using Table = std::bitset<1 << bits>;

Table table_of(Diagrams& diagrams, const Diagram& function, Level offset = 0) {
  Table table;
  for (std::size_t row = 0; row < table.size(); ++row) {
    Diagram rest = function;
    for (Level bit = 0; bit < bits; ++bit) rest = diagrams.given(rest, 2 * bit + offset, ((row >> bit) & 1) != 0);
    require(rest.is_constant(), "it depends on another level");
    table[row] = rest.is_true();
  }
  return table;
}

Diagram random_function(Tape& tape, Diagrams& diagrams, int depth) {
  if (depth == 0) return diagrams.bit(2 * static_cast<Level>(tape.below(bits)));
  const std::array parts{random_function(tape, diagrams, depth - 1), !random_function(tape, diagrams, depth - 1),
                         random_function(tape, diagrams, depth - 1)};
  const std::array tables{table_of(diagrams, parts[0]), table_of(diagrams, parts[1]), table_of(diagrams, parts[2])};
  const bool is_choice = tape.one_in(2);
  Diagram result = is_choice ? diagrams.choice(parts[0], parts[1], parts[2]) : (parts[0] & parts[1]) | !parts[2];
  const Table expected = (tables[0] & tables[1]) | (is_choice ? ~tables[0] & tables[2] : ~tables[2]);
  require(table_of(diagrams, result) == expected, "a connective is wrong");
  return result;
}

TEST(Diagrams, AgreeWithTruthTables) {
  ctlfo::testing::for_all(200, [](Tape& tape) {
    Limits limits;
    Budget budget(limits);
    Diagrams diagrams(budget);
    const Diagram a = random_function(tape, diagrams, 2);
    const Diagram b = random_function(tape, diagrams, 2);
    const Table both = table_of(diagrams, a) & table_of(diagrams, b);
    require((both == table_of(diagrams, a)) == ((a & b) == a), "equal functions are different nodes");
    require(diagrams.intersect(a, b) == both.any(), "intersect");
    require((table_of(diagrams, diagrams.restricted(a, b)) & table_of(diagrams, b)) == both, "restricted");
    const auto bit = static_cast<Level>(tape.below(bits));
    const Table some = table_of(diagrams, diagrams.exists(diagrams.levels({2 * bit}), a, b));
    for (std::size_t row = 0; row < some.size(); ++row) {
      require(some[row] == (both[row] || both[row ^ (1U << bit)]), "exists");
    }
    const Diagram all = diagrams.levels({0, 2, 4, 6, 8, 10});
    require(table_of(diagrams, diagrams.to_twins(all, a), 1) == table_of(diagrams, a), "twins");
    const Table one = a.is_false() ? Table() : table_of(diagrams, diagrams.example(all, a));
    require(a.is_false() || (one.count() == 1 && (one & table_of(diagrams, a)) == one), "example");
  });
}

// Each of the first variables equals one of the last, which takes exponentially many nodes in that order.
TEST(Diagrams, SurviveGarbageCollectionAndFindABetterOrder) {
  constexpr std::size_t pairs = 16;
  Limits limits;
  Context context(limits);
  Diagrams diagrams(context.budget);
  Encoding encoding(context.store, diagrams);
  Vars variables;
  while (variables.size() < 2 * pairs) {
    encoding.add(variables.emplace_back(context.store.fresh(Sort::boolean)), truth_values());
  }
  const auto equalities = [&](std::size_t count, std::size_t shift) {
    Diagram all = Diagram::truth(true);
    for (std::size_t i = 0; i < count; ++i) {
      all = all & encoding.diagram_of(context.store.iff(variables[i], variables[pairs + (i + shift) % pairs]));
    }
    return all;
  };
  const Diagram kept = equalities(8, 0);
  for (std::size_t shift = 1; shift < 4; ++shift) {
    EXPECT_GT(diagrams.size(equalities(pairs, shift)), std::size_t{1} << pairs);
  }
  EXPECT_EQ(equalities(8, 0), kept);

  const Vars order = sifted_order(context.budget, diagrams, encoding, kept);
  ASSERT_EQ(order.size(), 16U);
  for (std::size_t i = 0; i < 8; ++i) {
    EXPECT_EQ(std::abs(std::ranges::find(order, variables[i]) - std::ranges::find(order, variables[pairs + i])), 1);
  }
}

TEST(Diagrams, ExploreAModelOnceForAllItsProperties) {
  const std::string counter =
      "MODULE main VAR x : 0..63; y : 0..63; b : boolean; ASSIGN init(x) := 0; init(y) := 0;"
      "init(b) := FALSE; next(b) := b & y = 9;"
      "next(x) := (x + 1) mod 64; next(y) := x = 63 ? (y + 1) mod 64 : y;";
  ctlfo::Context context({.engine = ctlfo::Engine::diagrams, .detail = ctlfo::Detail::none});
  const auto work_for = [&](const std::string& property) {
    const ctlfo::Result result = verify(context, {{"a.smv", counter}, property});
    EXPECT_EQ(result.answer, Answer::holds);
    return result.statistics.front().second;
  };
  const auto first = work_for("AG(!b)");
  EXPECT_LT(2 * work_for("AG(!b || y = 50)"), first);
}

}  // namespace
}  // namespace ctlfo::core::horn::diagrams
