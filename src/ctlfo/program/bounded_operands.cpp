#include "ctlfo/program/bounded_operands.hpp"

#include "ctlfo/program/interval.hpp"
#include "ctlfo/program/step_factory.hpp"

namespace ctlfo::core::ctl {
namespace {

// These shape the constraints that certificates are for, so they are no options.
constexpr int most_operand_values = 32;
constexpr unsigned growths_before_widening = 4;
constexpr int widest_exact_shift = 256;
// Constants that square one another would soon fill the memory.
constexpr std::size_t most_words_of_a_value = 8;

// Empty if there are too many.
std::vector<Integer> few_values(const Interval& interval) {
  std::vector<Integer> values;
  if (!interval.is_finite() || *interval.highest - *interval.lowest >= most_operand_values) return values;
  for (Integer value = interval.lowest->ceiling(); value <= interval.highest->floor(); value += 1) {
    if (value.words() > most_words_of_a_value) return {};
    values.push_back(value);
  }
  return values;
}

bool is_shift_sign(char sign) { return sign == '<' || sign == '>'; }

// Whether the operation has one result with this right operand.
bool is_defined(char sign, const Integer& right) {
  if (sign == '/' || sign == '%') return !right.is_zero();
  return !is_shift_sign(sign) || (right >= 0 && right <= widest_exact_shift);
}

Interval interval_of_unknown(const Store& store, const Box& box, const Unknown& unknown) {
  std::optional<Interval> result;
  for (const Integer& right : few_values(interval_of(store, box, unknown.right))) {
    if (!is_defined(unknown.sign, right)) return {};
    for (const Integer& left : few_values(interval_of(store, box, unknown.left))) {
      const Interval value = Interval::point(true_value(unknown.sign, left, right));
      result = joined_intervals(result.value_or(value), value);
    }
  }
  return result.value_or(Interval());
}

// The box in which the step is taken, with its choices and unknowns. Nothing if it cannot be.
std::optional<Box> box_within(const Store& store, Box box, const Step& step) {
  for (const Var choice : step.choices) box.erase(choice);
  if (!narrow(store, box, step.guard)) return std::nullopt;
  for (const Unknown& unknown : joined(step.unknowns, step.chosen_unknowns.unknowns)) {
    box[unknown.variable] = interval_of_unknown(store, box, unknown);
  }
  return box;
}

class IntervalAnalysis {
 public:
  IntervalAnalysis(const Store& store, const Program& program) : store_(store), program_(program) {
    for (const Step& step : program.initial) follow({}, step, 0);
    while (!pending_.empty()) {
      const LocationId location = pending_.extract(pending_.begin()).value();
      const Reached from = reached_.at(location);
      for (const Step& step : program.locations[location].steps) follow(from.box, step, from.order);
    }
  }

  // Nothing if the location cannot be reached.
  const Box* box_at(LocationId location) const {
    return reached_.contains(location) ? &reached_.at(location).box : nullptr;
  }

 private:
  struct Reached {
    Box box;
    std::size_t order;  // in which the locations were found, from 1
    std::map<Var, unsigned> growths;
  };

  void follow(const Box& before, const Step& step, std::size_t source_order) {
    const std::optional<Box> within = box_within(store_, before, step);
    if (!within) return;
    Box after;
    for (const Var variable : program_.variables) {
      if (within->contains(variable)) after.emplace(variable, within->at(variable));
    }
    store_.budget().charge(program_.variables.size());
    for (const auto& [variable, value] : step.updates) after[variable] = interval_of(store_, *within, value);
    const auto [entry, is_new] = reached_.try_emplace(step.target, Reached{after, reached_.size() + 1, {}});
    const bool leads_back = entry->second.order <= source_order;
    if (is_new || absorb(entry->second, after, leads_back)) pending_.insert(step.target);
  }

  // Whether the box grew. An end that steps back keep moving becomes infinite. Every cycle has such a step, so the
  // analysis ends.
  static bool absorb(Reached& reached, const Box& arriving, bool leads_back) {
    bool has_grown = false;
    for (auto& [variable, interval] : reached.box) {
      Interval wider = arriving.contains(variable) ? joined_intervals(interval, arriving.at(variable)) : Interval();
      if (wider == interval) continue;
      has_grown = true;
      if (leads_back && ++reached.growths[variable] > growths_before_widening) {
        if (wider.lowest != interval.lowest) wider.lowest.reset();
        if (wider.highest != interval.highest) wider.highest.reset();
      }
      interval = std::move(wider);
    }
    return has_grown;
  }

  const Store& store_;
  const Program& program_;
  std::map<LocationId, Reached> reached_;
  std::set<LocationId> pending_;
};

// That the unknown is `value` where `condition` holds.
struct ExactCase {
  Formula condition;
  Term value;
};

// Requires a sign that is not one of & | ^, and an operation that is defined.
Term with_constant_right(Store& store, char sign, Term left, const Integer& right) {
  if (sign == '/') return truncated_quotient(store, left, right);
  if (sign == '%') return truncated_remainder(store, left, right);
  if (sign == '>') return store.floor(store.linear(left) / true_value('<', 1, right));
  return store.sum(store.linear(left) * true_value(sign, 1, right));
}

std::vector<ExactCase> exact_cases(Store& store, const Box& box, Unknown unknown) {
  std::vector<Integer> lefts = few_values(interval_of(store, box, unknown.left));
  std::vector<Integer> rights = few_values(interval_of(store, box, unknown.right));
  if (unknown.sign == '*' && !lefts.empty() && (rights.empty() || lefts.size() < rights.size())) {
    std::swap(unknown.left, unknown.right);
    std::swap(lefts, rights);
  }
  const bool needs_both = unknown.sign == '&' || unknown.sign == '|' || unknown.sign == '^';
  if (needs_both && lefts.size() * rights.size() > most_operand_values) return {};
  std::vector<ExactCase> cases;
  for (const Integer& right : rights) {
    if (!is_defined(unknown.sign, right)) continue;
    const Formula has_right = store.equal(store.linear(unknown.right), right);
    if (!needs_both) {
      cases.push_back({has_right, with_constant_right(store, unknown.sign, unknown.left, right)});
      continue;
    }
    for (const Integer& left : lefts) {
      cases.push_back({store.both(has_right, store.equal(store.linear(unknown.left), left)),
                       store.sum(true_value(unknown.sign, left, right))});
    }
  }
  return cases;
}

// Adds to `facts`, and returns where the new ones fix all the unknowns.
Formula add_exact_cases(Store& store, const Box& box, const std::vector<Unknown>& unknowns, Formula& facts) {
  Formula all_fixed = always;
  for (const Unknown& unknown : unknowns) {
    Terms conditions;
    Terms known{facts};
    for (const auto& [condition, value] : exact_cases(store, box, unknown)) {
      conditions.push_back(condition);
      known.push_back(store.implies(condition, store.same(unknown.variable, value)));
    }
    facts = store.all(known);
    all_fixed = store.both(all_fixed, store.any(conditions));
  }
  return all_fixed;
}

bool has_unknowns(const Step& step) { return !step.unknowns.empty() || !step.chosen_unknowns.unknowns.empty(); }

void add_facts_to_step(Store& store, const Box& before, Step& step) {
  const std::optional<Box> box = has_unknowns(step) ? box_within(store, before, step) : std::nullopt;
  if (!box) return;
  add_exact_cases(store, *box, step.unknowns, step.facts);
  ChosenUnknowns& chosen = step.chosen_unknowns;
  chosen.fixed = store.either(chosen.fixed, add_exact_cases(store, *box, chosen.unknowns, chosen.facts));
}

}  // namespace

void add_facts_for_bounded_operands(Store& store, Program& program) {
  const auto has_some = [](const Location& location) { return any_of(location.steps, has_unknowns); };
  if (!any_of(program.initial, has_unknowns) && !any_of(program.locations, has_some)) return;
  const IntervalAnalysis analysis(store, program);
  for (Step& step : program.initial) add_facts_to_step(store, {}, step);
  for (const LocationId location : program.locations.ids()) {
    const Box* const box = analysis.box_at(location);
    if (box == nullptr) continue;
    for (Step& step : program.locations[location].steps) add_facts_to_step(store, *box, step);
  }
}

}  // namespace ctlfo::core::ctl
