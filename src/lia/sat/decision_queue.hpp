// The order of decisions: the propositions of each conflict move to the front (Ryan, 2004; Biere and Fröhlich, 2015).
// Every step takes constant time, which matters when a check has hundreds of decisions to each conflict.
#pragma once

#include "lia/sat/literal.hpp"

namespace ctlfo::core::lia {

class DecisionQueue {
 public:
  void clear() {
    links_.clear();
    front_ = back_ = cursor_ = {};
    newest_ = oldest_ = 0;
  }

  // A new proposition waits behind all others.
  void add() {
    const Proposition proposition = links_.add({back_, {}, --oldest_});
    (back_.valid() ? links_[back_].behind : front_) = proposition;
    back_ = proposition;
    reopen(proposition);
  }

  // Requires that they are assigned. They keep their order among themselves.
  void bump(std::vector<Proposition>& propositions) {
    std::sort(propositions.begin(), propositions.end(),
              [&](Proposition a, Proposition b) { return links_[a].stamp < links_[b].stamp; });
    for (const Proposition proposition : propositions) {
      Link& link = links_[proposition];
      if (proposition == front_) continue;
      if (proposition == cursor_) cursor_ = link.ahead;
      links_[link.ahead].behind = link.behind;
      (link.behind.valid() ? links_[link.behind].ahead : back_) = link.ahead;
      links_[front_].ahead = proposition;
      link = {{}, std::exchange(front_, proposition), ++newest_};
    }
  }

  // It has become unassigned.
  void reopen(Proposition proposition) {
    if (!cursor_.valid() || links_[proposition].stamp > links_[cursor_].stamp) cursor_ = proposition;
  }

  // The first that is open. Requires that one is.
  template <class IsOpen>
  Proposition next(IsOpen is_open) {
    while (!is_open(cursor_)) cursor_ = links_[cursor_].behind;
    return cursor_;
  }

 private:
  struct Link {
    Proposition ahead;
    Proposition behind;
    std::int64_t stamp = 0;  // falls from front to back
  };

  IndexVector<Proposition, Link> links_;
  Proposition front_;
  Proposition back_;
  Proposition cursor_;  // all that are ahead of it are assigned
  std::int64_t newest_ = 0;
  std::int64_t oldest_ = 0;
};

}  // namespace ctlfo::core::lia
