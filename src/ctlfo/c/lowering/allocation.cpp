// `malloc` and its kin, `free`, and leaks. Each call in the inlined text has an object of its own.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// Whether the size is a sum or a product of constants and of values that fit a `size_t` with room to spare in real C.
bool is_made_of_narrow_values(const Expression& size) {
  if (size.is(ExpressionKind::binary) && (size.text == "*" || size.text == "+")) {
    return is_made_of_narrow_values(size[0]) && is_made_of_narrow_values(size[1]);
  }
  return size.type->is(TypeKind::integer) && (size.is(ExpressionKind::constant) || size.type->integer.bits <= 32);
}

}  // namespace

Value Lowering::exact_size(const Expression& size) {
  if (!size.is(ExpressionKind::binary) || size.type->integer.bits <= 32) return value_of(size);
  Value left = exact_size(size[0]);
  if (has_effects(size[1])) left = kept(left);
  const Value right = exact_size(size[1]);
  if (size.text == "*") return exact_product(left, right, size.place);
  const auto number = [&](const Value& value) { return store_.linear(arithmetic_.as_number(value)); };
  return {store_.sum(number(left) + number(right)), {}};
}

// An unbounded `int` can make `n * sizeof(int)` wrap around, which no real one can. So there the size is exact.
Value Lowering::size_argument(const Expression& size) {
  const IntegerType size_type = unit_.types.size_type()->integer;
  if (settings_.data_model != DataModel::unbounded || !is_made_of_narrow_values(size)) {
    return converted(value_of(size), size_type);
  }
  const Term bytes = arithmetic_.as_number(exact_size(size));
  return {store_.choice(store_.negative(store_.linear(bytes)), store_.sum(size_type.highest()), bytes), {}};
}

Value Lowering::live_blocks() {
  if (live_blocks_) return *live_blocks_;
  const Var count = live_blocks_.emplace(temporary({}, "live blocks")).term.var();
  flow_.graph().shared.insert(count);
  initial_values_[count] = store_.sum(0);
  return *live_blocks_;
}

Value Lowering::new_block(std::string_view function, const Value& bytes, const Place& place) {
  const bool is_on_stack = function == "alloca";
  const Linear& size = store_.linear(arithmetic_.as_number(bytes));
  const bool is_small_constant = size.is_constant() && size.constant().numerator().is_small();
  const Value pointer = temporary(address_type());
  const std::size_t line = flow_.origin().presumed_line();
  last_allocation_ = memory_.objects.add({
      .name = std::string(function) + "@" + std::to_string(line),
      .place = place,
      .storage = is_on_stack ? Storage::stack : Storage::heap,
      .size = is_small_constant ? std::optional(static_cast<std::uint64_t>(size.constant().numerator().small()))
                                : std::nullopt,
      .is_allocated = true,
      .starts_zeroed = function == "calloc",
      .is_in_procedure = is_in_procedure_,
  });
  Writes writes{{}, {Allocate{last_allocation_, pointer.term.var(), store_.sum(size)}}};
  program_.allocates = program_.allocates || !is_on_stack;
  if (!is_on_stack && settings_.concern == Concern::memory_safety_and_leaks) {
    writes.updates.push_back({live_blocks().term.var(), store_.sum(store_.linear(live_blocks().term) + 1)});
  }
  take(std::move(writes), place);
  const bool is_released = is_on_stack && frames_.back().function != unit_.main;
  if (is_released) frames_.back().stack_blocks.push_back(pointer.term.var());
  if (is_released && checks_memory() && !frames_.back().continues.empty()) {
    refuse({place, "for memory safety, 'alloca' in a loop is"});
  }
  return pointer;
}

Value Lowering::allocation(const Expression& call, std::string_view name) {
  if (name == "malloc" || name == "alloca") return new_block(name, size_argument(call[1]), call.place);
  if (name == "calloc") {
    Value count = size_argument(call[1]);
    if (has_effects(call[2])) count = kept(count);
    return new_block(name, exact_product(count, size_argument(call[2]), call.place), call.place);
  }
  // `realloc` always moves the block, which is the case that a program must be ready for.
  const Value old = kept(converted(value_of(call[1]), address_type()));
  if (checks_memory()) check(memory_.placeholder(store_, IsFreeable{old.term}), free_label);
  const Value bytes = all_kept({size_argument(call[2])}, call.place)[0];
  const Linear& old_bytes = store_.linear(memory_.placeholder(store_, SizeOfBlock{old.term}));
  const Term common =
      store_.choice(store_.less(old_bytes, store_.linear(bytes.term)), store_.sum(old_bytes), bytes.term);
  const Value copied = kept({common, {}});
  const Value block = new_block(name, bytes, call.place);
  const std::array pointers{call.operands[1], call.operands[1]};
  for_each_element({element_type(pointers, call[2]), call.place, std::nullopt, block.term}, old.term, copied.term,
                   false, copying());
  release(old.term, call.place);
  return block;
}

void Lowering::release(Term pointer, const Place& place) {
  if (checks_memory()) check(memory_.placeholder(store_, IsFreeable{pointer}), free_label);
  Writes writes{{}, {Release{pointer}}};
  if (settings_.concern == Concern::memory_safety_and_leaks) {
    const Term count = live_blocks().term;
    writes.updates.push_back(
        {count.var(), store_.choice(store_.zero(store_.linear(pointer)), count, store_.sum(store_.linear(count) - 1))});
  }
  take(std::move(writes), place);
}

// A block that is left at the end is lost if `main` has returned and no global can lead to it. Otherwise it may be.
void Lowering::check_for_leaks(bool at_end_of_main) {
  if (settings_.concern != Concern::memory_safety_and_leaks) return;
  const Formula all_are_freed = store_.zero(store_.linear(live_blocks().term));
  flow_.check(all_are_freed, doubtful_label);
  if (at_end_of_main) {
    check(store_.either(all_are_freed, memory_.placeholder(store_, HeapMayBeReachable())), leak_label);
  }
  flow_.settle();
}

}  // namespace ctlfo::core::ctl::c
