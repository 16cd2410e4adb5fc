// Walks over the graph of a term, with an explicit stack, so that depth is no limit.
#pragma once

#include "logic/index_map.hpp"
#include "logic/sequence.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic {

// Calls `finish` on each node under `root` that is not `done`, children first. Both get nodes without negation,
// and `finish` must make its node done.
template <class Done, class Finish>
void post_order(const Store& store, Term root, Done done, Finish finish) {
  if (done(root.positive())) return;
  struct Frame {
    Term node;
    std::uint32_t next;
  };
  boost::container::small_vector<Frame, 16> stack{{root.positive(), 0}};
  while (!stack.empty()) {
    Frame& frame = stack.back();
    const auto children = store.children(frame.node);
    while (frame.next < children.size() && done(children[frame.next].positive())) ++frame.next;
    if (frame.next < children.size()) {
      const Term child = children[frame.next++].positive();
      stack.push_back({child, 0});
      continue;
    }
    const Term node = frame.node;
    stack.pop_back();
    store.budget().charge(2 + children.size());
    finish(node);
  }
}

// Calls `visit` once on each node under `roots`, parents before their children, and descends where it returns true.
template <class Visit>
void pre_order(const Store& store, std::span<const Term> roots, Visit visit) {
  IndexSet<Term> seen;
  boost::container::small_vector<Term, 16> stack(roots.rbegin(), roots.rend());
  while (!stack.empty()) {
    const Term node = stack.back().positive();
    stack.pop_back();
    store.budget().charge(2);
    if (!seen.insert(node) || !visit(node)) continue;
    const auto children = store.children(node);
    stack.insert(stack.end(), children.rbegin(), children.rend());
  }
}

// Whether `accept` holds of each subformula under `root` that `is_relevant`, with the negations above it pushed down to
// it. The walk does not look inside applications.
template <class IsRelevant, class Accept>
bool all_with_polarity(const Store& store, Formula root, IsRelevant is_relevant, Accept accept) {
  IndexSet<Formula> seen;
  for (Terms stack{root}; !stack.empty();) {
    const Formula next = stack.back();
    stack.pop_back();
    store.budget().charge(2);
    if (!is_relevant(next) || !seen.insert(next)) continue;
    if (!accept(next)) return false;
    if (store.kind(next) == Kind::application) continue;
    for (const Formula child : store.children(next)) stack.push_back(child.negated_if(next.negated()));
  }
  return true;
}

// Rebuilds a term from the leaves up. Nodes that are `unaffected` stay; each other one is rebuilt over its new
// children and then passed through `change`. `cache` remembers the results for further calls.
template <class Unaffected, class Change>
Term transform(Store& store, Term root, IndexMap<Term, Term>& cache, Unaffected unaffected, Change change) {
  const auto image = [&](Term term) {
    return unaffected(term.positive()) ? term : cache.at(term.positive()).negated_if(term.negated());
  };
  post_order(
      store, root, [&](Term node) { return unaffected(node) || cache.contains(node); },
      [&](Term node) {
        boost::container::small_vector<Term, 8> children;
        for (const Term child : store.children(node)) children.push_back(image(child));
        const Term result = change(node, store.rebuild(node, {children.data(), children.size()}));
        cache.insert(node, result);
      });
  return image(root);
}

// The same without a cache, for the nodes that have a feature.
template <class Change>
Term transform(Store& store, Term root, Feature feature, Change change) {
  IndexMap<Term, Term> cache;
  return transform(
      store, root, cache, [&](Term node) { return !store.has(node, feature); }, change);
}

// The formula with what `meaning` makes of each application. No application may be inside another.
template <class Meaning>
Formula replace_applications(Store& store, Formula formula, Meaning meaning) {
  return transform(store, formula, Feature::application, [&](Term old, Term rebuilt) {
    return store.kind(old) == Kind::application ? meaning(rebuilt) : rebuilt;
  });
}

// The variables of the terms, bound ones included, sorted.
Vars variables_of(const Store& store, std::span<const Term> terms);
inline Vars variables_of(const Store& store, Term term) { return variables_of(store, std::array{term}); }
bool mentions(const Store& store, Term term, std::span<const Var> variables);
// The operands of nested conjunctions; a formula that is no conjunction is its only conjunct.
Terms conjuncts_of(const Store& store, Formula formula);
Terms disjuncts_of(const Store& store, Formula formula);

// A simultaneous substitution. Bind all variables before applying it. An atom or a floor may be bound as if it were a
// variable.
class Substitution {
 public:
  explicit Substitution(Store& store) : store_(&store) {}
  Substitution(Store& store, std::span<const Var> variables, std::span<const Term> values);

  void bind(Var variable, Term value);
  Term operator()(Term term);
  Terms operator()(std::span<const Term> terms);

 private:
  Store* store_;
  std::uint64_t signature_ = 0;
  IndexMap<Term, Term> cache_;
};

// Fresh copies of the variables.
Vars copies_of(Store& store, std::span<const Var> variables);

}  // namespace ctlfo::core::logic
