// Conflict-driven clause learning modulo theories (Nieuwenhuis, Oliveras and Tinelli, 2006).
//
// Binary clauses live in the watch lists alone. All assumptions share decision level 1, so that the theories are
// consulted once for them all, and a conflict there is traced to a core without learning.
//
// The *trail* lists the true literals in the order of their assignment. Each one that is no decision has a reason whose
// other literals are false and stand before it. A learned clause is a resolvent of such reasons, so it follows from the
// clauses and the theories, whatever was assumed.
//
// A long search alternates between two modes (Oh, 2015). The *focused* one, in which each search starts, decides by the
// queue and restarts often. The *stable* one decides by activity and restarts rarely.
#pragma once

#include "lia/core/theory.hpp"
#include "lia/sat/activity_heap.hpp"
#include "lia/sat/clause_arena.hpp"
#include "lia/sat/decision_queue.hpp"
#include "logic/list_pool.hpp"

namespace ctlfo::core::lia {

// Where a search leaves its short learned clauses, and finds those of others.
class ClauseExchange {
 public:
  ClauseExchange() = default;
  ClauseExchange(const ClauseExchange&) = delete;
  ClauseExchange& operator=(const ClauseExchange&) = delete;
  virtual ~ClauseExchange() = default;

  virtual void offer(std::span<const Literal> clause) = 0;
  virtual std::vector<Literals> take() = 0;
};

class Cdcl {
 public:
  explicit Cdcl(Context& context);

  // Theories are numbered as they are added, which must be while no decision is in force.
  void add_theory(Theory& theory) { theories_.push_back(&theory); }

  void clear();
  Literal add_proposition();
  std::size_t propositions() const { return states_.size(); }
  // Requires that no decision is in force. A clause with a glue counts as learned, and may be forgotten.
  void add_clause(std::span<const Literal> literals, std::uint32_t glue = 0);
  void add_clause(std::initializer_list<Literal> literals) { add_clause({literals.begin(), literals.size()}); }
  // Allowed during the search, when `fresh` is unassigned.
  void add_binary(Literal fresh, Literal other);

  void exchange_with(ClauseExchange* exchange) { exchange_ = exchange; }
  // Makes the search differ from that with another number.
  void vary(unsigned number);

  // After true the assignment stays in force until undo_decisions().
  bool solve(std::span<const Literal> assumptions);
  void undo_decisions() { backtrack(0); }
  // Keeps the assumptions, and what follows from them.
  void undo_search() { backtrack(1); }
  // After false: assumptions that suffice for it.
  const Literals& core() const { return core_; }
  std::size_t decisions_since_conflict() const { return decisions_since_conflict_; }

  Truth value(Literal literal) const { return values_[literal.raw()]; }
  bool is_assumed(Literal literal) const {
    return states_[literal.proposition()].level == 1 && states_[literal.proposition()].reason.kind == Reason::decision;
  }
  // For a theory, on an unassigned literal.
  void imply(Literal literal, TheoryId theory, Justification justification) {
    assign(literal, {Reason::theory, static_cast<std::uint8_t>(theory.raw()), justification.raw()});
  }

 private:
  struct Reason {
    enum Kind : std::uint8_t { decision, binary, clause, theory };
    Kind kind = decision;
    std::uint8_t theory_number = 0;
    std::uint32_t data = 0;  // the other literal, the clause, or the justification
  };
  enum class Mark : std::uint8_t { none, in_clause, redundant, needed };
  struct State {
    Reason reason;
    std::uint32_t level = 0;
    bool saved_phase = false;
    Mark mark = Mark::none;
  };
  struct Watch {
    Literal blocker;
    ClauseRef clause;  // invalid for a binary clause
  };

  std::size_t level() const { return level_starts_.size(); }
  State& state(Literal literal) { return states_[literal.proposition()]; }
  void assign(Literal literal, Reason reason) {
    assert(value(literal) == Truth::open);
    values_[literal.raw()] = Truth::yes;
    values_[(!literal).raw()] = Truth::no;
    state(literal).reason = reason;
    state(literal).level = static_cast<std::uint32_t>(level());
    trail_.push_back(literal);
  }
  void open_level();
  void backtrack(std::size_t target);
  Reason attach(std::span<const Literal> literals, std::uint32_t glue);
  bool propagate_clauses();
  bool propagate_watches(Literal falsified);
  bool propagate();
  bool assume(std::span<const Literal> assumptions);
  bool decide();
  void take_conflict_of(const Theory& theory);
  Theory::Completion complete_theories();
  bool satisfies_all_clauses();

  // schedule.cpp
  bool should_restart() const;
  void restart();
  void set_stable(bool is_stable);
  void reduce();
  void import_clauses();

  // analysis.cpp
  template <class Visit>
  void for_each_antecedent(Literal literal, Visit visit);
  void mark(Literal literal, Mark mark);
  void clear_marks();
  bool resolve_conflict();
  void find_first_uip();
  bool is_redundant(Literal literal, int depth);
  std::uint32_t count_levels(std::span<const Literal> literals);
  void learn();
  void trace_core();

  Context& context_;
  boost::container::small_vector<Theory*, 4> theories_;
  MemoryAccount memory_;
  ClauseArena clauses_;
  ListPool<Literal, Watch> watches_;  // by the literal whose falsity they await
  std::vector<Truth> values_;
  IndexVector<Proposition, State> states_;
  DecisionQueue order_;
  ActivityHeap activities_;  // kept up in the stable mode only
  std::vector<Proposition> bumped_;
  Literals trail_;
  std::vector<std::size_t> level_starts_;
  std::size_t propagated_ = 0;
  std::size_t told_to_theories_ = 0;
  bool contradictory_ = false;

  Literals conflict_;  // all false
  Literals learned_;
  Literals marked_;
  Literals core_;
  std::vector<std::uint64_t> level_stamps_;
  std::uint64_t stamp_ = 0;

  std::size_t decisions_since_conflict_ = 0;
  std::uint64_t conflicts_ = 0;
  std::uint64_t last_restart_ = 0;
  std::uint64_t next_reduction_ = 0;
  bool is_stable_ = false;
  bool starts_stable_ = false;
  std::uint64_t mode_length_ = 0;  // in conflicts
  std::uint64_t next_mode_ = 0;
  std::uint64_t stable_restarts_ = 0;
  ClauseExchange* exchange_ = nullptr;
  std::uint64_t next_import_ = 0;
  double recent_glue_ = 0;
  double usual_glue_ = 0;
};

}  // namespace ctlfo::core::lia
