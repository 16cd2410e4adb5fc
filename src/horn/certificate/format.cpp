#include "horn/certificate/format.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

CertificateNames::CertificateNames(const System& system) : separator_("!") {
  while (any_of(system.predicates, [&](const Predicate& p) { return p.name.find(separator_) != std::string::npos; }))
    separator_ += "%";
}

std::string CertificateNames::witness(ClauseId clause, std::size_t existential) const {
  return "witness" + separator_ + std::to_string(clause.raw() + 1) + "." + std::to_string(existential + 1);
}

std::string CertificateNames::rank(const Predicate& predicate, const Location& location, std::size_t component) const {
  return predicate.name + separator_ + (location ? "at" + location->to_string() + "." : "") + "f" +
         std::to_string(component + 1);
}

std::string CertificateNames::order(const Predicate& predicate) const { return predicate.name + separator_ + "order"; }

std::string CertificateNames::step(std::size_t step) const { return "step" + separator_ + std::to_string(step + 1); }

std::string CertificateNames::value(std::size_t step, std::size_t universal) const {
  return this->step(step) + "." + std::to_string(universal + 1);
}

std::string certificate_heading(std::string_view claim) {
  return "(set-info :ctlfo-certificate " + std::to_string(certificate_format) + ")\n(set-info :ctlfo-answer " +
         std::string(claim) + ")\n" + smtlib::comment("The answer is proved if every check-sat below answers unsat.") +
         "(set-logic ALL)\n";
}

}  // namespace ctlfo::core::horn
