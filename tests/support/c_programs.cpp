#include "support/c_programs.hpp"

#include <cstdlib>
#include <fstream>

#include "support/tape.hpp"

namespace ctlfo::testing {

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "ctlfo-test-XXXXXX").string();
  require(mkdtemp(pattern.data()) != nullptr, "cannot make ", pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  const std::filesystem::path path = folder_ / name;
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path) << content;
  return path.string();
}

std::optional<std::string> Scratch::run(const std::string& program, DataModel model, const std::string& rest) const {
  write("a.c", program);
  const std::string command = text("cd '", folder_.string(), "' && gcc -w -Wno-packed-bitfield-compat -fsigned-char ",
                                   model == DataModel::ilp32 ? "-m32" : "", " a.c ", rest, " > out");
  if (std::system(command.c_str()) != 0) return std::nullopt;
  return read_file((folder_ / "out").string()).content;
}

std::optional<std::string> Scratch::output_of(const std::string& program, DataModel model) const {
  return run(program, model, "&& ./a.out");
}

std::optional<std::string> Scratch::sanitized_output_of(const std::string& program, DataModel model) const {
  return run(program, model,
             "-fsanitize=address,undefined -fno-sanitize-recover=all && ASAN_OPTIONS=detect_leaks=0:symbolize=0 "
             "./a.out 2> errors");
}

std::string Scratch::preprocessed(const std::string& program, DataModel model) const {
  return run(program, model, "-E").value();
}

std::vector<DataModel> Scratch::data_models() const {
  if (!run("#include <errno.h>\nint main(void) { return 0; }", DataModel::ilp32, "2> errors && ./a.out")) {
    return {DataModel::lp64};
  }
  return {DataModel::lp64, DataModel::ilp32};
}

}  // namespace ctlfo::testing
