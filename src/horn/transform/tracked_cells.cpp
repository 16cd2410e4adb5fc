#include "horn/transform/tracked_cells.hpp"

#include "horn/transform/array_reads.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {

// Replaces the reads of one clause by variables, such that equal indices give equal values (Ackermann, 1954).
class CellAbstraction::Reads {
 public:
  struct Read {
    Var array;
    Term index;  // without reads
    Var content;
  };

  explicit Reads(Store& store) : store_(store) {}

  // Makes `content` stand for the read. Returns what is then known of it.
  Formula name(Var array, Term index, Var content) {
    Terms known;
    for (const Read& other : reads) {
      if (other.array != array) continue;
      known.push_back(store_.implies(store_.same(other.index, index), store_.same(other.content, content)));
    }
    reads.push_back({array, index, content});
    values_.try_emplace({array, index}, content);
    return store_.all(known);
  }

  Term without_reads(Term term) {
    return with_reads_of_variables(store_, term, images_,
                                   [&](Var array, Term index) { return content_of(array, index); });
  }

  std::vector<Read> reads;

 private:
  Term content_of(Var array, Term index) {
    if (const auto known = values_.find({array, index}); known != values_.end()) return known->second;
    const Var content = store_.fresh(store_.sorts().element_of(store_.sort(array)), "read");
    Term value = content;
    for (auto other = reads.rbegin(); other != reads.rend(); ++other) {
      if (other->array == array) value = store_.choice(store_.same(other->index, index), other->content, value);
    }
    reads.push_back({array, index, content});
    return values_[{array, index}] = value;
  }

  Store& store_;
  IndexMap<Term, Term> images_;
  std::map<std::pair<Var, Term>, Term> values_;
};

CellAbstraction::CellAbstraction(Store& store, const System& given, CellChoice cells)
    : store_(store), given_(given), cells_(std::move(cells)) {
  for (const auto& [array, index] : cells_) {
    contents_.push_back(store.fresh(store.sorts().element_of(store.sort(array)), store.name(array) + ".cell"));
  }
  abstract_.domains = given.domains;
  for (const PredicateId id : given.predicates.ids()) {
    Predicate predicate = given.predicates[id];
    if (ranked_by(given, id).valid()) {
      tracked_.add();
      abstract_.predicates.add(of_rank(given.predicates[ranked_by(given, id)]));
      abstract_.predicates[id].name = predicate.name;
      abstract_.predicates[id].well_founded = predicate.well_founded;
      abstract_.predicates[id].steady_in = predicate.steady_in;
      continue;
    }
    tracked_.add(tracked_among(predicate.parameters));
    std::erase_if(predicate.parameters, [&](Var parameter) { return store.is_array(parameter); });
    for (const std::size_t cell : tracked_[id]) predicate.parameters.push_back(contents_[cell]);
    abstract_.predicates.add(std::move(predicate));
  }
  for (const Clause& clause : given.clauses) add_clause(clause);
}

std::vector<std::size_t> CellAbstraction::tracked_among(const Vars& variables) const {
  const auto is_there = [&](Var variable) { return contains(variables, variable); };
  std::vector<std::size_t> tracked;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (is_there(cells_[i].array) && all_of(variables_of(store_, cells_[i].index), is_there)) tracked.push_back(i);
  }
  return tracked;
}

// A state keeps its positions that are no arrays, and gets one for each cell, which is 0 where it is not tracked.
Predicate CellAbstraction::of_rank(const Predicate& given) const {
  Vars state;
  std::vector<std::size_t> new_positions;
  for (const Var parameter : given.state()) {
    new_positions.push_back(state.size());
    if (!store_.is_array(parameter)) state.push_back(parameter);
  }
  Predicate result{given.name, {}, true, {}, given.places};
  for (auto& [location, place] : result.places) {
    const Vars variables = mapped(place.variables, [](const auto& entry) { return entry.second; });
    std::erase_if(place.variables, [&](const auto& entry) { return store_.is_array(entry.second); });
    for (auto& [position, variable] : place.variables) position = new_positions[position];
    for (const std::size_t cell : tracked_among(variables)) {
      place.variables.emplace_back(state.size() + cell, contents_[cell]);
    }
  }
  append(state, copies_of(store_, contents_));
  result.parameters = joined(state, copies_of(store_, state));
  return result;
}

Terms CellAbstraction::of_ranked_state(const Predicate& given, std::span<const Term> state, std::size_t width) const {
  Terms result;
  for (const Term argument : state) {
    if (!store_.is_array(argument)) result.push_back(argument);
  }
  const std::size_t first_cell = result.size();
  result.resize(width, store_.sum(0));
  if (given.places.empty()) return result;
  Substitution values(store_);
  Vars variables;
  for (const auto& [position, variable] : given.places.at(store_.linear(state[0]).constant().numerator()).variables) {
    values.bind(variable, state[position]);
    variables.push_back(variable);
  }
  for (const std::size_t cell : tracked_among(variables)) {
    result[first_cell + cell] = values(store_.select(cells_[cell].array, cells_[cell].index));
  }
  return result;
}

Formula CellAbstraction::of_application(Formula application) const {
  const PredicateId id = store_.predicate(application);
  const auto arguments = store_.children(application);
  if (const PredicateId rank = ranked_by(given_, id); rank.valid()) {
    const auto half = [&](std::span<const Term> state) {
      return of_ranked_state(given_.predicates[rank], state, abstract_.predicates[id].state().size());
    };
    return store_.apply(
        id, joined(half(arguments.first(arguments.size() / 2)), half(arguments.last(arguments.size() / 2))));
  }
  Terms result;
  for (const Term argument : arguments) {
    if (!store_.is_array(argument)) result.push_back(argument);
  }
  Substitution values(store_, given_.predicates[id].parameters, arguments);
  for (const std::size_t cell : tracked_[id]) {
    result.push_back(values(store_.select(cells_[cell].array, cells_[cell].index)));
  }
  return store_.apply(id, result);
}

void CellAbstraction::add_clause(const Clause& given) {
  Reads reads(store_);
  Terms conditions;
  // The cells of a premise over its own parameters are parameters again.
  for (const Formula premise : std::span(given.premises).first(std::min<std::size_t>(1, given.premises.size()))) {
    const PredicateId id = store_.predicate(premise);
    if (!std::ranges::equal(store_.children(premise), as_terms(given_.predicates[id].parameters))) continue;
    for (const std::size_t cell : tracked_[id]) {
      conditions.push_back(reads.name(cells_[cell].array, cells_[cell].index, contents_[cell]));
    }
  }
  const auto image = [&](Formula formula) {
    const Formula over_cells =
        replace_applications(store_, formula, [&](Formula each) { return of_application(each); });
    return reads.without_reads(over_cells);
  };
  Clause clause{{}, mapped(given.premises, image), always, {}, always, given.meaning, given.label};
  conditions.push_back(image(given.guard));
  clause.guard = store_.all(conditions);
  clause.head = image(given.head);

  ClauseOrigin origin{{}, as_terms(given.existentials)};
  Vars chosen = given.existentials;
  for (Term& value : origin.existentials) {
    if (store_.is_array(value)) value = constant_of(store_, store_.sort(value), 0);
  }
  // Of several reads at one index the first counts, so it is written last.
  for (auto read = reads.reads.rbegin(); read != reads.reads.rend(); ++read) {
    const auto position = std::ranges::find(given.existentials, read->array) - given.existentials.begin();
    if (position == std::ssize(given.existentials)) continue;
    Term& value = origin.existentials[static_cast<std::size_t>(position)];
    value = store_.store(value, read->index, read->content);
    chosen.push_back(read->content);
  }
  for (const auto& [array, index, content] : reads.reads) {
    if (contains(chosen, content)) continue;
    is_possible_ = is_possible_ && !mentions(store_, index, chosen);
    origin.universal_reads.emplace_back(content, store_.select(array, index));
  }
  const Terms parts = joined(clause.premises, std::array{clause.guard, clause.head});
  for (const Var variable : variables_of(store_, parts)) {
    is_possible_ = is_possible_ && !store_.is_array(variable);
    (contains(chosen, variable) ? clause.existentials : clause.universals).push_back(variable);
  }
  abstract_.clauses.add(std::move(clause));
  origins_.add(std::move(origin));
}

Terms CellAbstraction::ranks_back(PredicateId id, const Location& location, const Terms& ranks) const {
  const Predicate& given = given_.predicates[id];
  Substitution positions(store_);
  Vars variables;
  if (location && given.places.contains(*location)) {
    for (const auto& [position, variable] : given.places.at(*location).variables) {
      positions.bind(variable, given.parameters[position]);
      variables.push_back(variable);
    }
  }
  Terms values(cells_.size(), store_.sum(0));
  for (const std::size_t cell : tracked_among(variables)) {
    values[cell] = positions(store_.select(cells_[cell].array, cells_[cell].index));
  }
  return Substitution(store_, abstract_.predicates[id].state().last(cells_.size()), values)(ranks);
}

Solution CellAbstraction::back(const Solution& solution) const {
  Solution result = solution;
  Substitution as_reads(store_);
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    as_reads.bind(contents_[i], store_.select(cells_[i].array, cells_[i].index));
  }
  for (const PredicateId id : given_.predicates.ids()) {
    result.definitions[id] = as_reads(solution.definitions[id]);
    for (auto& [location, ranks] : result.rankings[id]) ranks = ranks_back(id, location, ranks);
  }
  for (const ClauseId id : given_.clauses.ids()) {
    const Vars& chosen = abstract_.clauses[id].existentials;
    Terms witnesses = Substitution(store_, chosen, solution.witnesses[id])(origins_[id].existentials);
    // An index may have earlier reads in it.
    for (auto read = origins_[id].universal_reads.rbegin(); read != origins_[id].universal_reads.rend(); ++read) {
      witnesses = Substitution(store_, std::array{read->first}, std::array{read->second})(witnesses);
    }
    // What the clause over cells does not mention may have any value.
    const auto is_foreign = [&](Var variable) { return !contains(given_.clauses[id].universals, variable); };
    const Vars foreign = filtered(variables_of(store_, witnesses), is_foreign);
    const Terms zeros = mapped(foreign, [&](Var variable) { return constant_of(store_, store_.sort(variable), 0); });
    result.witnesses[id] = Substitution(store_, foreign, zeros)(witnesses);
  }
  return result;
}

}  // namespace ctlfo::core::horn
