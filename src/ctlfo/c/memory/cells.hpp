// The terms by which an access reads and writes the variables of one region.
#pragma once

#include "ctlfo/c/memory/layout.hpp"

namespace ctlfo::core::ctl::c {

// The new values of the variables that one edge has changed so far.
class Changes {
 public:
  Term operator[](Var variable) const { return values_.contains(variable) ? values_.at(variable) : Term(variable); }
  void set(Var variable, Term value) { values_[variable] = value; }
  std::vector<Update> updates() const {
    return mapped(values_, [](const auto& entry) { return Update{entry.first, entry.second}; });
  }

 private:
  IndexMap<Var, Term> values_;
};

// An address, as seen by one region.
class RegionAddress {
 public:
  RegionAddress(Store& store, const Memory& memory, const Layout& layout, Layout::Destination destination,
                Term address);

  // That so many bytes from the address on are inside a live object of the region.
  Formula has_room_for(const Integer& bytes) const;
  Formula is_start_of_live_object() const;
  // Of the object, if it is live.
  Linear size() const;

  // What the cells hold. It is in the range of the access's type if the field is mixed or has variables.
  Term read(const Access& access, Arithmetic& arithmetic) const;
  // The region's cells change only where `is_hit`.
  void write(const Access& access, Term value, Formula is_hit, Changes& changes) const;
  void release(Changes& changes) const;
  const Field& field(const Access& access) const { return layout_.field_at(destination_, access); }

 private:
  bool is_exact() const { return destination_.offsets.flat().is_exact(); }
  Linear start() const;
  Linear offset() const;
  Linear extent() const;
  Term index_of(const Field& field, const Integer& bit) const;
  // The offsets in bits at which the access may start, each with the condition that it does.
  std::vector<std::pair<Integer, Formula>> places_of(const Field& field, const Access& access) const;
  Term read_cell(const Field& field, const Access& access, const Integer& bit) const;

  Store& store_;
  const Layout& layout_;
  Layout::Destination destination_;
  const Region& region_;
  const Object& object_;  // the first
  Linear address_;
};

// In an array of a region that is not single, the index of a cell is its address times this, less the first's offset.
Integer indices_per_byte(const Field& field);

}  // namespace ctlfo::core::ctl::c
