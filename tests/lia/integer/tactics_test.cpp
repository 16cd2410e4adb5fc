#include "lia/integer/tactics.hpp"

#include <gtest/gtest.h>

#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using namespace core::lia;

// Bounds on sums of two integers.
class Plane {
 public:
  // low <= a x + b y <= high
  void require_between(int low, int a, int b, int high) {
    const auto is_used = [](const Summand& summand) { return !summand.coefficient.is_zero(); };
    const Column sum = columns.add_sum(filtered(std::vector<Summand>{{x, a}, {y, b}}, is_used));
    columns.simplex.tighten(sum, Side::lower, {low, 0}, Literal(Proposition(2 * bounds_.size() + 1)));
    columns.simplex.tighten(sum, Side::upper, {high, 0}, Literal(Proposition(2 * bounds_.size() + 2)));
    bounds_.push_back({low, a, b, high});
  }

  bool contains(const Rational& at_x, const Rational& at_y) const {
    return all_of(bounds_, [&](const std::array<int, 4>& bound) {
      const Rational sum = at_x * bound[1] + at_y * bound[2];
      return sum >= bound[0] && sum <= bound[3];
    });
  }

  Rational value(Column column) const { return columns.simplex.value(column).standard; }
  bool is_at_integer_point() const {
    return value(x).is_integer() && value(y).is_integer() && contains(value(x), value(y));
  }

  // The row of a variable whose value is not whole.
  std::optional<Row> fractional_row() const {
    for (const Column column : {x, y}) {
      if (!value(column).is_integer()) return columns.simplex.tableau().row_of(column);
    }
    return std::nullopt;
  }

  Workbench bench;
  Columns columns{bench.context};
  Column x = columns.add_variable(true);
  Column y = columns.add_variable(true);

 private:
  std::vector<std::array<int, 4>> bounds_;
};

TEST(GcdTest, RefutesARowByDivisibilityAndNoOther) {
  for (const auto& [a, b, is_refuted] : {std::tuple{4, 6, true}, {4, 7, false}}) {
    Plane plane;
    plane.require_between(5, a, b, 5);
    ASSERT_TRUE(plane.columns.simplex.check());
    const std::optional<Literals> reasons = gcd_test(plane.columns, plane.fractional_row().value());
    EXPECT_EQ(reasons.has_value(), is_refuted);
    EXPECT_EQ(reasons.value_or(Literals()).size(), is_refuted ? 2U : 0U);
  }
}

TEST(Patching, MakesARowWholeByMovingAnotherColumn) {
  Plane plane;
  plane.require_between(1, 3, 5, 1);
  ASSERT_TRUE(plane.columns.simplex.check());
  EXPECT_TRUE(patch(plane.columns, plane.fractional_row().value()));
  EXPECT_TRUE(plane.is_at_integer_point());
}

TEST(CubeTest, FindsAPointInAWideRegionAndLeavesAThinOneAsItIs) {
  for (const auto& [width, has_cube] : {std::pair{40, true}, {1, false}}) {
    Plane plane;
    plane.require_between(101, 7, 11, 101 + width);
    plane.require_between(3, 13, -5, 3 + width);
    ASSERT_TRUE(plane.columns.simplex.check());
    ASSERT_FALSE(plane.is_at_integer_point());
    EXPECT_EQ(cube_test(plane.columns), has_cube);
    EXPECT_EQ(plane.is_at_integer_point(), has_cube);
    EXPECT_TRUE(plane.contains(plane.value(plane.x), plane.value(plane.y)));
  }
}

TEST(GomoryCut, RemovesTheRationalSolutionAndNoIntegerOne) {
  int cuts = 0;
  for_all(500, [&](Tape& tape) {
    Plane plane;
    plane.require_between(1 + tape.below(9), 2 + tape.below(4), 1 + tape.below(4), 24);
    plane.require_between(1 + tape.below(9), 2 + tape.below(4), -1 - tape.below(4), 24);
    if (!plane.columns.simplex.check() || !plane.fractional_row()) return;
    const std::optional<Cut> cut = gomory_cut(plane.columns, plane.fractional_row().value());
    if (!cut) return;
    ++cuts;
    const auto keeps = [&](const Rational& x, const Rational& y) {
      return cut->term.coefficient(Var(plane.x.raw())) * x + cut->term.coefficient(Var(plane.y.raw())) * y +
                 cut->term.constant() <=
             0;
    };
    require(!keeps(plane.value(plane.x), plane.value(plane.y)), "the cut does not cut");
    for (int x = -15; x <= 15; ++x) {
      for (int y = -15; y <= 15; ++y) require(!plane.contains(x, y) || keeps(x, y), "it cuts off ", x, ", ", y);
    }
  });
  EXPECT_GT(cuts, 0);
}

}  // namespace
}  // namespace ctlfo::testing
