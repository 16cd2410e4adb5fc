// Where pointers may point. What a variable points to is known for each node of the graph, and what a part of an object
// points to for the whole program. Since calls are inlined, each call has its own answers.
#pragma once

#include <map>

#include "ctlfo/c/flow_graph.hpp"
#include "ctlfo/c/memory/offsets.hpp"

namespace ctlfo::core::ctl::c {

struct Targets {
  // Whether anything was added.
  bool add(const Targets& others);

  std::map<ObjectId, Offsets> objects;
  bool may_be_other = true;  // null, a function, or no valid address
  bool is_forged = false;    // it may have been made from a number
};

class PointsTo {
 public:
  // The node that stands for all nodes at once, where a property reads.
  static constexpr LocationId everywhere{};

  PointsTo(Store& store, const FlowGraph& graph, const Memory& memory);

  Targets targets_of(Term pointer, LocationId node) const;
  // Whether a pointer to the object may still be used after control has come to the node.
  bool may_be_kept(ObjectId object, LocationId node) const;
  bool may_global_point_to_heap(LocationId node) const;
  // Whether the program turns the address of an object into numbers, from which it could make the address again.
  bool exposes_addresses() const { return exposes_addresses_; }
  // The placeholders that the terms depend on, each after those in its operands.
  Vars placeholders_in(const Terms& terms) const;
  static Terms terms_of(const FlowNode& node);

 private:
  using State = std::map<Var, Targets>;  // a variable that is missing points to no object
  struct Stored {
    Offsets offsets;
    std::uint64_t bits;
    friend auto operator<=>(const Stored&, const Stored&) = default;
  };

  void find_live_pointers();
  Vars pointers_in(const Terms& terms) const;
  Targets evaluate(Term pointer, const State& state) const;
  Targets of_sum(const Linear& sum, const IndexMap<Term, Targets>& known) const;
  Targets of_placeholder(const Placeholder& meaning, const IndexMap<Term, Targets>& known) const;
  Targets loaded(const Targets& address, const Access& access) const;
  void note_write(const Write& write, const State& state);
  void follow(LocationId source, const FlowEdge& edge);
  bool is_exposed_at(LocationId node) const;

  Store& store_;
  const FlowGraph& graph_;
  const Memory& memory_;
  IndexSet<Var> always_live_;
  IndexVector<LocationId, IndexSet<Var>> live_;
  IndexVector<LocationId, std::optional<State>> states_;  // nothing where control cannot come
  State everywhere_;
  IndexVector<ObjectId, std::map<Stored, Targets>> contents_;
  IndexSet<ObjectId> stored_;  // the objects that memory may point to
  std::set<LocationId> pending_;
  bool needs_another_pass_ = false;
  bool exposes_addresses_ = false;
};

}  // namespace ctlfo::core::ctl::c
