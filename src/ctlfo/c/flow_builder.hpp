// Builds a control-flow graph in the order of the text. Besides steps it has silent edges, for control that passes
// on without a step and for declarations, whose arbitrary values arrive with the step before. finish() removes them.
#pragma once

#include "ctlfo/c/lexer.hpp"
#include "ctlfo/c/types.hpp"

namespace ctlfo::core::ctl::c {

class FlowBuilder {
 public:
  FlowBuilder(Store& store, StepFactory& factory) : store_(store), factory_(factory) {}

  // What is built next belongs to this token.
  void set_origin(const Token& token);
  LocationId fresh();
  // Where the next step starts. It has no edges yet.
  LocationId here() const { return here_; }
  void resume_at(LocationId location) { here_ = location; }

  // These leave from here(), and go on at a fresh location.
  void assign(std::vector<Update> updates);
  // With `if_repeated`, only if control can come here again.
  void forget(const Value& variable, bool if_repeated = false);
  // These leave from here(); the caller says where to go on.
  void step_to(LocationId target, Formula guard = always);
  void pass_to(LocationId target);

  void label(const std::string& name, LocationId location) { labels_.emplace_back(name, location); }
  Term any_value(Type type) { return factory_.choose(type.lowest(), type.highest()); }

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
    std::size_t line = 0;
    std::vector<Edge> steps;
    LocationId silent;
    std::optional<Value> forgotten;  // on the silent edge
    bool only_if_repeated = false;
  };
  // A location where steps start, and the labels that were passed on the way to it.
  using Destination = std::pair<LocationId, std::vector<std::string>>;

  void keep_values_declared_once();
  Step resolve(const Edge& edge, Program& program);

  Store& store_;
  StepFactory& factory_;
  IndexVector<LocationId, Node> nodes_;
  LocationId here_;
  Place place_;
  std::size_t line_ = 0;
  std::vector<std::pair<std::string, LocationId>> labels_;

  IndexMap<LocationId, std::vector<std::string>> labels_at_;
  std::map<Destination, LocationId> numbers_;
  std::vector<LocationId> originals_;
  std::map<std::size_t, int> locations_on_line_;
};

}  // namespace ctlfo::core::ctl::c
