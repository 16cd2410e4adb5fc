// Contexts, their options, and what all jobs take and return.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ctlfo/explanation.hpp"
#include "ctlfo/export.h"

namespace ctlfo {

CTLFO_API std::string_view version();

// Bad input. what() is the whole message: `file:line:column: error: cause`, the line, and a caret.
class CTLFO_API InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A call that breaks the interface's rules, such as one with a term of another context. It changes nothing.
class CTLFO_API UsageError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

// A limit or a cancellation stopped a call that has no way to answer `unknown`.
class CTLFO_API Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Input, in UTF-8 or UTF-16. The name appears in messages.
struct Text {
  std::string name;
  std::string content;
};

// Throws InputError.
CTLFO_API Text read_file(const std::string& path);
// The content as the readers see it, and count its lines: in UTF-8, with LF line ends.
CTLFO_API std::string decoded(const Text& text);

enum class Engine { automatic, fixpoint, cegar, pdr, bmc, simulation, diagrams, execution };
enum class Detail { none, summary, full };

struct Progress {
  double seconds = 0;
  std::size_t memory_bytes = 0;
};

// The limits apply to each call.
struct Options {
  std::optional<double> timeout_seconds;
  std::optional<std::size_t> memory_mib;
  unsigned threads = 1;  // how many engines run at once; 0 for one on each core
  Engine engine = Engine::automatic;
  bool certificate = false;
  Detail detail = Detail::summary;

  // These two may be called from threads of the library's own, one call at a time. They must not throw, except that
  // a host that measures memory itself may throw std::bad_alloc from `progress`, with the effect of the memory limit.
  std::function<void(const Progress&)> progress;
  std::function<void(std::string_view)> log;
  double progress_interval_seconds = 0.1;
  // Values for tuning_options(), by name. A call throws UsageError for an unknown name, or a value out of range.
  std::vector<std::pair<std::string, std::int64_t>> tuning;
  bool harness = false;  // whether to write one for a finite failing run of a C program
};

// A constant that tunes the search, and cannot make an answer wrong. Which of them exist, and what they mean, is no
// part of the stable interface.
struct TuningOption {
  std::string_view name;
  std::uint64_t standard = 0;
  std::uint64_t least = 0;
  std::uint64_t greatest = 0;
  std::string_view help;
};
CTLFO_API std::vector<TuningOption> tuning_options();

enum class Answer { holds, fails, sat, unsat, unknown, invalid };
CTLFO_API std::string_view to_string(Answer answer);

// Work counters, by name.
using Statistics = std::vector<std::pair<std::string, std::uint64_t>>;

struct Result {
  Answer answer = Answer::unknown;
  std::string reason;  // for `unknown` and `invalid`
  std::string engine;  // that found the answer
  std::string certificate;
  std::string model;  // a Horn system's model or derivation, if the input or Detail::full asks for it
  std::vector<std::string> warnings;
  Explanation explanation;
  Statistics statistics;
  std::string harness;  // C that defines the program's input functions, so that it takes the failing run
};

// Holds the options and the terms built in code. Contexts are independent of each other. One context, and all that was
// made from it, serves one thread at a time; only cancel() may come from another.
class CTLFO_API Context {
 public:
  explicit Context(Options options = {});
  // A copy is the same context. Moving copies too, so that no handle is ever empty.
  Context(const Context&) = default;
  Context& operator=(const Context&) = default;

  Options& options();
  // Stops the call that is running, or else the next one. Safe in a signal handler.
  void cancel() noexcept;

  struct State;

 private:
  friend struct Access;
  explicit Context(std::shared_ptr<State> state) : state_(std::move(state)) {}

  std::shared_ptr<State> state_;
};

}  // namespace ctlfo
