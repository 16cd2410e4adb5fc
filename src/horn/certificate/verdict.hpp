// Certificates of whole answers about one system: writing them, and checking them against the system formed anew.
#pragma once

#include "horn/certificate/reader.hpp"
#include "horn/scheduling/engine.hpp"

namespace ctlfo::core::horn {

std::string certificate_for(Context& context, const System& system, const Solution& solution, const Heading& heading);
// For a Solution, a Derivation or a DualSolution.
std::string certificate_for(Context& context, const System& system, const Finding& finding);

// Why the certificate's definitions are no solution of the system, or nothing if they are one.
std::optional<std::string> flaw_as_solution(Context& context, const System& system,
                                            const CertificateReader& certificate);
// The same for a derivation of `false`, or else a solution of the dual.
std::optional<std::string> flaw_as_refutation(Context& context, const System& system,
                                              const CertificateReader& certificate);

}  // namespace ctlfo::core::horn
