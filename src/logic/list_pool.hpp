// A list for each index. Clearing the pool keeps the lists' memory, so a solver that is reset allocates nothing.
#pragma once

#include <vector>

namespace ctlfo::core::logic {

template <class Id, class Element>
class ListPool {
 public:
  void add() {
    if (used_ == lists_.size()) lists_.emplace_back();
    lists_[used_++].clear();
  }
  void clear() { used_ = 0; }
  std::size_t size() const { return used_; }
  std::vector<Element>& operator[](Id id) { return lists_[id.raw()]; }
  const std::vector<Element>& operator[](Id id) const { return lists_[id.raw()]; }

 private:
  std::vector<std::vector<Element>> lists_;
  std::size_t used_ = 0;
};

}  // namespace ctlfo::core::logic
