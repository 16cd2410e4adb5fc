// What, besides its text, decides the meaning of a C program.
#pragma once

#include <string>
#include <vector>

namespace ctlfo::core::ctl::c {

// The sizes of C's types. `unbounded` has those of LP64, except that `int` and the longer signed types hold any
// integer.
enum class DataModel { unbounded, ilp32, lp64 };

struct Settings {
  DataModel data_model = DataModel::unbounded;
  std::vector<std::string> macros;  // NAME or NAME=VALUE
  std::vector<std::string> include_directories;
  // Whether the question is about assertions. Only then is `//@ assert` more than a comment.
  bool assertions = false;
};

}  // namespace ctlfo::core::ctl::c
