// A system as text, in the dialect that system_reader.hpp reads.
#pragma once

#include "horn/system/system.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

smtlib::Signature signature_of(const Store& store, const System& system);
std::string write_system(Store& store, const System& system);

}  // namespace ctlfo::core::horn
