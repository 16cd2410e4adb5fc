// The guard of the readers that recurse.
#pragma once

#include <cstddef>

namespace ctlfo::core::logic {

// One more level, for as long as it lives. Past the limit it calls `refuse`, which must throw.
class Nesting {
 public:
  template <class Refuse>
  Nesting(std::size_t& depth, std::size_t limit, Refuse refuse) : depth_(depth) {
    if (depth_ >= limit) refuse();
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  std::size_t& depth_;
};

}  // namespace ctlfo::core::logic
