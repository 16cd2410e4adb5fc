// What variables and objects hold at the start of the program, and after an initialiser.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {

void Lowering::make_arbitrary_at_start(Var variable, IntegerType type, Formula also) {
  if (type.stays_in_range() && !type.is_address) {
    initial_values_[variable] = arithmetic_.any_value(type).term;
    return;
  }
  const Formula range =
      store_.both(also, arithmetic_.has_range(type) ? arithmetic_.is_in_range(variable, type) : always);
  if (!range.is_true()) program_.initial_ranges.insert(variable, range);
}

// An initialiser may read an earlier global. Nothing if it needs memory.
std::optional<Term> Lowering::initial_value(const Variable& global) {
  if (!global.initialiser || global.initialiser->empty()) return store_.sum(0);
  const Expression& initialiser = *global.initialiser->back().value;
  if (has_effects(initialiser)) global.place.fail("the initialiser of a global cannot have effects");
  const Term value = update(variables_.at(&global), value_of(initialiser)).value;
  if (!program_.approximation.empty()) global.place.fail("the initialiser of a global must be linear");
  if (memory_.has_placeholder(store_, value)) return std::nullopt;
  Substitution earlier(store_);
  for (const Var variable : variables_of(store_, value)) {
    if (const Term* known = initial_values_.find(variable)) earlier.bind(variable, *known);
  }
  return earlier(value);
}

void Lowering::set_initial_values() {
  const Variable* const argument_count = unit_.main->parameters.empty() ? nullptr : unit_.main->parameters[0];
  const auto is_integer = [&](const Variable& variable) {
    return variables_.contains(&variable) && variable.type->is(TypeKind::integer);
  };
  for (const Variable& variable : unit_.variables) {
    if (!is_integer(variable)) continue;
    const Var state = variables_.at(&variable).term.var();
    make_arbitrary_at_start(state, variable.type->integer,
                            &variable == argument_count ? !store_.negative(state) : always);
  }
  for (const Variable& variable : unit_.variables) {
    if (!is_integer(variable) || !variable.is_static || !variable.is_defined) continue;
    if (const std::optional<Term> value = initial_value(variable)) {
      initial_values_[variables_.at(&variable).term.var()] = *value;
    } else {
      set_with_memory_.insert(&variable);
    }
  }
}

// What needs memory is set on silent edges before `main`, in the order of the text. Literals come last, since only
// their addresses can be used before.
void Lowering::initialise_statics(LocationId entry) {
  flow_.set_origin(unit_.main->place);
  flow_.graph().start = flow_.fresh();
  flow_.resume_at(flow_.graph().start);
  const auto set = [&](Writes writes) { flow_.assign_silently(std::move(writes.updates), std::move(writes.effects)); };
  for (const Variable& variable : unit_.variables) {
    const bool is_used = variable.is_mentioned || set_with_memory_.contains(&variable);
    const bool needs_memory =
        is_in_memory(variable) || variable.type->is(TypeKind::pointer) || set_with_memory_.contains(&variable);
    if (variable.is_static && variable.is_defined && is_used && needs_memory) set(initialisation(variable, false));
  }
  for (std::size_t next = 0; next < static_literals_.size(); ++next) {
    if (const auto* const* literal = std::get_if<const Variable*>(&static_literals_[next])) {
      set(initialisation(**literal, false));
      continue;
    }
    const Expression& text = *std::get<const Expression*>(static_literals_[next]);
    Writes writes{{}, {Reset{texts_.at(&text), true}}};
    add_text({text.type, text.place, std::nullopt, address_of_text(text), true}, text, writes);
    set(std::move(writes));
  }
  flow_.pass_to(entry);
}

// The array is zero already.
void Lowering::add_text(const Lvalue& array, const Expression& text, Writes& writes) {
  if (text.type->target->size > 1) refuse({text.place, "wide strings are"});
  const std::size_t length = std::min<std::size_t>(text.text.size(), array.type->length.value_or(text.text.size()));
  for (std::size_t i = 0; i < length; ++i) {
    const Value character{store_.sum(int{static_cast<signed char>(text.text[i])}), {}};
    write(part_of(array, 8 * i, array.type->target, std::nullopt), character, writes);
  }
}

Lowering::Writes Lowering::initialisation(const Variable& variable, bool follows_label) {
  const Initialiser parts = variable.initialiser.value_or(Initialiser());
  const auto has_value = [](const InitialValue& part) {
    return part.type->is_scalar() || part.type->is(TypeKind::record);
  };
  std::vector<const Expression*> needed;
  for (const InitialValue& part : parts) {
    if (variable.is_static && has_effects(*part.value)) {
      variable.place.fail("the initialiser of a global cannot have effects");
    }
    if (has_value(part)) needed.push_back(part.value);
    if (!has_value(part) && !part.type->is(TypeKind::array)) evaluate(*part.value, false);
  }
  const std::vector<Value> values = values_of(needed);
  Writes writes;
  if (!variables_.contains(&variable) && !is_in_memory(variable)) return writes;
  const Lvalue whole = lvalue_of(variable, variable.place);
  if (parts.empty() && variable.type->is_scalar()) {
    write(whole, {store_.sum(0), {}}, writes);
  } else if (is_zeroed_first(variable)) {
    writes.effects.emplace_back(Reset{object_of(variable), true, follows_label});
  }
  auto value = values.begin();
  for (const InitialValue& part : parts) {
    const Lvalue target = whole.variable ? whole : part_of(whole, part.bit_offset, part.type, part.width);
    if (part.type->is(TypeKind::array)) {
      add_text(target, *part.value, writes);
    } else if (part.type->is(TypeKind::record)) {
      copy(target, (value++)->term, writes);
    } else if (part.type->is_scalar()) {
      note_pointee(*part.value, part.type);
      write(target, *value++, writes);
    } else {
      write_opaque(target, writes);
    }
  }
  return writes;
}

}  // namespace ctlfo::core::ctl::c
