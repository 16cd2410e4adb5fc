// Sorts. Bool, Int and Real are built in. A theory makes further ones from a constructor, as SMT-LIB writes them:
// `(Array Int Real)` has two arguments, `(_ BitVec 8)` an index, and an uninterpreted sort neither.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace ctlfo::core::logic {

// A handle. Equal sorts of one store have equal handles, and a sort comes after those that it is made of.
class Sort {
 public:
  static const Sort boolean;
  static const Sort integer;
  static const Sort real;

  constexpr Sort() = default;

  constexpr bool is_numeric() const { return number_ == 1 || number_ == 2; }
  constexpr bool is_built_in() const { return number_ < built_in_sorts; }
  // Whether a term of this sort may stand where one of `wanted` is expected. An integer is a real too.
  constexpr bool fits(Sort wanted) const { return *this == wanted || (number_ == 1 && wanted.number_ == 2); }
  friend constexpr auto operator<=>(Sort, Sort) = default;

 private:
  friend class Sorts;
  static constexpr std::uint16_t built_in_sorts = 3;

  constexpr explicit Sort(std::uint16_t number) : number_(number) {}

  std::uint16_t number_ = 0;
};

inline constexpr Sort Sort::boolean{0};
inline constexpr Sort Sort::integer{1};
inline constexpr Sort Sort::real{2};

struct SortStructure {
  std::string constructor;
  std::vector<std::uint32_t> indices;
  std::vector<Sort> arguments;

  friend bool operator==(const SortStructure&, const SortStructure&) = default;
};

// The sorts that theories have made.
class Sorts {
 public:
  Sort make(const SortStructure& structure);
  // Requires a sort that is not built in.
  const SortStructure& structure(Sort sort) const;
  Sort array(Sort index, Sort element) { return make({"Array", {}, {index, element}}); }
  bool is_array(Sort sort) const {
    return !sort.is_built_in() && structure(sort).arguments.size() == 2 && structure(sort).constructor == "Array";
  }
  Sort index_of(Sort array) const { return structure(array).arguments[0]; }
  Sort element_of(Sort array) const { return structure(array).arguments[1]; }
  // In SMT-LIB.
  const std::string& text(Sort sort) const;

 private:
  struct Entry {
    SortStructure structure;
    std::string text;
  };

  std::vector<Entry> made_;
};

}  // namespace ctlfo::core::logic
