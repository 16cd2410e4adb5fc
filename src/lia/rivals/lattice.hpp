// The basis reduction of Lenstra, Lenstra and Lovász (1982), with lengths in floating point (Schnorr and Euchner,
// 1994).
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

using LatticeVector = std::vector<Integer>;

// Makes the vectors short and nearly orthogonal, where each coordinate counts times its weight. They must be linearly
// independent. It only swaps them and adds whole multiples of one to another, in exact arithmetic. So they generate the
// same lattice afterwards, whatever rounding does to their lengths.
void reduce_basis(std::vector<LatticeVector>& basis, std::span<const long double> weights, Budget& budget);

}  // namespace ctlfo::core::lia
