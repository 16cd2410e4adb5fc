// Runs an SMT-LIB 2.6 script.
#pragma once

#include "lia/layer.hpp"
#include "logic/smtlib/sexpr.hpp"

namespace ctlfo::core::lia {

struct ScriptOutput {
  // Each response, without its final newline, as soon as it is known.
  std::function<void(std::string_view)> respond;
  // Each error, which is also answered as `(error "...")`.
  std::function<void(const InputError&)> diagnose;
  std::string version;
};

struct ScriptSummary {
  bool had_error = false;
  std::optional<std::string> unknown_reason;  // of the last `unknown`
};

// An error in a command is reported and the script goes on; one in the bracketing ends it. Once an assertion has
// been refused, `check-sat` answers `unknown` in place of `sat` until that assertion's scope is popped.
ScriptSummary run_script(Context& context, smtlib::SexprReader& reader, const ScriptOutput& output);

}  // namespace ctlfo::core::lia
