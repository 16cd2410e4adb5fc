// The names under which a certificate defines each part of an answer. docs/certificates.md lists them.
#pragma once

#include <unordered_set>

#include "horn/game/chains.hpp"
#include "horn/system/system.hpp"

namespace ctlfo::core::horn {

// One function of a certificate.
struct Entry {
  std::string name;
  Vars parameters;
  // What the certificate calls each parameter. Empty if it knows them by their positions alone.
  std::vector<std::string> parameter_names;
};

// The names of today's format. They come from the input: its predicates, locations, assertions and variables.
class Naming {
 public:
  Naming(const Store& store, const System& system);
  Naming(const Naming&) = delete;
  Naming& operator=(const Naming&) = delete;
  virtual ~Naming() = default;

  virtual Entry predicate(PredicateId id) const;
  virtual Entry rank(PredicateId id, const Location& location, std::size_t component) const;
  virtual Entry witness(ClauseId id, std::size_t existential) const;
  // For each universal variable of the clause that a step of a derivation uses.
  virtual std::vector<std::string> values(std::size_t step, ClauseId id) const;

  const std::string& label(ClauseId id) const { return labels_[id]; }
  std::string order(PredicateId id) const;
  std::string shared_term(std::size_t number) const;
  // What a node of the game holds: for each component of the state, and the flag.
  Entry held(const Holding& holding, std::size_t component) const;
  Entry held_flag(const Holding& holding) const;

 protected:
  const System& system() const { return system_; }
  // It occurs in no predicate's name.
  const std::string& separator() const { return separator_; }

 private:
  std::vector<std::string> names_of(std::span<const Var> variables) const;
  std::string holder(const Holding& holding) const;

  const Store& store_;
  const System& system_;
  std::string separator_;
  std::unordered_set<std::string> predicate_names_;
  IndexVector<ClauseId, std::string> labels_;
};

}  // namespace ctlfo::core::horn
