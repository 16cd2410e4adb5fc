// Copying and filling whole objects. A block is treated as an array of the type that its pointer has, where its size
// allows that, so that its members need not be taken apart into bytes.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// A number that divides the value, unless a product wraps around.
Integer known_factor(const Expression& size) {
  const Expression& inner = without_casts(size);
  if (inner.is(ExpressionKind::constant)) return inner.value;
  if (inner.is(ExpressionKind::size)) {
    const Type* element = inner.operation_type;
    while (element->is(TypeKind::array)) element = element->target;
    return static_cast<std::int64_t>(size_of(element).value_or(1));
  }
  if (!inner.is(ExpressionKind::binary) || !inner.type->is(TypeKind::integer)) return 1;
  if (inner.text == "*") return known_factor(inner[0]) * known_factor(inner[1]);
  return inner.text == "+" || inner.text == "-" ? gcd(known_factor(inner[0]), known_factor(inner[1])) : 1;
}

}  // namespace

// What one of the pointers points to, if the size is a multiple of that. Else `void`, which is a raw byte.
const Type* Lowering::element_type(Operands pointers, const Expression& size) {
  for (const Expression* pointer : pointers) {
    const Type* type = without_casts(*pointer).type;
    if (!type->is(TypeKind::pointer) && !type->is(TypeKind::array)) continue;
    for (type = type->target; type->is(TypeKind::array);) type = type->target;
    const auto bytes = static_cast<std::int64_t>(size_of(type).value_or(0));
    const bool has_values = type->is(TypeKind::record) || (type->is_scalar() && type->rank != Rank::boolean);
    // A character that is copied may be part of anything, and so is left to the next pointer or to raw bytes.
    const bool is_telling = bytes > 1 || (bytes == 1 && pointers.size() == 1);
    if (has_values && is_telling && (known_factor(size) % bytes).is_zero()) return type;
  }
  return unit_.types.none();
}

void Lowering::for_each_index(Term count, bool descends, const Place& place,
                              const std::function<void(const Linear&)>& body) {
  const Value counter = temporary({}, "index");
  const Linear& index = store_.linear(counter.term);
  take({{{counter.term.var(), store_.sum(descends ? store_.linear(count) - 1 : 0)}}, {}}, place);
  const LocationId test = flow_.here();
  const LocationId turn = flow_.fresh();
  const LocationId end = flow_.fresh();
  const Formula goes_on = descends ? !store_.negative(index) : store_.less(index, store_.linear(count));
  flow_.step_to(turn, goes_on);
  flow_.step_to(end, !goes_on);
  flow_.resume_at(turn);
  body(index);
  flow_.assign_silently({{counter.term.var(), store_.sum(index + (descends ? -1 : 1))}});
  flow_.pass_to(test);
  flow_.resume_at(end);
}

// `from` is an address that moves along with the object's, if there is one.
void Lowering::for_each_leaf(const Lvalue& object, std::optional<Term> from, Writes& writes, const LeafAction& act) {
  const Nesting nesting = nested(object.place);
  const auto leaves = leaves_of(object.type);
  if (leaves) {
    for (const Leaf& leaf : *leaves) act(object, from, leaf, writes);
    return;
  }
  if (!size_of(object.type)) {
    return static_cast<void>(refuse({object.place, "a copy of an object without a constant size is"}));
  }
  // The addresses must stay what they are while the parts are written.
  const Value to = temporary(address_type());
  const Value source = temporary(address_type());
  append(writes.updates,
         std::array{Update{to.term.var(), object.address}, Update{source.term.var(), from.value_or(store_.sum(0))}});
  take(std::exchange(writes, {}), object.place);
  const Lvalue whole{object.type, object.place, std::nullopt, to.term, object.is_named};
  const Lvalue original{object.type, object.place, std::nullopt, source.term};
  const auto if_copied = [&](Term address) { return from ? std::optional(address) : std::nullopt; };
  if (object.type->is(TypeKind::record) && !object.type->tag->is_union()) {
    for (const Member& member : object.type->tag->members) {
      const Lvalue part = member_of(whole, member);
      const Term other = member_of(original, member).address;
      if (member.width > 0) act(part, if_copied(other), {0, representation_of(member.type, member.width)}, writes);
      if (!member.width && size_of(member.type)) for_each_leaf(part, if_copied(other), writes, act);
    }
    return;
  }
  const Type* const element = object.type->is(TypeKind::array) ? object.type->target : unit_.types.none();
  const Term bytes = store_.sum(Integer(static_cast<std::int64_t>(size_of(object.type).value())));
  for_each_element({element, object.place, std::nullopt, to.term, object.is_named}, if_copied(source.term), bytes,
                   false, act);
}

// The terms must not change while the loop runs.
void Lowering::for_each_element(const Lvalue& first, std::optional<Term> from, Term bytes, bool descends,
                                const LeafAction& act) {
  const Integer size = static_cast<std::int64_t>(size_of(first.type).value());
  for_each_index(store_.floor(store_.linear(bytes) / size), descends, first.place, [&](const Linear& index) {
    const auto moved = [&](Term address) { return store_.sum(store_.linear(address) + index * size); };
    Writes writes;
    const Lvalue element{first.type, first.place, std::nullopt, moved(first.address)};
    for_each_leaf(element, from ? std::optional(moved(*from)) : std::nullopt, writes, act);
    take(std::move(writes), first.place);
  });
}

// In one step if the size is a small constant.
void Lowering::for_each_in_block(const Lvalue& first, std::optional<Term> from, Term bytes, bool may_overlap,
                                 const LeafAction& act) {
  const Linear& size = store_.linear(bytes);
  if (size.is_constant() && size.constant() >= 0 && size.constant().numerator().is_small()) {
    const std::uint64_t count =
        static_cast<std::uint64_t>(size.constant().numerator().small()) / size_of(first.type).value();
    const Type* const block = unit_.types.array_of(first.type, count);
    if (leaves_of(block)) {
      Writes writes;
      for_each_leaf({block, first.place, std::nullopt, first.address}, from, writes, act);
      return take(std::move(writes), first.place);
    }
  }
  if (!may_overlap) return for_each_element(first, from, bytes, false, act);
  const std::array<LocationId, 2> directions{flow_.fresh(), flow_.fresh()};
  const LocationId end = flow_.fresh();
  const Formula moves_up = store_.less(store_.linear(from.value()), store_.linear(first.address));
  flow_.step_to(directions[0], !moves_up);
  flow_.step_to(directions[1], moves_up);
  for (const LocationId direction : directions) {
    flow_.resume_at(direction);
    for_each_element(first, from, bytes, direction == directions[1], act);
    arrive_at(end);
  }
}

Lowering::LeafAction Lowering::copying() {
  return [this](const Lvalue& to, std::optional<Term> from, const Leaf& leaf, Writes& writes) {
    const Access source = access_to({to.type, to.place, std::nullopt, from.value(), false, to.first_bit}, leaf);
    const Term value = memory_.placeholder(store_, Load{source});
    writes.effects.emplace_back(Write{access_to(to, leaf), value});
  };
}

void Lowering::copy(const Lvalue& to, Term from, Writes& writes) { for_each_leaf(to, from, writes, copying()); }

// Values that a loop can rely on, in one step.
std::vector<Value> Lowering::all_kept(std::vector<Value> values, const Place& place) {
  Writes writes;
  for (Value& value : values) {
    if (store_.is_number(value.term)) continue;
    const Value copy = temporary(value.type);
    writes.updates.push_back({copy.term.var(), arithmetic_.as_number(std::exchange(value, copy))});
  }
  take(std::move(writes), place);
  return values;
}

Value Lowering::copy_block(const Expression& call, bool may_overlap) {
  std::vector<Value> values = values_of(Operands(call.operands).subspan(1));
  values = all_kept({converted(values[0], address_type()), converted(values[1], address_type()),
                     converted(values[2], unit_.types.size_type()->integer)},
                    call.place);
  const Type* const element = element_type(Operands(call.operands).subspan(1, 2), call[3]);
  for_each_in_block({element, call.place, std::nullopt, values[0].term}, values[1].term, values[2].term, may_overlap,
                    copying());
  return values[0];
}

// For `memset`, and for `bzero`, which has no byte among its arguments.
Value Lowering::fill_block(const Expression& call) {
  std::vector<Value> values = values_of(Operands(call.operands).subspan(1));
  const Value byte = values.size() == 2 ? Value{store_.sum(0), {}} : converted(values[1], {8, true});
  values =
      all_kept({converted(values[0], address_type()), byte, converted(values.back(), unit_.types.size_type()->integer)},
               call.place);
  const Linear& pattern = store_.linear(arithmetic_.as_number(values[1]));
  const Type* element = element_type(Operands(call.operands).subspan(1, 1), *call.operands.back());
  if (!pattern.is_zero() && !element->is(TypeKind::integer)) element = unit_.types.none();
  const auto fill = [&](const Lvalue& to, std::optional<Term> /*from*/, const Leaf& leaf, Writes& writes) {
    const Linear repeated = pattern * ((power_of_two(static_cast<std::int64_t>(leaf.how.bits)) - 1) / 255);
    const Term value =
        leaf.how.may_be_address() ? store_.sum(repeated) : arithmetic_.wrap(repeated, leaf.how.type, true);
    writes.effects.emplace_back(Write{access_to(to, leaf), value});
  };
  for_each_in_block({element, call.place, std::nullopt, values[0].term}, std::nullopt, values[2].term, false, fill);
  return values[0];
}

}  // namespace ctlfo::core::ctl::c
