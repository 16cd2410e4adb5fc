#include "lia/theories/refinement.hpp"

#include "lia/theories/arrays.hpp"
#include "lia/theories/products.hpp"
#include "logic/sequence.hpp"

namespace ctlfo::core::lia {
namespace {

// Fills in the functions' tables. Two applications with equal arguments must be equal (Ackermann, 1954).
Terms check_functions(Store& store, const Terms& terms, const std::function<Rational(Term)>& value, Model& model) {
  std::map<std::pair<OperatorId, std::vector<Rational>>, Term> latest;
  Terms lemmas;
  for (const Term term : terms) {
    if (!store.is_operation(term, OperatorKind::function)) continue;
    const std::vector<Rational> arguments = mapped(store.children(term), value);
    store.budget().charge(20);
    model.table_of(store.operator_of(term))[arguments] = value(term);
    Term& other = latest.try_emplace({store.operator_of(term), arguments}, term).first->second;
    if (value(other) != value(term)) {
      lemmas.push_back(
          store.implies(store.pairwise_same(store.children(term), store.children(other)), store.same(term, other)));
    }
    other = term;
  }
  return lemmas;
}

}  // namespace

// Extensionality: arrays that are said to differ do so at some index.
Terms Refinement::check_disequalities(Sort sort, const Terms& terms, Model& guess,
                                      const IndexMap<Term, Rational>& arrays) {
  Terms lemmas;
  for (const Term term : terms) {
    if (!store_.is_operation(term, OperatorKind::equality) || store_.sort(store_.child(term)) != sort) continue;
    const Term a = store_.child(term);
    const Term b = store_.child(term, 1);
    if (guess.holds(term) || arrays.at(a) != arrays.at(b)) continue;
    if (!differences_.contains(term)) differences_.insert(term, store_.fresh(store_.sorts().index_of(sort)));
    const Term index = differences_.at(term);
    lemmas.push_back(store_.either(term, !store_.same(store_.select(a, index), store_.select(b, index))));
  }
  return lemmas;
}

Terms Refinement::check_arithmetic(const Relevance& relevance, Model& guess) {
  const Terms& terms = relevance.terms();
  Terms lemmas;
  for (const Term term : terms) {
    if (store_.is_operation(term, OperatorKind::product)) append(lemmas, check_product(store_, term, guess));
    if (store_.is_operation(term, OperatorKind::quotient)) append(lemmas, check_quotient(store_, term, guess));
  }
  if (lemmas.empty()) return lemmas;
  if (++product_rounds_ > store_.budget().option(Option::product_rounds)) throw Interruption(StopReason::nonlinear);
  Terms multiples = filtered(multiples_of_equalities(store_, joined(terms, relevance.equalities())),
                             [&](Formula lemma) { return !guess.holds(lemma); });
  if (any_of(multiples, [&](Formula lemma) { return !known_.contains(lemma); })) return multiples;
  const Terms products = filtered(terms, [&](Term term) { return store_.is_operation(term, OperatorKind::product); });
  return joined(lemmas, check_order_of_products(store_, products, guess));
}

// Arrays come sort by sort, each after the sorts of its indices and elements. If there is no fault, `model` is
// complete.
Terms Refinement::faults_in(const Relevance& relevance, Model& guess, Model& model) {
  const Terms& terms = relevance.terms();
  IndexMap<Term, Rational> arrays;
  const std::function<Rational(Term)> value = [&](Term term) {
    return store_.is_array(term) ? arrays.at(term) : guess.value(term);
  };
  std::vector<Sort> sorts = mapped(filtered(terms, [&](Term term) { return store_.is_array(term); }),
                                   [&](Term term) { return store_.sort(term); });
  sort_unique(sorts);
  Terms lemmas;
  for (const Sort sort : sorts) {
    const Terms broken = check_arrays(store_, sort, terms, value, arrays);
    if (!broken.empty()) return joined(lemmas, broken);
    append(lemmas, check_disequalities(sort, terms, guess, arrays));
  }
  for (const auto& [array, number] : arrays) {
    if (store_.is_variable(array)) model.set(array.var(), number);
  }
  append(lemmas, check_functions(store_, terms, value, model));
  return lemmas.empty() ? check_arithmetic(relevance, guess) : lemmas;
}

// A lemma that is known already is satisfied by the guess, through operations that nothing else needed. Those then
// become relevant, and the check is repeated.
std::variant<Model, Terms> Refinement::check(const Terms& formulas, Model guess) {
  Relevance relevance(store_, guess);
  for (const Formula formula : formulas) relevance.add(formula);
  while (true) {
    Model model = guess.of_scalar_variables();
    const Terms lemmas = faults_in(relevance, guess, model);
    if (lemmas.empty()) return model;
    Terms fresh = filtered(lemmas, [&](Formula lemma) { return known_.insert(lemma); });
    if (!fresh.empty()) return fresh;
    const std::size_t before = relevance.terms().size();
    for (const Formula lemma : lemmas) relevance.add(lemma);
    if (relevance.terms().size() == before) {
      throw std::logic_error("a lemma does not exclude the model that it was made for");
    }
  }
}

}  // namespace ctlfo::core::lia
