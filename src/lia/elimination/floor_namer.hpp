// Floors as variables, for the procedures that know linear constraints only.
#pragma once

#include "lia/layer.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {

// Replaces floors by fresh variables, which it appends to `names`, and their defining bounds to `definitions`.
// With a limit, floors of fractions with a larger denominator stay.
class FloorNamer {
 public:
  explicit FloorNamer(Store& store, std::optional<Integer> limit = {}) : store_(store), limit_(std::move(limit)) {}
  Term operator()(Term term);

  Vars names;
  Terms definitions;

 private:
  Store& store_;
  std::optional<Integer> limit_;
  IndexMap<Term, Term> cache_;
};

}  // namespace ctlfo::core::lia
