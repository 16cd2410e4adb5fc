// Reading files and pipes. `-` is standard input. Errors are InputError; waiting for a pipe ends in Interrupted at the
// deadline or at an interrupt.
#pragma once

#include <chrono>
#include <ctlfo/ctlfo.hpp>

namespace ctlfo::cli {

using Deadline = std::optional<std::chrono::duration<double>>;  // on the steady clock

class Input {
 public:
  Input(const std::string& path, Deadline deadline);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input();

  const std::string& name() const { return name_; }
  // What is there now, waiting for at least one byte; empty at the end.
  std::string read_some();
  // Throws std::bad_alloc if that alone would be more than the memory limit.
  Text read_all(std::optional<std::size_t> memory_mib);

 private:
  void wait() const;
  [[noreturn]] void refuse() const;

  std::string name_;
  Deadline deadline_;
  int descriptor_;
};

}  // namespace ctlfo::cli
