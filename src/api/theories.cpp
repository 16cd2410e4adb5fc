// The sorts and functions that a program makes.
#include "api/job.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo {
namespace {

const std::string& symbol_name(const std::string& name) {
  const bool is_usable = !name.empty() && logic::smtlib::printable_name(name) == name;
  if (!is_usable || logic::smtlib::is_reserved(name)) {
    throw UsageError(logic::in_quotes(name) + " cannot name a sort or a function");
  }
  return name;
}

Term example_application(Context& context, const std::string& name, const std::vector<Sort>& parameters, Sort result) {
  if (parameters.empty()) throw UsageError("a function needs a parameter; without one, make a variable");
  const auto& state = Access::state(context);
  logic::Store& store = state->terms.store;
  const std::vector<logic::Sort> sorts = logic::mapped(parameters, [&](Sort sort) { return inner_sort(*state, sort); });
  const logic::Terms arguments = logic::mapped(sorts, [&](logic::Sort sort) { return logic::Term(store.fresh(sort)); });
  const logic::OperatorId function = store.declare({symbol_name(name), sorts, inner_sort(*state, result)});
  return Access::wrap(state, store.operate(function, arguments));
}

}  // namespace

logic::Sort inner_sort(const Context::State& state, Sort sort) {
  const auto position = static_cast<std::size_t>(sort);
  if (position >= state.sorts.size()) throw UsageError("there is no such sort");
  return state.sorts[position];
}

Sort public_sort(Context::State& state, logic::Sort sort) {
  const auto position = std::ranges::find(state.sorts, sort) - state.sorts.begin();
  if (position == std::ssize(state.sorts)) state.sorts.push_back(sort);
  return static_cast<Sort>(position);
}

Sort array_sort(Context& context, Sort index, Sort element) {
  constexpr std::size_t longest_sort = 1000;
  if (index == Sort::boolean) throw UsageError("an array with the index sort Bool is not supported");
  Context::State& state = *Access::state(context);
  logic::Sorts& sorts = state.terms.store.sorts();
  const logic::Sort array = sorts.array(inner_sort(state, index), inner_sort(state, element));
  if (sorts.text(array).size() > longest_sort) throw UsageError("a sort may have at most 1000 characters");
  return public_sort(state, array);
}

Sort declare_sort(Context& context, const std::string& name) {
  Context::State& state = *Access::state(context);
  return public_sort(state, state.terms.store.sorts().make({logic::smtlib::symbol(symbol_name(name)), {}, {}}));
}

Term constant_array(Sort sort, const Term& element) {
  const auto& state = Access::state(element);
  logic::Store& store = state->terms.store;
  const logic::Sort array = inner_sort(*state, sort);
  if (!store.sorts().is_array(array)) throw UsageError("expected the sort of an array");
  const Sort wanted = public_sort(*state, store.sorts().element_of(array));
  return Access::wrap(state, store.constant_array(array, Access::unwrap_plain(state, element, wanted)));
}

Function::Function(Context& context, const std::string& name, const std::vector<Sort>& parameters, Sort result)
    : example_(example_application(context, name, parameters, result)) {}

Term Function::operator()(const std::vector<Term>& arguments) const {
  const auto& state = Access::state(example_);
  logic::Store& store = state->terms.store;
  const logic::OperatorId function = store.operator_of(Access::unwrap(state, example_));
  const std::vector<logic::Sort> sorts = store.signature_of(function).parameters;
  if (arguments.size() != sorts.size()) {
    throw UsageError("the function takes " + logic::counted(sorts.size(), "argument"));
  }
  logic::Terms nodes;
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    nodes.push_back(Access::unwrap_plain(state, arguments[i], public_sort(*state, sorts[i])));
  }
  return Access::wrap(state, store.operate(function, nodes));
}

}  // namespace ctlfo
