#include "interruption.hpp"

#include <atomic>
#include <csignal>

namespace ctlfo::python {
namespace {

// A signal handler can have no state but global one.
std::atomic<Context*> running_context = nullptr;
struct sigaction pythons_action;

void cancel_and_pass_on(int signal, siginfo_t* details, void* machine_state) {
  if (Context* const context = running_context) context->cancel();
  if ((pythons_action.sa_flags & SA_SIGINFO) != 0) return pythons_action.sa_sigaction(signal, details, machine_state);
  pythons_action.sa_handler(signal);
}

}  // namespace

CancelOnInterrupt::CancelOnInterrupt(Context& context) {
  sigaction(SIGINT, nullptr, &pythons_action);
  if (pythons_action.sa_handler == SIG_IGN || pythons_action.sa_handler == SIG_DFL) return;
  struct sigaction own = pythons_action;
  own.sa_sigaction = cancel_and_pass_on;
  own.sa_flags |= SA_SIGINFO;
  running_context = &context;
  is_installed_ = sigaction(SIGINT, &own, nullptr) == 0;
}

CancelOnInterrupt::~CancelOnInterrupt() {
  if (is_installed_) sigaction(SIGINT, &pythons_action, nullptr);
  running_context = nullptr;
}

}  // namespace ctlfo::python
