#include "horn/system/writer.hpp"
#include "horn/certificate/checker.hpp"
#include "horn/certificate/format.hpp"
#include "logic/smtlib/operators.hpp"

namespace ctlfo::core::horn {
namespace {

using smtlib::Writer;

std::string definition_text(const Store& store, const smtlib::Signature& signature, const std::string& name,
                            std::span<const Var> parameters, Term body, Sort sort) {
  Writer writer(store, signature);
  const std::string head = "(define-fun " + smtlib::symbol(name) + " " + writer.declarations(parameters);
  return head + " " + store.sorts().text(sort) + " " + writer.term(body, sort) + ")\n";
}

// Each function of the certificate gets an entry in the signature, and is written as an application. The writer takes
// those for formulas, so a numeric one is named by a `let` around the constraint.
class CertificateWriter {
 public:
  CertificateWriter(Store& store, const System& system, const Solution& solution)
      : store_(store),
        system_(system),
        solution_(solution),
        names_(system),
        signature_(signature_of(store, system)),
        memory_(store.budget().limits()) {}

  std::string write(std::string_view claim) {
    out_ = certificate_heading(claim);
    for (const PredicateId id : system_.predicates.ids()) {
      const Predicate& predicate = system_.predicates[id];
      if (ranked_by(system_, id).valid()) {
        define_ranking(id);
      } else {
        define(predicate.name, predicate.parameters, solution_.definitions[id], Sort::boolean);
      }
    }
    for (const ClauseId id : system_.clauses.ids()) {
      const Clause& clause = system_.clauses[id];
      for (std::size_t i = 0; i < clause.existentials.size(); ++i) {
        define(names_.witness(id, i), clause.universals, solution_.witnesses[id][i],
               store_.sort(clause.existentials[i]));
      }
    }
    for (const ClauseId id : system_.clauses.ids()) state_constraint(id);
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

  void define(const std::string& name, std::span<const Var> parameters, Term body, Sort sort) {
    signature_.taken.insert(name);
    out_ += definition_text(store_, signature_, name, parameters, body, sort);
    memory_.set(out_.capacity());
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
        define(names_.rank(predicate, location, i), predicate.state(), functions[i], sort);
      }
    }
    const std::size_t length = ranking.begin()->second.size();
    Vars ranks;
    for (std::size_t i = 0; i < 2 * length; ++i) {
      ranks.push_back(store_.fresh(sort, (i < length ? "before" : "after") + std::to_string(i % length + 1)));
    }
    const Terms terms = as_terms(ranks);
    const auto middle = terms.begin() + static_cast<std::ptrdiff_t>(length);
    define(names_.order(predicate), ranks,
           (predicate.well_founded ? descends : does_not_rise)(store_, {terms.begin(), middle}, {middle, terms.end()}),
           Sort::boolean);
    orders_[id] = {signature_.functions.add({smtlib::symbol(names_.order(predicate)), std::vector(2 * length, sort)}),
                   sort};
  }

  std::string call(Writer& writer, const std::string& name, std::span<const Var> parameters,
                   std::span<const Term> arguments) {
    std::string text = smtlib::symbol(name);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      text += " " + writer.term(arguments[i], store_.sort(parameters[i]));
    }
    return arguments.empty() ? text : "(" + text + ")";
  }

  // Replaces each application of a well-founded predicate by its order on ranks, which `bindings` then names.
  Formula compare_ranks(Writer& writer, Formula formula, std::string& bindings) {
    return replace_applications(store_, formula, [&](Formula atom) {
      if (!orders_.contains(store_.predicate(atom))) return atom;
      const PredicateId id = ranked_by(system_, store_.predicate(atom));
      const Predicate& predicate = system_.predicates[id];
      Terms ranks;
      for (const RankedState& state : halves_of(store_, solution_.rankings[id], atom)) {
        for (std::size_t i = 0; i < solution_.rankings[id].at(state.location).size(); ++i) {
          ranks.push_back(store_.fresh(orders_.at(id).sort, "rank"));
          bindings += "(" + writer.name(ranks.back().var()) + " ";
          bindings +=
              call(writer, names_.rank(predicate, state.location, i), predicate.parameters, state.arguments) + ")";
        }
      }
      return store_.apply(orders_.at(store_.predicate(atom)).function, ranks);
    });
  }

  void state_constraint(ClauseId id) {
    const Clause& clause = system_.clauses[id];
    Writer writer(store_, signature_);
    out_ += smtlib::comment(std::to_string(id.raw() + 1) + ". " + clause.meaning) + "(push 1)\n";
    for (const Var variable : clause.universals) {
      out_ += "(declare-const " + writer.name(variable) + " " + store_.sorts().text(store_.sort(variable)) + ")";
    }
    std::array<std::string, 2> bindings;
    for (std::size_t i = 0; i < clause.existentials.size(); ++i) {
      bindings[0] += "(" + writer.name(clause.existentials[i]) + " ";
      bindings[0] += call(writer, names_.witness(id, i), clause.universals, as_terms(clause.universals)) + ")";
    }
    const Formula body = compare_ranks(writer, store_.both(store_.all(clause.premises), clause.guard), bindings[1]);
    const Formula head = compare_ranks(writer, clause.head, bindings[1]);
    std::string text = "(not (=> " + writer.formula(body) + " ";
    text += writer.formula(head) + "))";
    for (const std::string& group : {bindings[1], bindings[0]}) {
      if (!group.empty()) text = "(let (" + group + ") " + text + ")";
    }
    out_ += (clause.universals.empty() ? "(assert " : "\n(assert ") + text + ")\n(check-sat)\n(pop 1)\n";
    memory_.set(out_.capacity());
  }

  Store& store_;
  const System& system_;
  const Solution& solution_;
  CertificateNames names_;
  smtlib::Signature signature_;
  IndexMap<PredicateId, Order> orders_;
  MemoryAccount memory_;
  std::string out_;
};

}  // namespace

std::string write_certificate(Store& store, const System& system, const Solution& solution, std::string_view claim) {
  return CertificateWriter(store, system, solution).write(claim);
}

std::string write_definitions(Store& store, const System& system, const Solution& solution) {
  const smtlib::Signature signature = signature_of(store, system);
  std::string text;
  for (const PredicateId id : system.predicates.ids()) {
    const Predicate& predicate = system.predicates[id];
    Terms cases;
    Terms arguments = as_terms(predicate.parameters);
    for (const auto& before : solution.rankings[id]) {
      for (const auto& after : solution.rankings[id]) {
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
    const Formula body = predicate.well_founded ? store.any(cases) : solution.definitions[id];
    text += "  " + definition_text(store, signature, predicate.name, predicate.parameters, body, Sort::boolean);
  }
  return text;
}

}  // namespace ctlfo::core::horn
