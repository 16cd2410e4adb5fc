// Ctrl-C during a job. Python's handler only notes the signal, for the interpreter to act on when it runs again. So for
// as long as a job runs in the main thread, a handler of ours cancels the job first.
#pragma once

#include <ctlfo/context.hpp>

namespace ctlfo::python {

class CancelOnInterrupt {
 public:
  // Only one may live at a time.
  explicit CancelOnInterrupt(Context& context);
  CancelOnInterrupt(const CancelOnInterrupt&) = delete;
  CancelOnInterrupt& operator=(const CancelOnInterrupt&) = delete;
  ~CancelOnInterrupt();

 private:
  bool is_installed_ = false;
};

}  // namespace ctlfo::python
