// The property files of the Competition on Software Verification.
#pragma once

#include "ctlfo/c/settings.hpp"
#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl {

// Sets the concern, and for `unreach-call` the error function. Refuses any other property by name.
void read_property_file(const Source& source, c::Settings& settings);

}  // namespace ctlfo::core::ctl
