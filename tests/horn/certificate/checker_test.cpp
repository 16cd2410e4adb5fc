// The checker under test: engines whose results have been tampered with.
#include <gmock/gmock.h>

#include "ctlfo/property/gen.hpp"
#include "ctlfo/verification/question.hpp"
#include "horn/analysis/template_invariants.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/certificate/reader.hpp"
#include "horn/scheduling/solve.hpp"
#include "horn/system/reader.hpp"
#include "support/evaluator.hpp"
#include "support/formulas.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

namespace horn = core::horn;
namespace ctl = core::ctl;

void tamper(Tape& tape, Store& store, const horn::System& system, horn::Solution& solution) {
  const PredicateId id(
      static_cast<std::size_t>(tape.below(static_cast<int>(std::min<std::size_t>(system.predicates.size(), 256)))));
  const Vars& parameters = system.predicates[id].parameters;
  for (auto& [location, functions] : solution.rankings[id]) {
    Term& function = functions[static_cast<std::size_t>(tape.below(static_cast<int>(functions.size())))];
    if (tape.one_in(2)) function = store.sum(tape.one_in(2) ? -store.linear(function) : store.linear(function) - 1);
  }
  const Formula point = parameters.empty() ? always : store.equal(parameters.back(), tape.below(FiniteTask::range));
  solution.definitions[id] =
      tape.one_in(2) ? store.either(solution.definitions[id], point) : store.both(solution.definitions[id], !point);
  for (Terms& witnesses : solution.witnesses) {
    if (!witnesses.empty() && tape.one_in(4)) witnesses[0] = store.sum(store.linear(witnesses[0]) + 1);
  }
}

// A fault may be harmless, so z3 says which it is.
TEST(Differential, TheCheckerRefusesExactlyTheFaultsThatZ3Does) {
  Peer z3 = Peer::z3();
  int refused = 0;
  const int cases = for_all(150, [&](Tape& tape) {
    const FiniteTask task = random_task(tape);
    Workbench bench;
    const Source program("random.t2", program_text(task));
    const ctl::Question question =
        ctl::read_question(bench.context, {program, ctl::Language::t2, property_text(task.property)});
    const horn::System system = (holds_initially(task) ? ctl::generate_proof : ctl::generate_refutation)(
                                    bench.store, question.program, question.graph, question.property)
                                    .system;
    horn::Finding finding = horn::checked(bench.context, system, horn::solve_by_fixpoints(bench.context, system));
    if (system.predicates.empty()) return;
    auto& solution = std::get<horn::Solution>(finding);
    tamper(tape, bench.store, system, solution);
    const std::string certificate = horn::write_certificate(bench.store, system, solution, {"sat", std::nullopt});
    const bool passes = std::holds_alternative<horn::Solution>(horn::checked(bench.context, system, finding));
    require(passes == z3.accepts(certificate), "the checker ", passes ? "passes" : "refuses", "\n", certificate);
    refused += passes ? 0 : 1;
  });
  EXPECT_GT(refused, cases / 10);
}

constexpr const char* false_claim =
    "(declare-fun P (Int) Bool)(declare-wfp R (Int Int) Bool)(assert (P 0))(assert (forall ((x Int)) (=> (P x) (and (P "
    "(+ x 1)) (R x (+ x 1))))))";

TEST(Checker, ALyingEngineGetsNoAnswer) {
  Workbench bench;
  const horn::System system = horn::read_system(bench.context, Source("test", false_claim));
  const auto lie = [&](auto rank) {
    return horn::Lane{"liar", 0, 1000, 0, [&system, rank](core::logic::Context& context) {
                        horn::Solution solution(system);
                        solution.definitions[PredicateId(0)] = always;
                        solution.rankings[PredicateId(1)][std::nullopt] = {
                            context.store.sum(rank(system.predicates[PredicateId(1)].parameters))};
                        return horn::checked(context, system, solution);
                      }};
  };
  // One rank falls without bound; the other peeks at the state after, and would fall if it were allowed to.
  const horn::RaceResult result = horn::race(
      bench.context,
      {lie([](const Vars& v) { return -Linear(v[0]); }), lie([](const Vars& v) { return Linear(v[1]) - v[0]; })}, 1);
  EXPECT_FALSE(result.winner);
  EXPECT_THAT(std::get<horn::GaveUp>(result.finding).reason, ::testing::HasSubstr("the checker refused"));
}

TEST(Checker, ADerivationMustBeOne) {
  Workbench bench;
  const Source source("test",
                      "(declare-fun P (Int) Bool)(assert (P 0))(assert (forall ((x Int)) (=> (and (P x) (< x 1)) (P (+ "
                      "x 1)))))(assert (forall ((x Int)) (=> (and (P x) (> x 0)) false)))");
  const horn::System system = horn::read_system(bench.context, source);
  const auto step = [&](std::size_t clause, const char* value) {
    return horn::Derivation::Step{horn::ClauseId(clause), {bench.term(value)}};
  };
  const auto flaw = [&](const std::vector<horn::Derivation::Step>& steps) {
    return horn::find_flaw(bench.store, system,
                           {joined(std::vector<horn::Derivation::Step>(1, {horn::ClauseId(0), {}}), steps)});
  };
  EXPECT_FALSE(flaw({step(1, "0"), step(2, "1")}));
  EXPECT_TRUE(flaw({step(2, "1")}));
  EXPECT_TRUE(flaw({step(2, "0")}));
  EXPECT_TRUE(flaw({step(1, "0")}));
  EXPECT_TRUE(flaw({step(1, "0"), step(2, "x")}));
}

TEST(Invariants, FarkasTemplatesFindADirectionThatNoGuardMentions) {
  Workbench bench;
  const Vars state{bench.variable("x"), bench.variable("y")};
  const auto atom = [&](const char* a, const char* b) {
    return horn::Atom{PredicateId(0), {bench.term(a), bench.term(b)}};
  };
  horn::Rules rules;
  rules.parameters.add(state);
  rules.rules.add({{}, always, atom("0", "0")});
  rules.rules.add({{atom("x", "y")}, always, atom("(+ x 2)", "(+ y 3)")});
  rules.rules.add({{atom("x", "y")}, always, atom("(- x 2)", "(- y 1)")});
  rules.rules.add({{atom("x", "y")}, bench.term("(and (>= x 10) (<= y 5))"), std::nullopt});
  horn::Regions regions(bench.context);
  horn::Invariants invariants(1, horn::Cube());
  horn::strengthen_by_templates(regions, rules, invariants);
  EXPECT_FALSE(regions.satisfiable(invariants[PredicateId(0)].value(), rules.rules[horn::RuleId(3)].guard));
  EXPECT_TRUE(regions.satisfiable(invariants[PredicateId(0)].value(), bench.term("(and (= x (- 2)) (= y (- 1)))")));
}

}  // namespace
}  // namespace ctlfo::testing
