#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <iostream>

namespace ctlfo::cli {
namespace {

// A signal handler can reach its job only through globals.
std::atomic<Context*> attended = nullptr;
std::atomic<bool> was_interrupted = false;

void on_interrupt(int /*signal*/) {
  was_interrupted = true;
  if (Context* context = attended.load()) context->cancel();
}

bool is_capable_terminal(int descriptor) {
  const char* const kind = std::getenv("TERM");
  return ::isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

bool wants_colour() {
  const char* const refusal = std::getenv("NO_COLOR");
  return is_capable_terminal(STDOUT_FILENO) && (refusal == nullptr || *refusal == '\0');
}

Attendance::Attendance(Context& context) : context_(context) {
  attended = &context;
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  for (const int signal : {SIGINT, SIGTERM}) ::sigaction(signal, &action, nullptr);
  // A closed pipe and a file size limit become errors of write(), which are reported.
  action.sa_handler = SIG_IGN;
  for (const int signal : {SIGPIPE, SIGXFSZ}) ::sigaction(signal, &action, nullptr);
  if (!is_capable_terminal(STDOUT_FILENO) || !is_capable_terminal(STDERR_FILENO)) return;
  context.options().progress = [this, next = 1.0](const Progress& progress) mutable {
    if (progress.seconds < next - 0.2) next = 1;  // a new job has started
    if (progress.seconds < next) return;
    next = progress.seconds + 0.1;
    std::cerr << fmt::format("\r\x1B[Kworking: {:.1f} s, {} MiB; Ctrl-C gives up", progress.seconds,
                             progress.memory_bytes >> 20);
    showing_ = true;
  };
}

Attendance::~Attendance() {
  clear();
  context_.options().progress = {};
  attended = nullptr;
}

bool Attendance::interrupted() { return was_interrupted; }

void Attendance::clear() {
  if (std::exchange(showing_, false)) std::cerr << "\r\x1B[K";
}

}  // namespace ctlfo::cli
