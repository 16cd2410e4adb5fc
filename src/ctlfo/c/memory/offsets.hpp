// Sets of positions inside an object, in bits. They are exact enough to keep the members of a structure apart, in an
// array of structures too (Wilson and Lam, 1995), and to keep an array inside a structure apart from its neighbours.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl::c {

// start + step * k, for all integers k
class Progression {
 public:
  Progression() = default;
  Progression(const Integer& start, const Integer& step)
      : start_(step.is_zero() ? start : floor_mod(start, abs(step))), step_(abs(step)) {}

  const Integer& start() const { return start_; }
  const Integer& step() const { return step_; }
  bool is_exact() const { return step_.is_zero(); }
  Progression plus(const Progression& other) const { return {start_ + other.start_, gcd(step_, other.step_)}; }
  Progression joined_with(const Progression& other) const {
    return {start_, gcd(gcd(step_, other.step_), start_ - other.start_)};
  }
  friend auto operator<=>(const Progression&, const Progression&) = default;

 private:
  Integer start_;
  Integer step_;
};

// One of `outer` plus one of `inner`. If there is a window, the inner part stays below that length.
class Offsets {
 public:
  Offsets shifted(const Progression& by) const;
  Offsets with_window(const Integer& length) const;
  Offsets joined_with(const Offsets& other) const;

  // All of them, and more if there is a window.
  Progression flat() const { return outer_.plus(inner_); }
  // Whether `bits` bits from one of these may meet `other_bits` bits from one of the others.
  bool may_overlap(const Integer& bits, const Offsets& other, const Integer& other_bits) const;
  // Those at which `bits` bits fit in an object of `size` bits, if that is known. Nothing if there are more than
  // `most`.
  std::optional<std::vector<Integer>> listed(const Integer& bits, const std::optional<Integer>& size,
                                             std::size_t most) const;

  friend auto operator<=>(const Offsets&, const Offsets&) = default;

 private:
  bool roams_window() const { return !inner_.is_exact(); }
  static Offsets of(const Progression& all);

  Progression outer_;
  Integer window_;  // 0 if there is none, and then the inner part is 0
  Progression inner_;
};

}  // namespace ctlfo::core::ctl::c
