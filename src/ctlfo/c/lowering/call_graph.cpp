#include "ctlfo/c/lowering/call_graph.hpp"

#include <unordered_map>

#include "ctlfo/c/library.hpp"
#include "horn/analysis/graph.hpp"

namespace ctlfo::core::ctl::c {
namespace {

using FunctionId = Index<struct FunctionTag>;

// These shape the constraints that certificates are for, so they are no options. All count statements and operands.
constexpr std::size_t most_inlined_nodes = 50'000'000;
constexpr std::size_t largest_program_without_summaries = 200'000;
constexpr std::size_t least_summarised_size = 200;

void add_initial_values(const Variable* variable, std::vector<const Expression*>& expressions) {
  if (variable == nullptr || !variable->initialiser) return;
  for (const InitialValue& part : *variable->initialiser) expressions.push_back(part.value);
}

// Whether values of the two types are passed in the same way.
bool are_passed_alike(const Type* a, const Type* b) {
  if (a->is(TypeKind::record) || b->is(TypeKind::record)) return a->tag == b->tag;
  return a->is(TypeKind::floating) == b->is(TypeKind::floating);
}

}  // namespace

const Function* direct_callee(const Expression& call) {
  const Expression* callee = call.operands[0];
  while (callee->is(ExpressionKind::dereference) || callee->is(ExpressionKind::address)) callee = callee->operands[0];
  return callee->function;
}

CallGraph::Body CallGraph::survey(const Statement* statement, std::vector<const Expression*> expressions) {
  Body body;
  std::vector<const Statement*> statements{statement};
  for (; !statements.empty() || !expressions.empty(); ++body.size) {
    budget_.charge(1);
    if (expressions.empty()) {
      const Statement* const next = statements.back();
      statements.pop_back();
      if (next == nullptr) continue;
      append(statements, next->parts);
      if (next->expression != nullptr) expressions.push_back(next->expression);
      add_initial_values(next->variable, expressions);
      continue;
    }
    const Expression& next = *expressions.back();
    expressions.pop_back();
    const Function* const callee = next.is(ExpressionKind::call) ? direct_callee(next) : nullptr;
    if (next.is(ExpressionKind::call)) body.calls.push_back(&next);
    mentioned_.insert(callee != nullptr ? callee : next.function);
    if (next.function != nullptr && !contains(addressed_, next.function)) addressed_.push_back(next.function);
    append(expressions, std::span(next.operands).subspan(callee != nullptr ? 1 : 0));
    if (next.statement != nullptr) statements.push_back(next.statement);
    if (next.is(ExpressionKind::compound_literal)) add_initial_values(next.variable, expressions);
  }
  return body;
}

CallGraph::CallGraph(Budget& budget, const Unit& unit, bool may_summarise) : budget_(budget) {
  std::vector<const Expression*> static_values;
  for (const Variable& variable : unit.variables) {
    if (variable.is_static) add_initial_values(&variable, static_values);
  }
  survey(nullptr, static_values);
  std::vector<Body> bodies;
  for (const Function& function : unit.functions) bodies.push_back(survey(function.body, {}));
  std::ranges::stable_sort(addressed_, {}, [](const Function* function) { return function->place.offset; });
  choose_procedures(unit, bodies, may_summarise);
}

std::vector<const Function*> CallGraph::candidates_for(const Expression& call) const {
  const auto arguments = std::span(call.operands).subspan(1);
  return filtered(addressed_, [&](const Function* function) {
    const Type& type = *function->type;
    std::vector<const Type*> parameters = type.parameters;
    if (function->body != nullptr) {
      parameters = mapped(function->parameters, [](const Variable* each) { return each->type; });
    }
    const bool takes_more = type.is_variadic || (!type.has_prototype && function->body == nullptr);
    if (arguments.size() < parameters.size() || (arguments.size() > parameters.size() && !takes_more)) return false;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const bool is_converted = parameters[i]->is_arithmetic() && arguments[i]->type->is_arithmetic();
      if (!is_converted && !are_passed_alike(parameters[i], arguments[i]->type)) return false;
    }
    return call.type->is(TypeKind::none) ||
           (!type.target->is(TypeKind::none) && are_passed_alike(type.target, call.type));
  });
}

void CallGraph::choose_procedures(const Unit& unit, const std::vector<Body>& bodies, bool may_summarise) {
  std::unordered_map<const Function*, FunctionId> ids;
  for (const Function& function : unit.functions) ids.emplace(&function, FunctionId(ids.size()));
  horn::Graph<FunctionId> callees(bodies.size());
  IndexVector<FunctionId, std::size_t> call_sites(bodies.size(), 0);
  for (const FunctionId id : callees.ids()) {
    for (const Expression* call : bodies[id.raw()].calls) {
      const Function* const callee = direct_callee(*call);
      for (const Function* each : callee != nullptr ? std::vector{callee} : candidates_for(*call)) {
        if (behaviour_of(each->name) == Behaviour::error) continue;
        callees[id].push_back(ids.at(each));
        ++call_sites[ids.at(each)];
      }
    }
  }
  const auto components = horn::components_of(callees);
  // What a call of each function adds to its caller. A component comes after those that it calls.
  const auto size_of_main = [&](bool summarises) {
    IndexVector<FunctionId, std::size_t> sizes(bodies.size(), 1);
    for (const std::vector<FunctionId>& component : components) {
      for (const FunctionId id : component) {
        const Function& function = unit.functions[id.raw()];
        std::size_t size = bodies[id.raw()].size;
        for (const FunctionId callee : callees[id]) size = std::min(size + sizes[callee], most_inlined_nodes + 1);
        const bool is_worth_it = summarises && size >= least_summarised_size && call_sites[id] > 1 &&
                                 behaviour_of(function.name) == Behaviour::none;
        if (horn::is_cyclic(callees, component) || is_worth_it) procedures_.insert(&function);
        if (!is_procedure(function)) sizes[id] = size;
      }
    }
    return sizes[ids.at(unit.main)];
  };
  std::size_t size = size_of_main(false);
  summarises_ = may_summarise && size > largest_program_without_summaries;
  if (summarises_) size = size_of_main(true);
  if (size > most_inlined_nodes) {
    unit.main->place.fail("with its calls inlined, a function may have at most 50000000 statements and operands");
  }
}

}  // namespace ctlfo::core::ctl::c
