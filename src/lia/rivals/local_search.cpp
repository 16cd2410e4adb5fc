// Local search on clauses over integers (Cai, Li and Zhang, 2022), whose moves are jumps (Luteberget and Sartor, 2023).
//
// Every variable has a value at all times; a Boolean is an integer in [0, 1]. A step picks a false clause, and lets one
// of its variables jump to the value that makes it true at the least cost. The cost is the weight of the false clauses,
// and a clause gains weight each time that it cannot be mended for free, which leads out of local minima.
#include <random>

#include "lia/rivals/plain_problem.hpp"
#include "lia/rivals/rival.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// With values, coefficients and constants below this, and fewer than a million summands, no sum overflows.
constexpr std::int64_t largest_number = 1 << 20;

std::int64_t floor_quotient(std::int64_t dividend, std::int64_t divisor) {
  assert(divisor > 0);
  if (divisor == 1) return dividend;
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

class LocalSearch {
 public:
  LocalSearch(Context& context, const PlainProblem& problem)
      : context_(context), store_(context.store), problem_(problem) {}

  // False unless each conjunct is a clause with small numbers.
  bool read_clauses() {
    return all_of(conjuncts_of(store_, problem_.formula), [&](Formula conjunct) {
      const ClauseId clause = clauses_.add();
      return all_of(disjuncts_of(store_, conjunct), [&](Formula literal) { return add_test(clause, literal); });
    });
  }

  Model run() {
    for (const ClauseId clause : clauses_.ids()) file(clause);
    while (!false_clauses_.empty()) step();
    Model model(store_);
    for (const auto& [variable, id] : ids_) model.set(variable, Integer(variables_[id].value));
    return model;
  }

 private:
  using ClauseId = Index<struct ClauseIdTag>;
  using VariableId = Index<struct VariableIdTag>;
  using TestId = Index<struct TestIdTag>;

  // One literal of one clause: `excess` compared with 0.
  struct Test {
    enum Relation : std::uint8_t { nonpositive, zero, nonzero };
    std::int64_t excess = 0;
    Relation relation = nonpositive;

    bool holds() const { return relation == nonpositive ? excess <= 0 : (excess == 0) == (relation == zero); }
  };
  struct Clause {
    int true_tests = 0;
    std::int64_t weight = 1;
    std::optional<std::size_t> place;  // among the false clauses
    std::vector<VariableId> variables;
  };
  struct Occurrence {
    ClauseId clause;
    TestId test;
    std::int64_t coefficient = 0;
  };
  struct Variable {
    std::int64_t value = 0;
    std::int64_t least = 0;
    std::int64_t greatest = 1;
    std::uint64_t rests_until = 0;        // a step; so that a move is not undone at once
    std::vector<Occurrence> occurrences;  // those of one clause stand together
  };
  // From this shift of a variable upward, its cost is that much higher.
  struct CostChange {
    std::int64_t shift = 0;
    std::int64_t change = 0;
  };
  struct Move {
    VariableId variable;
    std::int64_t shift = 0;
    std::int64_t cost = std::numeric_limits<std::int64_t>::max();  // beyond that of staying
    std::size_t ties = 0;
  };

  std::size_t random_below(std::size_t count) { return random_() % count; }

  VariableId id_of(Var var) {
    if (const VariableId* known = ids_.find(var)) return *known;
    Variable variable;
    if (const Range* range = problem_.ranges.find(var)) {
      const Integer largest(largest_number);
      variable.least = std::clamp(range->least.value_or(-largest), -largest, largest).small();
      variable.greatest = std::clamp(range->greatest.value_or(largest), Integer(variable.least), largest).small();
      variable.value = std::clamp<std::int64_t>(0, variable.least, variable.greatest);
    }
    return ids_[var] = variables_.add(std::move(variable));
  }

  bool add_test(ClauseId clause, Formula literal) {
    const bool is_boolean = store_.kind(literal) == Kind::variable;
    if (!is_boolean && !store_.is_comparison(literal)) return false;
    Linear excess =
        is_boolean ? Linear(1) - literal.var() : store_.linear(store_.child(literal)) - store_.constant(literal);
    Test test;
    if (store_.kind(literal) == Kind::equals) {
      test.relation = literal.negated() ? Test::nonzero : Test::zero;
    } else if (literal.negated()) {
      excess = Linear(1) - excess;
    }
    const auto is_small = [](const Rational& number) { return abs(number) < Integer(largest_number); };
    if (!is_small(excess.constant()) || !is_small(Integer(std::ssize(excess.monomials())))) return false;
    test.excess = excess.constant().floor().small();
    for (const auto& [var, coefficient] : excess.monomials()) {
      if (!is_small(coefficient)) return false;
      const VariableId id = id_of(var);
      Variable& variable = variables_[id];
      if (variable.occurrences.empty() || variable.occurrences.back().clause != clause) {
        clauses_[clause].variables.push_back(id);
      }
      variable.occurrences.push_back({clause, TestId(tests_.size()), coefficient.floor().small()});
      test.excess += coefficient.floor().small() * variable.value;
    }
    context_.budget.charge(20 * excess.monomials().size());
    clauses_[clause].true_tests += test.holds() ? 1 : 0;
    tests_.add(test);
    return true;
  }

  // Keeps the list of false clauses up to date.
  void file(ClauseId id) {
    Clause& clause = clauses_[id];
    if (clause.true_tests == 0 && !clause.place) {
      clause.place = false_clauses_.size();
      false_clauses_.push_back(id);
    } else if (clause.true_tests > 0 && clause.place) {
      false_clauses_[*clause.place] = false_clauses_.back();
      clauses_[false_clauses_.back()].place = clause.place;
      clause.place.reset();
      false_clauses_.pop_back();
    }
  }

  // Notes the shifts at which all of these tests are false: an interval, less the points where an equality holds.
  void add_costs(const Variable& variable, std::span<const Occurrence> occurrences, std::int64_t weight) {
    std::int64_t first = variable.least - variable.value;
    std::int64_t last = variable.greatest - variable.value;
    boost::container::small_vector<std::int64_t, 8> points;
    for (const auto& [clause, id, coefficient] : occurrences) {
      const Test& test = tests_[id];
      if (test.relation == Test::nonpositive && coefficient > 0) {
        first = std::max(first, floor_quotient(-test.excess, coefficient) + 1);
      } else if (test.relation == Test::nonpositive) {
        last = std::min(last, floor_quotient(test.excess - 1, -coefficient));
      } else if (test.excess % coefficient != 0) {
        if (test.relation == Test::nonzero) return;
      } else if (test.relation == Test::zero) {
        points.push_back(-test.excess / coefficient);
      } else {
        first = std::max(first, -test.excess / coefficient);
        last = std::min(last, -test.excess / coefficient);
      }
    }
    if (first > last) return;
    append(changes_, std::array{CostChange{first, weight}, CostChange{last + 1, -weight}});
    sort_unique(points);
    for (const std::int64_t point : points) {
      if (point < first || point > last) continue;
      append(changes_, std::array{CostChange{point, -weight}, CostChange{point + 1, weight}});
    }
  }

  // Returns the cost of staying, of the clauses that the variable decides. The target weighs more than all the others.
  std::int64_t collect_costs(const Variable& variable, ClauseId target) {
    constexpr std::int64_t overwhelming = std::int64_t{1} << 50;
    changes_.assign({{variable.least - variable.value, 0}, {variable.greatest - variable.value + 1, 0}});
    std::int64_t staying = 0;
    for (std::span rest(variable.occurrences); !rest.empty();) {
      const ClauseId clause = rest.front().clause;
      std::size_t count = 0;
      int true_here = 0;
      for (; count < rest.size() && rest[count].clause == clause; ++count) {
        true_here += tests_[rest[count].test].holds();
      }
      if (true_here == clauses_[clause].true_tests) {
        add_costs(variable, rest.first(count), clause == target ? overwhelming : clauses_[clause].weight);
        if (true_here == 0) staying += clauses_[clause].weight;
      }
      rest = rest.subspan(count);
    }
    std::sort(changes_.begin(), changes_.end(), [](CostChange a, CostChange b) { return a.shift < b.shift; });
    context_.budget.charge(10 + variable.occurrences.size() / 2 + 3 * changes_.size());
    return staying;
  }

  // Of each stretch of equal cost, the point that is nearest to the present value is a candidate.
  void improve(Move& best, VariableId id, ClauseId target) {
    std::int64_t cost = -collect_costs(variables_[id], target);
    for (std::size_t i = 0; i + 1 < changes_.size(); ++i) {
      cost += changes_[i].change;
      if (changes_[i].shift == changes_[i + 1].shift || cost > best.cost) continue;
      const std::int64_t shift = std::clamp<std::int64_t>(0, changes_[i].shift, changes_[i + 1].shift - 1);
      if (shift == 0) continue;
      const std::size_t ties = cost == best.cost ? best.ties + 1 : 1;
      if (random_below(ties) == 0) best = {id, shift, cost};
      best.ties = ties;
    }
  }

  void make(const Move& move) {
    constexpr std::size_t longest_rest = 5;
    Variable& variable = variables_[move.variable];
    variable.value += move.shift;
    variable.rests_until = steps_ + 2 + random_below(longest_rest);
    for (const auto& [clause, id, coefficient] : variable.occurrences) {
      const bool held = tests_[id].holds();
      tests_[id].excess += coefficient * move.shift;
      if (tests_[id].holds() == held) continue;
      clauses_[clause].true_tests += held ? -1 : 1;
      file(clause);
    }
    context_.budget.charge(variable.occurrences.size() / 2);
  }

  void step() {
    constexpr std::size_t most_candidates = 8;
    ++steps_;
    context_.budget.charge(4);
    const ClauseId target = false_clauses_[random_below(false_clauses_.size())];
    const std::vector<VariableId>& candidates = clauses_[target].variables;
    Move best;
    for (std::size_t i = 0; i < std::min(candidates.size(), most_candidates); ++i) {
      const VariableId id = candidates[candidates.size() > most_candidates ? random_below(candidates.size()) : i];
      if (variables_[id].rests_until <= steps_) improve(best, id, target);
    }
    if (!best.variable.valid()) return;
    if (best.cost <= 0) return make(best);
    weigh_up(target);
  }

  // Now and then all weights shrink, so that old minima are forgotten.
  void weigh_up(ClauseId clause) {
    if (clauses_[clause].weight++ == 1) heavy_clauses_.push_back(clause);
    if (++increases_ % context_.option(Option::local_search_smoothing) != 0) return;
    context_.budget.charge(heavy_clauses_.size());
    std::erase_if(heavy_clauses_, [&](ClauseId heavy) { return --clauses_[heavy].weight == 1; });
  }

  Context& context_;
  const Store& store_;
  const PlainProblem& problem_;
  IndexMap<Var, VariableId> ids_;
  IndexVector<VariableId, Variable> variables_;
  IndexVector<TestId, Test> tests_;
  IndexVector<ClauseId, Clause> clauses_;
  std::vector<ClauseId> false_clauses_;
  std::vector<ClauseId> heavy_clauses_;  // of a weight above 1
  std::vector<CostChange> changes_;
  std::uint64_t steps_ = 0;
  std::uint64_t increases_ = 0;
  std::minstd_rand random_;
};

}  // namespace

RivalOutcome search_locally(Context& context, Formula formula) {
  const PlainProblem problem = as_plain_problem(context.store, formula);
  LocalSearch search(context, problem);
  if (problem.has_reals || !search.read_clauses()) return Undecided();
  RivalOutcome outcome;
  context.budget.within(context.option(Option::local_search_quota), [&] { outcome = search.run(); });
  return outcome;
}

}  // namespace ctlfo::core::lia
