#include "ctlfo/c/memory/notation.hpp"

#include "ctlfo/c/memory/cells.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr int function_spacing = 16;

std::optional<Integer> bits_of(const Type* type) {
  const std::optional<std::uint64_t> size = size_of(type);
  return size && *size > 0 ? std::optional(Integer(static_cast<std::int64_t>(*size)) * 8) : std::nullopt;
}

// The last member that starts at or before the offset; in a union, the first that is large enough.
const Member* member_at(const Tag& tag, const Integer& offset, const Integer& bits) {
  const Member* found = nullptr;
  for (const Member& member : tag.members) {
    if (Integer(static_cast<std::int64_t>(member.bit_offset)) > offset) break;
    if (member.width != 0) found = &member;
    if (tag.is_union() && bits_of(member.type).value_or(0) >= offset + bits) break;
  }
  return found;
}

// The selectors that lead to a part. With `bits` 0 it is the outermost part that starts at the offset. An index is left
// out if the part recurs every `period` bits within its array.
std::string selectors(const Type* type, Integer offset, const Integer& bits, const Integer& period) {
  std::string text;
  while (type != nullptr && type->is_aggregate() && !(bits.is_zero() && offset.is_zero())) {
    if (type->is(TypeKind::array)) {
      const std::optional<Integer> element = bits_of(type->target);
      if (!element && type->target->is(TypeKind::array)) {
        type = type->target;
        continue;
      }
      if (!element) break;
      const bool recurs = !period.is_zero() && period <= *element;
      text += "[" + (recurs ? "" : floor_div(offset, *element).to_string()) + "]";
      offset = floor_mod(offset, *element);
      type = type->target;
      continue;
    }
    const Member* const member = member_at(*type->tag, offset, bits);
    if (member == nullptr) break;
    if (!member->name.empty()) text += "." + std::string(member->name);
    offset -= static_cast<std::int64_t>(member->bit_offset);
    type = member->width ? nullptr : member->type;
  }
  const bool is_piece = type != nullptr && !bits.is_zero() && bits < bits_of(type).value_or(0);
  if (offset.is_zero() && !is_piece) return text;
  return text + (floor_mod(offset, 8).is_zero() ? "(byte " + (offset / 8).to_string() : "(bit " + offset.to_string()) +
         ")";
}

// An allocated block is an array of its type, unless it has room for just one.
std::string selectors(const Object& object, const Integer& offset, const Integer& bits, const Integer& period) {
  const Type unknown{.kind = TypeKind::integer,
                     .size = std::max<std::uint64_t>(1, static_cast<std::uint64_t>(bits.small()) / 8)};
  const Type* const element = object.type != nullptr ? object.type : &unknown;
  const Type block{.kind = TypeKind::array, .target = element};
  const bool is_one = !object.is_allocated || (element->is(TypeKind::record) && period.is_zero() &&
                                               offset < bits_of(element).value_or(0) && offset >= 0);
  return selectors(is_one ? element : &block, offset, bits, period);
}

class CNotation : public MemoryNotation {
 public:
  CNotation(std::shared_ptr<const void> owner, const Memory& memory, Layout layout, std::vector<std::string> functions)
      : owner_(std::move(owner)),
        objects_(memory.objects),
        pointers_(memory.pointers),
        layout_(std::move(layout)),
        functions_(std::move(functions)) {
    for (const Region& region : layout_.regions) {
      for (const Field& field : region.fields) {
        const bool holds_pointers = !field.is_mixed && field.how().type.is_address && !field.how().is_raw;
        if (field.array.valid()) arrays_.insert(field.array, {&region, &field});
        if (field.array.valid() && holds_pointers) pointers_.insert(field.array);
        for (const auto& [offset, cell] : field.cells) {
          if (holds_pointers) pointers_.insert(cell);
        }
      }
    }
  }

  std::string cell_name(Var array, const Integer& index) const override {
    const auto [region, field] = arrays_.at(array);
    const Object& object = objects_[region->objects[0]];
    if (region->is_single) return part_name(object, field->starts.start() + index * field->starts.step(), field->width);
    const Integer bit = index * 8 / indices_per_byte(*field) + field->starts.start();
    const Integer start = floor_div(bit, layout_.spacing * 8) * layout_.spacing;
    return instance_name(*region, start) + selectors(object, bit - start * 8, field->width, 0);
  }

  std::optional<std::string> pointer_text(Var variable, const Integer& address) const override {
    if (!pointers_.contains(variable)) return std::nullopt;
    if (address.is_zero()) return "NULL";
    for (std::size_t i = 0; i < functions_.size(); ++i) {
      if (address == function_address(i)) return functions_[i];
    }
    const Integer start = floor_div(address, layout_.spacing) * layout_.spacing;
    for (const Region& region : layout_.regions) {
      const bool is_instance =
          !region.is_single && start > region.address && floor_mod(start - region.address, layout_.stride).is_zero();
      if (start != region.address && !is_instance) continue;
      return "&" + instance_name(region, start) + selectors(objects_[region.objects[0]], (address - start) * 8, 0, 0);
    }
    return "(void*)" + address.to_string();
  }

 private:
  // Instances are counted from 1.
  std::string instance_name(const Region& region, const Integer& start) const {
    const std::string& name = objects_[region.objects[0]].name;
    return region.is_single ? name : name + "#" + (floor_div(start - region.address, layout_.stride) + 1).to_string();
  }

  std::shared_ptr<const void> owner_;
  IndexVector<ObjectId, Object> objects_;
  IndexSet<Var> pointers_;
  Layout layout_;
  std::vector<std::string> functions_;
  IndexMap<Var, std::pair<const Region*, const Field*>> arrays_;
};

}  // namespace

std::string part_name(const Object& object, const Integer& offset, const Integer& bits) {
  return object.name + selectors(object, offset, bits, 0);
}

std::string field_name(const Object& object, const Progression& starts, const Integer& bits) {
  return object.name + selectors(object, starts.start(), bits, starts.step());
}

Integer function_address(std::size_t number) {
  return Integer(static_cast<std::int64_t>(number) + 1) * function_spacing;
}

std::shared_ptr<const MemoryNotation> notation_for(std::shared_ptr<const void> owner, const Memory& memory,
                                                   Layout layout, std::vector<std::string> functions) {
  return std::make_shared<CNotation>(std::move(owner), memory, std::move(layout), std::move(functions));
}

}  // namespace ctlfo::core::ctl::c
