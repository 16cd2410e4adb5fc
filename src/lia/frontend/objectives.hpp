// The objectives of a script, as z3 has them: `minimize`, `maximize` and groups of `assert-soft`. They are optimised
// one after the other, each within the optima of those before it.
#pragma once

#include "lia/frontend/quantified_solver.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::lia {

class Objectives {
 public:
  explicit Objectives(Context& context) : context_(context) {}

  void add(smtlib::Sexpr command, smtlib::TermReader& terms);
  std::size_t mark() const { return parts_.size(); }
  void restore(std::size_t mark) { parts_.resize(mark); }
  bool empty() const { return parts_.empty(); }

  // The solver has just found these assumptions satisfiable. Afterwards its model attains every optimum that can be
  // attained. One that is unbounded or strict does not restrict the later objectives.
  void optimise(QuantifiedSolver& solver, Terms assumptions);
  // The response to `get-objectives`, after that.
  const std::string& report() const { return report_; }

 private:
  // A soft assertion is its weight where it is false, to be minimised in the sum of its group.
  struct Part {
    std::string name;
    Term term;
    bool is_maximised = false;
    bool is_soft = false;
  };

  std::vector<Part> grouped();

  Context& context_;
  std::vector<Part> parts_;
  std::string report_;
};

}  // namespace ctlfo::core::lia
