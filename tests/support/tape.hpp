// Seeded random tests that shrink. A generator draws all its decisions from a tape of bytes, where 0 is the simplest
// decision; RapidCheck makes the tapes, and shrinks one that fails. CTLFO_SEED picks other tapes, and CTLFO_CASES says
// how many in place of each test's own number.
#pragma once

#include <cstdint>
#include <functional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace ctlfo::testing {

class Tape {
 public:
  explicit Tape(std::vector<std::uint8_t> bytes) : bytes_(std::move(bytes)) {}

  // In [0, count), for a count of at most 256.
  int below(int count) { return next_ < bytes_.size() ? bytes_[next_++] % count : 0; }
  bool one_in(int count) { return below(count) == count - 1; }
  // In [-size, size].
  int around_zero(int size) {
    const int drawn = below(2 * size + 1);
    return drawn % 2 == 0 ? -drawn / 2 : (drawn + 1) / 2;
  }
  template <class Items>
  auto pick(const Items& items) {
    return items[static_cast<std::size_t>(below(static_cast<int>(items.size())))];
  }
  std::string pick(std::initializer_list<const char*> words) {
    return words.begin()[below(static_cast<int>(words.size()))];
  }
  std::string pick(std::initializer_list<std::string> texts) {
    return texts.begin()[below(static_cast<int>(texts.size()))];
  }
  // A longer tape, made from a few bytes of this one, for a case that has more decisions than a tape has bytes.
  Tape stretched(std::size_t size);

 private:
  std::vector<std::uint8_t> bytes_;
  std::size_t next_ = 0;
};

// Fails the test, with the smallest failing case, if `property` throws. Returns the number of cases.
int for_all(int cases, const std::function<void(Tape&)>& property);

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

template <class... Parts>
void require(bool condition, const Parts&... parts) {
  if (!condition) throw std::runtime_error(text(parts...));
}

}  // namespace ctlfo::testing
