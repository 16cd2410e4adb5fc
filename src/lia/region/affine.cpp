#include "lia/region/affine.hpp"

#include <Eigen/Core>
#include <Eigen/LU>

namespace Eigen {

template <>
struct NumTraits<ctlfo::core::logic::Rational> : GenericNumTraits<ctlfo::core::logic::Rational> {
  enum {
    IsInteger = 0,
    IsSigned = 1,
    IsComplex = 0,
    RequireInitialization = 1,
    ReadCost = 2,
    AddCost = 8,
    MulCost = 8
  };
  static ctlfo::core::logic::Rational epsilon() { return 0; }
  static ctlfo::core::logic::Rational dummy_precision() { return 0; }
  static int digits10() { return 0; }
};

}  // namespace Eigen

namespace ctlfo::core::lia {
namespace {

using Matrix = Eigen::Matrix<Rational, Eigen::Dynamic, Eigen::Dynamic>;

// Solves each equation for its last variable, and removes that variable from the others.
void reduce_to_echelon(std::vector<Linear>& equations) {
  for (std::size_t i = 0; i < equations.size(); ++i) {
    if (equations[i].is_constant()) continue;
    const Monomial pivot = equations[i].monomials().back();
    for (std::size_t j = 0; j < equations.size(); ++j) {
      if (j != i) equations[j].add(equations[i], -equations[j].coefficient(pivot.var) / pivot.coefficient);
    }
  }
  std::erase_if(equations, [](const Linear& equation) { return equation.is_constant(); });
}

}  // namespace

// A combination of the first system that equals one of the second is a vector in the kernel of both side by side.
std::vector<Linear> affine_hull(const std::vector<Linear>& first, const std::vector<Linear>& second, Budget& budget) {
  if (first.empty() || second.empty()) return {};
  const std::vector<Linear> equations = joined(first, second);
  IndexMap<Var, Eigen::Index> rows;
  for (const Linear& equation : equations) {
    for (const Monomial& monomial : equation.monomials()) {
      rows.insert(monomial.var, static_cast<Eigen::Index>(rows.size()) + 1);
    }
  }
  budget.charge(20 + rows.size() * equations.size() * equations.size());
  Matrix matrix = Matrix::Zero(static_cast<Eigen::Index>(rows.size()) + 1, static_cast<Eigen::Index>(equations.size()));
  for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
    const Linear& equation = equations[static_cast<std::size_t>(column)];
    matrix(0, column) = equation.constant();
    for (const auto& [var, coefficient] : equation.monomials()) matrix(rows.at(var), column) = coefficient;
  }
  const Matrix kernel = matrix.fullPivLu().kernel();
  std::vector<Linear> common(static_cast<std::size_t>(kernel.cols()));
  for (std::size_t column = 0; column < common.size(); ++column) {
    for (std::size_t row = 0; row < first.size(); ++row) {
      common[column].add(first[row], kernel(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column)));
    }
  }
  reduce_to_echelon(common);
  return common;
}

}  // namespace ctlfo::core::lia
