#include "ctlfo/verification/verification.hpp"

#include "ctlfo/explain/notation.hpp"
#include "ctlfo/program/exact_operations.hpp"
#include "ctlfo/verification/hints.hpp"
#include "horn/certificate/verdict.hpp"

namespace ctlfo::core::ctl {
namespace {

std::string where_stuck(Store& store, const Question& question, const horn::GaveUp& failure,
                        const std::vector<Constraints>& constraints) {
  const Program& program = question.program;
  std::string text = failure.reason;
  if (!program.approximation.empty()) {
    text += "\nThe program has " + program.approximation + ", which can only be approximated.";
  }
  if (!program.doubtful.empty()) {
    text += "\nFreedom from leaks is proved only where the program ends, with all its blocks freed.";
  }
  if (!failure.obstacle || failure.obstacle->second.raw() >= constraints[failure.obstacle->first].origins.size()) {
    return text;
  }
  const auto [subformula, location, number] = constraints[failure.obstacle->first].origins[failure.obstacle->second];
  if (!location.valid()) return text;
  const std::string place = display_name(program, location);
  text += "\nStuck on the loop through " + place + ", in " +
          Notation(store, program).subformula(question.graph, subformula) + ".";
  return text + "\nAn invariant might help (--hint '" + place +
         ": CONDITION'), or fewer initial states (--assume), or more time.";
}

std::optional<Program> exact_program(Store& store, const Question& question) {
  return question.program.is_code ? with_exact_operations(store, question.program) : std::nullopt;
}

}  // namespace

Verdict verify(Context& context, Question& question, horn::SolveOptions options) {
  Verdict verdict{.warnings = question.program.warnings};
  if (question.program.unlisted_locations) options.control = horn::Control::in_actions;
  if (question.program.is_symbolic_model) options.control = horn::Control::in_relation;
  if (question.program.is_code) options.control = horn::Control::in_statements;
  const Knowledge knowledge = prove_hints(context, question, verdict.warnings);
  std::vector<Constraints> constraints;
  const auto generate_both = [&](const Program& program) {
    constraints.push_back(generate_proof(context.store, program, question.graph, question.property));
    constraints.push_back(generate_refutation(context.store, program, question.graph, question.property));
  };
  generate_both(question.program);
  const std::optional<Program> exact = knowledge.empty() ? exact_program(context.store, question) : std::nullopt;
  horn::Outcome outcome{horn::GaveUp()};
  if (exact) {
    generate_both(*exact);
    outcome = horn::solve_for_code(
        context, {constraints[0].system, constraints[1].system, &constraints[2].system, &constraints[3].system},
        options);
  } else if (knowledge.empty()) {
    outcome = horn::solve_either(context, constraints[0].system, constraints[1].system, options);
  } else {
    outcome = solve_with_hints(context, constraints, knowledge, options);
  }
  if (auto* solution = std::get_if<horn::Solution>(&outcome.finding)) {
    const bool holds = outcome.system % 2 == 0;
    verdict.evidence = {holds,
                        holds ? question.property.holds : question.property.fails,
                        std::move(constraints[outcome.system]),
                        std::move(*solution),
                        outcome.engine,
                        std::move(outcome.context)};
  } else {
    verdict.reason = where_stuck(context.store, question, std::get<horn::GaveUp>(outcome.finding), constraints);
  }
  return verdict;
}

std::variant<bool, std::string> check(Context& context, const Question& question,
                                      const horn::CertificateReader& certificate) {
  const auto flaw_in = [&](const Program& program, bool holds) {
    const Constraints constraints =
        (holds ? generate_proof : generate_refutation)(context.store, program, question.graph, question.property);
    return horn::flaw_as_solution(context, constraints.system, certificate);
  };
  // The exact constraints ask less, and are harder to decide.
  const auto flaw = [&](bool holds) {
    std::optional<std::string> found = flaw_in(question.program, holds);
    const std::optional<Program> exact = found ? exact_program(context.store, question) : std::nullopt;
    return exact ? flaw_in(*exact, holds) : found;
  };
  const std::string& claim = certificate.heading().claim;
  const bool holds = claim != "fails";
  const std::optional<std::string> first = flaw(holds);
  if (!first) return holds;
  const bool may_mean_either = claim != "holds" && claim != "fails";
  if (may_mean_either && !flaw(false)) return false;
  return *first;
}

}  // namespace ctlfo::core::ctl
