// Builds a flow graph in the order of the text.
#pragma once

#include "ctlfo/c/flow_graph.hpp"

namespace ctlfo::core::ctl::c {

class FlowBuilder {
 public:
  explicit FlowBuilder(Store& store) : store_(store) {}

  // What is built next belongs to this place. What a built-in function does belongs to its call.
  void set_origin(const Place& place) {
    if (!place.is_built_in()) origin_ = place;
  }
  const Place& origin() const { return origin_; }
  LocationId fresh();
  // Where the next step starts. It has no edges yet.
  LocationId here() const { return here_; }
  void resume_at(LocationId location) { here_ = location; }

  // These leave from here(), and go on at a fresh location.
  void assign(std::vector<Update> updates, std::vector<Effect> effects = {});
  void assign_silently(std::vector<Update> updates, std::vector<Effect> effects = {});
  // With `if_repeated`, only if control can come here again.
  void forget(const Value& variable, bool if_repeated = false);
  void call(ProcedureId procedure, const std::vector<Update>& arguments);
  // It is an error if some path leads here.
  void refuse(const Place& place, std::string cause);
  // Moves on if checks or inputs wait here, so that a jump to here() does not repeat them.
  void settle();

  // These leave from here(); the caller says where to go on.
  void step_to(LocationId target, Formula guard = always);
  void pass_to(LocationId target);

  // The next step is taken only if the condition holds. Otherwise the path ends, at a location with the label.
  void check(Formula condition, std::string_view label);
  std::vector<Input>& inputs_here() { return graph_.nodes[here_].inputs; }

  void label(std::string_view name, LocationId location) { graph_.labels[location].emplace_back(name); }
  bool has_label(std::string_view name) const;
  // Whether control, with the variable at 0, must go from `start` straight to a failed assertion.
  bool fails_at_once(LocationId start, Var variable);

  FlowGraph& graph() { return graph_; }
  // Makes steps of the checks. Nothing may be built after that.
  void close();

 private:
  Store& store_;
  FlowGraph graph_;
  LocationId here_;
  Place origin_;
  std::map<LocationId, std::map<std::string_view, Terms>> checks_;  // by their labels
};

// The line in the program's own text; 0 for a place in another file.
std::size_t own_line(const Place& place);

}  // namespace ctlfo::core::ctl::c
