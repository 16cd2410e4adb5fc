// Terms, and the incremental solver for arithmetic over integers and reals, functions and arrays.
#pragma once

#include "ctlfo/context.hpp"

namespace ctlfo {

// The two functions below make further sorts. Those mean something in their own context only.
enum class Sort { boolean, integer, real };

// The index sort must not be Boolean.
CTLFO_API Sort array_sort(Context& context, Sort index, Sort element);
// A sort of which nothing is known. The same name gives the same sort.
CTLFO_API Sort declare_sort(Context& context, const std::string& name);

// A formula, or a term of another sort. It keeps its context alive. An integer may stand where a real is expected.
class CTLFO_API Term {
 public:
  Sort sort() const;
  // In SMT-LIB. The term must have no quantifiers and no predicates.
  std::string to_string() const;
  // Of a constant. as_integer() gives nothing for a number that is not whole or does not fit.
  std::optional<std::int64_t> as_integer() const;
  std::optional<bool> as_boolean() const;
  // Whether both are the same term, after normalisation.
  bool is(const Term& other) const;

 private:
  friend struct Access;
  Term(std::shared_ptr<Context::State> context, std::uint32_t node) : context_(std::move(context)), node_(node) {}

  std::shared_ptr<Context::State> context_;
  std::uint32_t node_;
};

// Each call makes a new variable, whatever its name.
CTLFO_API Term variable(Context& context, const std::string& name, Sort sort = Sort::integer);
CTLFO_API Term truth(Context& context, bool value);
CTLFO_API Term number(Context& context, std::int64_t value);
// Of any size, as in "-12", "1.5" or "3/7".
CTLFO_API Term number(Context& context, const std::string& text);

// The array of that sort which has the element everywhere.
CTLFO_API Term constant_array(Sort sort, const Term& element);

// A function of which nothing is known. The same name and sorts give the same function.
class CTLFO_API Function {
 public:
  Function(Context& context, const std::string& name, const std::vector<Sort>& parameters, Sort result);
  Term operator()(const std::vector<Term>& arguments) const;

 private:
  Term example_;  // an application of it
};

// Any operator of SMT-LIB's arithmetic and arrays, by its name: "div", "ite", "=>", "distinct", "select", "store", ...
CTLFO_API Term apply(std::string_view name, const std::vector<Term>& operands);
CTLFO_API Term apply(std::string_view name, const Term& left, std::int64_t right);
CTLFO_API Term apply(std::string_view name, std::int64_t left, const Term& right);
inline Term apply(std::string_view name, const Term& left, const Term& right) { return apply(name, {left, right}); }
// Quantifiers, their elimination, interpolants and optima are for linear arithmetic, except in a Horn system.
CTLFO_API Term forall(const std::vector<Term>& variables, const Term& body);
CTLFO_API Term exists(const std::vector<Term>& variables, const Term& body);

// A term, or a whole number beside a term.
template <class Left, class Right>
concept Operands = (std::is_same_v<Left, Term> && (std::is_same_v<Right, Term> || std::is_integral_v<Right>)) ||
                   (std::is_integral_v<Left> && std::is_same_v<Right, Term>);

#define CTLFO_OPERATOR(sign, name)                                                          \
  template <class Left, class Right>                                                        \
  Term operator sign(const Left& left, const Right& right) requires Operands<Left, Right> { \
    return ctlfo::apply(name, left, right);                                                 \
  }
CTLFO_OPERATOR(+, "+")
CTLFO_OPERATOR(-, "-")
CTLFO_OPERATOR(*, "*")
CTLFO_OPERATOR(==, "=")
CTLFO_OPERATOR(!=, "distinct")
CTLFO_OPERATOR(<, "<")
CTLFO_OPERATOR(<=, "<=")
CTLFO_OPERATOR(>, ">")
CTLFO_OPERATOR(>=, ">=")
#undef CTLFO_OPERATOR

inline Term operator-(const Term& operand) { return ctlfo::apply("-", {operand}); }
inline Term operator!(const Term& operand) { return ctlfo::apply("not", {operand}); }
inline Term operator&&(const Term& left, const Term& right) { return ctlfo::apply("and", left, right); }
inline Term operator||(const Term& left, const Term& right) { return ctlfo::apply("or", left, right); }
inline Term implies(const Term& premise, const Term& conclusion) { return ctlfo::apply("=>", premise, conclusion); }

// These two throw Interrupted.
CTLFO_API Term eliminate_quantifiers(const Term& formula);
// A formula over the shared variables that `first` implies and `second` contradicts; nothing if both can hold.
CTLFO_API std::optional<Term> interpolate(const Term& first, const Term& second);

struct Optimum {
  Answer answer = Answer::unknown;  // whether the assertions have a solution
  std::optional<Term> bound;        // nothing if the objective is unbounded
  bool attained = false;
};

class CTLFO_API Solver {
 public:
  explicit Solver(Context& context);
  // A copy is the same solver.
  Solver(const Solver&) = default;
  Solver& operator=(const Solver&) = default;

  void add(const Term& formula);
  void push();
  void pop();

  // sat, unsat or unknown.
  Answer check(const std::vector<Term>& assumptions = {});
  // These three ask about the last check, and are errors once the assertions have changed.
  Term value(const Term& term);  // the elements of a declared sort have none: ask whether two are equal
  std::vector<Term> core() const;
  const std::string& reason_unknown() const;

  Optimum maximize(const Term& objective);
  Optimum minimize(const Term& objective);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// An SMT-LIB script's input and output. The functions may be called from a thread of the library's own, one at a time.
struct Script {
  std::string name;
  // The next piece of the input, as soon as there is one; empty at its end.
  std::function<std::string()> read;
  // Each response, without its final newline.
  std::function<void(std::string_view)> respond;
  // Each error's whole message. The error is also answered as the standard says.
  std::function<void(std::string_view)> diagnose;
  // Text, without its final newline, for an output channel that the script has chosen: "stderr" or the name of a file.
  // Without this function, a script cannot choose one.
  std::function<void(std::string_view channel, std::string_view text)> write_to;
  // The limit of each check, until the script sets :timeout.
  std::optional<double> check_timeout_seconds;
};

struct ScriptResult {
  bool had_error = false;
  std::optional<std::string> reason_unknown;  // if some check answered `unknown`
  Statistics statistics;
};

CTLFO_API ScriptResult run_script(Context& context, const Script& script);

}  // namespace ctlfo
