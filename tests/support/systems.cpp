#include "support/systems.hpp"

#include "horn/rules/plain.hpp"
#include "horn/scheduling/solve.hpp"
#include "horn/system/reader.hpp"

namespace ctlfo::testing {

SystemBench::SystemBench(const std::string& text) : system(horn::read_system(context, Source("test.smt2", text))) {}

std::string SystemBench::verdict(horn::Finding finding) {
  const horn::Finding result = horn::checked(context, system, std::move(finding));
  if (const auto* gave_up = std::get_if<horn::GaveUp>(&result)) return "gave up: " + gave_up->reason;
  if (std::holds_alternative<horn::Hopeless>(result)) return "hopeless";
  return std::holds_alternative<horn::Solution>(result) ? "sat" : "unsat";
}

horn::Rules SystemBench::rules() { return horn::PlainSystem(store, system).rules(); }

std::string SystemBench::verdict(const horn::Safety& answer) {
  return verdict(horn::PlainSystem(store, system).finding(context, system, answer));
}

LoopBench::LoopBench() : point(system.points.add({{variable("x"), variable("y")}, {}})) {}

void LoopBench::add_step(const std::string& guard, const std::string& next_x, const std::string& next_y) {
  horn::Move move{term(guard), {}, {}, {term(next_x), term(next_y)}, {}, horn::Progress::strict};
  if (mentions(store, move.guard, std::array{variable("z")})) move.choices = {variable("z")};
  for (horn::Transition& transition : horn::convex_cases(regions, {}, move)) {
    transition.source = transition.target = point;
    system.transitions.add(std::move(transition));
  }
}

bool LoopBench::implies(Formula premise, Formula conclusion) {
  return !core::lia::find_model(context, store.both(premise, !conclusion));
}

bool LoopBench::are_equivalent(Formula formula, const std::string& other) {
  return implies(formula, term(other)) && implies(term(other), formula);
}

bool LoopBench::is_ranked_by(const Terms& rank, Formula region) {
  return all_of(system.transitions, [&](const horn::Transition& step) {
    const Formula stays = store.both(region, horn::after(store, system, step, {region})[0]);
    return implies(store.both(stays, store.all(step.guard)),
                   horn::descends(store, rank, horn::after(store, system, step, rank)));
  });
}

std::string over_x(const std::vector<std::string>& clauses) {
  std::string text = "(declare-fun P (Int) Bool)(declare-fun Q (Int) Bool)";
  const auto has_rank = [](const std::string& clause) { return clause.find("(R ") != std::string::npos; };
  if (any_of(clauses, has_rank)) text += "(declare-wfp R (Int Int) Bool)";
  for (const std::string& clause : clauses) text += "(assert (forall ((x Int)) " + clause + "))";
  return text;
}

}  // namespace ctlfo::testing
