#include "horn/diagrams/witnesses.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/diagrams/encoding.hpp"

namespace ctlfo::core::horn::diagrams {
namespace {

class WitnessFinder {
 public:
  WitnessFinder(Context& context, const System& system, const Clause& clause)
      : store_(context.store),
        system_(system),
        clause_(clause),
        diagrams_(context.budget),
        encoding_(store_, diagrams_) {}

  Terms run(Formula body, Formula goal, const std::vector<std::string>& order) {
    encode(body, goal, order);
    const Vars chosen = filtered(clause_.existentials, [&](Var variable) { return encoding_.has(variable); });
    const Diagram care = encoding_.diagram_of(body) & is_valid(universals_);
    encoding_.care_only_for(care);
    Diagram serves = encoding_.diagram_of(goal) & care & is_valid(chosen);
    Vars later = chosen;
    return mapped(clause_.existentials, [&](Var variable) {
      if (!encoding_.has(variable)) return store_.is_boolean(variable) ? never : store_.sum(0);
      std::erase(later, variable);
      return settle(variable, later, care, serves);
    });
  }

 private:
  Diagram is_valid(const Vars& variables) {
    Diagram all = Diagram::truth(true);
    for (const Var variable : variables) all = all & encoding_.is_valid(variable, Time::now);
    return all;
  }

  // A domain that is too small only loses a witness, so the bounds of any conjunction in the clause will do.
  Domain domain_of(Var variable) {
    if (store_.is_boolean(variable)) return truth_values();
    if (const Domain* given = system_.domains.find(variable)) return *given;
    std::vector<Range> values;
    pre_order(store_, std::array{clause_.guard, clause_.head}, [&](Term node) {
      if (store_.sort(variable) != Sort::integer || store_.kind(node) != Kind::conjunction) return false;
      if (const auto domain = domain_by(store_, conjuncts_of(store_, node), variable)) append(values, domain->ranges());
      return (store_.signature(node) & store_.signature(variable)) != 0;
    });
    if (values.empty()) throw NotFinite();
    return Domain(std::move(values));
  }

  void encode(Formula body, Formula goal, const std::vector<std::string>& order) {
    std::map<std::string_view, std::size_t> places;
    for (const std::string& name : order) places.emplace(name, places.size() + 1);
    Vars variables = variables_of(store_, std::array{body, goal});
    std::ranges::stable_sort(variables, {}, [&](Var variable) { return places[store_.name(variable)]; });
    for (const Var variable : variables) encoding_.add(variable, domain_of(variable));
    universals_ = filtered(variables, [&](Var variable) { return !contains(clause_.existentials, variable); });
  }

  // The function for one variable. Afterwards `serves` is for the later ones, given that function.
  Term settle(Var variable, const Vars& later, Diagram open, Diagram& serves) {
    const Diagram own_levels = encoding_.set_of_levels({variable}, Time::now);
    const Diagram possible = diagrams_.exists(encoding_.set_of_levels(later, Time::now), serves);
    std::vector<std::pair<Formula, Term>> cases;
    Diagram function;
    for (std::size_t position = 0; position < encoding_.values_of(variable).size() && !open.is_false(); ++position) {
      const Diagram has_value = encoding_.has_position(variable, position, Time::now);
      const Diagram here = diagrams_.exists(own_levels, possible, has_value) & open;
      if (here.is_false()) continue;
      cases.emplace_back(encoding_.formula_of(diagrams_.restricted(here, open)),
                         encoding_.constant(variable, position));
      function = function | (here & has_value);
      open = open - here;
    }
    serves = diagrams_.exists(own_levels, serves, function);
    Term result = cases.empty() ? encoding_.constant(variable, 0) : cases.back().second;
    for (auto each = cases.rbegin(); each != cases.rend(); ++each) {
      result = store_.choice(each->first, each->second, result);
    }
    return result;
  }

  Store& store_;
  const System& system_;
  const Clause& clause_;
  Diagrams diagrams_;
  Encoding encoding_;
  Vars universals_;
};

}  // namespace

void add_finite_witnesses(Context& context, const System& system, const std::vector<std::string>& order,
                          Solution& solution) {
  for (const ClauseId id : system.clauses.ids()) {
    const Clause& clause = system.clauses[id];
    if (clause.existentials.empty()) continue;
    Substitution unchanged(context.store);
    const Formula body = interpret_body(context.store, system, solution, clause, unchanged);
    if (body.is_false()) continue;
    try {
      const Formula goal = interpret(context.store, system, solution, clause.head);
      solution.witnesses[id] = WitnessFinder(context, system, clause).run(body, goal, order);
    } catch (const NotFinite&) {
      context.log([&] { return "diagrams: no witnesses for: " + clause.meaning; });
    }
  }
}

}  // namespace ctlfo::core::horn::diagrams
