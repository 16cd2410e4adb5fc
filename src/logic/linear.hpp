// Linear terms as values: monomials sorted by variable, none with coefficient zero, and a constant.
#pragma once

#include <span>
#include <vector>

#include "logic/rational.hpp"
#include "logic/term.hpp"

namespace ctlfo::core::logic {

struct Monomial {
  Var var;
  Rational coefficient;
  friend bool operator==(const Monomial&, const Monomial&) = default;
};

class Linear {
 public:
  Linear() = default;
  Linear(int constant) : constant_(constant) {}
  Linear(Integer constant) : constant_(std::move(constant)) {}
  Linear(Rational constant) : constant_(std::move(constant)) {}
  Linear(Var var) : monomials_{{var, 1}} {}
  // The monomials may come in any order, and repeat variables.
  Linear(std::vector<Monomial> monomials, Rational constant);

  const std::vector<Monomial>& monomials() const { return monomials_; }
  const Rational& constant() const { return constant_; }
  bool is_constant() const { return monomials_.empty(); }
  bool is_zero() const { return monomials_.empty() && constant_.is_zero(); }
  Rational coefficient(Var var) const;
  bool mentions(Var var) const;
  std::uint64_t hash() const;
  // The size of the numbers that do not fit a machine word: a measure of what the term costs beyond its length.
  std::size_t spilled_words() const;
  // The positive factor that makes the coefficients coprime integers. The constant plays no part.
  Rational primitive_factor() const;
  // The least common multiple of all denominators.
  Integer denominator() const;

  void set_constant(Rational constant) { constant_ = std::move(constant); }
  // *this += factor * other
  void add(const Linear& other, const Rational& factor);
  // Removes a variable, and returns the coefficient that it had.
  Rational extract(Var var);
  void substitute(Var var, const Linear& value);

  Linear& operator+=(const Linear& other) {
    add(other, 1);
    return *this;
  }
  Linear& operator-=(const Linear& other) {
    add(other, -1);
    return *this;
  }
  Linear& operator*=(const Rational& factor);
  friend bool operator==(const Linear&, const Linear&) = default;

 private:
  std::vector<Monomial> monomials_;
  Rational constant_;
};

// Adds up many terms at the cost of one sort, where `+=` would merge again and again.
class LinearSum {
 public:
  explicit LinearSum(Rational constant = {}, std::size_t expected = 0) : constant_(std::move(constant)) {
    monomials_.reserve(expected);
  }
  void add(const Linear& term, const Rational& factor);
  Linear take() { return {std::move(monomials_), std::move(constant_)}; }

 private:
  std::vector<Monomial> monomials_;
  Rational constant_;
};

inline Linear operator+(Linear a, const Linear& b) { return std::move(a += b); }
inline Linear operator-(Linear a, const Linear& b) { return std::move(a -= b); }
inline Linear operator*(Linear a, const Rational& factor) { return std::move(a *= factor); }
inline Linear operator/(Linear a, const Rational& divisor) { return std::move(a *= Rational(1) / divisor); }
inline Linear operator-(Linear a) { return std::move(a *= -1); }

}  // namespace ctlfo::core::logic
