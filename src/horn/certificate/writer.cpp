#include "horn/certificate/writer.hpp"

#include "horn/certificate/cells.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/certificate/definitions.hpp"
#include "horn/system/writer.hpp"
#include "logic/smtlib/operators.hpp"

namespace ctlfo::core::horn {
namespace {

using smtlib::Writer;

// Each function of the certificate gets an entry in the signature, and is written as an application. The writer takes
// those for formulas, so a numeric one is named by a `let` around the constraint.
class CertificateWriter {
 public:
  CertificateWriter(Store& store, const System& system, const Solution& solution)
      : store_(store),
        system_(system),
        solution_(solution),
        names_(store, system),
        signature_(signature_of(store, system)),
        memory_(store.budget().limits()) {}

  // `choices` are further definitions, which the constraints do not use.
  std::string write(const Heading& heading, std::vector<Definition> choices) {
    definitions_ = std::move(choices);
    for (const PredicateId id : system_.predicates.ids()) {
      if (ranked_by(system_, id).valid()) {
        define_ranking(id);
      } else {
        define_predicate(id);
      }
    }
    for (const ClauseId id : system_.clauses.ids()) {
      const Vars& existentials = system_.clauses[id].existentials;
      for (std::size_t i = 0; i < existentials.size(); ++i) {
        definitions_.push_back({names_.witness(id, i), solution_.witnesses[id][i], store_.sort(existentials[i])});
      }
    }
    out_ = heading_text(heading) + definitions_text(store_, signature_, names_, definitions_);
    for (const ClauseId id : system_.clauses.ids()) state_constraint(id);
    for (const PredicateId id : system_.predicates.ids()) {
      if (system_.predicates[id].steady_in.valid()) state_steadiness(id);
    }
    if (system_.clauses.empty()) {
      out_ += "; There are no constraints.\n(push 1)\n(assert false)\n(check-sat)\n(pop 1)\n";
    }
    return std::move(out_);
  }

 private:
  struct Order {
    PredicateId function;
    Sort sort;
  };

  // What a definition says of each cell is a function of its own, of which the groups state instances.
  void define_predicate(PredicateId id) {
    const Entry entry = names_.predicate(id);
    Formula body = solution_.definitions[id];
    if (const std::optional<EveryCell> every = as_every_cell(store_, body)) {
      std::string name = entry.name + "@cell";
      while (!signature_.taken.insert(name).second) name += "@";
      const Vars parameters = joined(entry.parameters, std::array{every->index});
      definitions_.push_back({{name, parameters, {}}, every->body, Sort::boolean});
      const std::vector<Sort> sorts = mapped(parameters, [&](Var parameter) { return store_.sort(parameter); });
      cell_functions_[id] = signature_.functions.add({smtlib::symbol(name), sorts});
      body = !store_.exists(std::array{every->index}, !store_.apply(cell_functions_[id], as_terms(parameters)));
    }
    definitions_.push_back({entry, body, Sort::boolean});
  }

  Formula at_cell(Formula application, Term index) {
    Terms arguments(store_.children(application).begin(), store_.children(application).end());
    arguments.push_back(index);
    return store_.apply(cell_functions_.at(store_.predicate(application)), arguments);
  }

  // A rank over just the variables that the location has. The other positions of its state are constant there.
  Definition rank_definition(PredicateId id, const Location& location, std::size_t component, Sort sort) {
    const Entry entry = names_.rank(id, location, component);
    const auto state = system_.predicates[id].state();
    Substitution constants(store_);
    for (const Var parameter : state) {
      if (contains(entry.parameters, parameter)) continue;
      const Term padding = store_.is_boolean(parameter) ? never : store_.sum(0);
      constants.bind(parameter, parameter == state.front() ? store_.sum(location.value()) : padding);
    }
    return {entry, constants(solution_.rankings[id].at(location)[component]), sort};
  }

  void define_ranking(PredicateId id) {
    const Predicate& predicate = system_.predicates[id];
    const Ranking& ranking = solution_.rankings[ranked_by(system_, id)];
    const auto is_real = [&](const auto& entry) {
      return any_of(entry.second, [&](Term f) { return store_.sort(f) == Sort::real; });
    };
    const Sort sort = any_of(ranking, is_real) ? Sort::real : Sort::integer;
    for (const auto& [location, functions] : solution_.rankings[id]) {
      for (std::size_t i = 0; i < functions.size(); ++i) {
        definitions_.push_back(rank_definition(id, location, i, sort));
      }
    }
    const std::size_t length = ranking.begin()->second.size();
    Vars ranks;
    for (std::size_t i = 0; i < 2 * length; ++i) {
      ranks.push_back(store_.fresh(sort, (i < length ? "before" : "after") + std::to_string(i % length + 1)));
    }
    const Terms terms = as_terms(ranks);
    const auto middle = terms.begin() + static_cast<std::ptrdiff_t>(length);
    const auto compare = predicate.well_founded ? descends : does_not_rise;
    const Formula order = compare(store_, {terms.begin(), middle}, {middle, terms.end()});
    definitions_.push_back({{names_.order(id), ranks, {}}, order, Sort::boolean});
    orders_[id] = {signature_.functions.add({smtlib::symbol(names_.order(id)), std::vector(2 * length, sort)}), sort};
  }

  // `argument_for` gives each of the entry's parameters its value.
  std::string call(Writer& writer, const Entry& entry, Substitution& argument_for) {
    std::string text = smtlib::symbol(entry.name);
    for (const Var parameter : entry.parameters) {
      text += " " + writer.term(argument_for(parameter), store_.sort(parameter));
    }
    return entry.parameters.empty() ? text : "(" + text + ")";
  }

  // Replaces each application of a well-founded predicate by its order on ranks, which `bindings` then names.
  Formula compare_ranks(Writer& writer, Formula formula, std::string& bindings) {
    return replace_applications(store_, formula, [&](Formula atom) {
      if (!orders_.contains(store_.predicate(atom))) return atom;
      const PredicateId id = ranked_by(system_, store_.predicate(atom));
      const Predicate& predicate = system_.predicates[id];
      Terms ranks;
      for (const RankedState& state : halves_of(store_, solution_.rankings[id], atom)) {
        Substitution arguments(store_, predicate.state(), state.arguments);
        for (std::size_t i = 0; i < solution_.rankings[id].at(state.location).size(); ++i) {
          ranks.push_back(store_.fresh(orders_.at(id).sort, "rank"));
          bindings += "(" + writer.name(ranks.back().var()) + " ";
          bindings += call(writer, names_.rank(id, state.location, i), arguments) + ")";
        }
      }
      return store_.apply(orders_.at(store_.predicate(atom)).function, ranks);
    });
  }

  bool has_ranks(const Clause& clause) const {
    const auto is_rank = [&](Formula atom) { return orders_.contains(store_.predicate(atom)); };
    return is_rank(clause.head) || any_of(clause.premises, is_rank);
  }

  // Each conjunct of the head is shown to follow from the body, and is assumed only after that. So the last check,
  // which is of the constraint itself, assumes nothing unproved.
  void state_by_lemmas(Writer& writer, const Clause& clause) {
    out_ += "\n(assert " + writer.formula(store_.both(store_.all(clause.premises), clause.guard)) + ")\n";
    for (const Formula lemma : conjuncts_of(store_, interpret(store_, system_, solution_, clause.head))) {
      const std::string text = writer.formula(lemma);
      out_ += "(push 1)\n(assert (not " + text + "))\n(check-sat)\n(pop 1)\n(assert " + text + ")\n";
      memory_.set(out_.capacity());
    }
    out_ += "(assert (not " + writer.formula(clause.head) + "))\n(check-sat)\n(pop 1)\n";
  }

  void state_constraint(ClauseId id) {
    const Clause clause =
        at_cells(store_, solution_, system_.clauses[id], std::bind_front(&CertificateWriter::at_cell, this));
    Writer writer(store_, signature_);
    out_ += smtlib::comment(std::to_string(id.raw() + 1) + ". " + clause.meaning) + "(push 1)\n";
    for (const Var variable : clause.universals) {
      out_ += "(declare-const " + writer.name(variable) + " " + store_.sorts().text(store_.sort(variable)) + ")";
    }
    const bool uses_lemmas = cell_functions_.empty() && is_hard_to_check(store_, clause) && !has_ranks(clause);
    if (uses_lemmas) return state_by_lemmas(writer, clause);
    std::string witnesses;
    Substitution unchanged(store_);
    for (std::size_t i = 0; i < clause.existentials.size(); ++i) {
      witnesses += "(" + writer.name(clause.existentials[i]) + " ";
      witnesses += call(writer, names_.witness(id, i), unchanged) + ")";
    }
    std::string ranks;
    const Formula body = compare_ranks(writer, store_.both(store_.all(clause.premises), clause.guard), ranks);
    const Formula head = compare_ranks(writer, clause.head, ranks);
    std::string text = "(not (=> " + writer.formula(body) + " ";
    text += writer.formula(head) + "))";
    for (const std::string& group : {ranks, witnesses}) {
      if (!group.empty()) text = "(let (" + group + ") " + text + ")";
    }
    out_ += (clause.universals.empty() ? "(assert " : "\n(assert ") + text + ")\n(check-sat)\n(pop 1)\n";
    memory_.set(out_.capacity());
  }

  // The clause that makes a predicate steady holds of any ranks, and so is stated for all of them at once.
  void state_steadiness(PredicateId id) {
    const PredicateId rank = system_.predicates[id].steady_in;
    Writer writer(store_, signature_);
    out_ += smtlib::comment("Steps of " + system_.predicates[id].name + " do not interrupt a chain.") + "(push 1)\n";
    std::array<Terms, 3> ranks;
    const Sort sort = orders_.at(id).sort;
    for (Terms& components : ranks) {
      while (components.size() < solution_.rankings[rank].begin()->second.size()) {
        components.push_back(store_.fresh(sort, "rank"));
        out_ += "(declare-const " + writer.name(components.back().var()) + " " + store_.sorts().text(sort) + ")";
      }
    }
    const auto order = [&](PredicateId predicate, std::size_t from, std::size_t to) {
      return writer.formula(store_.apply(orders_.at(predicate).function, joined(ranks.at(from), ranks.at(to))));
    };
    out_ += "\n(assert (not (=> (and " + order(id, 0, 1) + " " + order(rank, 1, 2) + ") " + order(rank, 0, 2) + ")))";
    out_ += "\n(check-sat)\n(pop 1)\n";
  }

  Store& store_;
  const System& system_;
  const Solution& solution_;
  Naming names_;
  std::vector<Definition> definitions_;
  smtlib::Signature signature_;
  IndexMap<PredicateId, Order> orders_;
  IndexMap<PredicateId, PredicateId> cell_functions_;
  MemoryAccount memory_;
  std::string out_;
};

}  // namespace

std::string heading_text(const Heading& heading) {
  std::string text = "(set-info :ctlfo-certificate " + std::to_string(certificate_format) + ")\n";
  text += "(set-info :ctlfo-answer " + heading.claim + ")\n";
  if (heading.location_variables) {
    std::string names;
    for (const std::string& name : *heading.location_variables) names += (names.empty() ? "" : " ") + name;
    text += "(set-info :ctlfo-locations " + smtlib::string_literal(names) + ")\n";
  }
  return text + smtlib::comment("The answer is proved if every check-sat below answers unsat.") + "(set-logic ALL)\n";
}

std::string write_certificate(Store& store, const System& system, const Solution& solution, const Heading& heading) {
  return CertificateWriter(store, system, solution).write(heading, {});
}

std::string write_certificate(Store& store, const System& system, const DualSystem& dual, const Solution& solution) {
  const Naming names(store, system);
  std::vector<Definition> held;
  for (const Holding& holding : dual.holdings) {
    const auto state = system.predicates[holding.rank].state();
    for (std::size_t i = 0; i < state.size(); ++i) {
      held.push_back({names.held(holding, i), holding.state[i], store.sort(state[i])});
    }
    held.push_back({names.held_flag(holding), holding.flag, Sort::boolean});
  }
  return CertificateWriter(store, dual.system, solution).write({"unsat", std::nullopt}, std::move(held));
}

std::string write_definitions(Store& store, const System& system, const Solution& solution) {
  const smtlib::Signature signature = signature_of(store, system);
  std::string text;
  for (const PredicateId id : system.predicates.ids()) {
    const Predicate& predicate = system.predicates[id];
    Terms cases;
    Terms arguments = as_terms(predicate.parameters);
    const PredicateId rank = ranked_by(system, id);
    const Ranking& ranking = solution.rankings[rank.valid() ? rank : id];
    for (const auto& before : ranking) {
      for (const auto& after : ranking) {
        Formula here = always;
        for (const auto& [position, location] :
             {std::pair{std::size_t{0}, before.first}, {arguments.size() / 2, after.first}}) {
          if (!location) continue;
          arguments[position] = store.sum(*location);
          here = store.both(here, store.same(predicate.parameters[position], arguments[position]));
        }
        cases.push_back(store.both(here, interpret(store, system, solution, store.apply(id, arguments))));
      }
    }
    const Formula body = rank.valid() ? store.any(cases) : solution.definitions[id];
    text += "  " + definition_text(store, signature, {{predicate.name, predicate.parameters, {}}, body, Sort::boolean});
  }
  return text;
}

}  // namespace ctlfo::core::horn
