// A wrap-around that is spelt out in cases hides its modulus. Once that shows, one argument by divisibility covers all
// the cases.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

// Rewrites `ite(c, t, t - 256)` as `t - 256 ite(c, 0, 1)`.
Formula factor_wrap_arounds(Store& store, Formula formula);

// From `c -> v = t` and `!c -> v = t - 256` it adds `v = t + 256 k`, for a fresh integer k. The solutions stay the same
// in the formula's own variables.
Formula with_wrap_arounds_stated(Store& store, Formula formula);

}  // namespace ctlfo::core::lia
