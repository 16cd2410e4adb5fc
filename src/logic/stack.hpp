// Threads with a stack of a known size. The readers of programs recurse, within stated limits, and a host's own threads
// may have far less stack than those limits need.
#pragma once

#include <pthread.h>

#include <functional>

namespace ctlfo::core::logic {

class Thread {
 public:
  // `work` must not throw. Throws std::bad_alloc if the system has no room for another thread.
  explicit Thread(std::function<void()> work);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  // Waits for the work to end.
  ~Thread() { pthread_join(handle_, nullptr); }

 private:
  std::function<void()> work_;
  pthread_t handle_{};
};

// Runs `work` here if enough of this thread's stack is left, and otherwise on a Thread. Passes on what it throws.
void with_large_stack(const std::function<void()>& work);

}  // namespace ctlfo::core::logic
