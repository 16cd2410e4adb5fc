// A property is vacuous in an implication if it still holds with `false` for that implication's conclusion
// (Beer, Ben-David, Eisner and Rodeh, 2001).
#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/notation.hpp"
#include "ctlfo/explain/variant.hpp"
#include "ctlfo/program/fairness.hpp"

namespace ctlfo::core::ctl {
namespace {

class VacuityCheck {
 public:
  VacuityCheck(const Question& question, Context& context)
      : context_(context),
        variant_(question, context),
        quota_(100'000 + std::min<std::uint64_t>(context.budget.work() / 4, 5'000'000)) {}

  std::vector<std::string> run() {
    const std::size_t most_implications = context_.option(Option::explain_vacuity_checks);
    PropertyGraph& graph = question_.graph;
    if (!can_always_be_fair(question_.program)) {
      if (variant_.is_proved(graph.assertion(never), context_.option(Option::explain_fairness_quota) + 4 * quota_)) {
        const bool is_infinite = question_.program.computations == Computations::infinite_paths;
        return {std::string("no initial state has ") + (is_infinite ? "an infinite fair path" : "a fair computation") +
                ", so every property holds"};
      }
    } else if (variant_.is_proved(graph.assertion(never), quota_)) {
      return {"there is no initial state, so every property holds"};
    }
    if (!can_afford_a_proof()) return {};
    const auto implications =
        filtered(graph.implications(), [&](const auto& entry) { return path_to(entry.first).has_value(); });
    std::vector<std::string> warnings;
    for (const auto& [implication, premise] :
         std::span(implications).last(std::min(implications.size(), most_implications))) {
      const SubformulaId weakened = graph.replacing(question_.stated.holds, implication, premise.fails);
      if (variant_.is_proved({weakened, weakened}, quota_)) warnings.push_back(describe(implication, premise));
    }
    return warnings;
  }

 private:
  bool can_afford_a_proof() const {
    std::uint64_t steps = 0;
    for (const Location& location : question_.program.locations) steps += location.steps.size();
    return steps * context_.option(Option::explain_work_per_step) <= quota_;
  }

  // The variables of the `exists` above a part of the stated property; nothing if it is no part of it.
  std::optional<Vars> path_to(SubformulaId part) const {
    IndexSet<SubformulaId> seen;
    for (std::vector<std::pair<SubformulaId, Vars>> stack{{question_.stated.holds, {}}}; !stack.empty();) {
      auto [id, chosen] = std::move(stack.back());
      stack.pop_back();
      if (id == part) return chosen;
      const Subformula& node = question_.graph[id];
      if (!seen.insert(id)) continue;
      if (node.op == Operator::exists) append(chosen, node.bound);
      for (const SubformulaId operand : node.operands) stack.emplace_back(operand, chosen);
    }
    return std::nullopt;
  }

  std::string describe(SubformulaId implication, Property premise) const {
    const std::string text = Notation(context_.store, question_.program).subformula(question_.graph, premise.holds);
    for (const Var variable : path_to(implication).value_or(Vars())) {
      const std::string& name = context_.store.name(variable);
      if (contains(question_.graph[premise.holds].free, variable)) {
        return "'exists " + name + "' is met by a value that makes the premise '" + text + "' false; was 'forall " +
               name + "' meant?";
      }
    }
    return "the property would hold whatever followed the premise '" + text + "', which is never met where it matters";
  }

  Context& context_;
  Variant variant_;
  Question& question_ = variant_.question;
  std::uint64_t quota_;
};

}  // namespace

std::vector<std::string> vacuity_warnings(const Question& question, const Evidence& evidence) {
  return VacuityCheck(question, *evidence.context).run();
}

}  // namespace ctlfo::core::ctl
