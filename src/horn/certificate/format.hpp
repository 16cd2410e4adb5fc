// The text of a certificate. docs/certificates.md is its specification.
#pragma once

#include <variant>

#include "horn/system/derivation.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::horn {

inline constexpr int certificate_format = 1;

// The names that a certificate gives to what the system does not name itself.
class CertificateNames {
 public:
  explicit CertificateNames(const System& system);

  std::string witness(ClauseId clause, std::size_t existential) const;
  std::string rank(const Predicate& predicate, const Location& location, std::size_t component) const;
  std::string order(const Predicate& predicate) const;
  std::string step(std::size_t step) const;
  std::string value(std::size_t step, std::size_t universal) const;

 private:
  std::string separator_;  // occurs in no predicate's name
};

// `claim` is the answer that the certificate proves.
std::string certificate_heading(std::string_view claim);
std::string write_certificate(Store& store, const System& system, const Derivation& derivation);
std::string write_certificate(Store& store, const System& system, const Solution& solution, std::string_view claim);
// The definitions of the predicates alone, well-founded ones included, as z3 lists them in a model.
std::string write_definitions(Store& store, const System& system, const Solution& solution);

// The definitions of a certificate; all else in it is ignored.
class CertificateReader {
 public:
  CertificateReader(Context& context, const Source& source);

  // The answer that the certificate says it proves; empty if it does not say.
  const std::string& claim() const { return claim_; }
  // The derivation that the definitions spell; it has no steps if they spell none.
  Derivation derivation_for(const System& system) const;
  // The solution that the definitions spell for the system, or the name of one that is missing or has the wrong sorts.
  std::variant<Solution, std::string> solution_for(const System& system) const;

 private:
  std::optional<Term> body_over(const std::string& name, std::span<const Var> parameters) const;

  Store& store_;
  smtlib::TermReader terms_;
  std::string claim_;
};

}  // namespace ctlfo::core::horn
