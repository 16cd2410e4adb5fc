// Reads a `.ctlfo` model: variables, `init`, and a `next` relation or actions. docs/models.md gives the format.
// The variables of small range act as the location; their reachable valuations are enumerated.
#pragma once

#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

struct NamedProperty {
  std::string name;
  Property property;
};

struct ModelFile {
  Program program;
  std::vector<NamedProperty> properties;
};

ModelFile read_model(Context& context, const Source& source, PropertyGraph& graph);

}  // namespace ctlfo::core::ctl
