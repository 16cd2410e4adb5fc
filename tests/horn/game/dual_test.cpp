// Random systems over the values 0 and 1, against the enumeration of all their interpretations.
#include <gtest/gtest.h>

#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// A term is 0, 1, the premise's arguments x and g, the existential y, or 1 - x.
constexpr std::array<const char*, 6> term_names{"x", "0", "1", "y", "(- 1 x)", "g"};

// P and Q take a state; M also remembers one. R and S are well-founded.
struct Fact {
  char name = 'P';
  std::array<int, 2> terms{};
};
using Conjunction = std::vector<Fact>;
struct FiniteClause {
  char premise = 'P';
  int guard = 0;  // none, x = 0, x = 1
  std::vector<Conjunction> options;
};

FiniteClause random_clause(Tape& tape) {
  FiniteClause clause{"PQM"[tape.below(3)], tape.below(3), {}};
  const int names = clause.premise == 'M' ? 6 : 5;
  for (int count = tape.one_in(8) ? 0 : 1 + tape.below(2); count > 0; --count) {
    const int next = tape.below(names);
    const int remembered = tape.one_in(6) ? tape.below(names) : clause.premise == 'M' ? 5 : 0;
    Conjunction& option = clause.options.emplace_back(Conjunction{{"PQM" [tape.below(3)], { next, remembered }}});
    if (option[0].name != 'M' && !tape.one_in(4)) {
      option.push_back({(option[0].name == 'P') != tape.one_in(8) ? 'R' : 'S',
                        {remembered, tape.one_in(8) ? tape.below(names) : next}});
    }
    if (tape.one_in(5)) option.push_back({"PQ" [tape.below(2)], { tape.below(names), 0 }});
  }
  return clause;
}

std::string clause_text(const FiniteClause& clause) {
  std::string head = "(or false";
  for (const Conjunction& option : clause.options) {
    head += " (and";
    for (const auto& [name, terms] : option) {
      head += text(" (", name, " ", term_names.at(static_cast<std::size_t>(terms[0])));
      head += name == 'P' || name == 'Q' ? ")" : text(" ", term_names.at(static_cast<std::size_t>(terms[1])), ")");
    }
    head += ")";
  }
  return text("(assert (forall ((x Int) (g Int)) (=> (and (", clause.premise, clause.premise == 'M' ? " x g) " : " x) ",
              clause.guard == 0 ? "true" : text("(= x ", clause.guard - 1, ")"), ") (exists ((y Int)) (and (<= 0 y 1) ",
              head, "))))))\n");
}

// Bits 0 to 7 of `sets` are P, Q and M. A well-founded relation on two values is at most one of the two orders.
bool satisfies(const FiniteClause& clause, unsigned sets, unsigned orders) {
  const auto is_true = [&](char name, int a, int b) {
    if (name == 'R' || name == 'S') return a != b && static_cast<unsigned>(a) == (orders >> (name - 'R') & 1);
    return (sets >> (name == 'M' ? 4 + 2 * a + b : 2 * (name - 'P') + a) & 1) != 0;
  };
  for (int state = 0; state < 4; ++state) {
    const int x = state / 2;
    bool met = !is_true(clause.premise, x, state % 2) || (clause.guard != 0 && x != clause.guard - 1);
    for (int y = 0; y < 2; ++y) {
      const auto value = [&](int term) {
        return std::array{x, 0, 1, y, 1 - x, state % 2}.at(static_cast<std::size_t>(term));
      };
      const auto holds = [&](const Fact& fact) {
        return is_true(fact.name, value(fact.terms[0]), value(fact.terms[1]));
      };
      for (const Conjunction& option : clause.options) met = met || std::all_of(option.begin(), option.end(), holds);
    }
    if (!met) return false;
  }
  return true;
}

TEST(Differential, SolutionsAndDualsAgreeWithEnumeration) {
  std::array<int, 2> answered{};
  const int cases = for_all(400, [&](Tape& tape) {
    std::vector<FiniteClause> clauses;
    std::string system =
        "(declare-fun P (Int) Bool)(declare-fun Q (Int) Bool)(declare-fun M (Int Int) Bool)(declare-wfp R (Int Int) "
        "Bool)(declare-wfp S (Int Int) Bool)(assert (P 0))\n";
    for (int count = 2 + tape.below(6); count > 0; --count) {
      system += clause_text(clauses.emplace_back(random_clause(tape)));
    }
    bool solvable = false;
    for (unsigned code = 1; code < 1024 && !solvable; code += 2) {
      solvable = std::all_of(clauses.begin(), clauses.end(),
                             [&](const FiniteClause& clause) { return satisfies(clause, code & 255, code >> 8); });
    }
    const Answer answer = solved(system, {.timeout_seconds = 0.05}).answer;
    require(answer != (solvable ? Answer::unsat : Answer::sat), "wrong on\n", system);
    answered.at(solvable ? 1 : 0) += answer == Answer::unknown ? 0 : 1;
  });
  EXPECT_GT(answered[0], cases / 20);
  EXPECT_GT(answered[1], cases / 20);
}

}  // namespace
}  // namespace ctlfo::testing
