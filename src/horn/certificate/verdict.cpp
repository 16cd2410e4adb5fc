#include "horn/certificate/verdict.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/certificate/simplification.hpp"
#include "horn/game/dual.hpp"

namespace ctlfo::core::horn {

std::string certificate_for(Context& context, const System& system, const Solution& solution, std::string_view claim) {
  return write_certificate(context.store, system, simplified(context, system, solution), claim);
}

std::string certificate_for(Context& context, const System& system, const Finding& finding) {
  if (const auto* solution = std::get_if<Solution>(&finding)) return certificate_for(context, system, *solution, "sat");
  if (const auto* refutation = std::get_if<DualSolution>(&finding))
    return certificate_for(context, refutation->dual, refutation->solution, "unsat");
  return write_certificate(context.store, system, std::get<Derivation>(finding));
}

std::optional<std::string> flaw_as_solution(Context& context, const System& system,
                                            const CertificateReader& certificate) {
  const auto solution = certificate.solution_for(system);
  if (const auto* missing = std::get_if<std::string>(&solution)) {
    return "the certificate does not define " + in_quotes(*missing) + " with the right arguments";
  }
  return find_flaw(context, system, std::get<Solution>(solution));
}

std::optional<std::string> flaw_as_refutation(Context& context, const System& system,
                                              const CertificateReader& certificate) {
  const Derivation derivation = certificate.derivation_for(system);
  const std::optional<Dual> dual = derivation.steps.empty() ? dual_of(context, system) : std::nullopt;
  return dual ? flaw_as_solution(context, dual->system, certificate) : find_flaw(context.store, system, derivation);
}

}  // namespace ctlfo::core::horn
