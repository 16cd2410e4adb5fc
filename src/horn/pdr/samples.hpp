// Steps of derivation that the solver has found before. Most questions of PDR have the answer that a cube is not
// blocked, and many are answered by an earlier step, for the price of evaluating a few literals.
#pragma once

#include <deque>
#include <memory>

#include "horn/rules/rules.hpp"
#include "lia/region/cube.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::horn {

using Level = std::size_t;
inline constexpr Level forever = std::numeric_limits<Level>::max();

// Each state is over its predicate's parameters.
struct Sample {
  struct Premise {
    PredicateId predicate;
    Model state;
    Level lowest = 0;        // it lies in this frame and those above, as far as the lemmas were read
    std::size_t unread = 0;  // the first piece of news that was not
  };

  Model conclusion;
  std::vector<Premise> premises;
};

class Samples {
 public:
  Samples(Budget& budget, std::size_t predicates) : budget_(budget), recent_(predicates), news_(predicates) {}

  // Each lemma must be announced, and again when it is raised.
  void announce(PredicateId predicate, const Cube& blocked, Level level) {
    news_[predicate].emplace_back(blocked, level);
  }
  Sample::Premise premise(PredicateId predicate, Model state, Level frame) const {
    return {predicate, std::move(state), frame, news_[predicate].size()};
  }
  void add(PredicateId predicate, Sample sample);
  // The one that was last added or found.
  std::shared_ptr<Sample> latest(PredicateId predicate) const { return recent_[predicate].front(); }

  // Whether the premises still lie in the frame below `level`.
  bool applies(Sample& sample, Level level);
  // Whether a recent sample derives a state of the cube at that level and, if `inductively`, from outside the cube.
  bool find(PredicateId predicate, const Cube& cube, Level level, bool inductively);

 private:
  bool lies_in(Model& state, const Cube& cube);

  Budget& budget_;
  IndexVector<PredicateId, std::deque<std::shared_ptr<Sample>>> recent_;
  IndexVector<PredicateId, std::vector<std::pair<Cube, Level>>> news_;
};

}  // namespace ctlfo::core::horn
