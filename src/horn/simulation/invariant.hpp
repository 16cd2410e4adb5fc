// The candidate invariant of one group: lemmas that hold in all its samples, and a solver that assumes them.
#pragma once

#include "horn/simulation/conjecture.hpp"
#include "horn/simulation/simulator.hpp"
#include "lia/core/solver.hpp"

namespace ctlfo::core::horn::simulation {

class Invariant {
 public:
  // It starts with the ranges of the control variables. `samples` must outlive it, and may grow.
  Invariant(Simulator& simulator, const Roles& roles, const Vars& parameters, const std::vector<Values>& samples,
            const Terms& guard_atoms);

  const Terms& lemmas() const { return lemmas_; }
  bool has(Formula lemma) const { return purposes_.contains(lemma); }
  std::optional<Formula> first_broken(const Values& position);

  // Values within the invariant at which the formula holds. It may mention other variables too.
  std::optional<Model> find(Formula formula);
  // The same for a sample that meets the conjuncts of `reason`, which should imply that there are such values.
  std::optional<Model> find_sample(const Terms& reason, Formula formula);

  // Adds a lemma that excludes the position, unless it looks reachable.
  // `purpose` is the lemma of this group that the position endangers, if any.
  bool exclude(const Values& position, const Terms& reason, Evidence evidence, Formula purpose);
  // Drops the lemmas that new samples refute, and those that were added for their sake.
  void weaken();

 private:
  void add(Formula lemma, Formula purpose);

  Simulator& simulator_;
  Store& store_;
  Vars parameters_;
  const std::vector<Values>& samples_;
  std::size_t samples_read_;
  Vocabulary vocabulary_;
  Terms lemmas_;
  IndexMap<Formula, Formula> purposes_;  // of each lemma
  Solver solver_;
  IndexSet<Formula> impossible_;  // the formulas that find() has found nothing for, since it was last weakened
};

}  // namespace ctlfo::core::horn::simulation
