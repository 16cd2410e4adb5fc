#include "ctlfo/c/memory/offsets.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool may_meet(const Progression& a, const Integer& a_length, const Progression& b, const Integer& b_length) {
  const Integer period = gcd(a.step(), b.step());
  const Integer distance = a.start() - b.start();
  if (period.is_zero()) return distance < b_length && -distance < a_length;
  const Integer ahead = floor_mod(distance, period);
  return ahead < b_length || period - ahead < a_length;
}

// Those members at which `bits` bits end no later than `end`, from 0 on.
std::optional<std::vector<Integer>> members_below(const Progression& all, const Integer& bits,
                                                  const std::optional<Integer>& end, std::size_t most) {
  const auto fits = [&](const Integer& start) { return start >= 0 && (!end || start + bits <= *end); };
  std::vector<Integer> members;
  for (Integer start = all.start(); fits(start); start += all.step()) {
    members.push_back(start);
    if (all.is_exact()) break;
    if (members.size() > most) return std::nullopt;
  }
  return members;
}

}  // namespace

Offsets Offsets::of(const Progression& all) {
  Offsets result;
  result.outer_ = all;
  return result;
}

Offsets Offsets::shifted(const Progression& by) const {
  if (window_.is_zero()) return of(outer_.plus(by));
  Offsets result = *this;
  result.inner_ = inner_.plus(by);
  const bool plainly_leaves = !result.roams_window() && (result.inner_.start() < 0 || result.inner_.start() > window_);
  return plainly_leaves ? of(result.flat()) : result;
}

Offsets Offsets::with_window(const Integer& length) const {
  if (roams_window()) return *this;
  Offsets result = of(flat());
  result.window_ = length;
  return result;
}

Offsets Offsets::joined_with(const Offsets& other) const {
  if (window_ != other.window_) return of(flat().joined_with(other.flat()));
  Offsets result = *this;
  result.outer_ = outer_.joined_with(other.outer_);
  result.inner_ = inner_.joined_with(other.inner_);
  return result;
}

bool Offsets::may_overlap(const Integer& bits, const Offsets& other, const Integer& other_bits) const {
  const auto stretch = [](const Offsets& offsets, const Integer& own_bits) {
    return offsets.roams_window() ? std::pair(offsets.outer_, offsets.window_) : std::pair(offsets.flat(), own_bits);
  };
  const auto [starts, length] = stretch(*this, bits);
  const auto [other_starts, other_length] = stretch(other, other_bits);
  return may_meet(starts, length, other_starts, other_length) && may_meet(flat(), bits, other.flat(), other_bits);
}

std::optional<std::vector<Integer>> Offsets::listed(const Integer& bits, const std::optional<Integer>& size,
                                                    std::size_t most) const {
  if (!roams_window()) return members_below(flat(), bits, size, most);
  const auto windows = members_below(outer_, bits, size, most);
  if (!windows) return std::nullopt;
  std::vector<Integer> all;
  for (const Integer& start : *windows) {
    const auto inside = members_below(inner_, bits, size ? std::min(window_, *size - start) : window_, most);
    if (!inside || all.size() + inside->size() > most) return std::nullopt;
    for (const Integer& each : *inside) all.push_back(start + each);
  }
  return all;
}

}  // namespace ctlfo::core::ctl::c
