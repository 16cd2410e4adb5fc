#include "horn/certificate/verdict.hpp"

#include "horn/game/linear_part.hpp"

#include "horn/certificate/checker.hpp"
#include "horn/certificate/simplification.hpp"

namespace ctlfo::core::horn {

std::string certificate_for(Context& context, const System& system, const Solution& solution, const Heading& heading) {
  return write_certificate(context.store, system, simplified(context, system, solution), heading);
}

std::string certificate_for(Context& context, const System& system, const Finding& finding) {
  if (const auto* solution = std::get_if<Solution>(&finding)) {
    return certificate_for(context, system, *solution, {"sat", std::nullopt});
  }
  if (const auto* refutation = std::get_if<DualSolution>(&finding)) {
    const Solution solution = simplified(context, refutation->dual.system, refutation->solution);
    return write_certificate(context.store, system, refutation->dual, solution);
  }
  return write_certificate(context.store, system, std::get<Derivation>(finding));
}

std::optional<std::string> flaw_as_solution(Context& context, const System& system,
                                            const CertificateReader& certificate) {
  const auto [solution, missing] = certificate.solution_for(system);
  std::optional<std::string> flaw = find_flaw(context, system, solution);
  if (flaw && missing) return "the certificate does not define " + in_quotes(*missing) + " with the right arguments";
  return flaw;
}

std::optional<std::string> flaw_as_refutation(Context& context, const System& system,
                                              const CertificateReader& certificate) {
  const Derivation derivation = certificate.derivation_for(system);
  if (!derivation.steps.empty()) return find_flaw(context.store, system, derivation);
  const System linear = linear_part(context.store, system);
  std::optional<Game> game = game_of(context, linear);
  if (!game) return find_flaw(context.store, system, derivation);
  Holdings holdings = certificate.holdings_for(linear, *game);
  return flaw_as_solution(context, dual_of(context.store, linear, std::move(*game), std::move(holdings)).system,
                          certificate);
}

}  // namespace ctlfo::core::horn
