#include "lia/elimination/floor_namer.hpp"

namespace ctlfo::core::lia {

Term FloorNamer::operator()(Term term) {
  const auto name = [&](Term /*old*/, Term rebuilt) -> Term {
    if (store_.kind(rebuilt) != Kind::floor) return rebuilt;
    const Linear& argument = store_.linear(store_.child(rebuilt));
    if (limit_ && argument.denominator() > *limit_) return rebuilt;
    const Var whole = store_.fresh(Sort::integer);
    names.push_back(whole);
    definitions.push_back(store_.less_equal(whole, argument));
    definitions.push_back(store_.less(argument, Linear(whole) + 1));
    return whole;
  };
  return transform(
      store_, term, cache_, [&](Term node) { return !store_.has(node, Feature::floor); }, name);
}

}  // namespace ctlfo::core::lia
