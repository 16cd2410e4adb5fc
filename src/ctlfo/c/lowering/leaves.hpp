// The *leaves* of a type: the scalars that it is made of, and raw bits for all else, so that they cover it once.
#pragma once

#include "ctlfo/c/memory/memory.hpp"

namespace ctlfo::core::ctl::c {

struct Leaf {
  std::uint64_t bit_offset = 0;
  Representation how;
};

// Of an integer or a pointer. `width` is that of a bit-field.
Representation representation_of(const Type* type, std::optional<std::uint64_t> width);
Representation raw_bits(std::uint64_t count);

// In the order of their offsets. Nothing if there are too many for one step, or if the type has no size.
std::optional<std::vector<Leaf>> leaves_of(const Type* type);

}  // namespace ctlfo::core::ctl::c
