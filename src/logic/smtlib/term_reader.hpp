// SMT-LIB's sorts, terms and declarations, with the scopes of their names.
#pragma once

#include <unordered_map>

#include "logic/smtlib/sexpr.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic::smtlib {

// A term with the sort that it was written in. The store knows 2.0 and `(to_real x)` only as integers.
struct SortedTerm {
  Term term;
  Sort sort = Sort::boolean;
};

// A product or a division in the body of a function, which may yet become linear when the function gets its arguments.
// Until then, `result` stands for it.
struct DeferredCall {
  Var result;
  std::string name;
  Terms arguments;
};

// What a name stands for. A constant has no parameters; a declared predicate has its application as its body.
struct Definition {
  Vars parameters;
  Term body;
  Sort sort = Sort::boolean;
  std::size_t expansion = 0;           // the terms that calls made for its body, which a call of it makes again
  std::vector<DeferredCall> deferred;  // each after those in its arguments
};

// The name that a term `(! ... :named NAME ...)` is given.
std::optional<Sexpr> name_of(Sexpr term);

class TermReader {
 public:
  explicit TermReader(Store& store) : store_(store), memory_(store.budget().limits()) {}

  Sort read_sort(Sexpr expression) const { return read_sort(expression, 0); }
  SortedTerm read_term(Sexpr expression);
  // `on_premise` sees each premise of each `=>`, which the formula itself no longer shows.
  using PremiseObserver = std::function<void(Sexpr, Formula)>;
  Formula read_formula(Sexpr expression, const PremiseObserver& on_premise = {});

  // For languages that build on SMT-LIB. The first sees each `(! TERM ...)` with the meaning of its term. The second
  // gives a meaning to a product of variables or a division by one, which is otherwise an error.
  std::function<void(Sexpr, Term)> on_annotation;
  std::function<std::optional<Term>(std::string_view name, std::span<const Term> operands)> on_nonlinear;
  bool allows_arrays = false;
  // A name of such a language's own, which the text may define anew.
  void predefine(std::string_view name, Definition definition);

  // Fails if the name is taken.
  void define(Sexpr name, Definition definition);
  Var declare(Sexpr name, Sort sort);
  // Carry out the command of that name.
  void define_fun(Sexpr command);
  void define_sort(Sexpr command);
  void declare_sort(Sexpr command);
  void declare_function(Sexpr name, const std::vector<Sort>& parameters, Sort result);
  const Definition* find(std::string_view name) const;

  // Names defined after mark() are forgotten by restore().
  std::size_t mark() const { return trail_.size(); }
  void restore(std::size_t mark);
  // The names that there are now may be declared or defined once more.
  void allow_redefinitions();

  // In the order of the text: what has been declared, and the formulas that have been named.
  Vars constants() const;
  std::vector<OperatorId> functions() const;
  std::vector<std::pair<std::string, Formula>> named_formulas() const;

 private:
  struct NameHash {
    using is_transparent = void;
    std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>()(name); }
  };
  struct Name {
    std::optional<Definition> global;
    std::vector<SortedTerm> locals;  // innermost last
    bool may_be_redefined = false;
  };
  // A sort alias: either a fixed sort, or one of its parameters.
  struct SortAlias {
    std::size_t arity = 0;
    std::optional<Sort> sort;
    std::size_t parameter = 0;
    bool may_be_redefined = false;
  };
  struct TrailEntry {
    enum class Kind { sort, constant, function, named_term, other };
    std::string name;
    Kind kind;
    Term term;
  };
  struct Frame {
    Sexpr expression;
    std::size_t step;
    std::size_t first_value;
  };
  template <class Value>
  using Table = std::unordered_map<std::string, Value, NameHash, std::equal_to<>>;

  Sort read_sort(Sexpr expression, std::size_t depth) const;
  void add_sort(Sexpr name, const SortAlias& alias);
  Name& entry(std::string_view name);
  void bind_local(std::string_view name, SortedTerm value);
  void unbind_locals(std::size_t count);
  Vars bind_variables(Sexpr declarations);
  bool is_current(const TrailEntry& entry, TrailEntry::Kind kind) const;
  SortedTerm read_atom(Sexpr atom);
  Term apply_or_defer(std::string_view name, std::span<const Term> arguments);
  SortedTerm instantiate(const Definition& definition, Sexpr use, std::span<const Term> arguments);
  SortedTerm apply_built_in(Sexpr call, std::size_t first_value);
  void push_value(SortedTerm value);
  SortedTerm value(std::size_t position) const { return {values_[position], sorts_of_values_[position]}; }
  SortedTerm last_value() const { return value(values_.size() - 1); }
  void descend(Sexpr expression);
  void finish(SortedTerm value);
  void step(const Frame& frame);
  void step_qualified(const Frame& frame);
  void step_let(const Frame& frame);
  void step_quantifier(const Frame& frame);
  void step_annotation(const Frame& frame);
  bool is_addition(Sexpr call) const;
  void step_call(const Frame& frame);

  Store& store_;
  MemoryAccount memory_;
  Table<Name> names_;
  Table<SortAlias> sorts_;
  std::vector<TrailEntry> trail_;
  std::vector<Name*> local_trail_;
  std::vector<Frame> frames_;
  Terms values_;
  std::vector<Sort> sorts_of_values_;
  std::optional<std::vector<DeferredCall>> deferred_;  // while the body of a function is being read
  PremiseObserver on_premise_;
  std::size_t expanded_ = 0;
};

}  // namespace ctlfo::core::logic::smtlib
