#include "lia/elimination/implicant.hpp"

namespace ctlfo::core::lia {

// Follows only the branches that the model takes.
Term Implicant::without_choices(Term term) {
  const auto is_done = [&](Term node) {
    return !store_.has(node, Feature::choice) || resolved_.contains(node.positive());
  };
  const auto image = [&](Term node) {
    return store_.has(node, Feature::choice) ? resolved_.at(node.positive()).negated_if(node.negated()) : node;
  };
  Terms stack{term.positive()};
  while (!stack.empty()) {
    const Term node = stack.back().positive();
    if (is_done(node)) {
      stack.pop_back();
      continue;
    }
    auto children = store_.children(node);
    const bool is_choice = store_.kind(node) == Kind::choice;
    if (is_choice) {
      const bool taken = model_.holds(children[0]);
      pending_.push_back(children[0].negated_if(!taken));
      children = children.subspan(taken ? 1 : 2, 1);
    }
    if (all_of(children, is_done)) {
      const Terms images = mapped(children, image);
      resolved_.insert(node, is_choice ? images[0] : store_.rebuild(node, images));
    } else {
      append(stack, children);
    }
  }
  return image(term.positive()).negated_if(term.negated());
}

void Implicant::add_atom(Formula literal) {
  if (store_.has(literal, Feature::choice)) return pending_.push_back(without_choices(literal));
  const Term form = store_.child(literal);
  const Rational& constant = store_.constant(literal);
  if (literal.negated() && store_.kind(literal) == Kind::equals) {
    return pending_.push_back(model_.value(form) < constant ? store_.atom(Kind::below, form, constant)
                                                            : !store_.atom(Kind::at_most, form, constant));
  }
  if (literal.negated() && store_.kind(literal) == Kind::divides && constant != 2) {
    const Integer remainder = floor_mod(model_.value(form).numerator(), constant.numerator());
    return pending_.push_back(store_.divides(constant.numerator(), store_.linear(form) - remainder));
  }
  literals_.push_back(literal);
}

void Implicant::justify(Formula formula) {
  const auto children = store_.children(formula);
  const auto as_in_model = [&](Formula child) { return child.negated_if(!model_.holds(child)); };
  switch (store_.kind(formula)) {
    case Kind::truth: return;
    case Kind::variable: return literals_.push_back(formula);
    case Kind::equivalence: return append(pending_, mapped(children, as_in_model));
    case Kind::choice:
      pending_.push_back(as_in_model(children[0]));
      return pending_.push_back(as_in_model(children[model_.holds(children[0]) ? 1 : 2]));
    case Kind::conjunction: break;
    default: return add_atom(formula);
  }
  if (!formula.negated()) return append(pending_, children);
  if (any_of(children, [&](Formula child) { return justified_.contains(!child); })) return;
  pending_.push_back(
      !*std::find_if(children.begin(), children.end(), [&](Formula child) { return !model_.holds(child); }));
}

// Disjunctions wait until all that is forced is known, since that may satisfy them.
void Implicant::drain() {
  Terms disjunctions;
  for (std::size_t next = 0; !pending_.empty() || next < disjunctions.size();) {
    store_.budget().charge(4);
    if (pending_.empty()) {
      justify(disjunctions[next++]);
      continue;
    }
    const Formula formula = pending_.back();
    pending_.pop_back();
    if (!justified_.insert(formula)) continue;
    if (store_.kind(formula) == Kind::conjunction && formula.negated()) {
      disjunctions.push_back(formula);
    } else {
      justify(formula);
    }
  }
}

void Implicant::add(Formula formula) {
  pending_.push_back(formula);
  drain();
}

Term Implicant::resolve(Term term) {
  if (store_.is_boolean(term)) {
    if (store_.kind(term) == Kind::variable) return term;
    add(term.negated_if(!model_.holds(term)));
    return Term::truth(model_.holds(term));
  }
  const Term result = without_choices(term);
  drain();
  return result;
}

Terms implicant(Store& store, Formula formula, Model& model) {
  Implicant collector(store, model);
  collector.add(formula);
  return collector.literals();
}

}  // namespace ctlfo::core::lia
