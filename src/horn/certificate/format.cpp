#include "horn/certificate/format.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

// The shortest of "!", "!%", "!%%", ... that will do.
CertificateNames::CertificateNames(const System& system) : separator_("!") {
  for (const Predicate& predicate : system.predicates) {
    const std::string& name = predicate.name;
    for (std::size_t at = name.find('!'); at != std::string::npos; at = name.find('!', at + 1)) {
      const std::size_t length = std::min(name.find_first_not_of('%', at + 1), name.size()) - at;
      if (length >= separator_.size()) separator_.resize(length + 1, '%');
    }
  }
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
