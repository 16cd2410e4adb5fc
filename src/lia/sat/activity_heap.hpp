// The order of decisions: a binary heap on exponentially decaying conflict activity (VSIDS; Moskewicz et al., 2001).
#pragma once

#include "lia/sat/literal.hpp"

namespace ctlfo::core::lia {

class ActivityHeap {
 public:
  void clear() {
    heap_.clear();
    entries_.clear();
    increment_ = 1;
  }
  void add() { insert(entries_.add()); }
  bool empty() const { return heap_.empty(); }

  void insert(Proposition proposition) {
    if (entries_[proposition].position != absent) return;
    heap_.push_back(proposition);
    sift_up(heap_.size() - 1, proposition);
  }

  Proposition pop() {
    const Proposition top = heap_.front();
    const Proposition last = heap_.back();
    heap_.pop_back();
    entries_[top].position = absent;
    if (!heap_.empty()) sift_down(last);
    return top;
  }

  void bump(Proposition proposition) {
    constexpr double ceiling = 1e100;
    Entry& entry = entries_[proposition];
    entry.activity += increment_;
    if (entry.activity > ceiling) {
      for (Entry& each : entries_) each.activity /= ceiling;
      increment_ /= ceiling;
    }
    if (entry.position != absent) sift_up(entry.position, proposition);
  }
  void decay() { increment_ /= 0.95; }

 private:
  static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();
  struct Entry {
    double activity = 0;
    std::uint32_t position = absent;
  };

  bool before(Proposition a, Proposition b) const {
    return entries_[a].activity > entries_[b].activity || (entries_[a].activity == entries_[b].activity && a < b);
  }
  void place(std::size_t position, Proposition proposition) {
    heap_[position] = proposition;
    entries_[proposition].position = static_cast<std::uint32_t>(position);
  }
  void sift_up(std::size_t position, Proposition moved) {
    for (; position > 0 && before(moved, heap_[(position - 1) / 2]); position = (position - 1) / 2) {
      place(position, heap_[(position - 1) / 2]);
    }
    place(position, moved);
  }
  void sift_down(Proposition moved) {
    std::size_t position = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * position + 1) {
      if (child + 1 < heap_.size() && before(heap_[child + 1], heap_[child])) ++child;
      if (!before(heap_[child], moved)) break;
      place(position, heap_[child]);
      position = child;
    }
    place(position, moved);
  }

  std::vector<Proposition> heap_;
  IndexVector<Proposition, Entry> entries_;
  double increment_ = 1;
};

}  // namespace ctlfo::core::lia
