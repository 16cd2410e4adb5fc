#include "horn/diagrams/diagram.hpp"

namespace ctlfo::core::horn::diagrams {
namespace {

constexpr std::uint32_t true_edge = 0;
constexpr std::uint32_t false_edge = 1;
constexpr std::size_t first_collection = 1 << 18;

std::size_t hash_of(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
  return ((a * 0x9E3779B97F4A7C15ULL + b) * 0xC2B2AE3D27D4EB4FULL + c) * 0x165667B19E3779F9ULL >> 32;
}

}  // namespace

Diagrams::Diagrams(Budget& budget)
    : budget_(budget),
      memory_(budget.limits()),
      nodes_{{most_levels, 0, 0, 0}},
      handles_(1),
      next_collection_(first_collection) {
  resize_tables();
}

std::uint32_t& Diagrams::bucket_of(Level level, Edge low, Edge high) {
  return buckets_[hash_of(level, low, high) & (buckets_.size() - 1)];
}

// Free nodes have the level of the constant.
void Diagrams::resize_tables() {
  constexpr std::size_t largest_cache = 1 << 20;
  buckets_.assign(std::max<std::size_t>(1024, 4 * buckets_.size()), 0);
  if (cache_.size() < largest_cache) cache_.assign(buckets_.size() / 2, {});
  for (std::uint32_t i = 1; i < nodes_.size(); ++i) {
    Node& each = nodes_[i];
    if (each.level != most_levels) each.next = std::exchange(bucket_of(each.level, each.low, each.high), i);
  }
  memory_.set(buckets_.size() * (sizeof(Node) + 12) + cache_.size() * sizeof(Result));
  budget_.charge(nodes_.size());
}

Diagrams::Edge Diagrams::node(Level level, Edge low, Edge high) {
  if (low == high) return low;
  const Edge complement = high & 1;
  low ^= complement;
  high ^= complement;
  std::uint32_t& bucket = bucket_of(level, low, high);
  for (std::uint32_t i = bucket; i != 0; i = nodes_[i].next) {
    if (nodes_[i].low == low && nodes_[i].high == high && nodes_[i].level == level) return 2 * i + complement;
  }
  std::uint32_t index = first_free_;
  if (index != 0) {
    first_free_ = nodes_[index].next;
  } else {
    if (nodes_.size() > budget_.option(Option::diagram_nodes)) throw TooLarge();
    index = static_cast<std::uint32_t>(nodes_.size());
    nodes_.emplace_back();
    handles_.push_back(0);
  }
  nodes_[index] = {level, low, high, std::exchange(bucket, index)};
  if (++used_ > buckets_.size()) resize_tables();
  return 2 * index + complement;
}

// Only between operations, whose intermediate results have no handles.
void Diagrams::collect_garbage_if_due() {
  if (used_ < next_collection_) return;
  std::vector<std::uint8_t> is_live(nodes_.size());
  std::vector<std::uint32_t> stack;
  for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
    if (handles_[i] != 0) stack.push_back(i);
    while (!stack.empty()) {
      const std::uint32_t next = stack.back();
      stack.pop_back();
      if (std::exchange(is_live[next], 1) == 0) {
        append(stack, std::array{nodes_[next].low >> 1, nodes_[next].high >> 1});
      }
    }
  }
  is_live[0] = 1;
  std::ranges::fill(buckets_, 0);
  first_free_ = 0;
  used_ = 1;
  for (auto i = static_cast<std::uint32_t>(nodes_.size() - 1); i > 0; --i) {
    Node& each = nodes_[i];
    if (is_live[i] == 0) each.level = most_levels;
    each.next = std::exchange(is_live[i] != 0 ? bucket_of(each.level, each.low, each.high) : first_free_, i);
    used_ += is_live[i];
  }
  for (Result& result : cache_) {
    const auto is_dead = [&](Edge edge) { return is_live[edge >> 1] == 0; };
    if (is_dead(result.edge) || any_of(result.operands, is_dead)) result.operation = Operation::none;
  }
  next_collection_ = std::max(first_collection, 3 * used_);
  budget_.charge(nodes_.size() + cache_.size());
}

template <class Compute>
Diagrams::Edge Diagrams::cached(Operation operation, std::array<Edge, 3> operands, Compute compute) {
  const std::size_t hash =
      hash_of(operands[0], operands[1], std::uint64_t{operands[2]} * 8 + static_cast<unsigned>(operation));
  if (const Result& known = cache_[hash & (cache_.size() - 1)];
      known.operands == operands && known.operation == operation) {
    return known.edge;
  }
  budget_.charge(4);
  const Edge edge = compute();
  cache_[hash & (cache_.size() - 1)] = {operation, operands, edge};
  return edge;
}

Diagrams::Edge Diagrams::conjunction(Edge a, Edge b) {
  if (a > b) std::swap(a, b);
  if (a == true_edge || a == b) return b;
  if (a == false_edge || a == (b ^ 1)) return false_edge;
  return cached(Operation::conjunction, {a, b, 0}, [&] {
    const Level level = std::min(level_of(a), level_of(b));
    const Edge low = conjunction(branch(a, level, false), branch(b, level, false));
    return node(level, low, conjunction(branch(a, level, true), branch(b, level, true)));
  });
}

Diagrams::Edge Diagrams::choice(Edge condition, Edge then, Edge otherwise) {
  if (condition == true_edge || then == otherwise) return then;
  if (condition == false_edge) return otherwise;
  if (then <= false_edge) return conjunction(condition ^ 1, otherwise ^ then ^ 1) ^ then ^ 1;
  if (otherwise <= false_edge) return conjunction(condition, then ^ otherwise ^ 1) ^ otherwise ^ 1;
  return cached(Operation::choice, {condition, then, otherwise}, [&] {
    const Level level = std::min({level_of(condition), level_of(then), level_of(otherwise)});
    const auto half = [&](bool value) {
      return choice(branch(condition, level, value), branch(then, level, value), branch(otherwise, level, value));
    };
    const Edge low = half(false);
    return node(level, low, half(true));
  });
}

Diagrams::Edge Diagrams::exists(Edge levels, Edge a, Edge b) {
  if (a > b) std::swap(a, b);
  if (a == false_edge || b == false_edge || a == (b ^ 1)) return false_edge;
  if (b == true_edge) return true_edge;
  if (a == b) a = true_edge;
  const Level level = std::min(level_of(a), level_of(b));
  while (level_of(levels) < level) levels = nodes_[levels >> 1].high;
  if (levels == true_edge) return conjunction(a, b);
  return cached(Operation::exists, {levels, a, b}, [&] {
    const bool is_quantified = level_of(levels) == level;
    const Edge low = exists(levels, branch(a, level, false), branch(b, level, false));
    if (is_quantified && low == true_edge) return low;
    const Edge high = exists(levels, branch(a, level, true), branch(b, level, true));
    return is_quantified ? disjunction(low, high) : node(level, low, high);
  });
}

Diagrams::Edge Diagrams::to_twins(Edge levels, Edge function) {
  const Level level = level_of(function);
  while (level_of(levels) < level) levels = nodes_[levels >> 1].high;
  if (levels == true_edge) return function;
  const Edge plain = function & ~Edge{1};
  return (function & 1) ^ cached(Operation::twins, {levels, plain, 0}, [&] {
           const Edge low = to_twins(levels, branch(plain, level, false));
           const Edge high = to_twins(levels, branch(plain, level, true));
           return node(level_of(levels) == level ? level ^ 1 : level, low, high);
         });
}

Diagrams::Edge Diagrams::restricted(Edge function, Edge care) {
  if (care <= false_edge || function <= false_edge) return function;
  if (function == care || function == (care ^ 1)) return function ^ care;
  return cached(Operation::restriction, {function, care, 0}, [&] {
    const Level level = std::min(level_of(function), level_of(care));
    const Edge care_low = branch(care, level, false);
    const Edge care_high = branch(care, level, true);
    if (level < level_of(function)) return restricted(function, disjunction(care_low, care_high));
    if (care_low == false_edge) return restricted(branch(function, level, true), care_high);
    const Edge low = restricted(branch(function, level, false), care_low);
    return care_high == false_edge ? low : node(level, low, restricted(branch(function, level, true), care_high));
  });
}

bool Diagrams::are_disjoint(Edge a, Edge b) {
  if (a > b) std::swap(a, b);
  if (a == false_edge || b == false_edge || a == (b ^ 1)) return true;
  if (a == true_edge || a == b) return false;
  return true_edge == cached(Operation::disjointness, {a, b, 0}, [&] {
           const Level level = std::min(level_of(a), level_of(b));
           const auto half = [&](bool value) { return are_disjoint(branch(a, level, value), branch(b, level, value)); };
           return half(false) && half(true) ? true_edge : false_edge;
         });
}

Diagram operator&(const Diagram& a, const Diagram& b) {
  if (a.is_constant()) return a.is_true() ? b : a;
  a.owner_->collect_garbage_if_due();
  return {a.owner_, a.owner_->conjunction(a.edge_, b.edge_)};
}

Diagram Diagrams::bit(Level level) {
  assert(level < most_levels);
  return {this, node(level, false_edge, true_edge)};
}

Diagram Diagrams::levels(std::vector<Level> members) {
  sort_unique(members);
  Edge edge = true_edge;
  for (auto level = members.rbegin(); level != members.rend(); ++level) edge = node(*level, false_edge, edge);
  return {this, edge};
}

Diagram Diagrams::choice(const Diagram& condition, const Diagram& then, const Diagram& otherwise) {
  collect_garbage_if_due();
  return {this, choice(condition.edge_, then.edge_, otherwise.edge_)};
}

Diagram Diagrams::exists(const Diagram& levels, const Diagram& a, const Diagram& b) {
  collect_garbage_if_due();
  return {this, exists(levels.edge_, a.edge_, b.edge_)};
}

Diagram Diagrams::to_twins(const Diagram& levels, const Diagram& function) {
  return {this, to_twins(levels.edge_, function.edge_)};
}

Diagram Diagrams::restricted(const Diagram& function, const Diagram& care) {
  collect_garbage_if_due();
  const Diagram result(this, restricted(function.edge_, care.edge_));
  return size(result) <= size(function) ? result : function;
}

Diagram Diagrams::example(const Diagram& levels, const Diagram& function) {
  assert(!function.is_false());
  std::vector<std::pair<Level, bool>> values;
  Edge rest = function.edge_;
  for (Edge next = levels.edge_; next != true_edge; next = nodes_[next >> 1].high) {
    const Level level = level_of(next);
    const bool value = branch(rest, level, false) == false_edge;
    values.emplace_back(level, value);
    rest = branch(rest, level, value);
  }
  assert(rest == true_edge);
  Edge edge = true_edge;
  for (auto each = values.rbegin(); each != values.rend(); ++each) {
    edge = each->second ? node(each->first, false_edge, edge) : node(each->first, edge, false_edge);
  }
  budget_.charge(values.size());
  return {this, edge};
}

std::vector<std::uint32_t> Diagrams::nodes_under(const Diagram& function) {
  visits_.resize(nodes_.size());
  visits_[0] = ++walks_;
  std::vector<std::uint32_t> found;
  const auto visit = [&](Edge edge) {
    if (std::exchange(visits_[edge >> 1], walks_) != walks_) found.push_back(edge >> 1);
  };
  visit(function.edge_);
  for (std::size_t i = 0; i < found.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows meanwhile
    visit(nodes_[found[i]].low);
    visit(nodes_[found[i]].high);
  }
  budget_.charge(found.size());
  return found;
}

std::vector<Level> Diagrams::support(const Diagram& function) {
  std::vector<Level> found = mapped(nodes_under(function), [&](std::uint32_t index) { return nodes_[index].level; });
  sort_unique(found);
  return found;
}

}  // namespace ctlfo::core::horn::diagrams
