// The program as a whole: its variables, their names, and what is said to the user.
#include "ctlfo/c/lowering/lowering.hpp"

#include "ctlfo/c/lowering/steps.hpp"
#include "ctlfo/c/memory/notation.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// A type that is passed as the given one is, in words that need no declaration.
std::string spelling_of(const Type* type) {
  static constexpr std::array<std::string_view, 8> by_rank{"_Bool", "char", "char",      "short",
                                                           "int",   "long", "long long", "__int128"};
  if (type->is(TypeKind::pointer)) return "void*";
  if (type->is(TypeKind::floating)) return std::string(type->name);
  if (!type->is(TypeKind::integer)) return "void";
  const bool says_unsigned = type->integer.is_unsigned && type->rank != Rank::boolean;
  return (says_unsigned ? "unsigned " : "") + std::string(by_rank.at(static_cast<std::size_t>(type->rank)));
}

std::optional<ExternalFunction::Role> role_of(const Function& function) {
  using Role = ExternalFunction::Role;
  switch (behaviour_of(function.name)) {
    case Behaviour::none: return function.is_from_system_header ? std::nullopt : std::optional(Role::input);
    case Behaviour::input:
    case Behaviour::natural_input:
    case Behaviour::character_input: return Role::input;
    case Behaviour::assumption: return Role::assumption;
    case Behaviour::assertion: return Role::assertion;
    case Behaviour::error: return function.name.starts_with("__assert") ? std::nullopt : std::optional(Role::error);
    default: return std::nullopt;
  }
}

// Whether a decision depends on a value that C may leave undefined. To show that a step is possible would then take a
// proof that the value is defined.
bool decides_by_guarded_value(const Store& store, const Location& location) {
  return any_of(location.steps,
                [&](const Step& step) { return !guarded_values_behind(store, step, std::array{step.guard}).empty(); });
}

}  // namespace

Program Lowering::run(std::shared_ptr<const void> owner) {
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
  check_for_leaks(true);
  lower_procedures();
  for (const std::string& text : settings_.conditions) observe(text);
  initialise_statics(entry);
  finish(std::move(owner));
  list_externals();
  program_.is_code = true;
  program_.has_optional_procedures = call_graph_.summarises();
  program_.constants = unit_.enumerators;
  if (!memory_.pointers.empty() || !program_.designators.empty()) program_.constants.emplace("NULL", 0);
  if (settings_.concern == Concern::assertions && !flow_.has_label(assertion_label)) {
    program_.warnings.emplace_back("the program has no assertion, and never calls reach_error()");
  }
  return std::move(program_);
}

void Lowering::finish(std::shared_ptr<const void> owner) {
  flow_.close();
  FlowGraph& graph = flow_.graph();
  if (!memory_.placeholders.empty() || !memory_.objects.empty() || !memory_.pointers.empty()) {
    const bool nests_no_claims = settings_.concern != Concern::property && settings_.concern != Concern::overflow;
    ResolvedMemory resolved = resolve_memory(store_, graph, memory_, arithmetic_, nests_no_claims);
    add_memory_variables(resolved);
    for (std::size_t i = 0; i < designators_.size(); ++i) designators_[i]->value = resolved.observed[i];
    const auto functions =
        mapped(call_graph_.addressed(), [](const Function* each) { return std::string(each->name); });
    program_.memory = notation_for(std::move(owner), memory_, std::move(resolved.layout), functions);
  }
  const auto initial = mapped(initial_values_, [](const auto& each) { return Update{each.first, each.second}; });
  const auto failures = checks_operations() ? std::vector{overflow_label, dereference_label, free_label, leak_label}
                                            : std::vector{assertion_label};
  add_steps(store_, arithmetic_, graph, initial, failures, program_);
  program_.has_direct_termination =
      !program_.procedures.empty() ||
      any_of(program_.locations, [&](const Location& location) { return decides_by_guarded_value(store_, location); });
}

void Lowering::add_memory_variables(const ResolvedMemory& resolved) {
  const auto add = [&](Var variable, bool is_shown) {
    if (!variable.valid()) return;
    program_.variables.push_back(variable);
    flow_.graph().shared.insert(variable);
    if (!is_shown) program_.temporaries.insert(variable);
  };
  add(resolved.invalid_value, false);
  for (const Region& region : resolved.layout.regions) {
    const Object& object = memory_.objects[region.objects[0]];
    add(region.extent, false);
    add(region.next_address, false);
    for (const Field& field : region.fields) {
      add(field.array, true);
      if (field.array.valid() && region.is_single && (object.size || region.extent.valid())) {
        const Linear size =
            object.size ? Linear(Integer(static_cast<std::int64_t>(*object.size))) : Linear(region.extent) - 1;
        program_.last_indices.insert(
            field.array, store_.floor((size * 8 - field.width - field.starts.start()) / field.starts.step()));
      }
      for (const auto& [offset, cell] : field.cells) {
        flow_.graph().shared.insert(cell);
        if (cell == object.plain) continue;
        add(cell, true);
        make_arbitrary_at_start(cell, type_of_cells(field));
      }
    }
  }
  for (const auto& [variable, value] : resolved.initial_values) initial_values_[variable] = value;
}

Value Lowering::add_variable(std::string name, IntegerType type) {
  const Var variable = program_.variables.emplace_back(store_.fresh(Sort::integer, std::move(name)));
  if (type.is_address) memory_.pointers.insert(variable);
  return {variable, type};
}

// A system header's variables count only if they are mentioned.
void Lowering::create_variables() {
  for (const Variable& variable : unit_.variables) {
    const bool is_unused = variable.place.is_in_system_header() && !variable.is_mentioned && !variable.initialiser;
    if (!variable.type->is_scalar() || is_unused) continue;
    const Value state = variables_[&variable] = add_variable(std::string(variable.name), variable.type->integer);
    if (variable.is_static) flow_.graph().shared.insert(state.term.var());
    if (variable.place.is_built_in()) program_.temporaries.insert(state.term.var());
  }
}

// A name in a property is a local of main's outermost block, else a global, else the only local of that name. Among
// locals, an integer comes before all others.
void Lowering::offer_names() {
  enum Priority { none, other_local, integer_local, global, local_of_main };
  std::map<std::string_view, Priority> best;
  for (const Variable& variable : unit_.variables) {
    const bool has_value = variables_.contains(&variable) || variable.type->is_aggregate();
    if (!has_value || variable.place.is_in_system_header()) continue;
    Priority priority = variable.type->is(TypeKind::integer) ? integer_local : other_local;
    if (variable.function == nullptr) priority = global;
    if (variable.function == unit_.main && variable.is_outermost) priority = local_of_main;
    Priority& known = best[variable.name];
    if (priority < known) continue;
    named_[variable.name] = priority == known ? nullptr : &variable;
    known = priority;
  }
  for (const auto& [name, variable] : named_) {
    if (variable == nullptr) program_.names.emplace(name, Var());
    if (variables_.contains(variable)) program_.names.emplace(name, variables_.at(variable).term.var());
  }
}

void Lowering::list_externals() {
  for (const Function& function : unit_.functions) {
    if (function.body != nullptr || !call_graph_.is_mentioned(function)) continue;
    if (const auto role = role_of(function)) {
      program_.externals.push_back({std::string(function.name), spelling_of(function.type->target), *role});
    }
  }
}

Value Lowering::temporary(IntegerType type, std::string name) {
  const Value variable = add_variable(std::move(name), type);
  program_.temporaries.insert(variable.term.var());
  return variable;
}

Value Lowering::error_number() {
  if (error_number_) return *error_number_;
  const Var variable = error_number_.emplace(add_variable("errno", {})).term.var();
  program_.names.emplace("errno", variable);
  flow_.graph().shared.insert(variable);
  initial_values_[variable] = store_.sum(0);
  return *error_number_;
}

Update Lowering::update(const Value& variable, const Value& value) {
  assert(store_.is_variable(variable.term));
  return {variable.term.var(), arithmetic_.as_number(converted(value, variable.type))};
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
    case TypeKind::opaque: return refuse({place, std::string(type->name)});
    case TypeKind::record: place.fail("a structure or a union is no number");
    default: break;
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

void Lowering::take(Writes writes, const Place& place) {
  flow_.set_origin(place);
  flow_.assign(std::move(writes.updates), std::move(writes.effects));
}

}  // namespace ctlfo::core::ctl::c
