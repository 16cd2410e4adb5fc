#include "lia/simplex/simplex.hpp"

#include <gtest/gtest.h>

#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

using namespace core::lia;

// a x + b y <= c
using HalfPlane = std::array<int, 3>;

// A bounded polygon that is not empty has a vertex, where two of its edges' lines meet.
bool has_vertex(const std::vector<HalfPlane>& planes) {
  return any_of(planes, [&](const HalfPlane& g) {
    return any_of(planes, [&](const HalfPlane& h) {
      const int determinant = g[0] * h[1] - g[1] * h[0];
      if (determinant == 0) return false;
      const Rational x(g[2] * h[1] - g[1] * h[2], determinant);
      const Rational y(g[0] * h[2] - g[2] * h[0], determinant);
      return all_of(planes, [&](const HalfPlane& plane) { return x * plane[0] + y * plane[1] <= plane[2]; });
    });
  });
}

TEST(Simplex, AgreesWithVertexEnumerationAndExplainsItsConflicts) {
  for_all(1000, [](Tape& tape) {
    Workbench bench;
    Simplex simplex(bench.context);
    const std::array columns{simplex.add_column(), simplex.add_column()};
    std::vector<HalfPlane> planes{{1, 0, 9}, {-1, 0, 9}, {0, 1, 9}, {0, -1, 9}};
    for (int count = 1 + tape.below(6); count > 0; --count) {
      planes.push_back({2 * tape.around_zero(2) + 1, 2 * tape.around_zero(3) + 1, tape.around_zero(12)});
    }
    for (std::size_t i = 0; i < planes.size(); ++i) {
      const auto summands = filtered(std::vector<Summand>{{columns[0], planes[i][0]}, {columns[1], planes[i][1]}},
                                     [](const Summand& s) { return !s.coefficient.is_zero(); });
      simplex.tighten(simplex.add_sum(summands), Side::upper, {planes[i][2], 0}, Literal(Proposition(i)));
      const bool feasible = simplex.check();
      require(i < 3 || feasible == has_vertex({planes.begin(), planes.begin() + static_cast<std::ptrdiff_t>(i) + 1}),
              "wrong at plane ", i);
      if (feasible) continue;
      std::array<Integer, 3> sum;
      for (std::size_t j = 0; j < simplex.conflict().reasons.size(); ++j) {
        for (std::size_t k = 0; k < 3; ++k) {
          sum[k] += simplex.conflict().weights[j] * planes[simplex.conflict().reasons[j].proposition().raw()][k];
        }
      }
      return require(sum[0] == 0 && sum[1] == 0 && sum[2] < 0, "the Farkas coefficients prove nothing");
    }
  });
}

bool satisfies_definition_and_bounds(const Simplex& simplex, Column column) {
  const auto& definition = simplex.tableau().definition(column);
  const Delta value = simplex.any_value(column);
  Delta sum;
  for (const Summand& summand : definition) sum.add_product(summand.coefficient, simplex.value(summand.column));
  const Simplex::Bound* const lower = simplex.bound(column, Side::lower);
  const Simplex::Bound* const upper = simplex.bound(column, Side::upper);
  return (definition.empty() || sum == value) && (lower == nullptr || lower->value <= value) &&
         (upper == nullptr || value <= upper->value);
}

TEST(Simplex, SumsKeepTheirMeaningWhileTheirRowsSleep) {
  bool slept = false;
  for_all(200, [&](Tape& tape) {
    Workbench bench;
    Simplex simplex(bench.context);
    const std::vector variables{simplex.add_column(), simplex.add_column(), simplex.add_column()};
    const auto summand = [&](Column column) { return Summand{column, 2 * tape.around_zero(3) + 1}; };
    std::vector<Column> sums(8);
    for (Column& sum : sums) sum = simplex.add_sum(mapped(variables, summand));
    for (int round = 0; round < 30; ++round) {
      const Column sum = sums[static_cast<std::size_t>(tape.below(8))];
      const Side side = tape.below(2) == 0 ? Side::lower : Side::upper;
      const bool feasible = simplex.tighten(sum, side, {tape.around_zero(50), 0}, Literal()) && simplex.check();
      for (const Column column : sums) {
        require(!feasible || satisfies_definition_and_bounds(simplex, column), "wrong in round ", round);
        const Row row = simplex.tableau().row_of(column);
        slept = slept || (row.valid() && simplex.tableau().is_asleep(row));
      }
      if (!feasible || tape.below(3) == 0) simplex.restore(0);
    }
  });
  EXPECT_TRUE(slept);
}

TEST(Simplex, CountsTheLargeCoefficientsOfNewRows) {
  Workbench bench;
  Simplex simplex(bench.context);
  Integer large = 3;
  for (int i = 0; i < 14; ++i) large *= large;
  const Column x = simplex.add_column();
  const Column y = simplex.add_column();
  simplex.tighten(simplex.add_sum(std::vector<Summand>{{x, 1}, {y, large}}), Side::lower, {1, 0}, Literal());
  simplex.tighten(y, Side::upper, {0, 0}, Literal());
  ASSERT_TRUE(simplex.check());
  for (int i = 1; i <= 500; ++i) simplex.add_sum(std::vector<Summand>{{x, 1}, {y, i}});
  EXPECT_GT(bench.context.budget.limits().memory_used, large.words() * 500 * 8);
}

}  // namespace
}  // namespace ctlfo::testing
