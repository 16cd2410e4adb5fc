// SMT-LIB's sorts, terms and declarations, with the scopes of their names.
#pragma once

#include <unordered_map>

#include "logic/smtlib/sexpr.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic::smtlib {

// What a name stands for. A constant has no parameters; a declared predicate has its application as its body.
struct Definition {
  Vars parameters;
  Term body;
  Sort sort = Sort::boolean;
  std::size_t expansion = 0;  // the terms that calls made for its body, which a call of it makes again
};

class TermReader {
 public:
  explicit TermReader(Store& store) : store_(store), memory_(store.budget().limits()) {}

  Sort read_sort(Sexpr expression) const;
  Term read_term(Sexpr expression);
  Formula read_formula(Sexpr expression);

  // Fails if the name is taken.
  void define(Sexpr name, Definition definition);
  Var declare(Sexpr name, Sort sort);
  // Carry out the command of that name.
  Definition define_fun(Sexpr command);
  void define_sort(Sexpr command);
  const Definition* find(std::string_view name) const;

  // Names defined after mark() are forgotten by restore().
  std::size_t mark() const { return trail_.size(); }
  void restore(std::size_t mark);

 private:
  struct NameHash {
    using is_transparent = void;
    std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>()(name); }
  };
  struct Name {
    std::optional<Definition> global;
    Terms locals;  // innermost last
  };
  // A sort alias: either a fixed sort, or one of its parameters.
  struct SortAlias {
    std::size_t arity = 0;
    std::optional<Sort> sort;
    std::size_t parameter = 0;
  };
  struct Frame {
    Sexpr expression;
    std::size_t step;
    std::size_t first_value;
  };
  template <class Value>
  using Table = std::unordered_map<std::string, Value, NameHash, std::equal_to<>>;

  Name& entry(std::string_view name);
  void bind_local(std::string_view name, Term value);
  void unbind_locals(std::size_t count);
  Vars bind_variables(Sexpr declarations);
  Term read_atom(Sexpr atom) const;
  Term instantiate(const Definition& definition, Sexpr call, std::span<const Term> arguments);
  void descend(Sexpr expression);
  void finish(Term value);
  void step_let(const Frame& frame);
  void step_quantifier(const Frame& frame);
  void step_annotation(const Frame& frame);
  bool is_addition(Sexpr call) const;
  void step_call(const Frame& frame);

  Store& store_;
  MemoryAccount memory_;
  Table<Name> names_;
  Table<SortAlias> sorts_;
  std::vector<std::pair<std::string, bool>> trail_;  // each defined name, and whether it names a sort
  std::vector<Name*> local_trail_;
  std::vector<Frame> frames_;
  Terms values_;
  std::size_t expanded_ = 0;
};

}  // namespace ctlfo::core::logic::smtlib
