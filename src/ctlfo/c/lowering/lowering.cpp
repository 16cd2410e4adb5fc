// The program as a whole: its variables, their names and initial values, and what is said to the user.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {

Program Lowering::run() {
  if (unit_.obstacle) unit_.obstacle->place.fail(unit_.obstacle->construct + " not supported");
  const Function& main = *unit_.main;
  flow_.set_origin(main.place);
  const LocationId entry = flow_.fresh();
  flow_.resume_at(entry);
  create_variables();
  offer_names();
  set_initial_values();
  for (const auto& [place, description] : unit_.deviations) {
    warn(place, std::string(description) + "; see --data-model");
  }
  inline_body(main, std::nullopt);
  flow_.finish(program_,
               mapped(initial_values_,
                      [](const auto& each) {
                        return Update{each.first, each.second};
                      }),
               entry);
  program_.constants = unit_.enumerators;
  if (settings_.assertions && !flow_.has_label(failed_label)) {
    program_.warnings.emplace_back("the program has no assertion, and never calls reach_error()");
  }
  return std::move(program_);
}

// A system header's variables count only if they are mentioned.
void Lowering::create_variables() {
  for (const Variable& variable : unit_.variables) {
    const bool is_unused = variable.place.is_in_system_header() && !variable.is_mentioned && !variable.initialiser;
    if (!variable.type->is(TypeKind::integer) || is_unused) continue;
    const Var state = program_.variables.emplace_back(store_.fresh(Sort::integer, std::string(variable.name)));
    variables_[&variable] = {state, variable.type->integer};
  }
}

// A name in a property is a local of main's outermost block, else a global, else the only local of that name.
void Lowering::offer_names() {
  enum Priority { none, local, global, local_of_main };
  std::map<std::string_view, Priority> best;
  for (const Variable& variable : unit_.variables) {
    if (!variables_.contains(&variable) || variable.place.is_in_system_header()) continue;
    Priority priority = variable.function == nullptr ? global : local;
    if (variable.function == unit_.main && variable.is_outermost) priority = local_of_main;
    Priority& known = best[variable.name];
    if (priority < known) continue;
    program_.names[std::string(variable.name)] = priority == known ? Var() : variables_.at(&variable).term.var();
    known = priority;
  }
}

// An initialiser may read an earlier global.
Term Lowering::initial_value(const Variable& global) {
  if (!global.initialiser || global.initialiser->empty()) return store_.sum(0);
  const Expression& initialiser = *global.initialiser->back().value;
  if (has_effects(initialiser)) global.place.fail("the initialiser of a global cannot have effects");
  const Term value = update(variables_.at(&global), value_of(initialiser)).value;
  if (!program_.approximation.empty()) global.place.fail("the initialiser of a global must be linear");
  Substitution earlier(store_);
  for (const Var variable : variables_of(store_, value)) {
    if (const Term* known = initial_values_.find(variable)) earlier.bind(variable, *known);
  }
  return earlier(value);
}

void Lowering::set_initial_values() {
  const Variable* const argument_count = unit_.main->parameters.empty() ? nullptr : unit_.main->parameters[0];
  for (const Variable& variable : unit_.variables) {
    if (!variables_.contains(&variable)) continue;
    const auto [term, type] = variables_.at(&variable);
    const Var state = term.var();
    if (type.stays_in_range()) {
      initial_values_[state] = arithmetic_.any_value(type).term;
      continue;
    }
    Terms bounds;
    if (&variable == argument_count) bounds.push_back(!store_.negative(state));
    if (settings_.data_model != DataModel::unbounded) {
      append(bounds, std::array{store_.less_equal(type.lowest(), state), store_.less_equal(state, type.highest())});
    }
    if (!bounds.empty()) program_.initial_ranges.insert(state, store_.all(bounds));
  }
  for (const Variable& variable : unit_.variables) {
    if (!variables_.contains(&variable) || !variable.is_static || !variable.is_defined) continue;
    const Term value = initial_value(variable);
    initial_values_[variables_.at(&variable).term.var()] = value;
  }
}

Value Lowering::temporary(IntegerType type) {
  const Var variable = program_.variables.emplace_back(store_.fresh(Sort::integer, "tmp"));
  program_.temporaries.insert(variable);
  return {variable, type};
}

Value Lowering::error_number() {
  if (error_number_) return *error_number_;
  const Var variable = program_.variables.emplace_back(store_.fresh(Sort::integer, "errno"));
  program_.names.emplace("errno", variable);
  initial_values_[variable] = store_.sum(0);
  return error_number_.emplace(Value{variable, {}});
}

Update Lowering::update(const Value& variable, const Value& value) {
  assert(store_.is_variable(variable.term));
  return {variable.term.var(), arithmetic_.as_number(arithmetic_.convert(value, variable.type))};
}

Nesting Lowering::nested(const Place& place) {
  store_.budget().charge(4);
  return {depth_, 2 * max_nesting,
          [&] { place.fail("with its calls inlined, the program may be nested at most 2000 deep"); }};
}

Value Lowering::refuse(const Place& place, const std::string& cause) {
  flow_.refuse(place, cause);
  return {store_.sum(0), {}};
}

Value Lowering::refuse_type(const Place& place, const Type* type) {
  switch (type->kind) {
    case TypeKind::floating: return refuse({place, "floating-point numbers are"});
    case TypeKind::array: return refuse({place, "arrays and strings are"});
    case TypeKind::record: return refuse({place, "structures and unions are"});
    case TypeKind::function: return refuse({place, "function pointers are"});
    case TypeKind::opaque: return refuse({place, std::string(type->name)});
    case TypeKind::pointer: return refuse({place, "pointers are"});
    case TypeKind::none:
    case TypeKind::integer: break;
  }
  place.fail("this expression has no value");
}

// Each message is given once, for its first place.
void Lowering::warn(const Place& place, const std::string& message) {
  if (warned_.insert(message).second) program_.warnings.push_back(place.brief() + ": " + message);
}

void Lowering::arrive_at(LocationId location) {
  flow_.pass_to(location);
  flow_.resume_at(location);
}

void Lowering::leave_for(LocationId target) {
  flow_.pass_to(target);
  flow_.resume_at(flow_.fresh());
}

}  // namespace ctlfo::core::ctl::c
