// Between terms over finite variables and decision diagrams.
//
// A variable's value is known by its position in the variable's domain, in binary and with the highest bit first. Each
// bit has two adjacent levels: an even one for the value now, and its twin for the value after a move.
#pragma once

#include <unordered_map>

#include "horn/diagrams/diagram.hpp"
#include "horn/system/domain.hpp"

namespace ctlfo::core::horn::diagrams {

enum class Time : Level { now, next };

// A term has too many values, or a variable that was not added.
struct NotFinite {};

// The values of a Boolean are 0 and 1.
inline Domain truth_values() { return Domain({{0, 1}}); }
// The values that the conjuncts which mention only this integer variable allow; nothing unless they are few.
std::optional<Domain> domain_by(Store& store, const Terms& conjuncts, Var variable);

class Encoding {
 public:
  Encoding(Store& store, Diagrams& diagrams) : store_(store), diagrams_(diagrams) {}

  // Its levels come after all earlier ones.
  void add(Var variable, const Domain& domain);
  bool has(Var variable) const { return codes_.contains(variable); }
  std::vector<Level> levels_of(const Vars& variables, Time time) const;
  Diagram set_of_levels(const Vars& variables, Time time) { return diagrams_.levels(levels_of(variables, time)); }
  // That the bits are the position of some value.
  Diagram is_valid(Var variable, Time time);
  const std::vector<Rational>& values_of(Var variable) const { return codes_.at(variable).values; }
  Diagram has_position(Var variable, std::size_t position, Time time);
  // From now on results need only be right where this holds, which can keep them much smaller. Forgets earlier ones.
  void care_only_for(Diagram care);
  // Lets a variable stand for another's next value.
  void add_next(Var next, Var variable) { next_of_.insert(next, variable); }

  // These may throw NotFinite. They are right where the bits are valid.
  Diagram diagram_of(Formula formula);
  // That the variable's next value is that of the term, which is false where the domain lacks it.
  Diagram becomes(Var variable, Term value);

  // The diagram must be over the values now. The formula is right where the variables are in their domains.
  Formula formula_of(const Diagram& diagram);
  // That they are.
  Formula within_domains(const Vars& variables);
  Term constant(Var variable, std::size_t position);
  // The variable that a level is a bit of.
  Var variable_at(Level level) const { return owners_[level / 2]; }

 private:
  struct Code {
    Level first = 0;
    Level bits = 0;
    Domain domain;
    std::vector<Rational> values;
  };
  // Where a number has each of its values, which ascend. The diagrams exclude each other.
  using Cases = std::vector<std::pair<Rational, Diagram>>;

  void translate(Term root);
  Diagram known(Formula formula) const;
  Diagram of_formula(Formula node);
  Cases of_number(Term node);
  Cases of_sum(std::span<const Monomial> monomials, const Rational& constant);
  Diagram of_comparison(Formula atom);
  Cases merged(Cases cases);
  void split(const Code& code, const Diagram& diagram, Level bit, std::size_t first,
             std::vector<std::pair<std::size_t, Diagram>>& stretches);

  Store& store_;
  Diagrams& diagrams_;
  IndexMap<Var, Code> codes_;
  IndexMap<Var, Var> next_of_;
  Vars owners_;  // of each pair of levels
  Diagram care_ = Diagram::truth(true);
  IndexMap<Term, Diagram> formulas_;
  IndexMap<Term, Cases> numbers_;
  std::unordered_map<std::uint32_t, std::pair<Diagram, Formula>> written_;
};

}  // namespace ctlfo::core::horn::diagrams
