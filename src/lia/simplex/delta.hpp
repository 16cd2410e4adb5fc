// Numbers of the form a + bδ, for an infinitesimal δ > 0, which turn strict bounds into weak ones.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

struct Delta {
  Rational standard;
  Rational infinitesimal;

  bool is_integer() const { return standard.is_integer() && infinitesimal.is_zero(); }
  Integer floor() const { return standard.floor() - (standard.is_integer() && infinitesimal.sign() < 0 ? 1 : 0); }

  // *this += factor * other
  void add_product(const Integer& factor, const Delta& other) {
    standard.add_product(factor, other.standard);
    if (!other.infinitesimal.is_zero()) infinitesimal.add_product(factor, other.infinitesimal);
  }

  friend Delta operator+(const Delta& a, const Delta& b) {
    return {a.standard + b.standard, a.infinitesimal + b.infinitesimal};
  }
  friend Delta operator-(const Delta& a, const Delta& b) {
    return {a.standard - b.standard, a.infinitesimal - b.infinitesimal};
  }
  friend Delta operator*(const Delta& a, const Rational& factor) {
    return {a.standard * factor, a.infinitesimal.is_zero() ? Rational() : a.infinitesimal * factor};
  }
  friend Delta operator/(const Delta& a, const Integer& divisor) {
    return a * (divisor.is_unit() ? Rational(divisor) : Rational(1, divisor));
  }
  friend bool operator==(const Delta&, const Delta&) = default;
  friend std::strong_ordering operator<=>(const Delta& a, const Delta& b) {
    const auto order = a.standard <=> b.standard;
    return std::is_neq(order) ? order : a.infinitesimal <=> b.infinitesimal;
  }
};

}  // namespace ctlfo::core::lia
