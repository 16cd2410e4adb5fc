// The one interface through which a theory meets the core (Nieuwenhuis, Oliveras and Tinelli, 2006).
//
// The core turns the Boolean structure of a formula into clauses. Each *atom*, such as `x <= 3`, it hands to the theory
// that owns it, which gives it a literal. The search then tells every theory which literals have become true, and the
// theories answer with conflicts and with further literals that follow.
#pragma once

#include "lia/sat/literal.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// A theory's own number for the reasons of a literal that it implied.
using Justification = Index<struct JustificationTag>;
// A theory's place among those of its core.
using TheoryId = Index<struct TheoryTag>;

class Theory {
 public:
  enum class Completion { consistent, conflict, extended };

  Theory() = default;
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;
  virtual ~Theory() = default;

  // Before the search.

  virtual bool owns(Formula atom) const = 0;
  // An equivalent formula that is nearer to what literal_for() takes; the atom itself once it is that.
  virtual Formula rewrite(Formula atom) = 0;
  virtual Literal literal_for(Formula atom) = 0;
  // A clause has this literal, so it must imply its meaning: an atom, or the negation of one.
  virtual void rely_on(Formula /*meaning*/, Literal /*literal*/) {}
  // Forgets all atoms. There are no open levels afterwards.
  virtual void clear() = 0;

  // During the search.

  virtual void start_search() = 0;
  // Takes in newly assigned literals, its own among them, and may imply more. False on a conflict.
  virtual bool propagate(std::span<const Literal> assigned) = 0;
  // Checks a full assignment. `extended` means that there is a new proposition to decide or to propagate.
  virtual Completion complete() = 0;
  // True literals that contradict the theory.
  virtual std::span<const Literal> conflict() const = 0;
  // The true literals from which the theory implied one.
  virtual std::span<const Literal> antecedents(Justification justification) const = 0;
  // The value of one of its atoms that costs no work to assume; `open` for any other proposition.
  virtual Truth cheap_value(Proposition proposition) const = 0;
  virtual void open_level() = 0;
  // Keeps that many levels.
  virtual void backtrack(std::size_t level) = 0;

  // After a search that succeeded: gives the theory's variables their values.
  virtual void add_values(Model& model) const = 0;
};

}  // namespace ctlfo::core::lia
