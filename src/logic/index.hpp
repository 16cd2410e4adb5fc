// Integer handles that cannot be mixed up, and the flat arrays that they index.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>
#include "logic/assertions.hpp"

namespace ctlfo::core::logic {

// A default-constructed index refers to nothing.
template <class Tag>
class Index {
 public:
  constexpr Index() = default;
  constexpr explicit Index(std::size_t position) : raw_(static_cast<std::uint32_t>(position)) {}

  constexpr std::uint32_t raw() const { return raw_; }
  constexpr bool valid() const { return raw_ != none; }
  friend constexpr auto operator<=>(Index, Index) = default;

 private:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t raw_ = none;
};

template <class Id>
class IndexRange {
 public:
  struct Iterator {
    std::size_t position;
    Id operator*() const { return Id(position); }
    void operator++() { ++position; }
    bool operator==(const Iterator&) const = default;
  };

  explicit IndexRange(std::size_t size) : size_(size) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {size_}; }

 private:
  std::size_t size_;
};

template <class Id, class Value>
class IndexVector {
 public:
  IndexVector() = default;
  explicit IndexVector(std::size_t size, const Value& value = Value()) : values_(size, value) {}

  Id add(Value value = Value()) {
    values_.push_back(std::move(value));
    return Id(values_.size() - 1);
  }
  decltype(auto) operator[](Id id) {
    assert(id.raw() < values_.size());
    return values_[id.raw()];
  }
  decltype(auto) operator[](Id id) const {
    assert(id.raw() < values_.size());
    return values_[id.raw()];
  }

  IndexRange<Id> ids() const { return IndexRange<Id>(values_.size()); }
  std::size_t size() const { return values_.size(); }
  bool empty() const { return values_.empty(); }
  void clear() { values_.clear(); }
  void resize(std::size_t size) { values_.resize(size); }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

 private:
  std::vector<Value> values_;
};

}  // namespace ctlfo::core::logic
