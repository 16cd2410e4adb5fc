// The names of an SMV model after its modules have been instantiated. Each is known by its whole path, such as
// `cells[2].bit.carry`.
#pragma once

#include "ctlfo/smv/syntax_tree.hpp"
#include "ctlfo/smv/value.hpp"

namespace ctlfo::core::ctl::smv {

using InstanceId = Index<struct InstanceTag>;
using ProcessId = Index<struct ProcessTag>;
using SymbolId = Index<struct SymbolTag>;

struct Instance {
  std::string path;                    // empty for `main`
  std::vector<const Module*> modules;  // its own, and those that ISA includes
  ProcessId process;                   // whose steps make its assignments
};

// An expression, with the instance whose names it uses.
struct Located {
  ExpressionId expression;
  InstanceId instance;
};

// A value, and the states in which the expression has none, which is an error wherever it is used.
struct Meaning {
  Value value;
  Formula is_faulty = never;
};

struct Symbol {
  enum class Kind : std::uint8_t { variable, array, instance, definition, parameter };

  Kind kind = Kind::variable;
  std::string path;
  std::size_t offset = 0;
  VariableSyntax::Role role = VariableSyntax::Role::state;
  // Of a variable: itself as a value, and the values of its type if that is a range or an enumeration.
  Value own;
  std::optional<Domain> domain;
  Range indices;  // of an array
  // Of a definition or a parameter; of a variable that is assigned in every state, as in `x := y + 1`.
  std::optional<Located> source;
  // Once `source` has been evaluated. While it is, a second visit is a cycle.
  std::optional<Meaning> meaning;
  bool is_being_evaluated = false;
};

struct Symbols {
  const Symbol* find(std::string_view path) const {
    const auto found = by_path.find(path);
    return found == by_path.end() ? nullptr : &all[found->second];
  }

  IndexVector<InstanceId, Instance> instances;
  IndexVector<SymbolId, Symbol> all;  // in the order of declaration
  std::map<std::string, SymbolId, std::less<>> by_path;
  std::map<std::string, Integer, std::less<>> constants;  // the symbolic ones, with their codes
  SymbolCodes codes;
  IndexMap<Var, Var> next;  // of the variables that can change
  IndexSet<Var> is_next;
  IndexSet<Var> inputs;           // with the variables that say which process is running
  IndexMap<Var, Domain> domains;  // of variables and of their next values
  // The variable `running` of each process. A model without processes has one entry, which is invalid.
  IndexVector<ProcessId, Var> running;
};

inline std::string path_in(std::string_view owner, std::string_view name) {
  return std::string(owner) + (owner.empty() ? "" : ".") + std::string(name);
}
inline std::string path_of_element(const std::string& array, const Integer& index) {
  return array + "[" + index.to_string() + "]";
}

}  // namespace ctlfo::core::ctl::smv
