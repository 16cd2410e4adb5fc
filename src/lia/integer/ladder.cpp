#include "lia/integer/ladder.hpp"

#include <numeric>

#include "lia/integer/omega.hpp"

namespace ctlfo::core::lia {

std::vector<Column> IntegerLadder::fractional() const {
  context_.budget.charge(columns_.integer_variables().size());
  return filtered(columns_.integer_variables(), [&](Column c) { return !columns_.simplex.value(c).is_integer(); });
}

// The bounded columns that bounds link to a seed. Fixed variables link nothing, but are included.
std::vector<Column> IntegerLadder::bounded_columns_near(std::span<const Column> seeds) const {
  const Simplex& simplex = columns_.simplex;
  const auto is_bounded = [&](Column c) {
    return simplex.is_bounded(c, Side::lower) || simplex.is_bounded(c, Side::upper);
  };
  IndexVector<Column, std::vector<Column>> sums(simplex.values().size());
  for (const Column column : simplex.columns()) {
    if (!is_bounded(column)) continue;
    for (const Summand& summand : columns_.definition(column)) sums[summand.column].push_back(column);
  }
  std::vector<Column> reached(seeds.begin(), seeds.end());
  IndexSet<Column> seen = set_of(seeds);
  const auto reach = [&](Column column) {
    if (seen.insert(column)) reached.push_back(column);
  };
  for (std::size_t next = 0; next < reached.size();) {
    const Column column = reached[next++];
    for (const Summand& summand : columns_.definition(column)) reach(summand.column);
    if (!simplex.is_fixed(column)) std::for_each(sums[column].begin(), sums[column].end(), reach);
  }
  context_.budget.charge(8 * sums.size());
  return filtered(reached, is_bounded);
}

IntegerLadder::Verdict IntegerLadder::run_omega(std::span<const Column> seeds) {
  Simplex& simplex = columns_.simplex;
  std::vector<Constraint> constraints;
  Literals reasons;
  IndexSet<Var> variables;
  IndexSet<Var> reals;
  for (const Column column : bounded_columns_near(seeds)) {
    const Linear term = columns_.expand(column);
    for (const Monomial& monomial : term.monomials()) {
      variables.insert(monomial.var);
      if (!columns_.is_integer(Column(monomial.var.raw()))) reals.insert(monomial.var);
    }
    for (const Side side : {Side::lower, Side::upper}) {
      const Simplex::Bound* bound = simplex.bound(column, side);
      if (bound == nullptr) continue;
      constraints.push_back({(term - bound->value.standard) * (side == Side::upper ? 1 : -1),
                             bound->value.infinitesimal.is_zero() ? Relation::nonpositive : Relation::negative});
      reasons.push_back(bound->reason);
    }
  }
  auto outcome = omega_test(constraints, reals, context_.budget);
  if (const auto* core = std::get_if<OmegaCore>(&outcome)) {
    return Infeasible{mapped(*core, [&](std::uint32_t position) { return reasons[position]; })};
  }
  IndexVector<Column, Delta> values = simplex.values();
  for (const Column seed : seeds) values[seed] = {};
  for (const auto& entry : variables) {
    values[Column(entry.first.raw())] = {std::get<OmegaSolution>(outcome)[entry.first], 0};
  }
  columns_.complete(values);
  simplex.set_values(values);
  return Integral();
}

// A test that finishes is tried again at once. One that does not waits twice as long, for a larger quota.
std::optional<IntegerLadder::Verdict> IntegerLadder::try_omega(std::span<const Column> seeds) {
  if (schedule_.rounds < schedule_.omega_round) return std::nullopt;
  std::optional<Verdict> verdict;
  const std::uint64_t quota = context_.option(Option::integer_omega_quota) << schedule_.omega_failures;
  if (!context_.budget.within(quota, [&] { verdict = run_omega(seeds); })) {
    schedule_.omega_round = schedule_.rounds + schedule_.omega_pause;
    schedule_.omega_pause *= 2;
    ++schedule_.omega_failures;
  }
  return verdict;
}

// The candidate with the fewest possible values; failing that, each in turn.
IntegerLadder::Branch IntegerLadder::choose_branch(std::span<const Column> candidates) const {
  const Simplex& simplex = columns_.simplex;
  Column best = candidates[schedule_.rounds % candidates.size()];
  std::optional<Delta> narrowest;
  for (const Column column : candidates) {
    if (!simplex.is_bounded(column, Side::lower) || !simplex.is_bounded(column, Side::upper)) continue;
    const Delta width = simplex.bound(column, Side::upper)->value - simplex.bound(column, Side::lower)->value;
    if (!narrowest || width < *narrowest) {
      best = column;
      narrowest = width;
    }
  }
  return {best, simplex.value(best).floor()};
}

IntegerLadder::Verdict IntegerLadder::climb() {
  const Tableau& tableau = columns_.simplex.tableau();
  std::vector<Column> open = fractional();
  if (open.empty()) return Integral();
  for (const Column column : open) {
    const Row row = tableau.row_of(column);
    if (!row.valid() || columns_.simplex.value(column).is_integer()) continue;
    context_.budget.charge(16 * tableau.entries(row).size());
    if (auto reasons = gcd_test(columns_, row)) return Infeasible{std::move(*reasons)};
    patch(columns_, row);
  }
  open = fractional();
  if (open.empty()) return Integral();

  const std::uint64_t round = ++schedule_.rounds;
  if (auto verdict = try_omega(open)) return std::move(*verdict);
  constexpr std::uint64_t first_cube_round = 4;
  if (round % context_.option(Option::integer_cube_interval) == first_cube_round && cube_test(columns_)) {
    return Integral();
  }
  const std::uint64_t cut_interval = context_.option(Option::integer_cut_interval);
  if (const Row row = tableau.row_of(open[round / cut_interval % open.size()]);
      round % cut_interval == 0 && row.valid()) {
    if (auto cut = gomory_cut(columns_, row)) return std::move(*cut);
  }
  return choose_branch(open);
}

}  // namespace ctlfo::core::lia
