// Writes certificates. docs/certificates.md is the specification of their text.
#pragma once

#include "horn/game/dual.hpp"
#include "horn/system/derivation.hpp"

namespace ctlfo::core::horn {

inline constexpr int certificate_format = 2;

// What a certificate states before its definitions.
struct Heading {
  std::string claim;  // the answer that it proves
  // Of a model: the variables whose values are the locations.
  std::optional<std::vector<std::string>> location_variables;
};

std::string heading_text(const Heading& heading);
std::string write_certificate(Store& store, const System& system, const Solution& solution, const Heading& heading);
std::string write_certificate(Store& store, const System& system, const Derivation& derivation);
// `solution` is one of the system's dual.
std::string write_certificate(Store& store, const System& system, const DualSystem& dual, const Solution& solution);
// The definitions of the predicates alone, well-founded ones included, as z3 lists them in a model.
std::string write_definitions(Store& store, const System& system, const Solution& solution);

}  // namespace ctlfo::core::horn
