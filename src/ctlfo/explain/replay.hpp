// The inputs of a finite failing run, found by taking its steps with the refutation's witnesses.
#pragma once

#include "ctlfo/verification/verification.hpp"

namespace ctlfo::core::ctl {

struct RunInputs {
  std::map<std::string, std::vector<Integer>> values;  // that each function returns, in order
  bool is_complete = true;                             // false if the run was too long to be followed to its last input
};

// Nothing unless the refutation is of a run that gets somewhere.
std::optional<RunInputs> inputs_of_run(const Question& question, const Evidence& evidence);

}  // namespace ctlfo::core::ctl
