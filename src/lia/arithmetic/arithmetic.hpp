// Linear arithmetic as a theory of the core (Dutertre and de Moura, 2006). Each atom is an upper bound on a column, and
// its negation a lower bound. Binary clauses chain the atoms of one column; rows imply bounds across columns. The
// simplex decides the bounds over the rationals as they arrive, and the integer ladder takes over once every atom has a
// value.
#pragma once

#include "lia/arithmetic/term_columns.hpp"
#include "lia/integer/ladder.hpp"

namespace ctlfo::core::lia {

class Arithmetic final : public Theory {
 public:
  // Assumed literals with positive weights, whose sum is all that one conflict or implication needed of them.
  using Combination = std::vector<std::pair<Literal, Integer>>;

  Arithmetic(Core& core, TheoryId id)
      : context_(core.context()),
        sat_(core.sat()),
        id_(id),
        columns_(context_),
        terms_(core, columns_),
        ladder_(context_, columns_) {}

  Simplex& simplex() { return columns_.simplex; }
  const Simplex& simplex() const { return columns_.simplex; }
  // The column of a form whose variables all have one.
  Column column_of(Term form);

  // Makes each search keep the combinations of assumptions that it used.
  void record_combinations(bool enabled) { recording_ = enabled; }
  const std::vector<Combination>& combinations() const { return combinations_; }

  bool owns(Formula atom) const override { return is_arithmetic_atom(context_.store.kind(atom)); }
  Formula rewrite(Formula atom) override;
  Literal literal_for(Formula atom) override;
  void clear() override;
  void start_search() override;
  void add_values(Model& model) const override { terms_.add_values(model); }
  bool propagate(std::span<const Literal> assigned) override;
  Completion complete() override;
  std::span<const Literal> conflict() const override { return conflict_; }
  std::span<const Literal> antecedents(Justification justification) const override;
  Truth cheap_value(Proposition proposition) const override;
  void open_level() override { levels_.push_back({simplex().mark(), justifications_.size(), assigned_atoms_.size()}); }
  void backtrack(std::size_t level) override;

 private:
  struct Atom {
    Column column;
    Delta upper;  // the bound when the atom is true
    Delta lower;  // and when it is false
  };
  using AtomId = Index<struct AtomTag>;
  struct Level {
    std::size_t bounds;
    std::size_t justifications;
    std::size_t assigned_atoms;
  };

  void track_new_columns();
  // The literal for `column <= bound`. The bound of an integer column must be whole.
  Literal at_most(Column column, const Delta& bound);
  const Atom& atom(Proposition proposition) const { return atoms_[atom_ids_[proposition]]; }
  bool is_atom(Proposition proposition) const {
    return proposition.raw() < atom_ids_.size() && atom_ids_[proposition].valid();
  }
  std::vector<Proposition>::const_iterator first_atom_above(Column column, const Delta& bound) const;
  bool take_simplex_conflict();
  void record(std::span<const Literal> reasons, std::span<const Integer> weights);
  Justification justify(std::span<const Literal> reasons);
  Completion add_cut(const Cut& cut);

  // bound_propagation.cpp
  void propagate_bounds(std::size_t first_bound);
  void propagate_row(Row row, Side side);
  void imply_bound(Row row, Side side, Column column, Side bounded, const Delta& bound);

  Context& context_;
  Cdcl& sat_;
  TheoryId id_;
  Columns columns_;
  TermColumns terms_;
  IntegerLadder ladder_;
  IndexVector<AtomId, Atom> atoms_;
  IndexVector<Proposition, AtomId> atom_ids_;
  ListPool<Column, Proposition> column_atoms_;     // by ascending bound
  IndexVector<Column, std::uint32_t> open_atoms_;  // how many of them the theory has not seen assigned
  std::vector<Column> assigned_atoms_;
  std::vector<Level> levels_;
  Literals conflict_;
  Literals antecedents_;
  std::vector<std::size_t> justifications_;  // where each ends in antecedents_
  std::vector<std::uint64_t> row_stamps_;
  std::uint64_t stamp_ = 0;
  Simplex::Conflict implication_;
  bool recording_ = false;
  std::vector<Combination> combinations_;
};

}  // namespace ctlfo::core::lia
