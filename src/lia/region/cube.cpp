#include "lia/region/cube.hpp"

#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// Orders the bounds of one form: x < c lies just below x <= c.
std::pair<const Rational&, bool> height(const Store& store, Formula bound) {
  return {store.constant(bound), store.kind(bound) != Kind::below};
}

// Adds a literal to those from `first_related` on, which have its subject. False if it contradicts them.
bool merge_into(Store& store, Cube& cube, std::size_t first_related, Formula literal) {
  const auto related = std::span(cube).subspan(first_related);
  if (any_of(related, [&](Formula kept) { return subsumes(store, kept, literal); })) return true;
  for (const Formula kept : related) {
    if (subsumes(store, kept, !literal)) return false;
    if (!store.is_bound(kept) || !store.is_bound(literal) || kept.negated() == literal.negated()) continue;
    const Formula upper = kept.negated() ? literal : kept;
    const Formula lower = kept.negated() ? kept : literal;
    const int step = store.sort(store.child(upper)) == Sort::integer ? 1 : 0;
    if (store.constant(lower) + step == store.constant(upper)) {
      literal = store.atom(Kind::equals, store.child(upper), store.constant(upper));
    }
  }
  const auto is_implied = [&](Formula kept) { return subsumes(store, literal, kept); };
  cube.erase(std::remove_if(cube.begin() + static_cast<std::ptrdiff_t>(first_related), cube.end(), is_implied),
             cube.end());
  cube.push_back(literal);
  return true;
}

}  // namespace

bool is_convex(const Store& store, Formula literal) {
  if (store.has(literal, Feature::choice)) return false;
  switch (store.kind(literal)) {
    case Kind::variable:
    case Kind::at_most:
    case Kind::below: return true;
    case Kind::equals: return !literal.negated();
    case Kind::divides: return !literal.negated() || store.constant(literal) == 2;
    default: return false;
  }
}

std::optional<Cube> as_cube(const Store& store, Formula formula) {
  Cube cube = conjuncts_of(store, formula);
  if (!all_of(cube, [&](Formula literal) { return is_convex(store, literal); })) return std::nullopt;
  return cube;
}

Formula as_formula(Store& store, const Cubes& cubes) {
  return store.any(mapped(cubes, [&](const Cube& cube) { return store.all(cube); }));
}

bool subsumes(const Store& store, Formula stronger, Formula weaker) {
  if (stronger == weaker) return true;
  if (!store.is_comparison(stronger) || !store.is_comparison(weaker) || store.child(stronger) != store.child(weaker)) {
    return false;
  }
  if (store.kind(stronger) == Kind::equals) {
    if (stronger.negated()) return false;
    const bool holds = store.kind(weaker) == Kind::equals ? stronger == weaker.positive()
                                                          : height(store, stronger) <= height(store, weaker);
    return holds != weaker.negated();
  }
  if (store.kind(weaker) == Kind::equals) return weaker.negated() && subsumes(store, !weaker, !stronger);
  if (stronger.negated() != weaker.negated()) return false;
  return stronger.negated() ? height(store, weaker) <= height(store, stronger)
                            : height(store, stronger) <= height(store, weaker);
}

bool subsumes(const Store& store, const Cube& stronger, Formula weaker) {
  if (!store.is_comparison(weaker)) return contains(stronger, weaker);
  const Term form = store.child(weaker);
  return any_of(stronger, [&](Formula literal) {
    return store.is_comparison(literal) && store.child(literal) == form && subsumes(store, literal, weaker);
  });
}

bool subsumes(const Store& store, const Cube& stronger, const Cube& weaker) {
  store.budget().charge(2 + stronger.size() / 2);
  return all_of(weaker, [&](Formula literal) { return subsumes(store, stronger, literal); });
}

Cube split_equalities(Store& store, const Cube& cube) {
  Cube result;
  for (const Formula literal : cube) {
    if (store.kind(literal) != Kind::equals || literal.negated()) {
      result.push_back(literal);
      continue;
    }
    result.push_back(store.atom(Kind::at_most, store.child(literal), store.constant(literal)));
    result.push_back(!store.atom(Kind::below, store.child(literal), store.constant(literal)));
  }
  return result;
}

std::optional<Cube> merge_bounds(Store& store, const Cube& cube) {
  store.budget().charge(cube.size() * (cube.size() / 4 + 1));
  // Only literals about the same form, or the same proposition, bear on each other.
  boost::container::small_vector<std::pair<Term, std::uint32_t>, 32> subjects;
  for (std::uint32_t i = 0; i < cube.size(); ++i) {
    if (cube[i].is_false()) return std::nullopt;
    if (cube[i].is_true()) continue;
    subjects.emplace_back(store.is_comparison(cube[i]) ? store.child(cube[i]) : cube[i].positive(), i);
  }
  std::sort(subjects.data(), subjects.data() + subjects.size());
  Cube result;
  result.reserve(subjects.size());
  std::size_t first_related = 0;
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    if (i > 0 && subjects[i].first != subjects[i - 1].first) first_related = result.size();
    if (!merge_into(store, result, first_related, cube[subjects[i].second])) return std::nullopt;
  }
  std::sort(result.begin(), result.end());
  return result;
}

}  // namespace ctlfo::core::lia
