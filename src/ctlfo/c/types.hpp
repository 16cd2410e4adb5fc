// C's types, with the sizes and layouts that gcc gives them on x86.
#pragma once

#include <deque>
#include <map>

#include "ctlfo/c/arithmetic.hpp"
#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

// `none` is void. An `opaque` type is one of which only the name is known, such as a vector or a complex number.
enum class TypeKind { none, integer, floating, pointer, array, function, record, opaque };

// The integer types in the order of their conversion rank. Plain `char` is signed, but not the type `signed char`.
enum class Rank { boolean, plain_char, character, short_int, plain_int, long_int, long_long, int128 };

struct Tag;
struct Variable;

struct Type {
  TypeKind kind = TypeKind::none;
  bool is_const = false;
  bool is_volatile = false;
  std::uint64_t size = 1;                     // of a scalar
  std::uint64_t alignment = 1;                // of a scalar
  std::uint64_t aligned_to = 0;               // what an attribute on a typedef asks for, if anything
  Rank rank = Rank::plain_int;                // of an integer type
  IntegerType integer;                        // the same, and of a pointer
  std::string_view name;                      // of a floating or opaque type
  const Type* target = nullptr;               // what a pointer points to, an array holds or a function returns
  std::optional<std::uint64_t> length;        // of an array, if it is a constant
  const Variable* variable_length = nullptr;  // which has the length otherwise
  std::vector<const Type*> parameters;
  bool has_prototype = false;
  bool is_variadic = false;
  const Tag* tag = nullptr;  // of a structure, a union or an enumeration

  bool is(TypeKind wanted) const { return kind == wanted; }
  bool is_arithmetic() const { return kind == TypeKind::integer || kind == TypeKind::floating; }
  // Whether a number stands for its values.
  bool is_scalar() const { return kind == TypeKind::integer || kind == TypeKind::pointer; }
  bool is_aggregate() const { return kind == TypeKind::array || kind == TypeKind::record; }
};

struct Member {
  std::string_view name;  // empty for padding, and for a structure or union whose members count as the outer one's
  const Type* type = nullptr;
  std::optional<std::uint64_t> width;  // of a bit-field
  std::uint64_t aligned_to = 0;
  bool is_packed = false;
  std::uint64_t bit_offset = 0;
};

// A structure, a union or an enumeration.
struct Tag {
  std::string_view keyword;
  Type* type = nullptr;
  bool is_complete = false;
  std::vector<Member> members;
  std::uint64_t size = 0;
  std::uint64_t alignment = 1;
  // Of an enumeration in the unbounded data model: it is signed here, and unsigned in gcc.
  bool is_unsigned_in_gcc = false;

  bool is_union() const { return keyword == "union"; }
};

// Makes types and owns them.
class Types {
 public:
  explicit Types(DataModel model);

  DataModel model() const { return model_; }
  const Type* none() const { return none_; }
  const Type* integer(Rank rank, bool is_unsigned = false) const;
  const Type* plain_int() const { return integer(Rank::plain_int); }
  // The first of the standard types that has so many bits.
  const Type* integer_of_width(int bits, bool is_unsigned) const;
  const Type* size_type() const { return integer_of_width(word_bits(), true); }
  int word_bits() const { return model_ == DataModel::ilp32 ? 32 : 64; }
  // `name` is "float", "double", "long double", or one of gcc's.
  const Type* floating(std::string_view name);
  const Type* opaque(std::string_view name) { return add({.kind = TypeKind::opaque, .name = name}); }
  const Type* pointer_to(const Type* target);
  const Type* array_of(const Type* element, std::optional<std::uint64_t> length);
  const Type* qualified(const Type* type, bool is_const, bool is_volatile);
  Type* add(Type type);

  Tag* add_tag(std::string_view keyword);
  // Gives the enumeration, and each qualified copy that was made of it so far, the values of an integer type.
  void complete_enumeration(Tag& tag, const Type* underlying);

  // The type that an expression of this type has as an operand: no array, no function and no qualifier.
  const Type* decayed(const Type* type);
  // The integer promotions, and the usual arithmetic conversions (C11 6.3.1).
  const Type* promoted(const Type* type) const;
  const Type* common(const Type* a, const Type* b) const;

 private:
  DataModel model_;
  std::deque<Type> types_;
  std::deque<Tag> tags_;
  std::map<const Tag*, std::vector<Type*>> early_copies_;  // of enumerations that are not defined yet
  const Type* none_;
  std::vector<const Type*> integers_;
};

// Nothing for an incomplete or opaque type, an array of variable length, or one that no memory could hold.
std::optional<std::uint64_t> size_of(const Type* type);
bool has_variable_size(const Type* type);
std::uint64_t alignment_of(const Type* type);
// Places the members as the System V ABI does, and completes the tag. `packing` is that of `#pragma pack`, or 0.
void lay_out(Tag& tag, std::uint64_t packing, std::uint64_t aligned_to);
// The positions of the members that lead to the one of that name, through those without a name. Empty if there is none.
std::vector<std::size_t> path_to_member(const Tag& tag, std::string_view name);
// C11 6.2.7
bool are_compatible(const Type* a, const Type* b);

}  // namespace ctlfo::core::ctl::c
