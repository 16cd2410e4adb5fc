// Reads the definitions of a certificate, and the choices that it declares. All else in it is ignored.
//
// Nothing here is trusted: whatever it makes of the text is a mere candidate, which the checker then decides.
#pragma once

#include <memory>

#include "horn/certificate/naming.hpp"
#include "horn/certificate/writer.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::horn {

class CertificateReader {
 public:
  CertificateReader(Context& context, const Source& source);

  // 1 if the certificate does not say.
  int format() const { return format_; }
  // The claim is empty if it does not say.
  const Heading& heading() const { return heading_; }

  // The derivation that the certificate spells; it has no steps if it spells none.
  Derivation derivation_for(const System& system) const;
  // What the nodes of the system's game are said to hold.
  Holdings holdings_for(const System& system, Game& game) const;

  struct Candidate {
    Solution solution;
    // The first function that is missing or has the wrong arguments. Such a one counts as false, or 0.
    std::optional<std::string> missing;
  };
  Candidate solution_for(const System& system) const;

 private:
  void read_info(smtlib::Sexpr keyword, smtlib::Sexpr value);
  std::unique_ptr<Naming> naming_for(const System& system) const;
  std::optional<Term> body_of(const Entry& entry) const;
  std::vector<ClauseId> clauses_of_steps(const System& system) const;
  std::optional<Holding> read_holding(const Naming& names, std::span<const Var> state, Holding holding) const;

  Store& store_;
  smtlib::TermReader terms_;
  int format_ = 1;
  Heading heading_;
  std::vector<std::string> step_labels_;
};

}  // namespace ctlfo::core::horn
