#include "lia/theories/congruence.hpp"

#include "logic/walk.hpp"

namespace ctlfo::core::lia {

void Congruence::start() {
  nodes_.clear();
  by_term_.clear();
  by_proposition_.clear();
  pending_.clear();
  merges_.clear();
  signatures_.clear();
  roots_.clear();
  implications_.clear();
  levels_.clear();
  buckets_.assign(64, 0);
  add_node(always);
  add_node(never);
}

Congruence::NodeId Congruence::add_node(Term term) {
  const NodeId id(nodes_.size());
  by_term_.insert(term, id);
  store_.budget().charge(20);
  return nodes_.add({.term = term, .root = id, .next = id});
}

Congruence::NodeId Congruence::node_of(Term term) {
  const auto is_done = [&](Term node) {
    const bool has_structure = !store_.sort(node).is_built_in() || (store_.is_boolean(node) && owns(node));
    return !has_structure || by_term_.contains(node);
  };
  post_order(store_, term, is_done, [&](Term node) { add_structure(node); });
  return by_term_.contains(term) ? by_term_.at(term) : add_node(term);
}

// Its children that have structure are nodes already.
void Congruence::add_structure(Term term) {
  const NodeId id = add_node(term);
  if (store_.kind(term) == Kind::choice) {
    const auto takes = [&](std::size_t branch) { return store_.same(term, store_.child(term, branch)); };
    core_.define(store_.choice(store_.child(term), takes(1), takes(2)));
  }
  if (store_.kind(term) != Kind::operation) return;
  std::vector<NodeId> arguments = mapped(store_.children(term), [&](Term child) {
    return by_term_.contains(child) ? by_term_.at(child) : add_node(child);
  });
  for (const NodeId argument : arguments) nodes_[root(argument)].parents.push_back(id);
  Node& node = nodes_[id];
  node.function = store_.operator_of(term);
  node.arguments = std::move(arguments);
  node.is_equation = store_.operator_kind(term) == OperatorKind::equality;
  if (store_.is_boolean(term)) {
    node.literal = core_.sat().add_proposition();
    by_proposition_.resize(core_.sat().propositions());
    by_proposition_[node.literal->proposition()] = id;
  }
  enter_signature(id);
}

void Congruence::grow_buckets() {
  buckets_.assign(4 * buckets_.size(), 0);
  for (std::size_t i = 0; i < signatures_.size(); ++i) {
    signatures_[i].next =
        std::exchange(buckets_[signatures_[i].hash & (buckets_.size() - 1)], static_cast<std::uint32_t>(i + 1));
  }
}

// False if that finds the node equal to another, which then stands for it as a parent.
bool Congruence::enter_signature(NodeId id) {
  const Node& node = nodes_[id];
  const std::size_t first = roots_.size();
  for (const NodeId argument : node.arguments) roots_.push_back(root(argument));
  const auto key = std::span(roots_).subspan(first);
  if (node.is_equation && key[0] > key[1]) std::swap(key[0], key[1]);
  if (node.is_equation && key[0] == key[1]) {
    if (root(id) != true_node) pending_.push_back({id, true_node, {Reason::Kind::has_equal_sides, {}}});
    roots_.resize(first);
    return false;
  }
  std::uint64_t hash = node.function.raw();
  for (const NodeId each : key) hash = (hash * 0x9E3779B97F4A7C15ULL + each.raw()) * 0xC2B2AE3D27D4EB4FULL;
  hash >>= 24;
  std::uint32_t& bucket = buckets_[hash & (buckets_.size() - 1)];
  for (std::uint32_t i = bucket; i != 0; i = signatures_[i - 1].next) {
    const Signature& other = signatures_[i - 1];
    if (other.hash != hash || nodes_[other.node].function != node.function) continue;
    if (!std::ranges::equal(key, std::span(roots_).subspan(other.first_root, key.size()))) continue;
    const bool is_crosswise = node.is_equation && root(node.arguments[0]) != root(nodes_[other.node].arguments[0]);
    const Reason reason{is_crosswise ? Reason::Kind::crosswise : Reason::Kind::congruent, {}};
    if (root(id) != root(other.node)) pending_.push_back({id, other.node, reason});
    roots_.resize(first);
    return false;
  }
  signatures_.push_back({id, hash, first, bucket});
  bucket = static_cast<std::uint32_t>(signatures_.size());
  if (signatures_.size() > buckets_.size()) grow_buckets();
  return true;
}

void Congruence::make_proof_root(NodeId node) {
  NodeId previous;
  Reason reason;
  while (node.valid()) {
    std::swap(nodes_[node].proof, reason);
    previous = std::exchange(node, std::exchange(nodes_[node].proof_parent, previous));
  }
}

// An atom that has the other value already is still to be merged with it, which will be the conflict.
void Congruence::imply_members(NodeId member, NodeId truth) {
  NodeId id = member;
  do {
    const std::optional<Literal>& literal = nodes_[id].literal;
    if (literal && core_.sat().value(*literal) == Truth::open) {
      implications_.push_back({id, truth, std::nullopt});
      core_.sat().imply(literal->negated_if(truth == false_node), id_, Justification(implications_.size() - 1));
    }
    id = nodes_[id].next;
  } while (id != member);
}

// The smaller class joins the larger, except that `true` and `false` stay roots. False on a conflict.
bool Congruence::merge(Equality equality) {
  auto [a, b, reason] = equality;
  if (root(a) == root(b)) return true;
  const auto weight = [&](NodeId node) { return std::pair(root(node) <= false_node, nodes_[root(node)].size); };
  if (weight(a) > weight(b)) std::swap(a, b);
  const NodeId absorbed = root(a);
  const NodeId kept = root(b);
  make_proof_root(a);
  nodes_[a].proof_parent = b;
  nodes_[a].proof = reason;
  if (absorbed <= false_node) {
    conflict_ = explain(true_node, false_node);
    nodes_[a].proof_parent = {};
    return false;
  }
  merges_.push_back({absorbed, nodes_[kept].parents.size(), {a, b}});
  if (kept <= false_node) imply_members(absorbed, kept);
  for (NodeId id = absorbed; root(id) != kept; id = nodes_[id].next) nodes_[id].root = kept;
  std::swap(nodes_[absorbed].next, nodes_[kept].next);
  nodes_[kept].size += nodes_[absorbed].size;
  for (const NodeId parent : nodes_[absorbed].parents) {
    if (enter_signature(parent)) nodes_[kept].parents.push_back(parent);
  }
  store_.budget().charge(4 + nodes_[absorbed].size + 3 * nodes_[absorbed].parents.size());
  return true;
}

bool Congruence::propagate(std::span<const Literal> assigned) {
  for (const Literal literal : assigned) {
    const Proposition proposition = literal.proposition();
    if (proposition.raw() >= by_proposition_.size() || !by_proposition_[proposition].valid()) continue;
    const NodeId id = by_proposition_[proposition];
    const Reason reason{Reason::Kind::assigned, literal};
    pending_.push_back({id, literal.negated() ? false_node : true_node, reason});
    if (nodes_[id].is_equation && !literal.negated()) {
      pending_.push_back({nodes_[id].arguments[0], nodes_[id].arguments[1], reason});
    }
  }
  bool is_consistent = true;
  for (std::size_t next = 0; is_consistent && next < pending_.size();) is_consistent = merge(pending_[next++]);
  pending_.clear();
  return is_consistent;
}

void Congruence::undo(const Merge& merge) {
  const NodeId kept = root(merge.absorbed);
  std::swap(nodes_[merge.absorbed].next, nodes_[kept].next);
  for (NodeId id = merge.absorbed; root(id) != merge.absorbed; id = nodes_[id].next) nodes_[id].root = merge.absorbed;
  nodes_[kept].size -= nodes_[merge.absorbed].size;
  nodes_[kept].parents.resize(merge.parents_before);
  // Later merges may have turned the edge round.
  const auto [a, b] = merge.edge;
  nodes_[nodes_[a].proof_parent == b ? a : b].proof_parent = {};
}

void Congruence::backtrack(std::size_t level) {
  const Level kept = levels_[level];
  levels_.resize(level);
  for (; merges_.size() > kept.merges; merges_.pop_back()) undo(merges_.back());
  for (; signatures_.size() > kept.signatures; signatures_.pop_back()) {
    buckets_[signatures_.back().hash & (buckets_.size() - 1)] = signatures_.back().next;
    roots_.resize(signatures_.back().first_root);
  }
  implications_.resize(kept.implications);
}

Congruence::NodeId Congruence::common_ancestor(NodeId a, NodeId b) const {
  ++stamp_;
  for (; a.valid(); a = nodes_[a].proof_parent) nodes_[a].visit = stamp_;
  while (nodes_[b].visit != stamp_) b = nodes_[b].proof_parent;
  return b;
}

// The path between two nodes never changes while they are equal, so this can be asked long after they became so.
Literals Congruence::explain(NodeId a, NodeId b) const {
  const std::uint64_t explanation = ++stamp_;
  Literals literals;
  std::vector<std::array<NodeId, 2>> open{{a, b}};
  const auto add_edge_of = [&](const Node& node) {
    const Node& other = nodes_[node.proof_parent];
    if (node.proof.kind == Reason::Kind::assigned) return literals.push_back(node.proof.literal);
    if (node.proof.kind == Reason::Kind::has_equal_sides) {
      const std::vector<NodeId>& sides = (node.is_equation ? node : other).arguments;
      return open.push_back({sides[0], sides[1]});
    }
    for (std::size_t i = 0; i < node.arguments.size(); ++i) {
      open.push_back({node.arguments[i], other.arguments[node.proof.kind == Reason::Kind::crosswise ? 1 - i : i]});
    }
  };
  while (!open.empty()) {
    const std::array<NodeId, 2> ends = open.back();
    open.pop_back();
    if (ends[0] == ends[1]) continue;
    const NodeId meeting = common_ancestor(ends[0], ends[1]);
    for (NodeId id : ends) {
      for (; id != meeting; id = nodes_[id].proof_parent) {
        if (std::exchange(nodes_[id].explained, explanation) != explanation) add_edge_of(nodes_[id]);
      }
    }
  }
  sort_unique(literals);
  return literals;
}

std::span<const Literal> Congruence::antecedents(Justification justification) const {
  Implication& implication = implications_[justification.raw()];
  if (!implication.antecedents) implication.antecedents = explain(implication.node, implication.truth);
  return *implication.antecedents;
}

// An element of an uninterpreted sort is numbered after its class.
void Congruence::add_values(Model& model) const {
  for (const Node& node : nodes_) {
    if (node.literal) {
      model.set(node.term.var(), static_cast<int>(node.root == true_node));
    } else if (!store_.sort(node.term).is_built_in()) {
      model.set(node.term.var(), static_cast<int>(node.root.raw()));
    }
  }
  store_.budget().charge(3 * nodes_.size());
}

}  // namespace ctlfo::core::lia
