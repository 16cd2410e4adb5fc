// Temporal properties of programs, with quantifiers over data.
#pragma once

#include "ctlfo/solver.hpp"

namespace ctlfo {

// `automatic` goes by the extension of the program's name, and then by its content.
enum class Language { automatic, t2, c, model, smv, vmt, ari };

// The sizes of C's types. With `unbounded` they are those of LP64, but `int` and the longer signed types hold any
// integer.
enum class DataModel { unbounded, ilp32, lp64 };

struct Task {
  Text program;
  std::string property;    // or the name of one of a model's properties
  std::string assumption;  // on the initial states; may be empty
  Language language = Language::automatic;
  bool assertions = false;                       // in place of a property: no assertion of the C program fails
  std::vector<std::string> macros;               // NAME or NAME=VALUE: for C, or a model's constants
  std::vector<std::string> hints;                // "LOCATION: CONDITION"; each is proved before it is used
  DataModel data_model = DataModel::unbounded;   // for C
  std::vector<std::string> include_directories;  // for C; `#include "FILE"` looks beside the program first
  std::vector<std::string> justice;              // "P": only computations count in which P holds infinitely often
  std::vector<std::string> compassion;           // "P, Q": only those in which Q does, or P does not
  // In place of a property: the number of one of the file's own, from 0. With neither, the file must have just one.
  std::optional<std::size_t> specification;
  // In place of a property, for C. `overflow` implies LP64 unless there is a data model.
  bool overflow = false;              // no signed operation leaves the range of its type
  bool memory_safety = false;         // each dereference is inside a live object, and each `free` is of a live block
  std::optional<Text> property_file;  // of the Competition on Software Verification
};

// All of these throw InputError.

// holds, fails or unknown.
CTLFO_API Result verify(Context& context, const Task& task);
// holds, fails or invalid; unknown if a limit is reached.
CTLFO_API Result check(Context& context, const Task& task, const Text& certificate);
// The constraints that are solvable exactly when the property holds. Throws Interrupted.
CTLFO_API std::string generate(Context& context, const Task& task);
// The names of a file's own properties, in order. One without a name is known by its text. Throws Interrupted.
CTLFO_API std::vector<std::string> property_names(Context& context, const Task& task);

struct Inference {
  enum class Strength { exact, sufficient, unknown };

  Strength strength = Strength::unknown;
  std::string condition;
  std::string reason;  // why it is not exact
  Statistics statistics;
};

// The weakest condition on the initial state, or on `parameters` alone, under which the property holds.
CTLFO_API Inference infer(Context& context, const Task& task,
                          const std::optional<std::vector<std::string>>& parameters = {});

// A program built in code. It becomes T2 text, so that its certificates can be checked like any other's.
// Its terms are integer ones, of sums and comparisons; a variable in them that is not the program's is chosen anew by
// each step.
class CTLFO_API ProgramBuilder {
 public:
  using Assignments = std::vector<std::pair<Term, Term>>;  // simultaneous

  explicit ProgramBuilder(Context& context) : context_(context) {}

  Term variable(const std::string& name);
  void add_initial(const std::string& location, const Term& condition);
  void add_step(const std::string& from, const std::string& to, const Term& guard, const Assignments& assignments = {});
  Text to_text() const;

 private:
  void add_block(const std::string& from, const std::string& to, const Term& guard, const Assignments& assignments);

  Context context_;
  std::vector<Term> variables_;
  std::string blocks_;
};

// A property built in code, as the text that Task::property takes.
class CTLFO_API Property {
 public:
  Property(const Term& condition);
  static Property at(const std::string& location);
  static Property terminated() { return Property("terminated"); }
  // Quantifies the name of `variable`.
  static Property forall(const Term& variable, const Property& body);
  static Property exists(const Term& variable, const Property& body) { return !forall(variable, !body); }
  // `name` is AX, EX, AF, EF, AG or EG; with two operands AU, EU, AW or EW. For LTL and CTL* it is A, E, X, F or G;
  // with two operands U, W or R.
  static Property temporal(std::string_view name, const Property& operand);
  static Property temporal(std::string_view name, const Property& left, const Property& right);

  Property operator!() const { return Property("!(" + text_ + ")"); }
  friend Property operator&&(const Property& a, const Property& b) { return a.infix("&&", b); }
  friend Property operator||(const Property& a, const Property& b) { return a.infix("||", b); }
  friend Property implies(const Property& a, const Property& b) { return a.infix("->", b); }
  const std::string& text() const { return text_; }

 private:
  explicit Property(std::string text) : text_(std::move(text)) {}
  Property infix(const std::string& sign, const Property& right) const {
    return Property("(" + text_ + ") " + sign + " (" + right.text_ + ")");
  }

  std::string text_;
};

}  // namespace ctlfo
