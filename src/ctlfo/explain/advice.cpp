// Tells the author of a model when a property fails only for lack of fairness. Each suggestion is proved first.
#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/variant.hpp"
#include "ctlfo/program/fairness.hpp"

namespace ctlfo::core::ctl {
namespace {

using Actions = std::vector<ActionId>;
using Strength = Demand::Strength;

class Adviser {
 public:
  Adviser(const Question& question, Context& context) : question_(question), context_(context) {}

  std::optional<std::string> run(const std::vector<StarvedAction>& starved) {
    // A process of SMV can only be told to run, which is a fair action only if it always can.
    if (question_.program.is_symbolic_model && !question_.program.always_has_step) return std::nullopt;
    const auto action_of = [](const StarvedAction& each) { return each.action; };
    const Actions neglected =
        mapped(filtered(starved, [](const StarvedAction& each) { return each.is_always_enabled; }), action_of);
    Actions all;
    for (const ActionId id : question_.program.actions.ids()) all.push_back(id);
    if (!neglected.empty() && holds_if_fair(all, Strength::weak)) {
      const Actions enough = neglected != all && holds_if_fair(neglected, Strength::weak) ? neglected : all;
      return advice(neglected, fewest_of(enough, Strength::weak), Strength::weak);
    }
    const Actions overlooked = mapped(starved, action_of);
    if (overlooked == neglected || !holds_if_fair(overlooked, Strength::strong)) return std::nullopt;
    return advice(overlooked, fewest_of(overlooked, Strength::strong), Strength::strong);
  }

 private:
  bool holds_if_fair(const Actions& actions, Strength strength) {
    const std::uint64_t quota = context_.option(Option::explain_fairness_quota);
    Variant variant(question_, context_);
    const bool is_ready = context_.budget.within(quota, [&] {
      for (const ActionId action : actions) add_fair_action(context_, variant.question.program, action, strength);
    });
    return is_ready && variant.is_proved(question_.stated, quota);
  }

  Actions fewest_of(Actions actions, Strength strength) {
    for (const ActionId candidate : Actions(actions)) {
      const Actions others = filtered(actions, [&](ActionId action) { return action != candidate; });
      if (!others.empty() && holds_if_fair(others, strength)) actions = others;
    }
    return actions;
  }

  std::string listed(const Actions& actions) const {
    std::string text;
    for (const ActionId action : actions) {
      if (!text.empty()) text += action == actions.back() ? " and " : ", ";
      text += in_quotes(question_.program.actions[action]);
    }
    return text + (actions.size() == 1 ? " is" : " are");
  }

  std::string advice(const Actions& starved, const Actions& needed, Strength strength) const {
    const Actions culprits = filtered(starved, [&](ActionId action) { return contains(needed, action); });
    std::string remedy =
        strength == Strength::weak ? " declared as 'fair action'" : " declared as 'strong fair action'";
    if (question_.program.is_symbolic_model) remedy = " given 'FAIRNESS running'";
    return "On this loop " + listed(culprits.empty() ? starved : culprits) +
           " enabled but never taken. The property holds if " + listed(needed) + remedy + ".";
  }

  const Question& question_;
  Context& context_;
};

}  // namespace

std::optional<std::string> fairness_advice(const Question& question, const Evidence& evidence, const Trace& trace) {
  return Adviser(question, *evidence.context).run(trace.starved);
}

}  // namespace ctlfo::core::ctl
