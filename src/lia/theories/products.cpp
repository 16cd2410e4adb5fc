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

}  // namespace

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
