// Short ways to run jobs through the public interface.
#pragma once

#include <ctlfo/ctlfo.hpp>
#include <ostream>

namespace ctlfo {

inline void PrintTo(Answer answer, std::ostream* out) { *out << to_string(answer); }

namespace testing {

// With a certificate, and a time limit that only a hang reaches.
inline Options test_options(Engine engine = Engine::automatic) {
  return {.timeout_seconds = 300, .engine = engine, .certificate = true};
}

inline Result verified(const Task& task, const Options& options = test_options()) {
  ctlfo::Context context(options);
  return verify(context, task);
}

inline Result solved(const std::string& system, const Options& options = test_options()) {
  ctlfo::Context context(options);
  return solve_horn(context, {"test.smt2", system});
}

// The responses to a script, each followed by a newline.
inline std::string responses(std::string script) {
  ctlfo::Context context(test_options());
  std::string output;
  run_script(context, {"test.smt2",
                       [&] { return std::exchange(script, {}); },
                       [&](std::string_view line) { output.append(line).append("\n"); },
                       {}});
  return output;
}

// The message of the InputError that `job` throws.
template <class Job>
std::string refusal(Job job) {
  try {
    job();
  } catch (const ctlfo::InputError& error) {
    return error.what();
  }
  return "no error";
}

inline Text example(const std::string& name) { return read_file(CTLFO_SOURCE_DIR "/data/" + name); }

}  // namespace testing
}  // namespace ctlfo
