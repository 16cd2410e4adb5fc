// Running C programs, through ctlfo and through the C compiler.
#pragma once

#include <filesystem>

#include "support/jobs.hpp"

namespace ctlfo::testing {

inline Answer c_answer(const std::string& program, const std::string& property) {
  return verified({{"a.c", program}, property}).answer;
}

inline Result c_assertions(const std::string& program, DataModel model = DataModel::unbounded) {
  return verified({.program = {"a.c", program}, .assertions = true, .data_model = model});
}

// Whether the conditions hold at the end of `main`, after the declarations and the statements.
inline Answer c_claim(const std::string& declarations, const std::string& body,
                      DataModel model = DataModel::unbounded) {
  return c_assertions(declarations + "\nint main(void) {\n" + body + "\n}", model).answer;
}

// A folder of its own, which is removed afterwards.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  // Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;
  // What the program prints when it is compiled for that data model; nothing if it does not compile or run.
  std::optional<std::string> output_of(const std::string& program, DataModel model) const;
  // The same with the address and undefined-behaviour sanitizers, whose reports are dropped.
  std::optional<std::string> sanitized_output_of(const std::string& program, DataModel model) const;
  // The text after the compiler's preprocessor.
  std::string preprocessed(const std::string& program, DataModel model) const;
  // LP64, and ILP32 too where the compiler can build and run it.
  std::vector<DataModel> data_models() const;

 private:
  std::optional<std::string> run(const std::string& program, DataModel model, const std::string& rest) const;

  std::filesystem::path folder_;
};

}  // namespace ctlfo::testing
