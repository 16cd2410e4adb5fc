// Finite sets of integers, as the types of a model's variables give them.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn {

struct Range {
  Integer lowest;
  Integer highest;

  Integer size() const { return std::max(highest - lowest + 1, Integer(0)); }
  friend bool operator==(const Range&, const Range&) = default;
};

class Domain {
 public:
  Domain() = default;
  // The union of the ranges.
  explicit Domain(std::vector<Range> ranges);

  // In ascending order, with a gap between any two.
  const std::vector<Range>& ranges() const { return ranges_; }
  bool empty() const { return ranges_.empty(); }
  Integer size() const;
  // Requires a domain that is not empty.
  Range hull() const { return {ranges_.front().lowest, ranges_.back().highest}; }
  bool contains(const Integer& value) const;
  // That the integer term lies in the domain.
  Formula membership(Store& store, Term term) const;

  friend bool operator==(const Domain&, const Domain&) = default;

 private:
  std::vector<Range> ranges_;
};

// Bounds of integer terms, by interval arithmetic on the domains of their variables.
class TermBounds {
 public:
  // `domains` must outlive this, and may grow meanwhile.
  TermBounds(const Store& store, const IndexMap<Var, Domain>& domains) : store_(store), domains_(domains) {}

  // Nothing if the term is real, or has a variable without a domain outside its conditions.
  std::optional<Range> of(Term term);

 private:
  std::optional<std::pair<Rational, Rational>> of_sum(const Linear& sum) const;
  std::optional<Range> of_node(Term node) const;

  const Store& store_;
  const IndexMap<Var, Domain>& domains_;
  IndexMap<Term, std::optional<Range>> known_;
};

}  // namespace ctlfo::core::horn
