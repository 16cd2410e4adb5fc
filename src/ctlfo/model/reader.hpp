// Reads a `.ctlfo` model: variables, `init`, and a `next` relation or actions. docs/models.md gives the format.
// The variables of small range act as the location, unless they have too many reachable valuations.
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

// Which variables act as the location. Any choice gives the same computations.
struct Listing {
  enum class Rule {
    if_few,       // those of `as_format_1` if that makes few locations, and otherwise none
    as_format_1,  // the first of small range
    as_declared,  // by a certificate
  };

  Rule rule = Rule::if_few;
  std::vector<std::string> declared;
};

// Each of `overrides` is NAME=NUMBER, for a constant of a model in format 2.
ModelFile read_model(Context& context, const Source& source, PropertyGraph& graph, const Listing& listing = {},
                     const std::vector<std::string>& overrides = {});

}  // namespace ctlfo::core::ctl
