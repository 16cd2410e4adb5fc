#include "horn/system/domain.hpp"

namespace ctlfo::core::horn {

Domain::Domain(std::vector<Range> ranges) {
  std::ranges::sort(ranges, {}, &Range::lowest);
  for (Range& range : ranges) {
    if (range.size().is_zero()) continue;
    const bool touches_last = !ranges_.empty() && range.lowest <= ranges_.back().highest + 1;
    if (touches_last) {
      ranges_.back().highest = std::max(ranges_.back().highest, range.highest);
    } else {
      ranges_.push_back(std::move(range));
    }
  }
}

Integer Domain::size() const {
  Integer total = 0;
  for (const Range& range : ranges_) total += range.size();
  return total;
}

bool Domain::contains(const Integer& value) const {
  return any_of(ranges_, [&](const Range& range) { return range.lowest <= value && value <= range.highest; });
}

// The bounds stand apart from the gaps, so that what needs only bounds finds them among the conjuncts.
Formula Domain::membership(Store& store, Term term) const {
  if (empty()) return never;
  const Linear& value = store.linear(term);
  if (size().is_one()) return store.equal(value, hull().lowest);
  Terms conditions{store.less_equal(hull().lowest, value), store.less_equal(value, hull().highest)};
  for (std::size_t i = 1; i < ranges_.size(); ++i) {
    conditions.push_back(
        store.either(store.less_equal(value, ranges_[i - 1].highest), store.less_equal(ranges_[i].lowest, value)));
  }
  return store.all(conditions);
}

std::optional<Range> TermBounds::of(Term term) {
  const auto is_done = [&](Term node) { return store_.is_boolean(node) || known_.contains(node); };
  post_order(store_, term, is_done, [&](Term node) { known_.insert(node, of_node(node)); });
  return known_.at(term);
}

std::optional<std::pair<Rational, Rational>> TermBounds::of_sum(const Linear& sum) const {
  Rational lowest = sum.constant();
  Rational highest = sum.constant();
  for (const auto& [leaf, coefficient] : sum.monomials()) {
    const std::optional<Range>& range = known_.at(leaf);
    if (!range) return std::nullopt;
    const bool rises = coefficient.sign() > 0;
    lowest += coefficient * (rises ? range->lowest : range->highest);
    highest += coefficient * (rises ? range->highest : range->lowest);
  }
  return std::pair(lowest, highest);
}

std::optional<Range> TermBounds::of_node(Term node) const {
  if (store_.sort(node) != Sort::integer) return std::nullopt;
  switch (store_.kind(node)) {
    case Kind::variable: {
      const Domain* domain = domains_.find(node.var());
      return domain == nullptr || domain->empty() ? std::nullopt : std::optional(domain->hull());
    }
    case Kind::choice: {
      const std::optional<Range>& then = known_.at(store_.child(node, 1));
      const std::optional<Range>& otherwise = known_.at(store_.child(node, 2));
      if (!then || !otherwise) return std::nullopt;
      return Range{std::min(then->lowest, otherwise->lowest), std::max(then->highest, otherwise->highest)};
    }
    case Kind::sum:
    case Kind::floor: {
      const auto bounds = of_sum(store_.linear(store_.kind(node) == Kind::sum ? node : store_.child(node)));
      return bounds ? std::optional(Range{bounds->first.floor(), bounds->second.floor()}) : std::nullopt;
    }
    default: return std::nullopt;
  }
}

}  // namespace ctlfo::core::horn
