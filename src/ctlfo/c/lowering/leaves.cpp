#include "ctlfo/c/lowering/leaves.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// This shapes the constraints that certificates are for, so it is no option.
constexpr std::size_t most_leaves = 64;
constexpr std::uint64_t widest_raw_leaf = 64;

class LeafCollector {
 public:
  // False if there are too many.
  bool add(const Type* type, std::uint64_t offset, std::optional<std::uint64_t> width, std::size_t depth) {
    const std::uint64_t bits = 8 * size_of(type).value_or(0);
    if (bits == 0 || width == 0) return true;
    if (depth > most_leaves || !pad_to(offset, widest_raw_leaf)) return false;
    if (type->is_scalar()) return push(representation_of(type, width));
    if (type->is(TypeKind::array)) {
      const std::uint64_t element = 8 * size_of(type->target).value();
      for (std::uint64_t start = 0; start < bits; start += element) {
        if (!add(type->target, offset + start, std::nullopt, depth + 1)) return false;
      }
    } else if (type->is(TypeKind::record) && !type->tag->is_union()) {
      for (const Member& member : type->tag->members) {
        if (!add(member.type, offset + member.bit_offset, member.width, depth + 1)) return false;
      }
    }
    return pad_to(offset + bits, std::min(widest_raw_leaf, 8 * alignment_of(type)));
  }

  std::vector<Leaf> leaves;

 private:
  bool push(const Representation& how) {
    leaves.push_back({end_, how});
    end_ += how.bits;
    return leaves.size() <= most_leaves;
  }

  bool pad_to(std::uint64_t offset, std::uint64_t widest) {
    while (end_ < offset) {
      if (!push(raw_bits(std::min(offset - end_, widest)))) return false;
    }
    return true;
  }

  std::uint64_t end_ = 0;
};

}  // namespace

Representation representation_of(const Type* type, std::optional<std::uint64_t> width) {
  assert(type->is_scalar());
  if (!width) return {8 * type->size, type->integer};
  return {
      *width,
      {static_cast<int>(*width), type->integer.is_unsigned || (type->tag != nullptr && type->tag->is_unsigned_in_gcc)}};
}

Representation raw_bits(std::uint64_t count) { return {count, {.is_address = true}, true}; }

std::optional<std::vector<Leaf>> leaves_of(const Type* type) {
  LeafCollector collector;
  if (!size_of(type) || !collector.add(type, 0, std::nullopt, 0)) return std::nullopt;
  return std::move(collector.leaves);
}

}  // namespace ctlfo::core::ctl::c
