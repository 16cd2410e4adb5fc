// Which state variables stand for memory.
//
// Objects are grouped in *regions*. A *single* region is one object of which at most one instance matters at a time,
// and has a constant address. Any other region draws the addresses of its instances from a counter. Addresses are so
// far apart that no object reaches the next.
//
// The accesses to a region that may overlap form a *field*, which consists of *cells* of one width. In a single region,
// a field with few cells has a variable for each. Any other field is an array.
#pragma once

#include "ctlfo/c/memory/points_to.hpp"

namespace ctlfo::core::ctl::c {

using RegionId = Index<struct RegionTag>;

struct Footprint {
  Offsets offsets;
  Representation how;

  Integer bits() const { return static_cast<std::int64_t>(how.bits); }
};

struct Field {
  std::vector<Footprint> footprints;
  Integer width;       // of a cell, in bits
  Progression starts;  // of the cells
  // Whether its accesses differ in type or size. A cell then has any number that is congruent to its bits.
  bool is_mixed = false;
  std::map<Integer, Var> cells;  // by their offsets
  Var array;                     // in their place

  const Representation& how() const { return footprints[0].how; }
};

struct Region {
  std::vector<ObjectId> objects;
  bool is_single = true;
  bool is_recreated = false;  // an object is created, or its declaration is reached, more than once
  Integer address;            // of the first instance
  Var next_address;           // unless it is single
  // One more than the size in bytes while the object lives, and else 0. It is an array by addresses unless the region
  // is single. It is invalid if the size is a constant and no pointer outlives the object.
  Var extent;
  std::vector<Field> fields;
};

struct Layout {
  // Where an access may go in one region.
  struct Destination {
    RegionId region;
    Offsets offsets;
  };

  std::vector<Destination> destinations_of(const Targets& targets) const;
  const Field& field_at(const Destination& destination, const Access& access) const;

  IndexVector<RegionId, Region> regions;
  IndexVector<ObjectId, RegionId> region_of;
  Integer spacing;  // between the addresses of two objects
  Integer stride;   // between those of two instances in a region that is not single
};

// That of an arbitrary value for one of its cells. A pointer's has no range.
IntegerType type_of_cells(const Field& field);
Offsets offsets_of(const Access& access, const Offsets& of_address);
Layout lay_out_memory(Store& store, const FlowGraph& graph, const Memory& memory, const PointsTo& points_to,
                      int word_bits);

}  // namespace ctlfo::core::ctl::c
