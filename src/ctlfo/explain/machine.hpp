// The values of variables, with arrays that are changed in place, so that a step of a long run costs little.
#pragma once

#include "ctlfo/program/program.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::ctl {

// A variable that was never set is 0, or an array of zeros.
class Machine {
 public:
  explicit Machine(Store& store) : store_(store) {}

  // Of a term that is no array.
  Rational value(Term term);
  bool holds(Formula formula) { return !value(formula).is_zero(); }
  void set(Var variable, Rational value) { numbers_[variable] = std::move(value); }
  // All values are computed before any is set.
  void assign(const std::vector<Update>& updates);
  // The numbers of the variables that are no arrays, to be set again later.
  std::vector<std::pair<Var, Rational>> saved(const Vars& variables) const;

 private:
  struct Cells {
    Rational usual;
    std::map<Rational, Rational> written;
  };
  // A term that reads only variables, and those reads, inner ones first.
  struct Prepared {
    Term term;
    Vars variables;
    Terms reads;
  };
  // The array that a term stands for: one of the variables, or a constant one, and writes to that.
  struct Rewritten {
    Var original;
    Cells changes;
  };

  const Prepared& prepared(Term term);
  Rewritten rewritten(Term array);

  Store& store_;
  IndexMap<Var, Rational> numbers_;
  std::map<Var, Cells> arrays_;
  std::map<Term, Prepared> prepared_;
};

}  // namespace ctlfo::core::ctl
