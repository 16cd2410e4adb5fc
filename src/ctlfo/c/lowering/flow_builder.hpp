// Builds a control-flow graph in the order of the text. Besides steps it has silent edges, for control that passes
// on without a step and for declarations, whose arbitrary values arrive with the step before. finish() removes them.
#pragma once

#include <map>

#include "ctlfo/c/arithmetic.hpp"
#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

// The reserved labels of the locations where an assumption or an assertion has been violated.
inline constexpr std::string_view blocked_label = "(blocked)";
inline constexpr std::string_view failed_label = "(failed)";

class FlowBuilder {
 public:
  FlowBuilder(Store& store, Arithmetic& arithmetic) : store_(store), arithmetic_(arithmetic) {}

  // What is built next belongs to this place.
  void set_origin(const Place& place) { origin_ = place; }
  LocationId fresh();
  // Where the next step starts. It has no edges yet.
  LocationId here() const { return here_; }
  void resume_at(LocationId location) { here_ = location; }

  // These leave from here(), and go on at a fresh location.
  void assign(std::vector<Update> updates);
  // With `if_repeated`, only if control can come here again.
  void forget(const Value& variable, bool if_repeated = false);
  // finish() reports the error if some path leads here.
  void refuse(const Place& place, std::string cause);

  // These leave from here(); the caller says where to go on.
  void step_to(LocationId target, Formula guard = always);
  void pass_to(LocationId target);

  void label(std::string_view name, LocationId location) { labels_[location].emplace_back(name); }
  bool has_label(std::string_view name) const;
  // Whether control, with the variable at 0, must go from `start` straight to a failed assertion.
  bool fails_at_once(LocationId start, Var variable);

  // Fills in the program's locations, labels and initial step, which sets the variables and leads to `entry`.
  void finish(Program& program, const std::vector<Update>& initial, LocationId entry);

 private:
  struct Edge {
    Formula guard;
    std::vector<Update> updates;
    LocationId target;
    std::size_t line;
  };
  struct Node {
    Place place;
    std::vector<Edge> steps;
    LocationId silent;
    std::optional<Value> forgotten;  // on the silent edge
    bool only_if_repeated = false;
  };
  // A location where steps start, and the labels that were passed on the way to it.
  using Destination = std::pair<LocationId, std::vector<std::string>>;

  void keep_values_declared_once();
  LocationId location_for(const Destination& destination, Program& program);
  Step resolve(const Edge& edge, Program& program);

  Store& store_;
  Arithmetic& arithmetic_;
  IndexVector<LocationId, Node> nodes_;
  LocationId here_;
  Place origin_;
  IndexMap<LocationId, std::vector<std::string>> labels_;
  IndexMap<LocationId, std::pair<Place, std::string>> refusals_;

  std::map<Destination, LocationId> numbers_;
  std::vector<LocationId> originals_;
  std::map<std::size_t, int> locations_on_line_;
};

}  // namespace ctlfo::core::ctl::c
