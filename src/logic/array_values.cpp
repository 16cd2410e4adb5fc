#include "logic/array_values.hpp"

#include <algorithm>

namespace ctlfo::core::logic {

const Rational& ArrayValue::at(const Rational& index) const {
  const auto found = std::ranges::lower_bound(exceptions, index, {}, &std::pair<Rational, Rational>::first);
  return found != exceptions.end() && found->first == index ? found->second : usual;
}

void ArrayValue::set(const Rational& index, const Rational& element) {
  auto place = std::ranges::lower_bound(exceptions, index, {}, &std::pair<Rational, Rational>::first);
  if (place != exceptions.end() && place->first == index) place = exceptions.erase(place);
  if (element != usual) exceptions.insert(place, {index, element});
}

Rational ArrayValues::number_of(const ArrayValue& value) {
  if (value == zero_) return 0;
  const auto [known, is_new] = numbers_.try_emplace(value, static_cast<int>(values_.size()) + 1);
  if (is_new) {
    values_.push_back(value);
    bytes_ += 200 + 4 * sizeof(Rational) * value.exceptions.size();
  }
  return known->second;
}

const ArrayValue& ArrayValues::operator[](const Rational& number) const {
  return number.is_zero() ? zero_ : values_.at(static_cast<std::size_t>(number.numerator().small()) - 1);
}

}  // namespace ctlfo::core::logic
