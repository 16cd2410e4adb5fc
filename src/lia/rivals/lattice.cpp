#include "lia/rivals/lattice.hpp"

#include <cmath>
#include <numeric>

#include "logic/approximation.hpp"

namespace ctlfo::core::lia {
namespace {

class BasisReduction {
 public:
  BasisReduction(std::vector<LatticeVector>& basis, std::span<const long double> weights, Budget& budget)
      : basis_(basis), weights_(weights), budget_(budget), orthogonal_(basis.size()), squares_(basis.size()) {}

  void run() {
    constexpr long double lovasz_factor = 0.99L;
    for (std::size_t k = 0; k < basis_.size();) {
      shorten(k);
      const bool is_much_shorter =
          k > 0 && squares_[k] < (lovasz_factor - shares_[k - 1] * shares_[k - 1]) * squares_[k - 1];
      if (is_much_shorter) std::swap(basis_[k], basis_[k - 1]);
      k = is_much_shorter ? k - 1 : k + 1;
    }
  }

 private:
  using Vector = std::vector<long double>;

  static long double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0L);
  }

  Vector weighted(const LatticeVector& vector) const {
    Vector result(vector.size());
    for (std::size_t i = 0; i < vector.size(); ++i) result[i] = approximately(vector[i]) * weights_[i];
    return result;
  }

  // Splits vector k into its shares of the earlier orthogonal vectors, and a new one.
  void orthogonalise(std::size_t k) {
    budget_.charge((k + 2) * weights_.size() / 3);
    Vector& rest = orthogonal_[k] = weighted(basis_[k]);
    shares_.resize(k);
    for (std::size_t j = 0; j < k; ++j) {
      shares_[j] = dot(rest, orthogonal_[j]) / squares_[j];
      for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= shares_[j] * orthogonal_[j][i];
    }
    squares_[k] = dot(rest, rest);
    all_shares_.resize(k);
    all_shares_.push_back(shares_);
  }

  // Subtracts earlier vectors until no share is much above a half. Each pass gains as many digits as a float has.
  void shorten(std::size_t k) {
    constexpr int most_passes = 10;
    constexpr long double largest_step = 1e18L;
    for (int pass = 0; pass < most_passes; ++pass) {
      orthogonalise(k);
      bool has_changed = false;
      for (std::size_t j = k; j-- > 0;) {
        if (!(std::abs(shares_[j]) > 0.51L)) continue;
        const long double times = std::round(std::clamp(shares_[j], -largest_step, largest_step));
        const Integer factor(static_cast<std::int64_t>(times));
        for (std::size_t i = 0; i < weights_.size(); ++i) basis_[k][i] -= factor * basis_[j][i];
        for (std::size_t i = 0; i < j; ++i) shares_[i] -= times * all_shares_[j][i];
        budget_.charge(weights_.size());
        has_changed = true;
      }
      if (!has_changed) return;
    }
    orthogonalise(k);
  }

  std::vector<LatticeVector>& basis_;
  std::span<const long double> weights_;
  Budget& budget_;
  std::vector<Vector> orthogonal_;
  Vector squares_;  // of their lengths
  Vector shares_;   // of the vector in hand
  std::vector<Vector> all_shares_;
};

}  // namespace

void reduce_basis(std::vector<LatticeVector>& basis, std::span<const long double> weights, Budget& budget) {
  BasisReduction(basis, weights, budget).run();
}

}  // namespace ctlfo::core::lia
