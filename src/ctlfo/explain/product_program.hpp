// The prover's strategy for `E f`, as a program that a Run can follow: its locations are the states of the product.
#pragma once

#include "ctlfo/property/gen.hpp"

namespace ctlfo::core::ctl {

struct ProductProgram {
  // The product's steps keep the action and the responses of the program's.
  ProductProgram(const Program& original, const PathRules& rules);

  LocationId entry(LocationId original) const { return numbers.at({.location = original}); }

  Program program;
  std::map<ProductState, LocationId> numbers;
  IndexVector<LocationId, LocationId> originals;
  IndexVector<LocationId, const PathRules::Position*> positions;
};

}  // namespace ctlfo::core::ctl
