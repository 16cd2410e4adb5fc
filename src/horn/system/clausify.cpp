#include "horn/system/clausify.hpp"

#include "lia/elimination/quantifiers.hpp"
#include "lia/frontend/quantified_solver.hpp"

namespace ctlfo::core::horn {
namespace {

constexpr std::size_t most_clauses = 10'000;

// A clause in the making: the disjunction of `open` has yet to be sorted into its parts.
struct Draft {
  Terms open;
  Terms premises;
  Terms guards;
  Terms heads;
};

class Clausifier {
 public:
  explicit Clausifier(Context& context) : context_(context), store_(context.store) {}

  std::vector<Clause> run(Formula formula) {
    drafts_.push_back({{normalise(formula)}, {}, {}, {}});
    std::vector<Clause> clauses;
    while (!drafts_.empty()) {
      Draft draft = std::move(drafts_.back());
      drafts_.pop_back();
      if (sort_out(draft)) clauses.push_back(finish(draft));
      if (clauses.size() + drafts_.size() > most_clauses) {
        throw NotHorn("one assertion may expand to at most 10000 clauses");
      }
    }
    return clauses;
  }

 private:
  bool is_plain(Term term) const { return !store_.has(term, Feature::application); }

  Formula without_quantifiers(Formula formula) {
    if (lia::quantifies_over_operations(store_, formula)) {
      throw NotHorn("inside a constraint, a quantifier over arrays or products is not supported");
    }
    return eliminate_quantifiers(context_, formula);
  }

  // Leaves only `and`, `or` and quantifiers above the applications.
  Formula normalise(Formula formula) {
    return transform(store_, formula, Feature::application, [&](Term /*old*/, Term node) {
      const auto parts = store_.children(node);
      const Kind kind = store_.kind(node);
      if (is_plain(node) || kind == Kind::conjunction || kind == Kind::exists) return node;
      if (kind == Kind::application && all_of(parts, [&](Term part) { return is_plain(part); })) {
        return without_quantifiers(node);
      }
      const bool connective = store_.is_boolean(node) && (kind == Kind::choice || kind == Kind::equivalence);
      if (!connective) throw NotHorn("a predicate inside a term or an argument is not supported");
      const Formula otherwise = kind == Kind::choice ? parts[2] : !parts[1];
      return store_.both(store_.implies(parts[0], parts[1].negated_if(node.negated())),
                         store_.either(parts[0], otherwise.negated_if(node.negated())));
    });
  }

  // The body of a quantifier, without the quantifier's negation, over fresh variables.
  Formula open_quantifier(Formula quantifier, Vars& fresh) {
    Substitution rename(store_);
    for (const Var variable : store_.bound_variables(quantifier)) {
      fresh.push_back(store_.fresh_like(variable));
      rename.bind(variable, fresh.back());
    }
    return rename(store_.body(quantifier));
  }

  // Whether the formula has no negated application, and no universal quantifier over an application.
  bool is_head(Formula formula) const {
    const auto is_relevant = [&](Formula part) { return !is_plain(part); };
    const auto is_positive = [&](Formula part) { return !part.negated() || store_.kind(part) == Kind::conjunction; };
    return all_with_polarity(store_, formula, is_relevant, is_positive);
  }

  // False if the draft was replaced by others.
  bool sort_out(Draft& draft) {
    Terms conjunctions;
    while (!draft.open.empty()) {
      const Formula disjunct = draft.open.back();
      draft.open.pop_back();
      const Kind kind = store_.kind(disjunct);
      Vars fresh;
      if (kind == Kind::exists && disjunct.negated()) {
        draft.open.push_back(!open_quantifier(disjunct, fresh));
      } else if (kind == Kind::conjunction && disjunct.negated()) {
        const Terms parts = disjuncts_of(store_, disjunct);
        draft.open.insert(draft.open.end(), parts.rbegin(), parts.rend());
      } else if (is_plain(disjunct)) {
        draft.guards.push_back(!without_quantifiers(disjunct));
      } else if (kind == Kind::application && disjunct.negated()) {
        draft.premises.push_back(!disjunct);
      } else {
        (kind == Kind::conjunction && !is_head(disjunct) ? conjunctions : draft.heads).push_back(disjunct);
      }
    }
    if (conjunctions.empty()) return true;
    const Terms cases = conjuncts_of(store_, conjunctions.back());
    conjunctions.pop_back();
    for (auto each = cases.rbegin(); each != cases.rend(); ++each) {
      drafts_.push_back(draft);
      drafts_.back().open = joined(conjunctions, std::array{*each});
      store_.budget().charge(draft.guards.size());
    }
    return false;
  }

  Formula pull_out_existentials(Formula head, Vars& existentials) {
    while (store_.has(head, Feature::quantifier)) {
      IndexMap<Term, Term> opened;
      const auto is_done = [&](Term node) { return !store_.has(node, Feature::quantifier); };
      pre_order(store_, std::array{head}, [&](Term node) {
        if (is_done(node)) return false;
        if (!is_plain(node) && store_.kind(node) != Kind::exists) return true;
        opened.insert(node, is_plain(node) ? without_quantifiers(node) : open_quantifier(node, existentials));
        return false;
      });
      head = transform(store_, head, opened, is_done, [](Term /*old*/, Term rebuilt) { return rebuilt; });
    }
    return head;
  }

  Clause finish(const Draft& draft) {
    Clause clause{{}, draft.premises, store_.all(draft.guards), {}, store_.any(draft.heads), {}};
    if (!is_head(clause.head)) throw NotHorn("a negated predicate or a 'forall' under an 'exists' is not supported");
    clause.head = pull_out_existentials(clause.head, clause.existentials);
    clause.universals = filtered(variables_of(store_, joined(clause.premises, std::array{clause.guard, clause.head})),
                                 [&](Var variable) { return !contains(clause.existentials, variable); });
    return clause;
  }

  Context& context_;
  Store& store_;
  std::vector<Draft> drafts_;
};

}  // namespace

std::vector<Clause> clausify(Context& context, Formula formula) { return Clausifier(context).run(formula); }

}  // namespace ctlfo::core::horn
