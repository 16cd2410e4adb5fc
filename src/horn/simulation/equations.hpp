// The linear equations that all of some points satisfy, such as "items made = items queued + items done".
#pragma once

#include "horn/simulation/expression.hpp"

namespace ctlfo::core::horn::simulation {

// The coordinates are computed modulo a prime, which keeps every number in a word. An equation with small coefficients
// is then, but for bad luck, one over the integers too.
class Equations {
 public:
  explicit Equations(std::size_t dimensions);

  void add_point(const Values& point, Budget& budget);
  // Each has a coefficient for each coordinate and then a constant, and says that their sum is zero. Those whose
  // coefficients are not small are left out.
  std::vector<Values> small_ones() const;

 private:
  // Each row has a coordinate of its own, with coefficient 1, which is 0 in the other rows.
  std::vector<Values> rows_;
};

}  // namespace ctlfo::core::horn::simulation
