// Programs and properties built in code become text, which the usual readers then read.
#include <ctlfo/verifier.hpp>

#include "api/job.hpp"
#include "ctlfo/explain/notation.hpp"
#include "ctlfo/syntax/property_parser.hpp"

namespace ctlfo {
namespace {

const std::string& checked_name(const std::string& name) {
  const auto is_word = [](char c) { return logic::is_letter(c) || logic::is_digit(c); };
  const bool plain = !name.empty() && logic::is_letter(name[0]) && logic::all_of(name, is_word);
  if (!plain || core::ctl::is_keyword(name)) {
    throw UsageError(logic::in_quotes(name) + " cannot be a name in a program or a property");
  }
  return name;
}

std::string text_of(const logic::Store& store, logic::Term term) {
  std::size_t nodes = 0;
  logic::pre_order(store, std::array{term}, [&](logic::Term node) {
    ++nodes;
    const logic::Kind kind = store.kind(node);
    const bool is_flag = kind == logic::Kind::variable && store.is_boolean(node);
    if (is_flag || store.sort(node) == logic::Sort::real || kind == logic::Kind::floor || kind == logic::Kind::choice ||
        kind == logic::Kind::application || kind == logic::Kind::exists) {
      throw UsageError("programs and properties take sums and comparisons of integers, and their Boolean combinations");
    }
    return true;
  });
  const core::ctl::Program no_names;
  std::string text;
  const auto print = [&] { text = core::ctl::Notation(store, no_names, core::ctl::Notation::unlimited).term(term); };
  // Printing recurses, at most once for each node.
  constexpr std::size_t shallow = 32;
  if (nodes <= shallow) {
    print();
  } else {
    logic::with_large_stack(print);
  }
  if (text.ends_with("...")) throw UsageError("the term is too deep for a program or a property");
  return text;
}

std::string name_of(const Term& variable) {
  const logic::Store& store = Access::state(variable)->terms.store;
  const logic::Term node = Access::unwrap(Access::state(variable), variable, Sort::integer);
  if (!store.is_variable(node)) throw UsageError("expected a variable");
  return checked_name(store.name(node.var()));
}

}  // namespace

Term ProgramBuilder::variable(const std::string& name) {
  if (logic::any_of(variables_, [&](const Term& other) { return name_of(other) == name; })) {
    throw UsageError(logic::in_quotes(name) + " is already a variable");
  }
  return variables_.emplace_back(ctlfo::variable(context_, checked_name(name)));
}

void ProgramBuilder::add_initial(const std::string& location, const Term& condition) {
  add_block("$start", checked_name(location), condition, {});
}

void ProgramBuilder::add_step(const std::string& from, const std::string& to, const Term& guard,
                              const Assignments& assignments) {
  add_block(checked_name(from), checked_name(to), guard, assignments);
}

// The names that start with '$' are scratch variables, for the choices and for making the assignments simultaneous.
void ProgramBuilder::add_block(const std::string& from, const std::string& to, const Term& guard,
                               const Assignments& assignments) {
  const auto& state = Access::state(context_);
  logic::Store& store = state->terms.store;
  const logic::Terms own =
      logic::mapped(variables_, [&](const Term& variable) { return Access::unwrap(state, variable); });
  logic::Terms terms{Access::unwrap(state, guard, Sort::boolean)};
  for (const auto& [variable, value] : assignments) {
    if (!logic::contains(own, Access::unwrap(state, variable))) {
      throw UsageError("only a variable of the program can be assigned");
    }
    terms.push_back(Access::unwrap(state, value, Sort::integer));
  }
  for (const logic::Term term : terms) require_linear(store, term, "a program built in code");
  std::string block = "FROM: " + from + ";";
  logic::Substitution rename(store);
  std::size_t choices = 0;
  for (const logic::Var variable : logic::variables_of(store, terms)) {
    if (logic::contains(own, logic::Term(variable))) continue;
    const std::string name = "$choice" + std::to_string(choices++);
    rename.bind(variable, store.fresh(store.sort(variable), name));
    block += " " + name + " := nondet();";
  }
  block += " assume(" + text_of(store, rename(terms[0])) + ");";
  for (std::size_t i = 1; i < terms.size(); ++i) {
    block += " $value" + std::to_string(i) + " := " + text_of(store, rename(terms[i])) + ";";
  }
  for (std::size_t i = 1; i < terms.size(); ++i) {
    block += " " + name_of(assignments[i - 1].first) + " := $value" + std::to_string(i) + ";";
  }
  blocks_ += block + " TO: " + to + ";\n";
}

Text ProgramBuilder::to_text() const {
  std::string declarations;
  for (const Term& variable : variables_) declarations += " " + name_of(variable) + " := 0;";
  return {"program.t2", "START: $start;\nFROM: $unreachable;" + declarations + " TO: $unreachable;\n" + blocks_};
}

Property::Property(const Term& condition) {
  const logic::Store& store = Access::state(condition)->terms.store;
  const logic::Formula formula = Access::unwrap(Access::state(condition), condition, Sort::boolean);
  require_linear(store, formula, "a property");
  for (const logic::Var variable : logic::variables_of(store, formula)) checked_name(store.name(variable));
  text_ = text_of(store, formula);
}

Property Property::at(const std::string& location) { return Property("at(" + checked_name(location) + ")"); }
Property Property::forall(const Term& variable, const Property& body) {
  return Property("forall " + name_of(variable) + ". " + body.text_);
}

Property Property::temporal(std::string_view name, const Property& operand) {
  if (!logic::contains(std::array{"AX", "EX", "AF", "EF", "AG", "EG", "A", "E", "X", "F", "G"}, name)) {
    throw UsageError(logic::in_quotes(name) + " is no unary temporal operator");
  }
  return Property(std::string(name) + "(" + operand.text_ + ")");
}

Property Property::temporal(std::string_view name, const Property& left, const Property& right) {
  if (logic::contains(std::array{"U", "W", "R"}, name)) return left.infix(std::string(name), right);
  if (!logic::contains(std::array{"AU", "EU", "AW", "EW"}, name)) {
    throw UsageError(logic::in_quotes(name) + " is no binary temporal operator");
  }
  return Property(name[0] + ("[(" + left.text_ + ") ") + name[1] + " (" + right.text_ + ")]");
}

}  // namespace ctlfo
