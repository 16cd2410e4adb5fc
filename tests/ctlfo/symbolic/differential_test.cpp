// The readers of SMV, VMT and ARI against an enumeration of the states of small random models.
#include <gtest/gtest.h>

#include <algorithm>

#include "support/jobs.hpp"
#include "support/peer.hpp"
#include "support/symbolic_models.hpp"

namespace ctlfo::testing {
namespace {

// A CTL formula, and the nodes whose state satisfies it.
struct Branching {
  std::string smv;
  NodeSet holds;
};

class CtlFormulas {
 public:
  CtlFormulas(Tape& tape, RandomModel& model)
      : tape_(tape), model_(model), graph_(model.graph()), all_(graph_.size(), true), fair_(graph_.fair_within(all_)) {}

  Branching formula(int depth) {
    const int kind = depth == 0 ? 0 : tape_.below(13);
    if (kind == 0) {
      const ModelExpression atom = model_.condition();
      return {atom.smv, graph_.where([&](std::size_t node) { return atom.value(model_.situation(node)) != 0; })};
    }
    const auto [f, p] = formula(depth - 1);
    switch (kind) {
      case 1: return {"(AG " + f + ")", no(until(all_, no(p)))};
      case 2: return {"(AF " + f + ")", no(globally(no(p)))};
      case 3: return {"(EF " + f + ")", until(all_, p)};
      case 4: return {"(EG " + f + ")", globally(p)};
      case 5: return {"(AX " + f + ")", no(next(no(p)))};
      case 6: return {"(EX " + f + ")", next(p)};
      case 7: return {"(EBF 1..2 " + f + ")", next(no(both(no(p), no(next(p)))))};
      case 8: return {"(ABG 0..1 " + f + ")", both(p, no(next(no(p))))};
      default: break;
    }
    const auto [g, q] = formula(depth - 1);
    if (kind == 9) return {text("(E [", f, " U ", g, "])"), until(p, q)};
    if (kind == 10) {
      return {text("(A [", f, " U ", g, "])"), both(no(until(no(q), both(no(p), no(q)))), no(globally(no(q))))};
    }
    return kind == 11 ? Branching{text("(", f, " -> ", g, ")"), no(both(p, no(q)))}
                      : Branching{text("(", f, " & ", g, ")"), both(p, q)};
  }

  bool holds_initially(const NodeSet& set) const {
    const NodeSet fails =
        graph_.where([&](std::size_t node) { return model_.is_initial(node) && fair_[node] && !set[node]; });
    return std::ranges::count(fails, true) == 0;
  }

 private:
  NodeSet no(const NodeSet& set) const {
    return graph_.where([&](std::size_t node) { return !set[node]; });
  }
  NodeSet both(const NodeSet& a, const NodeSet& b) const {
    return graph_.where([&](std::size_t node) { return a[node] && b[node]; });
  }
  // With any input and process.
  NodeSet of_states(const NodeSet& set) const {
    return graph_.where([&](std::size_t node) {
      for (std::size_t other = 0; other < set.size(); ++other) {
        if (set[other] && model_.situation(other).now == model_.situation(node).now) return true;
      }
      return false;
    });
  }
  NodeSet next(const NodeSet& p) const { return of_states(graph_.with_successor_in(both(p, fair_))); }
  NodeSet until(const NodeSet& p, const NodeSet& q) const { return of_states(graph_.reaching(p, both(q, fair_))); }
  NodeSet globally(const NodeSet& p) const { return of_states(graph_.fair_within(p)); }

  Tape& tape_;
  RandomModel& model_;
  const StateGraph& graph_;
  NodeSet all_;
  NodeSet fair_;
};

// The tableau of Clarke, Grumberg and Hamaguchi (1994): a node of the product has one bit for each temporal operator,
// which says what holds in the next position, or in the previous one.
class LtlFormulas {
 public:
  using Truth = std::function<bool(std::size_t node, unsigned bits)>;
  struct Linear {
    std::string smv;
    std::string smt;
    Truth holds;
  };

  LtlFormulas(Tape& tape, RandomModel& model) : tape_(tape), model_(model) {}

  Linear formula(int depth) {
    const int kind = depth == 0 ? 0 : tape_.below(13);
    if (kind == 0) {
      const ModelExpression atom = model_.condition(true);
      return {atom.smv, atom.smt,
              [this, atom](std::size_t node, unsigned /*bits*/) { return atom.value(model_.situation(node)) != 0; }};
    }
    const Linear f = formula(depth - 1);
    if (kind <= 7) {
      const char letter = "GFXYZOH"[kind - 1];
      return {text("(", letter, " ", f.smv, ")"), text("(ltl.", letter, " ", f.smt, ")"), unary(letter, f.holds)};
    }
    const Linear g = formula(depth / 2);
    if (kind == 12) {
      return {text("(", f.smv, " -> ", g.smv, ")"), text("(=> ", f.smt, " ", g.smt, ")"),
              [f, g](std::size_t node, unsigned bits) { return !f.holds(node, bits) || g.holds(node, bits); }};
    }
    const char letter = "USVT"[kind - 8];
    const bool looks_back = letter == 'S' || letter == 'T';
    const Truth holds =
        kind < 10 ? until(f.holds, g.holds, looks_back) : no(until(no(f.holds), no(g.holds), looks_back));
    return {text("(", f.smv, " ", letter, " ", g.smv, ")"),
            text("(ltl.", letter == 'V' ? 'R' : letter, " ", f.smt, " ", g.smt, ")"), holds};
  }

  bool holds_on_all_paths(const Truth& holds) const {
    const std::size_t nodes = model_.graph().size();
    const StateGraph graph = product();
    const NodeSet fair = graph.fair_within(NodeSet(graph.size(), true));
    for (std::size_t i = 0; i < graph.size(); ++i) {
      const auto bits = static_cast<unsigned>(i / nodes);
      if (fair[i] && model_.is_initial(i % nodes) && (bits & past_bits_) == 0 && !holds(i % nodes, bits)) return false;
    }
    return true;
  }

 private:
  static Truth no(const Truth& f) {
    return [f](std::size_t node, unsigned bits) { return !f(node, bits); };
  }

  Truth shifted(const Truth& f, bool looks_back) {
    const unsigned bit = 1U << meanings_.size();
    meanings_.push_back(f);
    if (looks_back) past_bits_ |= bit;
    return [bit](std::size_t /*node*/, unsigned bits) { return (bits & bit) != 0; };
  }

  Truth until(const Truth& f, const Truth& g, bool looks_back) {
    const Truth other = shifted({}, looks_back);
    Truth holds = [=](std::size_t node, unsigned bits) {
      return g(node, bits) || (f(node, bits) && other(node, bits));
    };
    meanings_.back() = holds;
    if (!looks_back) {
      eventualities_.emplace_back([=](std::size_t node, unsigned bits) { return !holds(node, bits) || g(node, bits); });
    }
    return holds;
  }

  Truth unary(char letter, const Truth& f) {
    const Truth always = [](std::size_t /*node*/, unsigned /*bits*/) { return true; };
    if (letter == 'X' || letter == 'Y') return shifted(f, letter == 'Y');
    if (letter == 'Z') return no(shifted(no(f), true));
    return letter == 'F' || letter == 'O' ? until(always, f, letter == 'O') : no(until(always, no(f), letter == 'H'));
  }

  StateGraph product() const {
    const StateGraph& model = model_.graph();
    const std::size_t nodes = model.size();
    const std::size_t size = nodes << meanings_.size();
    std::vector<unsigned> truths(size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t bit = 0; bit < meanings_.size(); ++bit) {
        truths[i] |= (meanings_[bit](i % nodes, static_cast<unsigned>(i / nodes)) ? 1U : 0U) << bit;
      }
    }
    StateGraph graph{std::vector<std::vector<std::size_t>>(size), {}, {}};
    for (std::size_t from = 0; from < size; ++from) {
      for (const std::size_t node : model.successors[from % nodes]) {
        for (std::size_t to = node; to < size; to += nodes) {
          const bool future_fits = (((from / nodes) ^ truths[to]) & ~past_bits_) == 0;
          if (future_fits && (((to / nodes) ^ truths[from]) & past_bits_) == 0) graph.successors[from].push_back(to);
        }
      }
    }
    const auto lifted = [&](const NodeSet& set) { return graph.where([&](std::size_t i) { return set[i % nodes]; }); };
    for (const NodeSet& recurring : model.justice) graph.justice.push_back(lifted(recurring));
    for (const auto& [request, answer] : model.compassion) {
      graph.compassion.emplace_back(lifted(request), lifted(answer));
    }
    for (const Truth& met : eventualities_) {
      graph.justice.push_back(
          graph.where([&](std::size_t i) { return met(i % nodes, static_cast<unsigned>(i / nodes)); }));
    }
    return graph;
  }

  Tape& tape_;
  RandomModel& model_;
  std::vector<Truth> meanings_;  // of each bit
  unsigned past_bits_ = 0;
  std::vector<Truth> eventualities_;
};

bool is_invariant(const RandomModel& model, const ModelExpression& condition) {
  const StateGraph& graph = model.graph();
  const NodeSet bad = graph.where([&](std::size_t node) { return condition.value(model.situation(node)) == 0; });
  const NodeSet doomed = graph.reaching(NodeSet(graph.size(), true), bad);
  return std::ranges::count(graph.where([&](std::size_t node) { return doomed[node] && model.is_initial(node); }),
                            true) == 0;
}

// `pdr` may give up. The others must decide a finite model.
void require_answer(Peer& z3, const Task& task, bool holds, Engine engine) {
  const Result result = verified(task, test_options(engine));
  const Answer expected = holds ? Answer::holds : Answer::fails;
  const std::string& file = task.program.content;
  const bool may_give_up = engine == Engine::pdr && result.reason == "no engine found a proof";
  if (may_give_up) return;
  require(result.answer == expected, file, "is ", to_string(result.answer), " for engine ", static_cast<int>(engine),
          ": ", result.reason);
  require(holds || !result.explanation.trace.empty(), file, "has no run");
  ctlfo::Context context;
  require(check(context, task, {"proof", result.certificate}).answer == expected, file, "has a bad certificate");
  require(z3.accepts(result.certificate), file, "has a certificate that z3 refuses");
}

TEST(SmvModels, AgreeWithAnEnumerationOfTheirStates) {
  Peer z3 = Peer::z3();
  std::array<int, 2> answers{};
  for_all(250, [&](Tape& tape) {
    const Engine engine = tape.pick(std::array{Engine::diagrams, Engine::automatic, Engine::diagrams, Engine::pdr});
    const int kind = tape.below(5);
    RandomModel model(tape, false);
    std::string specification;
    bool holds = false;
    if (kind < 2) {
      CtlFormulas ctl(tape, model);
      const Branching formula = ctl.formula(3);
      std::tie(specification, holds) = std::pair("CTLSPEC " + formula.smv, ctl.holds_initially(formula.holds));
    } else if (kind < 4) {
      LtlFormulas ltl(tape, model);
      const LtlFormulas::Linear formula = ltl.formula(2);
      std::tie(specification, holds) = std::pair("LTLSPEC " + formula.smv, ltl.holds_on_all_paths(formula.holds));
    } else {
      const ModelExpression condition = model.condition();
      std::tie(specification, holds) = std::pair("INVARSPEC " + condition.smv, is_invariant(model, condition));
    }
    ++answers.at(holds ? 1 : 0);
    require_answer(z3, {{"random.smv", model.smv() + specification + "\n"}}, holds, engine);
  });
  EXPECT_GT(5 * std::ranges::min(answers), std::ranges::max(answers));
}

TEST(VmtModels, AgreeWithAnEnumerationOfTheirStates) {
  Peer z3 = Peer::z3();
  for_all(60, [&](Tape& tape) {
    const bool is_temporal = !tape.one_in(3);
    RandomModel model(tape, true);
    LtlFormulas ltl(tape, model);
    const ModelExpression condition = model.condition(true);
    const LtlFormulas::Linear formula = ltl.formula(2);
    const std::string property = is_temporal ? formula.smt + " :ltl-property 0" : condition.smt + " :invar-property 0";
    const bool holds = is_temporal ? ltl.holds_on_all_paths(formula.holds) : is_invariant(model, condition);
    require_answer(z3, {{"random.vmt", text(model.vmt(), "(define-fun .p () Bool (! ", property, "))\n")}}, holds,
                   Engine::automatic);
  });
}

TEST(IntegerTransitionSystems, AgreeWithAnEnumerationOfTheirStates) {
  Peer z3 = Peer::z3();
  for_all(40, [&](Tape& tape) {
    RandomModel model(tape, true);
    const bool terminates = CtlFormulas(tape, model).holds_initially(NodeSet(model.graph().size(), false));
    require_answer(z3, {{"random.ari", model.ari()}, "AF terminated"}, terminates, Engine::automatic);
  });
}

}  // namespace
}  // namespace ctlfo::testing
