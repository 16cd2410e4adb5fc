#include "ctlfo/c/types.hpp"

#include <set>

namespace ctlfo::core::ctl::c {
namespace {

constexpr std::uint64_t largest_object = std::uint64_t{1} << 48;

std::uint64_t rounded_up(std::uint64_t value, std::uint64_t step) { return (value + step - 1) / step * step; }

std::uint64_t member_alignment(const Member& member, std::uint64_t packing) {
  const std::uint64_t alignment = std::max(member.is_packed ? 1 : alignment_of(member.type), member.aligned_to);
  return packing == 0 ? alignment : std::min(alignment, packing);
}

// A bit-field follows the bits before it, unless it would then touch more aligned units than its type has.
std::uint64_t bit_field_offset(const Member& member, std::uint64_t width, std::uint64_t next_bit,
                               std::uint64_t packing) {
  const std::uint64_t unit = 8 * alignment_of(member.type);
  if (member.aligned_to != 0) next_bit = rounded_up(next_bit, 8 * member.aligned_to);
  const bool straddles = next_bit % unit + width > 8 * member.type->size;
  const bool may_straddle = member.is_packed || packing != 0;
  return width == 0 || (straddles && !may_straddle) ? rounded_up(next_bit, unit) : next_bit;
}

}  // namespace

Types::Types(DataModel model) : model_(model), none_(add({})) {
  for (const int bits : {1, 8, 8, 16, 32, word_bits(), 64, 128}) {
    const auto rank = static_cast<Rank>(integers_.size() / 2);
    const std::uint64_t size = (bits + 7) / 8;
    const std::uint64_t alignment = model == DataModel::ilp32 ? std::min<std::uint64_t>(size, 4) : size;
    for (const bool is_unsigned : {false, true}) {
      integers_.push_back(add({.kind = TypeKind::integer,
                               .size = size,
                               .alignment = alignment,
                               .rank = rank,
                               .integer = {bits, is_unsigned || rank == Rank::boolean}}));
    }
  }
}

const Type* Types::integer(Rank rank, bool is_unsigned) const {
  return integers_[2 * static_cast<std::size_t>(rank) + (is_unsigned ? 1 : 0)];
}

const Type* Types::integer_of_width(int bits, bool is_unsigned) const {
  for (const Rank rank : {Rank::character, Rank::short_int, Rank::plain_int, Rank::long_int, Rank::long_long}) {
    if (integer(rank)->integer.bits >= bits) return integer(rank, is_unsigned);
  }
  return integer(Rank::int128, is_unsigned);
}

const Type* Types::floating(std::string_view name) {
  const bool is_narrow = model_ == DataModel::ilp32;
  std::uint64_t size = 16;
  if (is_among(name, {"float", "_Float32"})) size = 4;
  if (is_among(name, {"double", "_Float64", "_Float32x"})) size = 8;
  if (is_among(name, {"long double", "_Float64x"}) && is_narrow) size = 12;
  return add({.kind = TypeKind::floating, .size = size, .alignment = is_narrow && size < 16 ? 4 : size, .name = name});
}

const Type* Types::pointer_to(const Type* target) {
  const std::uint64_t size = word_bits() / 8;
  return add({.kind = TypeKind::pointer,
              .size = size,
              .alignment = size,
              .integer = {word_bits(), true, true},
              .target = target});
}

const Type* Types::array_of(const Type* element, std::optional<std::uint64_t> length) {
  return add({.kind = TypeKind::array, .target = element, .length = length});
}

const Type* Types::qualified(const Type* type, bool is_const, bool is_volatile) {
  if (type->is_const == is_const && type->is_volatile == is_volatile) return type;
  Type* copy = add(*type);
  copy->is_const = is_const;
  copy->is_volatile = is_volatile;
  return copy;
}

Tag* Types::add_tag(std::string_view keyword) {
  Tag& tag = tags_.emplace_back(Tag{keyword});
  tag.type = add(keyword == "enum" ? *plain_int() : Type{TypeKind::record});
  tag.type->tag = &tag;
  return &tag;
}

Type* Types::add(Type type) {
  Type& added = types_.emplace_back(std::move(type));
  if (added.is(TypeKind::integer) && added.tag != nullptr && !added.tag->is_complete) {
    early_copies_[added.tag].push_back(&added);
  }
  return &added;
}

void Types::complete_enumeration(Tag& tag, const Type* underlying) {
  tag.is_complete = true;
  for (Type* type : joined(std::move(early_copies_[&tag]), std::array{tag.type})) {
    type->size = underlying->size;
    type->alignment = underlying->alignment;
    type->rank = underlying->rank;
    type->integer = underlying->integer;
  }
}

const Type* Types::decayed(const Type* type) {
  if (type->is(TypeKind::array)) {
    return pointer_to(qualified(type->target, type->is_const || type->target->is_const, type->target->is_volatile));
  }
  return type->is(TypeKind::function) ? pointer_to(type) : qualified(type, false, false);
}

const Type* Types::promoted(const Type* type) const {
  if (!type->is(TypeKind::integer)) return type;
  return type->rank < Rank::plain_int ? plain_int() : integer(type->rank, type->integer.is_unsigned);
}

const Type* Types::common(const Type* a, const Type* b) const {
  assert(a->is_arithmetic() && b->is_arithmetic());
  if (a->is(TypeKind::floating) || b->is(TypeKind::floating)) {
    return std::pair(a->is(TypeKind::floating), a->size) < std::pair(b->is(TypeKind::floating), b->size) ? b : a;
  }
  const Type* higher = promoted(a);
  const Type* lower = promoted(b);
  if (higher->rank < lower->rank) std::swap(higher, lower);
  // A signed type takes in an unsigned one only if it is really wider.
  const bool loses_values = lower->integer.is_unsigned && lower->integer.bits == higher->integer.bits;
  return integer(higher->rank, higher->integer.is_unsigned || loses_values);
}

std::optional<std::uint64_t> size_of(const Type* type) {
  std::uint64_t elements = 1;
  for (; type->is(TypeKind::array); type = type->target) {
    if (!type->length || __builtin_mul_overflow(elements, *type->length, &elements)) return std::nullopt;
  }
  if (type->is(TypeKind::opaque) || (type->tag != nullptr && !type->tag->is_complete)) return std::nullopt;
  std::uint64_t size = type->is(TypeKind::record) ? type->tag->size : type->size;
  if (__builtin_mul_overflow(size, elements, &size) || size > largest_object) return std::nullopt;
  return size;
}

bool has_variable_size(const Type* type) {
  while (type->is(TypeKind::array) && type->variable_length == nullptr) type = type->target;
  return type->is(TypeKind::array);
}

std::uint64_t alignment_of(const Type* type) {
  while (type->is(TypeKind::array) && type->aligned_to == 0) type = type->target;
  if (type->aligned_to != 0) return type->aligned_to;
  return type->is(TypeKind::record) ? type->tag->alignment : type->alignment;
}

void lay_out(Tag& tag, std::uint64_t packing, std::uint64_t aligned_to) {
  std::uint64_t end_bit = 0;
  tag.alignment = std::max<std::uint64_t>(aligned_to, 1);
  for (Member& member : tag.members) {
    const std::uint64_t alignment = member_alignment(member, packing);
    const std::uint64_t next_bit = tag.is_union() ? 0 : end_bit;
    const bool is_flexible =
        member.type->is(TypeKind::array) && !member.type->length && member.type->variable_length == nullptr;
    // One member of unknown size makes the whole too large to have a size.
    const std::uint64_t size = is_flexible ? 0 : size_of(member.type).value_or(largest_object + 1);
    member.bit_offset =
        member.width ? bit_field_offset(member, *member.width, next_bit, packing) : rounded_up(next_bit, 8 * alignment);
    end_bit = std::min(std::max(end_bit, member.bit_offset + member.width.value_or(8 * size)), 16 * largest_object);
    const bool is_padding = member.width && member.name.empty();
    if (!is_padding) tag.alignment = std::max(tag.alignment, alignment);
  }
  tag.size = rounded_up(end_bit, 8 * tag.alignment) / 8;
  tag.is_complete = true;
}

// The recursion follows members without a name, whose structures are nested in the text.
std::vector<std::size_t> path_to_member(const Tag& tag, std::string_view name) {
  for (std::size_t i = 0; i < tag.members.size(); ++i) {
    const Member& member = tag.members[i];
    if (member.name == name) return {i};
    if (!member.name.empty() || !member.type->is(TypeKind::record)) continue;
    if (const auto inner = path_to_member(*member.type->tag, name); !inner.empty()) {
      return joined(std::vector{i}, inner);
    }
  }
  return {};
}

bool are_compatible(const Type* a, const Type* b) {
  std::set<std::pair<const Type*, const Type*>> seen;
  for (std::vector<std::pair<const Type*, const Type*>> pending{{a, b}}; !pending.empty();) {
    std::tie(a, b) = pending.back();
    pending.pop_back();
    if (a == b || !seen.emplace(a, b).second) continue;
    const bool same_scalar = a->name == b->name && a->rank == b->rank && a->integer == b->integer;
    const bool same_qualifiers = a->is_const == b->is_const && a->is_volatile == b->is_volatile;
    const bool tags_differ = a->tag != nullptr && b->tag != nullptr && a->tag != b->tag;
    const bool lengths_differ = a->length && b->length && a->length != b->length;
    if (a->kind != b->kind || !same_scalar || !same_qualifiers || tags_differ || lengths_differ) return false;
    if (a->target != nullptr) pending.emplace_back(a->target, b->target);
    if (!a->has_prototype || !b->has_prototype) continue;
    if (a->parameters.size() != b->parameters.size() || a->is_variadic != b->is_variadic) return false;
    for (std::size_t i = 0; i < a->parameters.size(); ++i) pending.emplace_back(a->parameters[i], b->parameters[i]);
  }
  return true;
}

}  // namespace ctlfo::core::ctl::c
