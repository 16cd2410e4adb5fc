// What lemmas about one group are made of, and which of the samples each such formula holds in.
#pragma once

#include <deque>

#include "horn/simulation/equations.hpp"
#include "horn/simulation/roles.hpp"

namespace ctlfo::core::horn::simulation {

// One bit for each sample. The bits after the last sample are set.
struct SampleSet {
  std::vector<std::uint64_t> words;
  std::size_t size = 0;
};

// The first of so many samples that is in each of the sets.
std::optional<std::size_t> first_in_all(const std::vector<const SampleSet*>& sets, std::size_t samples);

class Vocabulary {
 public:
  struct Atom {
    Formula formula;
    Vars variables;
    bool is_about_control = false;
  };

  // `samples` must outlive the vocabulary, and may grow. `guard_atoms` are over the parameters.
  Vocabulary(Store& store, const Roles& roles, Vars parameters, const std::vector<Values>& samples,
             const Terms& guard_atoms);

  // The values of control variables, the signs of the others, comparisons of related ones, and the guards' atoms.
  const std::vector<Atom>& atoms() const { return atoms_; }
  // That each control variable is between its least and its greatest sample.
  const Terms& ranges() const { return ranges_; }
  bool is_control(Var variable) const { return control_.contains(variable); }
  // Linear equations that hold in all samples. They may count the control variables that have a certain value.
  const Terms& equations();

  bool holds(Formula formula, const Values& values) { return column(formula).test.holds(values) != formula.negated(); }
  // Valid until further samples are added.
  const SampleSet& where(Formula formula);
  std::size_t sample_count() const { return samples_.size(); }

 private:
  struct Column {
    Expression test;
    SampleSet holds_in;
    SampleSet fails_in;
    std::optional<std::size_t> samples_read;
  };

  Column& column(Formula formula);
  Flags evaluate(Formula formula, const Expression& test, std::size_t first_sample);
  void add_atom(Formula formula);
  void add_control(Var variable, const Values& domain);
  void add_small_gaps(std::size_t first, std::size_t second);
  void add_comparisons(const Roles& roles);

  Store& store_;
  Vars parameters_;
  const std::vector<Values>& samples_;
  std::vector<Values> by_parameter_;  // the samples again, as the values of each parameter
  IndexSet<Var> control_;
  std::vector<Atom> atoms_;
  IndexSet<Formula> is_atom_;
  Terms ranges_;
  IndexMap<Formula, std::size_t> column_numbers_;
  std::deque<Column> columns_;
  MemoryAccount memory_;

  Terms coordinates_;  // the terms that equations are over
  std::optional<Equations> hull_;
  std::size_t samples_in_hull_ = 0;
  Terms equations_;
};

}  // namespace ctlfo::core::horn::simulation
