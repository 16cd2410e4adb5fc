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

// The names of the variables that act as the location, where that is not the reader's choice.
using LocationVariables = std::optional<std::vector<std::string>>;

ModelFile read_model(Context& context, const Source& source, PropertyGraph& graph,
                     const LocationVariables& declared = std::nullopt);

}  // namespace ctlfo::core::ctl
