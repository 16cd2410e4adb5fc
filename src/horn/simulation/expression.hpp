// Terms compiled for evaluation on machine words, which is some fifty times as fast as a Model.
//
// Values only ever guide the engine. All that it concludes is worked out on the terms themselves, so a value that was
// cut off at the size of a word can cost an answer, but cannot make one wrong.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn::simulation {

// An integer, or 0 or 1 for a Boolean.
using Value = std::int64_t;
using Values = std::vector<Value>;
// A truth value with a byte of its own. Sequences of packed ones are several times as slow.
struct Flag {
  Flag(bool value = false) : is_set(value) {}
  operator bool() const { return is_set; }

  bool is_set;
};
using Flags = std::vector<Flag>;

inline constexpr Value largest_value = Value{1} << 33;

// Nothing unless the number is an integer of at most largest_value in size.
std::optional<Value> value_of(const Rational& number);

// The position of the variable's value among those of `inputs`, or their number if it is none of them.
inline std::size_t position_in(const Vars& inputs, Var variable) {
  return static_cast<std::size_t>(std::ranges::find(inputs, variable) - inputs.begin());
}

// The term that is 1 where the formula holds, and 0 elsewhere.
inline Term indicator_of(Store& store, Formula formula) { return store.choice(formula, store.sum(1), store.sum(0)); }

// Whether the terms are over integers and Booleans alone, with numbers of moderate size.
bool can_be_compiled(const Store& store, std::span<const Term> terms);

class Expression {
 public:
  // The term is over `inputs`, whose values each evaluation gets in the same order.
  Expression(const Store& store, Term term, const Vars& inputs);

  Value value(const Values& inputs) const;
  bool holds(const Values& inputs) const { return evaluate(inputs) > 0; }
  // Roughly, by how much the inputs must change for a formula to hold. It is 0 exactly if it does.
  Value distance(const Values& inputs) const { return std::max<Value>(0, -evaluate(inputs)); }

 private:
  // A multiple of an earlier instruction's result.
  struct Operand {
    std::uint32_t instruction = 0;
    Value factor = 1;
  };
  // The result for a formula is positive if it holds and negative if not, and its size is how far the formula is from
  // changing. So negation is the factor -1.
  struct Instruction {  // NOLINT(bugprone-exception-escape): moving a small_vector of words does not throw
    Kind kind = Kind::truth;
    bool is_boolean = false;
    Value constant = 0;  // of a sum or an atom; the divisor of a floor; the position of a variable
    boost::container::small_vector<Operand, 2> operands;
  };

  Value evaluate(const Values& inputs) const;
  Value execute(const Instruction& instruction, const Values& inputs) const;
  Value conjoin(const Instruction& instruction) const;
  Value read(const Operand& operand) const { return operand.factor * results_[operand.instruction]; }

  Budget* budget_;
  std::vector<Instruction> instructions_;
  Operand root_;
  mutable Values results_;
};

}  // namespace ctlfo::core::horn::simulation
