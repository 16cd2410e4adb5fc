// What a C program does with memory, before anything is known about where its pointers point.
//
// A pointer is a number, its *address*. The lowering writes a *placeholder*, which is a fresh variable, for each value
// that depends on memory, and an *effect* for each change of memory. resolve_memory() later replaces both.
#pragma once

#include <variant>

#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {

using ObjectId = Index<struct ObjectTag>;

enum class Storage {
  global,   // it lasts as long as the program: a static variable or a string literal
  of_main,  // it is declared in the outermost block of `main`, and so lasts as long too
  stack,
  heap,
};

// A variable that lives in memory, or all that one call of `malloc` or its kin returns.
struct Object {
  std::string name;
  Place place;
  Storage storage = Storage::global;
  const Type* type =
      nullptr;  // for showing its parts; of one element if it is allocated, and null if that is not known
  std::optional<std::uint64_t> size;  // in bytes, if it is a constant
  bool is_allocated = false;          // by `malloc` or its kin
  bool starts_zeroed = false;
  bool is_in_procedure = false;
  Var address;  // of a variable on the stack: the pointer that has its address while it lives
  Var plain;    // of a scalar variable: the state variable that it is, if it turns out to need no more than one
};

// How the bits of an access are read as a number. *Raw* bits are only copied, and may be part of a pointer.
struct Representation {
  std::uint64_t bits = 8;
  IntegerType type;
  bool is_raw = false;

  bool may_be_address() const { return is_raw || type.is_address; }
  friend bool operator==(const Representation&, const Representation&) = default;
};

struct Access {
  Term address;
  std::uint64_t first_bit = 0;  // of a bit-field, counted from the address
  Representation how;
  Formula is_evaluated;   // false where `&&`, `||` or `?:` skips it
  bool is_named = false;  // it is of a variable or a member of one, and so cannot be invalid
  Place place;
};

// The meanings of placeholders.
struct Load {
  Access access;
};
struct IsValid {
  Access access;
};
struct AddressOf {
  ObjectId object;  // that lasts as long as the program
};
// The address of an array inside a structure. Pointers made from it stay inside the array.
struct Window {
  Term address;
  Integer bytes;
};
struct SizeOfBlock {
  Term pointer;
};
struct IsFreeable {
  Term pointer;
};
struct AsInteger {
  Term pointer;
  IntegerType type;
};
struct AsPointer {
  Term number;
};
// Bits of which nothing is known, such as those of a floating-point number.
struct Opaque {};
// Whether a global might point to an allocated block.
struct HeapMayBeReachable {};
using Placeholder = std::variant<Load, IsValid, AddressOf, Window, SizeOfBlock, IsFreeable, AsInteger, AsPointer,
                                 Opaque, HeapMayBeReachable>;

// The effects. Those of one edge happen in order, but all their terms are over the state before it.
struct Write {
  Access access;
  Term value;
};
struct Allocate {
  ObjectId object;
  Var pointer;  // gets the address
  Term bytes;
};
struct Release {
  Term pointer;  // may be null
};
// A declaration is reached, which makes all of the object zero or arbitrary.
struct Reset {
  ObjectId object;
  bool to_zero = false;
  bool follows_label = false;  // so a `goto` may bring control here twice in the life of one object
};
using Effect = std::variant<Write, Allocate, Release, Reset>;

struct Memory {
  Term placeholder(Store& store, Placeholder meaning);
  // The terms in a placeholder or an effect.
  static Terms operands_of(const Placeholder& meaning);
  static Terms operands_of(const Effect& effect);
  bool has_placeholder(const Store& store, Term term) const;

  IndexVector<ObjectId, Object> objects;
  IndexMap<Var, Placeholder> placeholders;
  IndexSet<Var> pointers;  // the state variables that hold addresses
  Terms observed;          // what a property reads, in every state
};

// For std::visit.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace ctlfo::core::ctl::c
