#include "lia/theories/relevance.hpp"

#include "logic/sequence.hpp"

namespace ctlfo::core::lia {

// A choice needs one branch, and a false conjunction one false operand: if it can, one that brings in nothing new.
void Relevance::push_needed_children(Term node) {
  const auto children = store_.children(node);
  if (store_.kind(node) == Kind::choice) {
    return append(open_, std::array{children[0], children[model_.holds(children[0]) ? 1 : 2]});
  }
  if (store_.kind(node) != Kind::conjunction || model_.holds(node)) return append(open_, children);
  std::optional<Formula> first_false;
  for (const Formula child : children) {
    if (model_.holds(child)) continue;
    if (!store_.has(child, Feature::operation) || seen_.contains(child.positive())) return;
    first_false = first_false.value_or(child);
  }
  open_.push_back(first_false.value());
}

void Relevance::add(Term root) {
  for (open_.push_back(root); !open_.empty();) {
    const Term node = open_.back().positive();
    open_.pop_back();
    store_.budget().charge(3);
    const bool is_array = store_.is_array(node);
    if ((!is_array && !store_.has(node, Feature::operation)) || !seen_.insert(node)) continue;
    if (is_array || store_.kind(node) == Kind::operation) terms_.push_back(node);
    if (store_.kind(node) == Kind::equals) equalities_.push_back(node);
    push_needed_children(node);
  }
}

}  // namespace ctlfo::core::lia
