// Another order of decisions: by a score that each conflict raises, by more each time (Moskewicz and others, 2001). It
// changes more slowly than the queue, and so keeps a long search on one part of the problem.
#pragma once

#include "lia/sat/literal.hpp"

namespace ctlfo::core::lia {

class ActivityHeap {
 public:
  void clear() {
    entries_.clear();
    heap_.clear();
    increment_ = 1;
  }

  // It is new, or has become unassigned. Propositions must first come in their order.
  void reopen(Proposition proposition) {
    if (proposition.raw() == entries_.size()) entries_.add();
    if (entries_[proposition].place != absent) return;
    heap_.push_back(proposition);
    rise(heap_.size() - 1);
  }

  void bump(const std::vector<Proposition>& propositions) {
    constexpr double decay = 0.95;
    constexpr double too_large = 1e100;
    for (const Proposition proposition : propositions) {
      entries_[proposition].score += increment_;
      if (entries_[proposition].place != absent) rise(entries_[proposition].place);
    }
    increment_ /= decay;
    if (increment_ < too_large) return;
    for (Entry& entry : entries_) entry.score /= too_large;
    increment_ /= too_large;
  }

  // The best that is open. Requires that one is.
  template <class IsOpen>
  Proposition next(IsOpen is_open) {
    while (!is_open(heap_.front())) pop();
    return heap_.front();
  }

 private:
  static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();
  struct Entry {
    double score = 0;
    std::uint32_t place = absent;  // in the heap
  };

  double score_at(std::size_t place) const { return entries_[heap_[place]].score; }
  void put(std::size_t place, Proposition proposition) {
    heap_[place] = proposition;
    entries_[proposition].place = static_cast<std::uint32_t>(place);
  }

  void rise(std::size_t place) {
    const Proposition rising = heap_[place];
    for (; place > 0 && score_at((place - 1) / 2) < entries_[rising].score; place = (place - 1) / 2) {
      put(place, heap_[(place - 1) / 2]);
    }
    put(place, rising);
  }

  void pop() {
    entries_[heap_.front()].place = absent;
    const Proposition sinking = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) return;
    std::size_t place = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
      if (child + 1 < heap_.size() && score_at(child + 1) > score_at(child)) ++child;
      if (score_at(child) <= entries_[sinking].score) break;
      put(std::exchange(place, child), heap_[child]);
    }
    put(place, sinking);
  }

  IndexVector<Proposition, Entry> entries_;
  std::vector<Proposition> heap_;  // has every open proposition, the best first
  double increment_ = 1;
};

}  // namespace ctlfo::core::lia
