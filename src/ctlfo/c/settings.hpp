// What, besides its text, decides the meaning of a C program.
#pragma once

#include <string>
#include <vector>

namespace ctlfo::core::ctl::c {

// The sizes of C's types. `unbounded` has those of LP64, except that `int` and the longer signed types hold any
// integer.
enum class DataModel { unbounded, ilp32, lp64 };

// What is asked of the program.
enum class Concern { property, termination, assertions, overflow, memory_safety, memory_safety_and_leaks };

// Whether the question is only that some locations cannot be reached.
constexpr bool is_about_failures(Concern concern) { return concern >= Concern::assertions; }

struct Settings {
  DataModel data_model = DataModel::unbounded;
  std::vector<std::string> macros;  // NAME or NAME=VALUE
  std::vector<std::string> include_directories;
  Concern concern = Concern::property;  // only for assertions is `//@ assert` more than a comment
  std::string error_function;           // if it is not empty, a call of this one is the only way to fail an assertion
  std::vector<std::string> conditions;  // the texts of the question, which may name parts of memory
  bool inlines_all = false;             // that is not recursive, however large the program then is
  bool has_string_library = false;      // whether its definitions are read before the program
};

}  // namespace ctlfo::core::ctl::c
