// The general simplex of Dutertre and de Moura (2006): bounds come and go, rows stay.
//
// The values always satisfy the rows, and those of non-basic columns satisfy their bounds. Backtracking only loosens
// bounds, so it keeps both facts without touching a value.
//
// A basic sum without bounds constrains nothing, and in a hard search most sums are such. Their rows sleep until the
// next bound, and their values are not kept up.
#pragma once

#include <random>

#include "lia/sat/literal.hpp"
#include "lia/simplex/delta.hpp"
#include "lia/simplex/tableau.hpp"

namespace ctlfo::core::lia {

enum class Side : std::uint8_t { lower, upper };
constexpr Side opposite(Side side) { return side == Side::lower ? Side::upper : Side::lower; }
// The side toward which a column moves in order to move a row with this coefficient toward `side`.
inline Side side_for(const Integer& coefficient, Side side) { return coefficient.sign() > 0 ? side : opposite(side); }

class Simplex {
 public:
  struct Bound {
    Delta value;
    Literal reason;
  };
  // Bounds whose sum, with these positive weights, is a contradiction.
  struct Conflict {
    Literals reasons;
    std::vector<Integer> weights;
  };

  explicit Simplex(Context& context) : context_(context), tableau_(context) {}

  void clear();
  Column add_column();
  // A new column that equals the sum.
  Column add_sum(std::span<const Summand> summands);

  // These two return false, and set conflict(), when the bounds have no solution.
  bool tighten(Column column, Side side, const Delta& value, Literal reason);
  bool check();
  const Conflict& conflict() const { return conflict_; }

  // Bounds set after mark() are taken back by restore().
  std::size_t mark() const { return bounds_.size(); }
  void restore(std::size_t mark);
  std::pair<Column, Side> bound_at(std::size_t mark) const { return {bounds_[mark].column, bounds_[mark].side}; }

  // Moves a solution so that the column is furthest toward `side`. False when it is unbounded there.
  bool optimise(Column column, Side side);
  // Moves a non-basic column, and the basic ones with it.
  void move(Column column, const Delta& value);
  // Replaces all values, by ones that satisfy all rows and bounds.
  void set_values(const IndexVector<Column, Delta>& values);
  // A value of δ that is small enough for every bound.
  Rational choose_delta() const;

  const Tableau& tableau() const { return tableau_; }
  IndexRange<Column> columns() const { return values_.ids(); }
  const IndexVector<Column, Delta>& values() const { return values_; }
  // Requires a variable, or a sum that has a bound or was just optimised. any_value() takes the others too.
  const Delta& value(Column column) const { return values_[column]; }
  Delta any_value(Column column) const;
  // Null when there is none.
  const Bound* bound(Column column, Side side) const {
    const BoundId id = limits_[column][static_cast<std::size_t>(side)];
    return id.valid() ? &bounds_[id.raw()].bound : nullptr;
  }
  bool is_bounded(Column column, Side side) const { return limits_[column][static_cast<std::size_t>(side)].valid(); }
  bool is_fixed(Column column) const;
  bool exceeds(Column column, Side side, const Delta& value) const {
    const Bound* limit = bound(column, side);
    return limit != nullptr && (side == Side::upper ? value > limit->value : value < limit->value);
  }
  bool is_at(Column column, Side side) const {
    return is_bounded(column, side) && bound(column, side)->value == values_[column];
  }

 private:
  using BoundId = Index<struct BoundTag>;
  struct BoundRecord {
    Bound bound;
    Column column;
    Side side;
    BoundId previous;
  };
  struct Step {
    Column blocker;  // invalid when nothing blocks
    Side side = Side::lower;
    Delta length;
  };
  struct Slope {
    Column column;
    Side direction;  // in which the error falls
    Rational steepness;
  };

  bool is_solution() const;
  Delta sum_of(std::span<const Summand> summands) const;
  void wake(Column column);
  void shed_idle_rows(Column entering);
  void suspect(Column column);
  std::optional<std::size_t> choose_entering(Row row, Side direction, bool blands_rule) const;
  void pivot_to(Row row, std::size_t place, const Delta& value);
  void explain(Row row, Side violated);
  Step longest_step(Column column, Side direction) const;
  void take(const Step& step, Column moved);

  // descent.cpp
  std::optional<Side> violated_side(Column column) const;
  Rational slope_of(Column column) const;
  std::optional<Slope> steepest_slope(std::span<const Column> violated, bool at_random);
  Step lowest_point(const Slope& slope) const;
  void explain_sum(std::span<const Column> violated);
  // False on a conflict. It may leave some columns outside their bounds.
  bool descend();

  Context& context_;
  Tableau tableau_;
  IndexVector<Column, Delta> values_;
  IndexVector<Column, std::array<BoundId, 2>> limits_;
  std::vector<BoundRecord> bounds_;
  std::vector<Column> suspects_;  // a heap, least first, that holds every column outside its bounds
  IndexVector<Column, std::uint8_t> is_suspect_;
  IndexVector<Column, std::uint8_t> is_idle_;  // a pivot changed its row since it last got a bound, while it had none
  Conflict conflict_;
  std::minstd_rand random_;
};

}  // namespace ctlfo::core::lia
