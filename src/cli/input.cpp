#include "cli/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "cli/terminal.hpp"

namespace ctlfo::cli {

// Opening a named pipe would wait for its writer, were it not for O_NONBLOCK.
Input::Input(const std::string& path, Deadline deadline)
    : name_(path == "-" ? "<stdin>" : path),
      deadline_(deadline),
      descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (descriptor_ < 0) refuse();
}

Input::~Input() { ::close(descriptor_); }

void Input::refuse() const {
  throw InputError(name_ + ": error: cannot read the file: " + std::generic_category().message(errno));
}

void Input::wait() const {
  constexpr double longest_nap = 0.25;
  for (pollfd wanted{descriptor_, POLLIN, 0};;) {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    const double nap = deadline_ ? std::clamp((*deadline_ - now).count(), 0.0, longest_nap) : longest_nap;
    if (Attendance::interrupted()) throw Interrupted("the job was cancelled");
    if (::poll(&wanted, 1, static_cast<int>(1000 * nap)) > 0) return;
    if (nap == 0) throw Interrupted("the time limit was reached");
  }
}

std::string Input::read_some() {
  std::array<char, 1 << 16> buffer;  // NOLINT: clearing it would touch sixteen pages for a file of one
  while (true) {
    wait();
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return {buffer.data(), static_cast<std::size_t>(count)};
    if (errno != EINTR && errno != EAGAIN) refuse();
  }
}

Text Input::read_all(std::optional<std::size_t> memory_mib) {
  // The library refuses what is longer, and says so.
  constexpr std::size_t enough = std::size_t{256} << 20;
  Text text{name_, {}};
  for (std::string piece; text.content.size() <= enough && !(piece = read_some()).empty();) {
    text.content += piece;
    if (memory_mib && text.content.size() >> 20 >= *memory_mib) throw std::bad_alloc();
  }
  return text;
}

}  // namespace ctlfo::cli
