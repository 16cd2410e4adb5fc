#include "lia/sat/cdcl.hpp"

#include <gtest/gtest.h>

#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using core::lia::Cdcl;
using core::lia::Literal;
using core::lia::Literals;
using core::lia::Truth;

bool has_solution(const std::vector<Literals>& clauses, const Literals& units, unsigned propositions) {
  for (unsigned bits = 0; bits < 1U << propositions; ++bits) {
    // Proposition 0 is the constant.
    const auto holds = [&](Literal l) { return ((bits >> (l.proposition().raw() - 1) & 1U) != 0) != l.negated(); };
    if (all_of(units, holds) && all_of(clauses, [&](const Literals& c) { return any_of(c, holds); })) return true;
  }
  return false;
}

TEST(Cdcl, AgreesWithEnumerationAndItsCoresSuffice) {
  for_all(400, [](Tape& tape) {
    constexpr unsigned count = 8;
    Workbench bench;
    Cdcl sat(bench.context);
    Literals atoms;
    for (unsigned i = 0; i < count; ++i) atoms.push_back(sat.add_proposition());
    const auto some = [&](int size) {
      Literals literals;
      for (int i = 0; i < size; ++i) literals.push_back(tape.pick(atoms).negated_if(tape.one_in(2)));
      return literals;
    };
    std::vector<Literals> clauses;
    for (int round = 0; round < 5; ++round) {
      for (int i = 0; i < 6; ++i) sat.add_clause(clauses.emplace_back(some(2 + tape.below(3))));
      const Literals assumptions = some(tape.below(4));
      const bool satisfiable = sat.solve(assumptions);
      require(satisfiable == has_solution(clauses, assumptions, count), "wrong in round ", round);
      const auto is_true = [&](Literal literal) { return sat.value(literal) == Truth::yes; };
      if (satisfiable) {
        require(all_of(clauses, [&](const Literals& clause) { return any_of(clause, is_true); }), "no model");
      } else {
        require(!has_solution(clauses, sat.core(), count), "the core has a solution");
      }
      sat.undo_decisions();
    }
  });
}

// Enough conflicts for restarts and for several reductions of the learned clauses.
TEST(Cdcl, RefutesThePigeonholePrincipleAndNothingWeaker) {
  constexpr std::size_t holes = 7;
  Workbench bench;
  Cdcl sat(bench.context);
  std::vector<Literals> places(holes + 1);
  Literals present;
  for (Literals& pigeon : places) {
    for (std::size_t hole = 0; hole < holes; ++hole) pigeon.push_back(sat.add_proposition());
    present.push_back(sat.add_proposition());
    sat.add_clause(joined(pigeon, std::array{!present.back()}));
  }
  for (std::size_t hole = 0; hole < holes; ++hole) {
    for (std::size_t a = 0; a < places.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) sat.add_clause({!places[a][hole], !places[b][hole]});
    }
  }
  EXPECT_FALSE(sat.solve(present));
  EXPECT_EQ(sat.core().size(), present.size());
  sat.undo_decisions();
  present.pop_back();
  EXPECT_TRUE(sat.solve(present));
}

}  // namespace
}  // namespace ctlfo::testing
