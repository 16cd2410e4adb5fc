// What an SMV expression stands for, as terms over the model's variables, and the operations that all types share.
#pragma once

#include "ctlfo/program/program.hpp"
#include "ctlfo/smv/words.hpp"

namespace ctlfo::core::ctl::smv {

struct Value {
  enum class Type : std::uint8_t {
    boolean,        // terms: the formula
    integer,        // terms: the number
    real,           // terms: the number
    symbolic,       // terms: the code of a symbolic constant, or of an integer that is mixed with such constants
    unsigned_word,  // terms: the bits
    signed_word,    // terms: the bits
    array,          // terms: the first index; elements
    // The sets. Any other value is the set that has only it.
    range,    // terms: the lowest and the highest number
    any_of,   // the union of the elements
    by_case,  // the first element whose condition in `terms` holds. The last one has none
  };

  Type type = Type::boolean;
  Terms terms;
  std::vector<Value> elements;

  static Value scalar(Type type, Term term) { return {type, {term}, {}}; }
  static Value boolean(Formula formula) { return scalar(Type::boolean, formula); }

  Term term() const { return terms.front(); }
  bool is_number() const { return type == Type::integer || type == Type::real; }
  bool is_word() const { return type == Type::unsigned_word || type == Type::signed_word; }
  bool is_signed() const { return type == Type::signed_word; }
  bool is_set() const { return type >= Type::range; }
};

// Says why an operation does not apply to its operands. The evaluator adds the place.
struct TypeError {
  std::string cause;
};

// "a Boolean", "an unsigned word of 8 bits"
std::string type_text(const Value& value);
// All the terms of the value and of its elements.
Terms terms_in(const Value& value);
Value substituted(Value value, Substitution& substitution);

// Symbolic constants have the codes from `first` on. Where integers are mixed with them, those from `first` on move
// up, so that different values have different codes.
struct SymbolCodes {
  Integer first;
  Integer count;
};

// All of these throw TypeError.
class Values {
 public:
  Values(Store& store, SymbolCodes codes) : store_(store), codes_(std::move(codes)) {}

  // The value in the type of `like`, which must be able to hold it. Neither is a set.
  Value converted(const Value& value, const Value& like);
  Formula equal(const Value& a, const Value& b);
  // The value after the first condition that holds; the last value has none.
  Value first_of(const Terms& conditions, std::vector<Value> values);
  Formula is_subset(const Value& part, const Value& whole);

  // Any member of the set, in the type of `like`: which one depends on new variables, the *picks*. Every value of
  // theirs that meets `picks_allowed`, to which this adds, gives a member. That condition is on the picks alone.
  Value any_member(const Value& set, const Value& like, const std::string& name, Terms& picks_allowed);
  // The numbers or codes of the members, in the type of `like`, if they are all constants.
  std::optional<Domain> constants_in(const Value& set, const Value& like);
  // That `condition` holds of all members. It gets single values and ranges.
  Formula for_all_members(const Value& set, const std::function<Formula(const Value&)>& condition);

 private:
  Value in_common_type(const Value& value, const Value& other);
  Value choice(Formula condition, const Value& then, const Value& otherwise);
  Formula has_member(const Value& set, const Value& value);
  Formula by_cases(const Value& set, const std::function<Formula(const Value&)>& of_element);

  Store& store_;
  SymbolCodes codes_;
};

}  // namespace ctlfo::core::ctl::smv
