#include "lia/frontend/objectives.hpp"

#include "lia/elimination/quantifiers.hpp"
#include "lia/frontend/optimisation.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::lia {
namespace {

// `oo` is infinity, and `epsilon` a positive number below all others.
std::string optimum_text(const std::optional<Supremum>& best, bool is_maximised) {
  if (!best) return is_maximised ? "oo" : "(* (- 1) oo)";
  const Rational value = is_maximised ? best->value : -best->value;
  if (best->attained) return smtlib::number(value, value.is_integer() ? Sort::integer : Sort::real);
  const std::string margin = is_maximised ? "(* (- 1.0) epsilon)" : "epsilon";
  return value.is_zero() ? margin : "(+ " + smtlib::number(value, Sort::real) + " " + margin + ")";
}

}  // namespace

void Objectives::add(smtlib::Sexpr command, smtlib::TermReader& terms) {
  Store& store = context_.store;
  const bool is_soft = command[0].is("assert-soft");
  Part part{is_soft ? "" : std::string(command[1].as_written()), terms.read_term(command[1]).term,
            command[0].is("maximize"), is_soft};
  smtlib::require_sort(store, part.term, is_soft ? Sort::boolean : Sort::real, command[1]);
  if (store.has(part.term, Feature::operation)) command[1].fail("objectives are supported in linear arithmetic only");
  Term weight = store.sum(1);
  for (std::size_t i = 2; i < command.size(); i += 2) {
    const bool is_weight = is_soft && (command[i].text() == ":weight" || command[i].text() == ":dweight");
    if (!is_weight && command[i].text() != ":id") {
      command[i].fail(is_soft ? "expected ':weight' or ':id'" : "expected ':id'");
    }
    if (i + 1 == command.size()) command[i].fail("expected a value after " + in_quotes(command[i].text()));
    if (is_weight) weight = terms.read_term(command[i + 1]).term;
    if (!is_weight && is_soft) part.name = command[i + 1].as_written();
    if (!store.is_number(weight)) command[i + 1].fail("a weight is a number");
  }
  if (is_soft) part.term = store.choice(part.term, store.sum(0), weight);
  parts_.push_back(std::move(part));
}

// A group stands where its first member does.
std::vector<Objectives::Part> Objectives::grouped() {
  Store& store = context_.store;
  std::vector<Part> objectives;
  for (const Part& part : parts_) {
    const auto is_its_group = [&](const Part& other) {
      return part.is_soft && other.is_soft && other.name == part.name;
    };
    const auto group = std::ranges::find_if(objectives, is_its_group);
    if (group == objectives.end()) {
      objectives.push_back(part);
    } else {
      group->term = store.sum(store.linear(group->term) + store.linear(part.term));
    }
  }
  return objectives;
}

void Objectives::optimise(QuantifiedSolver& solver, Terms assumptions) {
  Store& store = context_.store;
  const Formula asserted = eliminate_quantifiers(context_, store.all(solver.assertions()));
  std::string report = "(objectives\n";
  for (const Part& objective : grouped()) {
    const Linear goal =
        store.linear(eliminate_quantifiers(context_, objective.term)) * (objective.is_maximised ? 1 : -1);
    const Formula problem = store.both(asserted, eliminate_quantifiers(context_, store.all(assumptions)));
    const std::optional<Supremum> best = maximise(context_, problem, goal);
    report += " (" + objective.name + " " + optimum_text(best, objective.is_maximised) + ")\n";
    if (best && best->attained) assumptions.push_back(store.equal(goal, best->value));
  }
  if (!solver.check(assumptions)) throw std::logic_error("an optimum is not attained");
  report_ = report + ")";
}

}  // namespace ctlfo::core::lia
