// Solves a problem by the order encoding. A variable with too many values keeps only a *window* of them, near 0. A
// problem with windows may have lost its solutions, so where it has none the windows grow.
#include "lia/frontend/preprocess.hpp"
#include "lia/rivals/order_encoding.hpp"
#include "lia/rivals/plain_problem.hpp"
#include "lia/rivals/rival.hpp"

namespace ctlfo::core::lia {
namespace {

bool has_few_values(const Context& context, const Range& range) {
  const auto most = static_cast<int>(context.option(Option::domain_values));
  return !range.listed.empty() || (range.is_finite() && *range.greatest - *range.least < most);
}

class FiniteDomains {
 public:
  FiniteDomains(Context& context, PlainProblem problem) : context_(context), problem_(std::move(problem)) {}

  RivalOutcome solve() {
    if (all_of(problem_.ranges, [&](const auto& entry) { return is_narrow(entry.second); })) return attempt(0);
    std::vector<int> windows{2, 4, 8, 16, 32};
    for (std::uint64_t quota = context_.option(Option::domain_first_quota); !windows.empty(); quota *= 4) {
      for (const int window : std::exchange(windows, {})) {
        RivalOutcome outcome;
        if (!context_.budget.within(quota, [&] { outcome = attempt(window); })) {
          windows.push_back(window);
        } else if (std::holds_alternative<Model>(outcome)) {
          return outcome;
        } else if (std::holds_alternative<Undecided>(outcome)) {
          break;  // a larger window would be too large as well
        } else {
          windows.clear();  // a smaller window has no solution either
        }
      }
    }
    return Undecided();
  }

 private:
  bool is_narrow(const Range& range) const { return has_few_values(context_, range); }

  std::vector<std::int64_t> values_of(const Range& range, int window) const {
    std::vector<Integer> values = range.listed;
    if (values.empty()) {
      Integer first = is_narrow(range) ? *range.least : Integer(-window / 4);
      if (!is_narrow(range) && range.greatest) first = std::min(first, *range.greatest - (window - 1));
      if (range.least) first = std::max(first, *range.least);
      const Integer last = is_narrow(range) ? *range.greatest : first + (window - 1);
      // An empty range gets one value, which the formula rules out.
      for (Integer value = first; value <= std::max(first, last); value += 1) values.push_back(value);
    }
    return mapped(values, [](const Integer& value) {
      if (abs(value) > std::numeric_limits<std::int32_t>::max()) throw OrderEncoding::TooLarge();
      return value.small();
    });
  }

  RivalOutcome attempt(int window) try {
    context_.log([&] { return "finite domains, with windows of " + std::to_string(window); });
    Core core(context_);
    auto& encoding = core.add_theory<OrderEncoding>();
    for (const auto& [variable, range] : problem_.ranges) encoding.add_variable(variable, values_of(range, window));
    core.require(Literal(), problem_.formula);
    if (!core.solve({})) return NoSolution();
    return core.model();
  } catch (const OrderEncoding::TooLarge&) {
    return Undecided();
  }

  Context& context_;
  PlainProblem problem_;
};

}  // namespace

RivalOutcome solve_over_finite_domains(Context& context, Formula formula) {
  const PlainProblem problem = as_plain_problem(context.store, formula);
  if (problem.has_reals) return Undecided();
  // A variable with many values is often a sum of others with few, such as its bits.
  IndexSet<Var> wide;
  for (const auto& [variable, range] : problem.ranges) {
    if (!has_few_values(context, range)) wide.insert(variable);
  }
  EqualitySolver equalities(context.store, std::move(wide));
  const Formula solved = equalities.solve(problem.formula);
  RivalOutcome outcome =
      FiniteDomains(context, solved == problem.formula ? problem : as_plain_problem(context.store, solved)).solve();
  if (auto* model = std::get_if<Model>(&outcome)) equalities.complete(*model);
  return outcome;
}

}  // namespace ctlfo::core::lia
