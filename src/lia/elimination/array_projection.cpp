#include "lia/elimination/array_projection.hpp"

#include "lia/arithmetic/constraint.hpp"
#include "lia/elimination/implicant.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

class ArrayProjector {
 public:
  ArrayProjector(Store& store, IndexSet<Var>& eliminated, Model& model)
      : store_(store), eliminated_(eliminated), model_(model) {}

  // An array's sort comes after those of its indices and elements, so the outermost arrays go first.
  Terms run(Formula formula) {
    replace_literals({formula});
    while (const std::optional<Sort> sort = outermost_sort()) {
      for (bool is_solved = true; is_solved;) is_solved = solve_equation(*sort);
      name_differences(*sort);
      name_reads(*sort);
      for (const Var array : eliminated_in(literals_)) {
        if (store_.sort(array) == *sort) substitute(array, model_.constant(array, store_));
      }
      finished_from_ = sort;
    }
    for (Vars inside; !(inside = inside_operations()).empty();) substitute(inside.back(), term_like(inside.back()));
    return std::move(literals_);
  }

 private:
  Vars eliminated_in(std::span<const Term> terms) const {
    return filtered(variables_of(store_, terms), [&](Var variable) { return eliminated_.contains(variable); });
  }
  bool is_equation_of(Sort sort, Formula literal) const {
    return store_.is_operation(literal, OperatorKind::equality) && store_.sort(store_.child(literal)) == sort;
  }

  std::optional<Sort> outermost_sort() const {
    std::optional<Sort> outermost;
    pre_order(store_, literals_, [&](Term node) {
      const Sort sort = store_.sort(node);
      if (store_.is_array(node) && (!finished_from_ || sort < *finished_from_)) {
        outermost = std::max(outermost.value_or(sort), sort);
      }
      return store_.has(node, Feature::operation);
    });
    return outermost;
  }

  Var fresh_with_value(Sort sort, Rational value) {
    const Var variable = store_.fresh(sort);
    model_.set(variable, std::move(value));
    eliminated_.insert(variable);
    return variable;
  }

  // Notes which way the model decides the formula.
  bool decide(Formula formula) {
    const bool holds = model_.holds(formula);
    pending_.push_back(formula.negated_if(!holds));
    return holds;
  }

  // The children have been simplified: a read is of an array without writes, and a formula inside is a constant.
  Term simplified_node(Term node) {
    if (store_.kind(node) != Kind::operation) return node;
    const Terms arguments = mapped(store_.children(node), [&](Term child) {
      return store_.is_boolean(child) ? Term::truth(decide(child)) : child;
    });
    if (store_.operator_kind(node) != OperatorKind::select) {
      return store_.rebuild(node, arguments).negated_if(node.negated());
    }
    Term array = arguments[0];
    for (; store_.is_operation(array, OperatorKind::store); array = store_.child(array)) {
      if (decide(store_.same(store_.child(array, 1), arguments[1]))) {
        return store_.child(array, 2).negated_if(node.negated());
      }
    }
    return store_.select(array, arguments[1]).negated_if(node.negated());
  }

  void replace_literals(Terms formulas) {
    pending_ = std::move(formulas);
    literals_.clear();
    IndexSet<Formula> seen;
    IndexMap<Term, Term> simplified;
    const auto is_plain = [&](Term node) { return !store_.has(node, Feature::operation); };
    while (!pending_.empty()) {
      const Formula batch = store_.all(std::exchange(pending_, {}));
      for (const Formula literal : implicant(store_, batch, model_)) {
        if (!seen.insert(literal)) continue;
        const Formula simple = transform(store_, literal, simplified, is_plain,
                                         [&](Term /*old*/, Term node) { return simplified_node(node); });
        (simple == literal ? literals_ : pending_).push_back(simple);
      }
    }
  }

  void substitute(Var variable, Term value) {
    assert(model_.value(variable) == model_.value(value));
    replace_literals(Substitution(store_, std::array{variable}, std::array{value})(literals_));
  }

  // Two arrays with writes are equal if they agree at the written indices, and their bases agree everywhere else.
  bool solve_equation(Sort sort) {
    const auto found = std::ranges::find_if(literals_, [&](Formula literal) {
      return is_equation_of(sort, literal) && !literal.negated() && !settled_.contains(literal) &&
             !eliminated_in(std::array{literal}).empty();
    });
    if (found == literals_.end()) return false;
    const std::array sides{store_.child(*found), store_.child(*found, 1)};
    literals_.erase(found);
    std::array bases = sides;
    Terms indices;
    for (Term& base : bases) {
      for (; store_.is_operation(base, OperatorKind::store); base = store_.child(base)) {
        indices.push_back(store_.child(base, 1));
      }
    }
    sort_unique(indices);
    for (const Term index : indices) {
      literals_.push_back(store_.same(store_.select(sides[0], index), store_.select(sides[1], index)));
    }
    const auto can_be_solved = [&](Term base) { return store_.is_variable(base) && eliminated_.contains(base.var()); };
    if (!can_be_solved(bases[0])) std::swap(bases[0], bases[1]);
    if (bases[0] != bases[1] && can_be_solved(bases[0]) && !mentions(store_, bases[1], std::array{bases[0].var()})) {
      substitute(bases[0].var(), with_any_elements(bases[1], indices, bases[0].var()));
      return true;
    }
    Term patched = bases[1];
    for (const Term index : indices) patched = store_.store(patched, index, store_.select(bases[0], index));
    const Formula agree_elsewhere = bases[0] == bases[1] ? always : store_.same(bases[0], patched);
    settled_.insert(agree_elsewhere);
    replace_literals(joined(literals_, std::array{agree_elsewhere}));
    return true;
  }

  // `base`, with new variables at these indices that make it equal to `array` in the model.
  Term with_any_elements(Term base, const Terms& indices, Var array) {
    const Sort sort = store_.sort(array);
    for (Term index : indices) {
      const Rational element = model_.value(store_.select(array, index));
      if (mentions(store_, index, std::array{array})) {
        const Var name = fresh_with_value(store_.sorts().index_of(sort), model_.value(index));
        literals_.push_back(store_.same(name, index));
        index = name;
      }
      base = store_.store(base, index, fresh_with_value(store_.sorts().element_of(sort), element));
    }
    return base;
  }

  Rational index_of_difference(Sort sort, Term a, Term b) {
    const std::array numbers{model_.value(a), model_.value(b)};
    const std::array values{store_.array_value(numbers[0]), store_.array_value(numbers[1])};
    for (const ArrayValue& value : values) {
      for (const auto& [index, element] : value.exceptions) {
        if (values[0].at(index) != values[1].at(index)) return index;
      }
    }
    // They differ almost everywhere.
    for (int candidate = 0;; ++candidate) {
      Rational index = some_value(store_.sorts().index_of(sort), candidate);
      if (values[0].at(index) != values[1].at(index)) return index;
    }
  }

  // Different for different numbers. The sort is an infinite one.
  Rational some_value(Sort sort, int number) {
    if (!store_.sorts().is_array(sort)) return number;
    const Sort element = store_.sorts().element_of(sort);
    ArrayValue value;
    value.set(some_value(store_.sorts().index_of(sort), number), element == Sort::boolean ? 1 : some_value(element, 1));
    return store_.number_of(value);
  }

  void name_differences(Sort sort) {
    replace_literals(mapped(Terms(literals_), [&](Formula literal) {
      if (!is_equation_of(sort, literal) || !literal.negated() || eliminated_in(std::array{literal}).empty()) {
        return literal;
      }
      const Term a = store_.child(literal);
      const Term b = store_.child(literal, 1);
      const Var index = fresh_with_value(store_.sorts().index_of(sort), index_of_difference(sort, a, b));
      return !store_.same(store_.select(a, index), store_.select(b, index));
    }));
  }

  // Only for arrays that occur in reads alone, since the others may still get a value.
  void name_reads(Sort sort) {
    IndexSet<Term> is_whole;
    pre_order(store_, literals_, [&](Term node) {
      const auto children = store_.children(node);
      for (const Term child : children.subspan(store_.is_operation(node, OperatorKind::select) ? 1 : 0)) {
        is_whole.insert(child);
      }
      return store_.has(node, Feature::operation);
    });
    std::map<Term, std::map<Rational, std::pair<Term, Var>>>
        cells;  // by array and index: an index term, and the element
    Terms conditions;
    const Formula named = transform(store_, store_.all(literals_), Feature::operation, [&](Term /*old*/, Term node) {
      if (!store_.is_operation(node, OperatorKind::select)) return node;
      const Term array = store_.child(node);
      const Term index = store_.child(node, 1);
      if (store_.sort(array) != sort || !eliminated_.contains(array.var()) || is_whole.contains(array)) return node;
      const auto [cell, is_new] = cells[array].try_emplace(model_.value(index));
      if (is_new) cell->second = {index, fresh_with_value(store_.sort(node), model_.value(node))};
      conditions.push_back(store_.same(index, cell->second.first));
      return Term(cell->second.second);
    });
    for (const auto& [array, by_index] : cells) {
      const Terms indices = mapped(by_index, [](const auto& cell) { return cell.second.first; });
      for (std::size_t i = 1; i < indices.size(); ++i) {
        // Numbers are listed in ascending order, so it is enough that each differs from the next.
        for (std::size_t j = store_.sort(indices[i]).is_numeric() ? i - 1 : 0; j < i; ++j) {
          conditions.push_back(!store_.same(indices[j], indices[i]));
        }
      }
    }
    replace_literals(joined(conditions, std::array{named}));
  }

  Vars inside_operations() const {
    Terms operations;
    pre_order(store_, literals_, [&](Term node) {
      if (store_.kind(node) == Kind::operation) operations.push_back(node);
      return store_.kind(node) != Kind::operation && store_.has(node, Feature::operation);
    });
    return eliminated_in(operations);
  }

  // Its nearest bound plus the distance to that, which says more than a constant does. An equation is nearest of all.
  Term term_like(Var variable) {
    Term best = model_.constant(variable, store_);
    std::optional<std::pair<Rational, bool>> least_distance;
    for (const Formula literal : literals_) {
      std::optional<Constraint> bound = store_.is_comparison(literal) ? as_constraint(store_, literal) : std::nullopt;
      if (!bound || !bound->term.mentions(variable)) continue;
      const Rational coefficient = bound->term.extract(variable);
      const Linear limit = bound->term / -coefficient;
      const Rational offset = model_.value(variable) - model_.evaluate(limit);
      const Term candidate = store_.sum(limit + offset);
      const std::pair distance(abs(offset), bound->relation != Relation::zero);
      const bool is_usable =
          store_.sort(candidate).fits(store_.sort(variable)) && !mentions(store_, candidate, std::array{variable});
      if (is_usable && (!least_distance || distance < *least_distance)) {
        std::tie(best, least_distance) = std::pair(candidate, distance);
      }
    }
    return best;
  }

  Store& store_;
  IndexSet<Var>& eliminated_;
  Model& model_;
  Terms literals_;
  Terms pending_;
  IndexSet<Formula> settled_;  // equations that cannot be solved
  std::optional<Sort> finished_from_;
};

}  // namespace

Terms project_arrays(Store& store, Formula formula, IndexSet<Var>& eliminated, Model& model) {
  return ArrayProjector(store, eliminated, model).run(formula);
}

}  // namespace ctlfo::core::lia
