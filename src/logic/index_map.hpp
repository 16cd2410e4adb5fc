// A hash map keyed by integer handles. Entries lie in one array, in the order of their insertion, so iteration is
// deterministic. Up to eight entries are searched directly; beyond that an open-addressed table points into the array.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace ctlfo::core::logic {

template <class Key, class Value>
class IndexMap {
 public:
  using Entry = std::pair<Key, Value>;

  // Pointers and references to values last until the next insertion.
  const Value* find(Key key) const {
    const std::size_t position = position_of(key);
    return position == entries_.size() ? nullptr : &entries_[position].second;
  }
  Value* find(Key key) {
    const std::size_t position = position_of(key);
    return position == entries_.size() ? nullptr : &entries_[position].second;
  }
  bool contains(Key key) const { return position_of(key) != entries_.size(); }
  const Value& at(Key key) const { return entries_.at(position_of(key)).second; }

  Value& operator[](Key key) {
    const std::size_t position = position_of(key);
    if (position == entries_.size()) append(key, Value());
    return entries_[position].second;
  }

  // Leaves an existing entry as it is, and then returns false.
  bool insert(Key key, Value value = Value()) {
    if (contains(key)) return false;
    append(key, std::move(value));
    return true;
  }

  void clear() {
    entries_.clear();
    slots_.clear();
  }
  std::size_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  static constexpr std::size_t direct_limit = 8;

  std::size_t home(Key key) const { return ((key.raw() * 0x9E3779B97F4A7C15ULL) >> 32) & (slots_.size() - 1); }

  std::size_t position_of(Key key) const {
    if (slots_.empty()) {
      std::size_t position = 0;
      while (position < entries_.size() && entries_[position].first != key) ++position;
      return position;
    }
    for (std::size_t slot = home(key); slots_[slot] != 0; slot = (slot + 1) & (slots_.size() - 1)) {
      if (entries_[slots_[slot] - 1].first == key) return slots_[slot] - 1;
    }
    return entries_.size();
  }

  void link(std::size_t position) {
    std::size_t slot = home(entries_[position].first);
    while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = static_cast<std::uint32_t>(position + 1);
  }

  void append(Key key, Value value) {
    if (entries_.capacity() == 0) entries_.reserve(direct_limit);
    entries_.emplace_back(key, std::move(value));
    if (entries_.size() <= direct_limit) return;
    if (entries_.size() * 2 <= slots_.size()) return link(entries_.size() - 1);
    slots_.assign(std::max<std::size_t>(64, slots_.size() * 4), 0);
    for (std::size_t position = 0; position < entries_.size(); ++position) link(position);
  }

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> slots_;  // a position in entries_ plus one, or zero when free
};

struct Present {};

template <class Key>
using IndexSet = IndexMap<Key, Present>;

template <class Keys>
auto set_of(const Keys& keys) {
  IndexSet<typename Keys::value_type> set;
  for (const auto& key : keys) set.insert(key);
  return set;
}

}  // namespace ctlfo::core::logic
