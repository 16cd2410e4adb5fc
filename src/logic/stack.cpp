#include "logic/stack.hpp"

#include <cstdint>
#include <exception>
#include <new>

namespace ctlfo::core::logic {
namespace {

// The deepest input that the limits allow takes under half of this. Without optimisation, frames are much larger.
#ifdef NDEBUG
constexpr std::size_t needed_stack = std::size_t{6} << 20;
#else
constexpr std::size_t needed_stack = std::size_t{48} << 20;
#endif

struct StackBounds {
  void* lowest = nullptr;
  std::size_t size = 0;  // 0 where the system does not tell
};

StackBounds stack_of_this_thread() {
  StackBounds bounds;
#ifdef __linux__
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return bounds;
  pthread_attr_getstack(&attributes, &bounds.lowest, &bounds.size);
  pthread_attr_destroy(&attributes);
#endif
  return bounds;
}

// 0 where that is unknown, as on a stack that is not the thread's own, such as a coroutine's.
std::size_t stack_left() {
  // For the main thread the C library reads the process's memory map, which takes as long as a small job.
  thread_local const StackBounds bounds = stack_of_this_thread();
  const std::uintptr_t left =
      reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - reinterpret_cast<std::uintptr_t>(bounds.lowest);
  return left <= bounds.size ? left : 0;
}

}  // namespace

Thread::Thread(std::function<void()> work) : work_(std::move(work)) {
  constexpr std::size_t for_thread_locals = std::size_t{1} << 20;
  const auto run = [](void* self) -> void* {
    static_cast<Thread*>(self)->work_();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, needed_stack + for_thread_locals);
  const int error = pthread_create(&handle_, &attributes, run, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::bad_alloc();
}

void with_large_stack(const std::function<void()>& work) {
  if (stack_left() >= needed_stack) return work();
  std::exception_ptr failure;
  {
    const Thread thread([&] {
      try {
        work();
      } catch (...) {
        failure = std::current_exception();
      }
    });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace ctlfo::core::logic
