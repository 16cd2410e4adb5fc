// The commands. Each makes a report, writes its files, and only then prints, so that bad input or a failed write
// leaves nothing on standard output.
#pragma once

#include "cli/arguments.hpp"

namespace ctlfo::cli {

// Throws InputError and UsageError.
ExitStatus run_command(Arguments arguments);

}  // namespace ctlfo::cli
