// Terms as SMT-LIB text that z3 and cvc5 both read: well-sorted, with `mod` for divisibility, and with `let` for shared
// subterms, so that the text is linear in the size of the graph.
#pragma once

#include <functional>
#include <unordered_set>

#include "logic/index_map.hpp"
#include "logic/store.hpp"

namespace ctlfo::core::logic::smtlib {

// A name as a symbol, in bars where it needs them. The name must not contain a bar.
std::string symbol(std::string_view name);
// Whether the word means something to some solver, with or without bars.
bool is_reserved(std::string_view name);
// A variable's name without the characters that no symbol may have.
std::string printable_name(std::string name);
std::string number(const Rational& value, Sort sort);
std::string string_literal(std::string_view text);
std::string as_list(const std::vector<std::string>& items, std::string_view separator = " ");
// Any text as one line of comment.
std::string comment(std::string_view text);

struct FunctionSymbol {
  std::string symbol;
  std::vector<Sort> parameters;
};

// A function that the script has defined to be some term, over that term's variables.
struct Abbreviation {
  std::string symbol;
  Vars parameters;
};

// What a script has declared: the function behind each application, and the names that variables must avoid.
struct Signature {
  IndexVector<PredicateId, FunctionSymbol> functions;
  std::unordered_set<std::string> taken;
  IndexMap<Term, Abbreviation> abbreviations;  // of terms without negation
};

// Writes the terms of one scope. Each variable gets its own name, as near to the user's as the scope allows.
class Writer {
 public:
  Writer(const Store& store, const Signature& signature) : store_(store), signature_(signature) {}

  std::string term(Term term, Sort sort);
  std::string formula(Formula formula) { return term(formula, Sort::boolean); }
  std::string name(Var variable);
  // The name must be printable, and not in use.
  void set_name(Var variable, const std::string& name);
  // "((x Int) (y Bool))"
  std::string declarations(std::span<const Var> variables);

 private:
  struct Piece {
    std::string text;
    std::optional<Term> term;
    Sort sort = Sort::boolean;
  };
  using Pieces = std::vector<Piece>;

  std::string unused_name(std::string base);
  std::vector<Terms> shared_layers(Term root) const;
  void write(std::string& out, Pieces stack);
  std::string call_of(const Abbreviation& abbreviation);
  void expand(Term term, Pieces& out);
  void expand_sum(const Linear& sum, Sort sort, Pieces& out) const;
  void expand_comparison(Formula atom, Pieces& out) const;
  void expand_floor(Term floor, Pieces& out) const;

  const Store& store_;
  const Signature& signature_;
  std::unordered_set<std::string> used_;
  IndexMap<Term, std::string> variables_;
  IndexMap<Term, std::string> shared_;
};

// A term for logs and test failures.
std::string to_text(const Store& store, Term term);

}  // namespace ctlfo::core::logic::smtlib
