// What happens only on a terminal, and the signals.
#pragma once

#include <ctlfo/ctlfo.hpp>

namespace ctlfo::cli {

// Whether standard output is a terminal that wants colour.
bool wants_colour();

// While it lives, an interrupt cancels the context's job, and a job that lasts shows its progress on a terminal.
class Attendance {
 public:
  explicit Attendance(Context& context);
  Attendance(const Attendance&) = delete;
  Attendance& operator=(const Attendance&) = delete;
  ~Attendance();

  // Whether an interrupt has arrived.
  static bool interrupted();
  // Erases the progress line, before anything else is printed.
  void clear();

 private:
  Context& context_;
  bool showing_ = false;
};

}  // namespace ctlfo::cli
