#include "horn/scheduling/script_solver.hpp"

#include "horn/certificate/writer.hpp"
#include "horn/system/clause_script.hpp"

namespace ctlfo::core::horn {
namespace {

class SolvingScript : public ClauseScript {
 public:
  SolvingScript(smtlib::ScriptState& state, SolveOptions options) : ClauseScript(state), options_(options) {}

  smtlib::CheckResult check(smtlib::Sexpr command) override {
    solved_ = with_clauses(context().store, system(), clauses_of_check(command));
    outcome_.reset();
    outcome_.emplace(solve(context(), solved_, options_));
    if (const auto* failure = std::get_if<GaveUp>(&outcome_->finding)) {
      // If a limit stopped the engines, this says so in the way that the interpreter expects.
      context().budget.poll_soon();
      context().budget.charge(1);
      return {std::nullopt, failure->reason};
    }
    return {std::holds_alternative<Solution>(outcome_->finding), {}, wants_evidence(command) ? evidence() : ""};
  }

  std::string inspect(smtlib::Sexpr command, std::optional<bool> last) override {
    if (!command[0].is("get-model") && !command[0].is("get-proof")) {
      command[0].fail("the command " + in_quotes(command[0].text()) + " is not supported with Horn clauses");
    }
    smtlib::require_answer(command, last, command[0].is("get-model"));
    return evidence();
  }

 private:
  std::string evidence() const {
    std::string text = evidence_text(solved_, outcome_.value());
    if (text.ends_with('\n')) text.pop_back();
    return text;
  }

  SolveOptions options_;
  System solved_;
  std::optional<Outcome> outcome_;
};

}  // namespace

std::unique_ptr<smtlib::ScriptSolver> make_script_solver(smtlib::ScriptState& state, SolveOptions options) {
  return std::make_unique<SolvingScript>(state, options);
}

std::string evidence_text(const System& system, const Outcome& outcome) {
  Store& store = outcome.context->store;
  if (const auto* solution = std::get_if<Solution>(&outcome.finding)) {
    return "(\n" + write_definitions(store, system, *solution) + ")\n";
  }
  if (const auto* derivation = std::get_if<Derivation>(&outcome.finding)) return describe(store, system, *derivation);
  return "; The refutation is a strategy, not one derivation: the certificate has it.\n";
}

}  // namespace ctlfo::core::horn
