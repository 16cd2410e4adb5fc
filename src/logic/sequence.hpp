// The operations on sequences that C++20's library lacks.
#pragma once

#include <algorithm>
#include <vector>

namespace ctlfo::core::logic {

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::find(range.begin(), range.end(), value) != range.end();
}

template <class Range, class Predicate>
bool any_of(const Range& range, Predicate predicate) {
  return std::any_of(range.begin(), range.end(), predicate);
}

template <class Range, class Predicate>
bool all_of(const Range& range, Predicate predicate) {
  return std::all_of(range.begin(), range.end(), predicate);
}

template <class Target, class Range>
void append(Target& target, const Range& range) {
  target.insert(target.end(), range.begin(), range.end());
}

template <class Target, class Range>
Target joined(Target target, const Range& range) {
  append(target, range);
  return target;
}

template <class Range>
void sort_unique(Range& range) {
  std::sort(range.begin(), range.end());
  range.erase(std::unique(range.begin(), range.end()), range.end());
}

template <class Range, class Function>
auto mapped(const Range& range, Function function) {
  std::vector<decltype(function(*range.begin()))> result;
  result.reserve(range.size());
  for (const auto& element : range) result.push_back(function(element));
  return result;
}

template <class Range, class Predicate>
auto filtered(const Range& range, Predicate predicate) {
  std::vector<typename Range::value_type> result;
  for (const auto& element : range) {
    if (predicate(element)) result.push_back(element);
  }
  return result;
}

}  // namespace ctlfo::core::logic
