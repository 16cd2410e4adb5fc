// Reads a whole script of Horn constraints before anything is solved, so that any error in it refuses all of it.
#pragma once

#include "horn/system/system.hpp"
#include "logic/source.hpp"

namespace ctlfo::core::horn {

// One `check-sat` or `query`, with the clauses in force there.
struct HornCheck {
  System system;
  bool is_query = false;
  bool wants_model = false;
  bool wants_proof = false;
};

struct HornScript {
  // A script without a check has one at its end.
  std::vector<HornCheck> checks;
  // For a script that states all its clauses and then asks several queries: whether any of them is reachable.
  std::optional<HornCheck> any_query;

  // What the script asks, for those who want one answer.
  const HornCheck& as_one_check() const { return any_query ? *any_query : checks.front(); }
};

HornScript read_script(Context& context, const Source& source);

inline System read_system(Context& context, const Source& source) {
  return read_script(context, source).as_one_check().system;
}

}  // namespace ctlfo::core::horn
