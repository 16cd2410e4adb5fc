#include "logic/linear.hpp"

#include <algorithm>

namespace ctlfo::core::logic {
namespace {

template <class Monomials>
auto find(Monomials& monomials, Var var) {
  const auto found = std::lower_bound(monomials.begin(), monomials.end(), var,
                                      [](const Monomial& monomial, Var key) { return monomial.var < key; });
  return found != monomials.end() && found->var == var ? found : monomials.end();
}

}  // namespace

Linear::Linear(std::vector<Monomial> monomials, Rational constant)
    : monomials_(std::move(monomials)), constant_(std::move(constant)) {
  std::sort(monomials_.begin(), monomials_.end(), [](const Monomial& a, const Monomial& b) { return a.var < b.var; });
  std::size_t kept = 0;
  for (std::size_t i = 0; i < monomials_.size();) {
    Monomial total = std::move(monomials_[i++]);
    while (i < monomials_.size() && monomials_[i].var == total.var) total.coefficient += monomials_[i++].coefficient;
    if (!total.coefficient.is_zero()) monomials_[kept++] = std::move(total);
  }
  monomials_.resize(kept);
}

Rational Linear::coefficient(Var var) const {
  const auto found = find(monomials_, var);
  return found == monomials_.end() ? Rational() : found->coefficient;
}

bool Linear::mentions(Var var) const { return find(monomials_, var) != monomials_.end(); }

std::uint64_t Linear::hash() const {
  std::uint64_t hash = constant_.hash();
  for (const auto& [var, coefficient] : monomials_) {
    hash = ((hash * 0x100000001B3ULL) ^ var.raw()) * 0x9E3779B1ULL + coefficient.hash();
  }
  return hash;
}

std::size_t Linear::spilled_words() const {
  const auto spilled = [](const Rational& number) {
    return number.is_small() ? 0 : number.numerator().words() + number.denominator().words();
  };
  std::size_t total = spilled(constant_);
  for (const Monomial& monomial : monomials_) total += spilled(monomial.coefficient);
  return total;
}

Rational Linear::primitive_factor() const {
  Integer numerators = 0;
  Integer denominators = 1;
  for (const Monomial& monomial : monomials_) {
    if (!numerators.is_one()) numerators = gcd(numerators, monomial.coefficient.numerator());
    if (!monomial.coefficient.is_integer()) denominators = lcm(denominators, monomial.coefficient.denominator());
  }
  return numerators <= 1 ? Rational(denominators) : Rational(denominators, numerators);
}

Integer Linear::denominator() const {
  Integer result = constant_.denominator();
  for (const Monomial& monomial : monomials_) {
    if (!monomial.coefficient.is_integer()) result = lcm(result, monomial.coefficient.denominator());
  }
  return result;
}

void Linear::add(const Linear& other, const Rational& factor) {
  if (factor.is_zero()) return;
  constant_ += other.constant_ * factor;
  if (other.monomials_.empty()) return;
  std::vector<Monomial> merged;
  merged.reserve(monomials_.size() + other.monomials_.size());
  auto mine = monomials_.begin();
  for (const Monomial& theirs : other.monomials_) {
    while (mine != monomials_.end() && mine->var < theirs.var) merged.push_back(std::move(*mine++));
    Rational coefficient = theirs.coefficient * factor;
    if (mine != monomials_.end() && mine->var == theirs.var) coefficient += (mine++)->coefficient;
    if (!coefficient.is_zero()) merged.push_back({theirs.var, std::move(coefficient)});
  }
  std::move(mine, monomials_.end(), std::back_inserter(merged));
  monomials_ = std::move(merged);
}

Rational Linear::extract(Var var) {
  const auto found = find(monomials_, var);
  if (found == monomials_.end()) return {};
  Rational coefficient = std::move(found->coefficient);
  monomials_.erase(found);
  return coefficient;
}

void Linear::substitute(Var var, const Linear& value) { add(value, extract(var)); }

Linear& Linear::operator*=(const Rational& factor) {
  if (factor.is_one()) return *this;
  if (factor.is_zero()) return *this = Linear();
  for (Monomial& monomial : monomials_) monomial.coefficient *= factor;
  constant_ *= factor;
  return *this;
}

void LinearSum::add(const Linear& term, const Rational& factor) {
  constant_ += term.constant() * factor;
  for (const auto& [var, coefficient] : term.monomials()) monomials_.push_back({var, coefficient * factor});
}

}  // namespace ctlfo::core::logic
