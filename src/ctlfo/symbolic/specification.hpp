// From a specification of a symbolic model to a property.
#pragma once

#include "ctlfo/property/property.hpp"
#include "ctlfo/symbolic/symbolic_model.hpp"

namespace ctlfo::core::ctl {

// Adds the variables to the model that the property needs, and says which of the model's paths count for it.
// `source` is for errors.
Property property_of(Store& store, const Source& source, const Specification& specification, SymbolicModel& model,
                     PropertyGraph& graph);

}  // namespace ctlfo::core::ctl
