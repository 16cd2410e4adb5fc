// Verifying a question, and checking a certificate for one.
#pragma once

#include "ctlfo/property/gen.hpp"
#include "ctlfo/verification/question.hpp"
#include "horn/certificate/reader.hpp"
#include "horn/scheduling/solve.hpp"

namespace ctlfo::core::ctl {

// A checked solution of the proof's constraints or the refutation's. Its terms live in `context`.
struct Evidence {
  bool holds = false;
  SubformulaId root;
  Constraints constraints;
  horn::Solution solution;
  std::string engine;
  std::unique_ptr<Context> context;
};

struct Verdict {
  std::optional<Evidence> evidence;
  std::string reason;  // why there is none
  std::vector<std::string> warnings;
};

Verdict verify(Context& context, Question& question, horn::SolveOptions options);

// Whether the certificate proves that the property holds, or that it fails; else what is wrong with it.
std::variant<bool, std::string> check(Context& context, const Question& question,
                                      const horn::CertificateReader& certificate);

}  // namespace ctlfo::core::ctl
