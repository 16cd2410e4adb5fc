#include "horn/pdr/abstractions.hpp"

#include "horn/analysis/array_invariants.hpp"
#include "horn/analysis/asserted_invariants.hpp"
#include "horn/analysis/polynomial_invariants.hpp"
#include "horn/analysis/segment_invariants.hpp"
#include "horn/pdr/safety.hpp"
#include "horn/transform/array_reads.hpp"
#include "horn/transform/transformation.hpp"

namespace ctlfo::core::horn {
namespace {

Terms terms_of(const Rule& rule) {
  Terms terms{rule.guard};
  for (const Atom& atom : rule.body) append(terms, atom.arguments);
  if (rule.head) append(terms, rule.head->arguments);
  return terms;
}

// Substitutes away those of `locals` that the guard defines, so that equal values are equal terms.
Rule with_definitions_solved(Store& store, Rule rule, Vars locals) {
  Terms terms = terms_of(rule);
  terms.erase(terms.begin());
  solve_for_locals(store, locals, rule.guard, terms);
  auto next = terms.begin();
  const auto refill = [&](Atom& atom) { std::ranges::generate(atom.arguments, [&] { return *next++; }); };
  std::ranges::for_each(rule.body, refill);
  if (rule.head) refill(*rule.head);
  return rule;
}

Rule with_definitions_solved(Store& store, const Rule& rule) {
  return with_definitions_solved(store, rule, variables_of(store, rule));
}

// The premises keep their arguments.
Rules with_locals_solved(Store& store, Rules rules) {
  for (Rule& rule : rules.rules) {
    Terms given;
    for (const Atom& premise : rule.body) append(given, premise.arguments);
    const IndexSet<Var> is_given = set_of(variables_of(store, given));
    rule = with_definitions_solved(
        store, rule, filtered(variables_of(store, rule), [&](Var each) { return !is_given.contains(each); }));
  }
  return rules;
}

Terms operations_in(const Store& store, const Terms& terms, OperatorKind kind) {
  Terms found;
  pre_order(store, terms, [&](Term node) {
    if (store.is_operation(node, kind)) found.push_back(node);
    return store.has(node, Feature::operation);
  });
  return found;
}

// Its sign, and that a factor of size 1 or more does not shrink the other.
void add_facts_of_product(Store& store, Term product, Terms& facts) {
  const Linear& a = store.linear(store.child(product, 0));
  const Linear& b = store.linear(store.child(product, 1));
  facts.push_back(store.iff(store.zero(store.linear(product)), store.either(store.zero(a), store.zero(b))));
  for (const auto& [sign, other] : {std::pair{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
    const Linear size = store.linear(product) * (sign * other);
    for (const auto& [x, y] : {std::pair{a * sign, b * other}, {b * other, a * sign}}) {
      const Formula has_signs = store.both(store.less(0, x), store.less(0, y));
      facts.push_back(store.implies(has_signs, store.less(0, size)));
      facts.push_back(store.implies(store.both(has_signs, store.less_equal(1, x)), store.less_equal(y, size)));
      facts.push_back(store.implies(store.equal(x, 1), store.equal(size, y)));
    }
  }
}

// Equal factors give equal products, and smaller ones that are not negative give smaller ones.
void add_facts_of_pair(Store& store, Term product, Term other, Terms& facts) {
  const Linear& a = store.linear(store.child(product, 0));
  const Linear& b = store.linear(store.child(product, 1));
  for (const std::size_t first : {0U, 1U}) {
    const Linear& c = store.linear(store.child(other, first));
    const Linear& d = store.linear(store.child(other, 1 - first));
    facts.push_back(store.implies(store.both(store.equal(a, c), store.equal(b, d)), store.same(product, other)));
    const std::array is_below{store.less_equal(0, a), store.less_equal(0, b), store.less_equal(a, c),
                              store.less_equal(b, d)};
    facts.push_back(store.implies(store.all(is_below), store.less_equal(store.linear(product), store.linear(other))));
  }
}

Formula linear_facts_of_products(Store& store, const Rule& rule) {
  constexpr std::size_t most_paired = 16;
  const Terms products = operations_in(store, terms_of(rule), OperatorKind::product);
  Terms facts;
  for (const Term product : products) {
    add_facts_of_product(store, product, facts);
    for (const Term other : products) {
      if (other != product && products.size() <= most_paired) add_facts_of_pair(store, product, other, facts);
    }
  }
  return store.all(facts);
}

class OneCell {
 public:
  OneCell(Store& store, const Rules& given, CellUses uses)
      : store_(store), given_(given), uses_(uses), cell_{store.fresh(Sort::integer, "cell"), {}} {
    for (const Vars& parameters : given.parameters) {
      Vars own = mapped(parameters, [&](Var parameter) {
        if (!has_cells(parameter)) return parameter;
        return cell_.contents.emplace_back(store.fresh(store.sorts().element_of(store.sort(parameter))));
      });
      if (own != parameters) own.push_back(cell_.index);
      abstract_.parameters.add(std::move(own));
    }
    for (const Rule& rule : given.rules) {
      abstract_.rules.add(without_reads(of_rule(with_definitions_solved(store, rule))));
    }
  }

  const Rules& rules() const { return abstract_; }
  const CellParameters& cell() const { return cell_; }
  bool has_arrays() const {
    const auto is_array = [&](Var variable) { return store_.is_array(variable); };
    return any_of(abstract_.rules, [&](const Rule& rule) { return any_of(variables_of(store_, rule), is_array); });
  }

  Formula for_every_cell(PredicateId id, Formula definition) const {
    if (!has_cells(id)) return definition;
    const Var index = abstract_.parameters[id].back();
    const Atom atom = at_cell({id, as_terms(given_.parameters[id])}, index);
    const Formula body = instantiate(store_, abstract_, atom, definition);
    return mentions(store_, body, std::array{index}) ? !store_.exists(std::array{index}, !body) : body;
  }

 private:
  bool has_cells(Term term) const {
    return store_.is_array(term) && store_.sorts().index_of(store_.sort(term)) == Sort::integer;
  }
  bool has_cells(PredicateId id) const { return abstract_.parameters[id].size() > given_.parameters[id].size(); }

  Atom at_cell(Atom atom, Term index) const {
    if (!has_cells(atom.predicate)) return atom;
    for (Term& argument : atom.arguments) {
      if (has_cells(argument)) argument = store_.select(argument, index);
    }
    atom.arguments.push_back(index);
    return atom;
  }

  // A premise holds of every cell. It is used for that of the head, and for those that the rule reads.
  Rule of_rule(const Rule& rule) const {
    constexpr std::size_t most_cells = 4;
    Rule result{{}, rule.guard, rule.head};
    Terms indices;
    if (rule.head && has_cells(rule.head->predicate)) {
      indices.push_back(store_.fresh(Sort::integer));
      result.head = at_cell(*rule.head, indices[0]);
    }
    const Terms writes = operations_in(store_, terms_of(rule), OperatorKind::store);
    for (const Term read : operations_in(store_, terms_of(rule), OperatorKind::select)) {
      const Term index = store_.child(read, 1);
      const bool is_copied =
          uses_ == CellUses::few && any_of(writes, [&](Term write) { return store_.child(write, 1) == index; });
      if (has_cells(store_.child(read)) && !is_copied && !contains(indices, index) && indices.size() < most_cells) {
        indices.push_back(index);
      }
    }
    if (indices.empty()) indices.push_back(store_.sum(0));
    for (const Atom& premise : rule.body) {
      for (const Term index : std::span(indices).first(has_cells(premise.predicate) ? indices.size() : 1)) {
        result.body.push_back(at_cell(premise, index));
      }
    }
    return result;
  }

  // A rule that only reads and writes its arrays gets a variable for each read. Another stays as it is.
  Rule without_reads(const Rule& rule) const {
    std::vector<std::tuple<Var, Term, Var>> reads;
    Terms conditions;
    const auto content_of = [&](Var array, Term index) -> Term {
      for (const auto& [other, at, content] : reads) {
        if (other == array && at == index) return content;
      }
      const Var own = store_.fresh(store_.sorts().element_of(store_.sort(array)));
      for (const auto& [other, at, content] : reads) {
        if (other == array) conditions.push_back(store_.implies(store_.same(at, index), store_.same(content, own)));
      }
      reads.emplace_back(array, index, own);
      return own;
    };
    IndexMap<Term, Term> images;
    const auto image = [&](Term term) { return with_reads_of_variables(store_, term, images, content_of); };
    Rule result = rule;
    for (Atom& premise : result.body) premise.arguments = mapped(premise.arguments, image);
    if (result.head) result.head->arguments = mapped(result.head->arguments, image);
    conditions.push_back(image(rule.guard));
    result.guard = store_.all(conditions);
    return any_of(variables_of(store_, result), [&](Var variable) { return store_.is_array(variable); }) ? rule
                                                                                                         : result;
  }

  Store& store_;
  const Rules& given_;
  CellUses uses_;
  CellParameters cell_;
  Rules abstract_;
};

Safety solve_by_segments(Context& context, const OneCell& abstraction) {
  const std::uint64_t quota = context.option(Option::invariant_quota);
  // An argument that no guard depends on may still be what the cells are compared with.
  const Transformed simple = inline_predicates(context, abstraction.rules());
  Interpretation known =
      interpretation_of(context.store, cheap_invariants(context, simple.rules, Precision::cheap, 4 * quota));
  context.budget.within(256 * quota,
                        [&] { known = segment_invariants(context, simple.rules, abstraction.cell(), known); });
  return simple.back(solve_by_pdr(context, simple.rules, known, {}));
}

}  // namespace

std::optional<Interpretation> solve_with_products_as_variables(Context& context, const Rules& rules,
                                                               std::optional<unsigned> degree) {
  Store& store = context.store;
  Rules informed = rules;
  for (Rule& rule : informed.rules) rule = with_definitions_solved(store, rule);
  const Interpretation known = degree ? polynomial_invariants(context, rules, *degree)
                                      : asserted_invariants(context, with_locals_solved(store, rules));
  for (Rule& rule : informed.rules) {
    for (const Atom& atom : rule.body) {
      rule.guard = store.both(rule.guard, instantiate(store, rules, atom, known[atom.predicate]));
    }
    rule.guard = store.both(rule.guard, linear_facts_of_products(store, rule));
  }
  Safety answer = solve_safety(context, without_operations(store, informed));
  auto* const model = std::get_if<Interpretation>(&answer);
  if (model == nullptr) return std::nullopt;
  for (const PredicateId id : known.ids()) (*model)[id] = store.both((*model)[id], known[id]);
  return std::move(*model);
}

std::optional<Interpretation> solve_for_one_cell(Context& context, const Rules& rules, CellUses uses) {
  const OneCell abstraction(context.store, rules, uses);
  Safety answer = abstraction.has_arrays() ? solve_safety_over_arrays(context, abstraction.rules(), false)
                                           : solve_by_segments(context, abstraction);
  auto* const model = std::get_if<Interpretation>(&answer);
  if (model == nullptr) return std::nullopt;
  for (const PredicateId id : model->ids()) (*model)[id] = abstraction.for_every_cell(id, (*model)[id]);
  return std::move(*model);
}

}  // namespace ctlfo::core::horn
