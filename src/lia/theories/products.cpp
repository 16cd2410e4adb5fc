#include "lia/theories/products.hpp"

#include "logic/sequence.hpp"

namespace ctlfo::core::lia {
namespace {

// z - (b x + a y - a b) is (x - a)(y - b), so it has the sign of that product.
Terms tangent_lemmas(Store& store, Term product, const Rational& a, const Rational& b) {
  const Linear& x = store.linear(store.child(product));
  const Linear& y = store.linear(store.child(product, 1));
  const Linear excess = store.linear(product) - x * b - y * a + a * b;
  Terms lemmas{store.implies(store.either(store.equal(x, a), store.equal(y, b)), store.zero(excess))};
  // Over the integers each of the two factors is at least 1 in size, so the product is at least their sum less 1.
  const bool is_whole = store.sort(product) == Sort::integer;
  for (const int first : {1, -1}) {
    for (const int second : {1, -1}) {
      const Linear u = (x - a) * first;
      const Linear v = (y - b) * second;
      const Linear size = excess * (first * second);
      lemmas.push_back(store.implies(store.both(store.less(0, u), store.less(0, v)),
                                     is_whole ? store.less_equal(u + v - 1, size) : store.less(0, size)));
    }
  }
  return lemmas;
}

// A factor or a product, times the sign that makes it not negative in a model, and its value there.
struct Magnitude {
  Linear term;
  Rational value;
};

// Of the two factors, and then of the product.
std::array<Magnitude, 3> magnitudes_of(const Store& store, Term product, Model& model) {
  const auto sign_of = [&](Term factor) { return model.value(factor).sign() < 0 ? -1 : 1; };
  const auto scaled = [&](Term term, int sign) {
    return Magnitude{store.linear(term) * sign, model.value(term) * sign};
  };
  const Term a = store.child(product);
  const Term b = store.child(product, 1);
  return {scaled(a, sign_of(a)), scaled(b, sign_of(b)), scaled(product, sign_of(a) * sign_of(b))};
}

// That smaller factors give a smaller product, if the model has it otherwise. Only products that are alike are
// compared: two squares, or two with a factor of the same size.
std::optional<Formula> order_lemma(Store& store, const std::array<Magnitude, 3>& small,
                                   const std::array<Magnitude, 3>& large) {
  const auto& [a, b, product] = small;
  if (product.value <= large[2].value) return std::nullopt;
  for (const std::size_t first : {0U, 1U}) {
    const Magnitude& c = large.at(first);
    const Magnitude& d = large.at(1 - first);
    const bool are_alike = a.value == c.value || b.value == d.value || (a.term == b.term && c.term == d.term);
    if (!are_alike || a.value > c.value || b.value > d.value) continue;
    const std::array is_below{store.less_equal(0, a.term), store.less_equal(0, b.term),
                              store.less_equal(a.term, c.term), store.less_equal(b.term, d.term)};
    return store.implies(store.all(is_below), store.less_equal(product.term, large[2].term));
  }
  return std::nullopt;
}

}  // namespace

Terms check_order_of_products(Store& store, const Terms& products, Model& model) {
  constexpr std::size_t most_compared = 40;
  if (products.size() > most_compared) return {};
  const auto magnitudes = mapped(products, [&](Term product) { return magnitudes_of(store, product, model); });
  store.budget().charge(products.size() * products.size());
  Terms lemmas;
  for (const auto& small : magnitudes) {
    for (const auto& large : magnitudes) {
      const std::optional<Formula> lemma = order_lemma(store, small, large);
      if (lemma && lemmas.size() < 2 * products.size()) lemmas.push_back(*lemma);
    }
  }
  return lemmas;
}

Terms multiples_of_equalities(Store& store, const Terms& terms) {
  IndexSet<Term> products;
  IndexSet<Term> factors;
  const auto factors_of = [&](Term leaf) {
    Terms found;
    for (; store.is_operation(leaf, OperatorKind::product); leaf = store.child(leaf)) {
      found.push_back(store.child(leaf, 1));
    }
    return joined(found, std::array{leaf});
  };
  for (const Term term : terms) {
    if (!store.is_operation(term, OperatorKind::product)) continue;
    products.insert(term);
    for (const Term factor : factors_of(term)) factors.insert(factor);
  }
  Terms lemmas;
  for (const Term atom : terms) {
    if (store.kind(atom) != Kind::equals) continue;
    const Linear polynomial = store.linear(store.child(atom)) - store.constant(atom);
    for (const auto& [factor, unused] : factors) {
      const auto stays_known = [&, factor = factor](const Monomial& monomial) {
        store.budget().charge(20);
        return products.contains(store.product(monomial.var, store.linear(factor)));
      };
      if (!all_of(polynomial.monomials(), stays_known)) continue;
      lemmas.push_back(store.implies(atom, store.zero(store.linear(store.product(polynomial, store.linear(factor))))));
    }
  }
  return lemmas;
}

// Points with small coordinates come first, so that the numbers in lemmas do not grow without need.
Terms check_product(Store& store, Term product, Model& model) {
  const Rational a = model.value(store.child(product));
  const Rational b = model.value(store.child(product, 1));
  if (model.value(product) == a * b) return {};
  constexpr std::size_t most_words = 8;
  if (Linear(a).spilled_words() + Linear(b).spilled_words() > most_words) throw Interruption(StopReason::nonlinear);
  for (const auto& [x, y] : std::array<std::pair<Rational, Rational>, 3>{{{0, 0}, {a.floor(), b.floor()}, {a, b}}}) {
    Terms lemmas = tangent_lemmas(store, product, x, y);
    if (!all_of(lemmas, [&](Formula lemma) { return model.holds(lemma); })) return lemmas;
  }
  throw std::logic_error("a wrong product meets its own tangent");
}

Terms check_quotient(Store& store, Term quotient, Model& model) {
  const Term dividend = store.child(quotient);
  const Term divisor = store.child(quotient, 1);
  const Sort sort = store.sort(quotient);
  const Term right = store.quotient(sort, store.sum(model.value(dividend)), store.sum(model.value(divisor)));
  if (model.value(quotient) == store.linear(right).constant()) return {};
  const Linear& by = store.linear(divisor);
  const Linear remainder = store.linear(dividend) - store.linear(store.product(store.linear(quotient), by));
  const Formula is_small =
      store.both(!store.negative(remainder), store.either(store.less(remainder, by), store.less(remainder, -by)));
  return {store.choice(store.zero(by), store.zero(store.linear(quotient)),
                       sort == Sort::real ? store.zero(remainder) : is_small)};
}

}  // namespace ctlfo::core::lia
