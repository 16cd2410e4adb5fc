// Property-directed reachability for Horn rules, linear or not, as in Spacer (Komuravelli, Gurfinkel and Chaki, 2014).
#pragma once

#include "horn/rules/rules.hpp"

namespace ctlfo::core::horn {

class LemmaBoard;

struct PdrOptions {
  // Generalise by Farkas interpolants, rather than by dropping literals alone.
  bool interpolate = true;
  // Generalise across lemmas (Vediramana Krishnan et al., 2020).
  bool global_guidance = true;
  // Shared with other instances that are given the same rules, if any.
  LemmaBoard* board = nullptr;
};

// `known` must be inductive. May run for ever.
Safety solve_by_pdr(Context& context, const Rules& rules, const Interpretation& known, PdrOptions options = {});

}  // namespace ctlfo::core::horn
