// Expressions that stand for objects, and reading and writing the scalars among those.
#include "ctlfo/c/lowering/lowering.hpp"
#include "ctlfo/c/memory/notation.hpp"

namespace ctlfo::core::ctl::c {

Lowering::Lvalue Lowering::lvalue_of(const Variable& variable, const Place& place) {
  if (variable.obstacle) refuse(*variable.obstacle);
  const std::vector<const Variable*>& of_main = unit_.main->parameters;
  if (checks_memory() && of_main.size() > 1 && contains(std::span(of_main).subspan(1), &variable)) {
    refuse({place, "for memory safety, a use of the strings that 'main' is given is"});
  }
  if (is_in_memory(variable)) {
    if (variable.is_static && !size_of(variable.type)) refuse({place, "a global without a size is"});
    return {variable.type, place, std::nullopt, address_of(variable), true};
  }
  if (variables_.contains(&variable)) return {variable.type, place, variables_.at(&variable), {}};
  const Value nothing =
      variable.type->is_scalar() ? refuse({place, "a parameter of a prototype is"}) : refuse_type(place, variable.type);
  return {variable.type, place, std::nullopt, nothing.term};
}

Lowering::Lvalue Lowering::part_of(const Lvalue& whole, std::uint64_t bit_offset, const Type* type,
                                   std::optional<std::uint64_t> width) {
  const Linear address = store_.linear(whole.address) + Integer(static_cast<std::int64_t>(bit_offset / 8));
  return {type, whole.place, std::nullopt, store_.sum(address), whole.is_named, bit_offset % 8, width};
}

// Under memory safety an access may leave an array for its neighbours, since it is still inside the object. An array of
// at most one element at the end of a structure goes on as far as the allocation does.
Lowering::Lvalue Lowering::member_of(const Lvalue& whole, const Member& member) {
  Lvalue part = part_of(whole, member.bit_offset, member.type, member.width);
  const Tag& tag = *whole.type->tag;
  if (!member.type->is(TypeKind::array) || checks_memory() || tag.is_union()) return part;
  const bool is_open_ended = &member == &tag.members.back() && member.type->length.value_or(0) <= 1;
  const Integer bytes = is_open_ended ? power_of_two(arithmetic_.word_bits())
                                      : Integer(static_cast<std::int64_t>(size_of(member.type).value_or(0)));
  if (bytes > 0) part.address = memory_.placeholder(store_, Window{part.address, bytes});
  return part;
}

// `errno` is a macro for `*__errno_location()`.
Lowering::Lvalue Lowering::lvalue_of(const Expression& object) {
  const Nesting nesting = nested(object.place);
  switch (object.kind) {
    case ExpressionKind::variable: {
      const Variable* const own = object.variable->stands_for;
      return lvalue_of(own != nullptr ? *own : *object.variable, object.place);
    }
    case ExpressionKind::member: {
      Lvalue part = member_of(lvalue_of(object[0]), *object.member);
      part.place = object.place;
      return part;
    }
    case ExpressionKind::dereference: {
      const Function* const function = object[0].is(ExpressionKind::call) ? direct_callee(object[0]) : nullptr;
      if (function != nullptr && function->name == "__errno_location") {
        return {object.type, object.place, error_number(), {}};
      }
      return {object.type, object.place, std::nullopt, value_of(object[0]).term};
    }
    case ExpressionKind::compound_literal:
      if (!object.variable->is_static) take(initialisation(*object.variable, false), object.place);
      return lvalue_of(*object.variable, object.place);
    case ExpressionKind::string: return {object.type, object.place, std::nullopt, address_of_text(object), true};
    case ExpressionKind::function: {
      const std::vector<const Function*>& addressed = call_graph_.addressed();
      const auto number = static_cast<std::size_t>(std::ranges::find(addressed, object.function) - addressed.begin());
      return {object.type, object.place, std::nullopt, store_.sum(function_address(number))};
    }
    default:
      if (!object.type->is(TypeKind::record) && !object.is(ExpressionKind::obstacle)) {
        object.place.fail("this expression has no address");
      }
      return {object.type, object.place, std::nullopt, value_of(object).term};
  }
}

Access Lowering::access_to(const Lvalue& object, const Leaf& leaf) {
  const Lvalue part = part_of(object, object.first_bit + leaf.bit_offset, object.type, std::nullopt);
  const Access access{part.address, part.first_bit, leaf.how, is_evaluated_, object.is_named, object.place};
  if (checks_memory() && !is_observing_ && !object.is_named) {
    check(memory_.placeholder(store_, IsValid{access}), dereference_label);
  }
  return access;
}

Value Lowering::read(const Lvalue& object) {
  if (object.variable) return *object.variable;
  if (!object.type->is_scalar()) return {object.address, address_type()};
  const Term value =
      memory_.placeholder(store_, Load{access_to(object, {0, representation_of(object.type, object.width)})});
  const bool is_promoted = object.width && *object.width < 32;
  return {value, is_promoted ? IntegerType() : object.type->integer};
}

Value Lowering::write(const Lvalue& object, const Value& value, Writes& writes) {
  if (object.variable) {
    writes.updates.push_back(update(*object.variable, value));
    return {writes.updates.back().value, object.variable->type};
  }
  const Representation how = representation_of(object.type, object.width);
  Term stored = arithmetic_.as_number(converted(value, object.type->integer));
  if (object.width) stored = arithmetic_.wrap(store_.linear(stored), how.type);
  writes.effects.emplace_back(Write{access_to(object, {0, how}), stored});
  return {stored, object.type->integer};
}

void Lowering::write_opaque(const Lvalue& object, Writes& writes) {
  if (!size_of(object.type)) refuse_type(object.place, object.type);
  for (const Leaf& leaf : leaves_of(object.type).value_or(std::vector<Leaf>())) {
    writes.effects.emplace_back(Write{access_to(object, leaf), memory_.placeholder(store_, Opaque())});
  }
}

std::optional<Value> Lowering::object(const Expression& expression, bool used) {
  const bool is_checked =
      checks_memory() && (expression.is(ExpressionKind::dereference) || expression.is(ExpressionKind::member));
  if (!used && !is_checked && !expression.is(ExpressionKind::compound_literal)) {
    if (expression.is(ExpressionKind::variable) && expression.variable->obstacle) {
      refuse(*expression.variable->obstacle);
    }
    discard(expression.operands);
    return std::nullopt;
  }
  const Lvalue object = lvalue_of(expression);
  if (object.type->is(TypeKind::floating)) access_to(object, {0, raw_bits(8 * object.type->size)});
  return read(object);
}

Value Lowering::address(const Expression& object) {
  const Lvalue place = lvalue_of(object);
  if (place.variable) return refuse({object.place, "the address of 'errno' is"});
  return {place.address, address_type()};
}

// A block has no type. It is shown with that of the first pointer which gets it.
void Lowering::note_pointee(const Expression& value, const Type* type) {
  const Expression& source = without_casts(value);
  const Function* const callee = source.is(ExpressionKind::call) ? direct_callee(source) : nullptr;
  if (callee == nullptr || !last_allocation_.valid() || !type->is(TypeKind::pointer) ||
      type->target->is(TypeKind::none)) {
    return;
  }
  Object& block = memory_.objects[last_allocation_];
  if (block.type == nullptr && callee->type->target->is(TypeKind::pointer) &&
      callee->type->target->target->is(TypeKind::none)) {
    block.type = type->target;
  }
}

}  // namespace ctlfo::core::ctl::c
