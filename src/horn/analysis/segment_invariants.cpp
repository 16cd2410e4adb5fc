#include "horn/analysis/segment_invariants.hpp"

#include "horn/analysis/houdini.hpp"
#include "horn/analysis/invariants.hpp"
#include "lia/core/solver.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace {

// A *border* is a bound on the cell's index, over the parameters of a predicate.
class BorderFinder {
 public:
  BorderFinder(Store& store, const Rules& rules, Var cell)
      : store_(store), rules_(rules), cell_(cell), borders_(rules.parameters.size()) {}

  IndexVector<PredicateId, Terms> run() {
    for (const Rule& rule : rules_.rules) {
      if (!rule.body.empty() && position_of_cell(rule.body[0].predicate)) survey(rule);
    }
    for (const Rule& rule : rules_.rules) {
      if (rule.head && (rule.body.empty() || rule.body[0].predicate != rule.head->predicate)) add_starts(rule);
    }
    for (const PredicateId id : borders_.ids()) {
      for (const Formula bound : joined(joined(Terms{store_.negative(cell_)}, positions_), bounds_)) add(id, bound);
    }
    return std::move(borders_);
  }

 private:
  static constexpr std::size_t most_borders = 8;

  std::optional<std::size_t> position_of_cell(PredicateId id) const {
    const Vars& parameters = rules_.parameters[id];
    const auto found = std::ranges::find(parameters, cell_);
    return found == parameters.end() ? std::nullopt
                                     : std::optional(static_cast<std::size_t>(found - parameters.begin()));
  }

  void add(PredicateId id, Formula border) {
    const auto is_parameter = [&](Var variable) { return contains(rules_.parameters[id], variable); };
    const bool fits = store_.is_bound(border) && mentions(store_, border, std::array{cell_}) &&
                      all_of(variables_of(store_, border), is_parameter);
    if (fits && borders_[id].size() < most_borders && !contains(borders_[id], border.positive())) {
      borders_[id].push_back(border.positive());
    }
  }

  Substitution as_parameters_of(const Atom& premise) const {
    Substitution renaming(store_);
    for (std::size_t i = 0; i < premise.arguments.size(); ++i) {
      if (store_.is_variable(premise.arguments[i])) {
        renaming.bind(premise.arguments[i].var(), rules_.parameters[premise.predicate][i]);
      }
    }
    return renaming;
  }

  // The indices at which the rule reads or writes, and the bounds on those.
  void survey(const Rule& rule) {
    const PredicateId id = rule.body[0].predicate;
    Substitution renaming = as_parameters_of(rule.body[0]);
    Terms atoms;
    pre_order(store_, renaming(joined(rule.head ? rule.head->arguments : Terms(), std::array{rule.guard})),
              [&](Term node) {
                if (store_.is_comparison(node)) atoms.push_back(node);
                return true;
              });
    std::vector<Linear> indices;
    for (const Atom& premise : rule.body) {
      if (const auto position = position_of_cell(premise.predicate)) {
        indices.push_back(store_.linear(renaming(premise.arguments[*position])));
      }
    }
    for (const Formula atom : atoms) {
      Linear rest = store_.linear(store_.child(atom)) - store_.constant(atom);
      const Rational factor = rest.extract(cell_);
      if (store_.kind(atom) == Kind::equals && abs(factor) == 1) indices.push_back(-rest / factor);
    }
    for (const Linear& index : indices) {
      if (index.mentions(cell_)) continue;
      for (const Formula border : {store_.less(cell_, index), store_.less_equal(cell_, index)}) {
        add(id, border);
        if (!index.is_constant()) positions_.push_back(border);
      }
      if (!contains(indices_[id], store_.sum(index))) indices_[id].push_back(store_.sum(index));
      for (const Formula atom : atoms) add_bound(atom, index);
    }
  }

  // What the atom says of the cell, if that is at the index.
  void add_bound(Formula atom, Linear index) {
    if (!store_.is_bound(atom) || index.monomials().size() != 1) return;
    const Var counter = index.monomials()[0].var;
    const Rational factor = index.extract(counter);
    if (abs(factor) != 1 || !store_.linear(store_.child(atom)).mentions(counter)) return;
    const Formula bound =
        Substitution(store_, std::array{counter}, std::array{store_.sum((Linear(cell_) - index) / factor)})(atom);
    // The limits of a type are no borders of a segment.
    constexpr int largest_length = 1 << 30;
    const bool is_far = store_.is_bound(bound) && abs(store_.constant(bound)) > largest_length;
    if (!is_far && !contains(bounds_, bound.positive())) bounds_.push_back(bound.positive());
  }

  // Where a loop begins to read or write.
  void add_starts(const Rule& rule) {
    const Terms* const indices = indices_.find(rule.head->predicate);
    for (const Term index : indices != nullptr ? *indices : Terms()) {
      const Term start = instantiate(store_, rules_, *rule.head, index);
      if (store_.is_number(start)) bounds_.push_back(store_.less(cell_, store_.linear(start)).positive());
    }
  }

  Store& store_;
  const Rules& rules_;
  Var cell_;
  IndexVector<PredicateId, Terms> borders_;
  IndexMap<PredicateId, Terms> indices_;
  // These are borders of every predicate that has their variables.
  Terms positions_;
  Terms bounds_;
};

// The rules with a predicate for each segment: each way to be on one side of every border.
class SegmentedRules {
 public:
  SegmentedRules(Context& context, const Rules& given, IndexVector<PredicateId, Terms> borders,
                 const Interpretation& known)
      : store_(context.store), given_(given), borders_(std::move(borders)), known_(known) {
    for (const Rule& rule : given.rules) {
      if (rule.head) add_cases(context, rule);
    }
  }

  Rules rules;
  std::map<std::pair<PredicateId, Formula>, PredicateId> segments;

 private:
  void add_cases(Context& context, Rule rule) {
    for (const Atom& premise : rule.body) {
      rule.guard = store_.both(rule.guard, instantiate(store_, given_, premise, known_[premise.predicate]));
    }
    Solver solver(context);
    solver.add(rule.guard);
    while (solver.check()) {
      Model model = solver.model();
      Rule each = rule;
      Terms sides;
      const auto place = [&](Atom& atom) {
        const Formula segment = store_.all(mapped(borders_[atom.predicate], [&](Formula border) {
          return border.negated_if(!model.holds(instantiate(store_, given_, atom, border)));
        }));
        sides.push_back(instantiate(store_, given_, atom, segment));
        const auto [entry, is_new] =
            segments.try_emplace({atom.predicate, segment}, PredicateId(rules.parameters.size()));
        if (is_new) rules.parameters.add(given_.parameters[atom.predicate]);
        atom.predicate = entry->second;
      };
      std::ranges::for_each(each.body, place);
      place(each.head.value());
      each.guard = store_.both(rule.guard, store_.all(sides));
      rules.rules.add(std::move(each));
      solver.add(!store_.all(sides));
    }
  }

  Store& store_;
  const Rules& given_;
  IndexVector<PredicateId, Terms> borders_;
  const Interpretation& known_;
};

// How a cell's content may compare with the other parameters. Two contents may also be equal unless a flag is cleared.
Terms comparisons_of_contents(Store& store, const Vars& parameters, const CellParameters& cell) {
  const Vars numbers = filtered(parameters, [&](Var parameter) { return store.sort(parameter).is_numeric(); });
  Terms candidates;
  for (const Var content : numbers) {
    if (!contains(cell.contents, content)) continue;
    for (const Var other : numbers) {
      for (const int margin : {0, 1, 2}) {
        append(candidates, std::array{store.less_equal(Linear(other) + margin, content),
                                      store.less_equal(Linear(content) + margin, other)});
      }
      if (other <= content || !contains(cell.contents, other)) continue;
      for (const Var flag : numbers) candidates.push_back(store.either(store.zero(flag), store.same(content, other)));
    }
    append(candidates, std::array{store.nonpositive(content), !store.negative(content)});
  }
  std::erase_if(candidates, [&](Formula candidate) { return store.kind(candidate) == Kind::truth; });
  sort_unique(candidates);
  return candidates;
}

}  // namespace

Interpretation segment_invariants(Context& context, const Rules& rules, const CellParameters& cell,
                                  const Interpretation& known) {
  Store& store = context.store;
  const SegmentedRules segmented(context, rules, BorderFinder(store, rules, cell.index).run(), known);
  const std::uint64_t quota = 16 * context.option(Option::invariant_quota);
  Regions regions(context);
  Interpretation convex(segmented.rules.parameters.size(), always);
  context.budget.within(quota, [&] {
    convex = interpretation_of(store, forward_invariants(regions, segmented.rules, Precision::cheap));
  });
  Candidates candidates;
  for (const Vars& parameters : segmented.rules.parameters) {
    candidates.add(comparisons_of_contents(store, parameters, cell));
  }
  const Interpretation invariants = inductive_part(context, segmented.rules, std::move(candidates), convex);
  Interpretation result(known.size(), never);
  for (const auto& [segment, id] : segmented.segments) {
    context.log([&, &where = segment, own = id] {
      return "  segment " + smtlib::to_text(store, where.second) + " of " + std::to_string(where.first.raw()) + ": " +
             smtlib::to_text(store, invariants[own]);
    });
    Formula& cases = result[segment.first];
    cases = store.either(cases, store.both(segment.second, invariants[id]));
  }
  for (const PredicateId id : result.ids()) result[id] = store.both(result[id], known[id]);
  return result;
}

}  // namespace ctlfo::core::horn
