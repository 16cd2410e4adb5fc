#include "cli/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

namespace ctlfo::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& path, const std::string& cause) {
  throw InputError(path + ": error: " + cause);
}
std::string last_error() { return std::generic_category().message(errno); }

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path result = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : result;
}

// A pipe or a device cannot be replaced, and has nothing to lose.
bool is_stream(const std::string& path) {
  std::error_code error;
  return fs::is_other(path, error);
}

}  // namespace

void check_outputs(const std::vector<std::string>& outputs, const std::string& input) {
  std::vector<fs::path> taken;
  for (const std::string& output : outputs) {
    if (output.empty() || is_stream(output)) continue;
    if (output == "-") refuse(output, "standard output is for the answer: name a file");
    std::error_code error;
    const fs::path path = resolved(output);
    if (fs::equivalent(output, input == "-" ? "/dev/stdin" : input, error)) {
      refuse(output, "this is the input file, and would be overwritten");
    }
    if (std::find(taken.begin(), taken.end(), path) != taken.end()) refuse(output, "two outputs go to this file");
    if (fs::is_directory(path, error)) refuse(output, "cannot write the file: it is a directory");
    if (!fs::is_directory(path.parent_path(), error)) {
      refuse(output, "cannot write the file: its directory does not exist");
    }
    taken.push_back(path);
  }
}

void write_file(const std::string& path, std::string_view content) {
  const bool direct = is_stream(path);
  const std::string target = direct ? path : resolved(path).string();
  const std::string draft = direct ? path : target + "." + std::to_string(::getpid()) + ".tmp";
  struct stat old {};
  const mode_t mode = ::stat(target.c_str(), &old) == 0 ? old.st_mode & 0777 : 0666;
  const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CLOEXEC | (direct ? 0 : O_CREAT | O_EXCL), mode);
  if (descriptor < 0) refuse(path, "cannot write the file: " + last_error());
  std::string failure = write_all(descriptor, content) ? "" : last_error();
  if (::close(descriptor) != 0 && failure.empty()) failure = last_error();
  if (!direct && failure.empty() && ::rename(draft.c_str(), target.c_str()) != 0) failure = last_error();
  if (failure.empty()) return;
  if (!direct) ::unlink(draft.c_str());
  refuse(path, "cannot write the file: " + failure);
}

void append_to_file(const std::string& path, std::string_view content) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_APPEND, 0666);
  const bool written = descriptor >= 0 && write_all(descriptor, content);
  const std::string failure = last_error();
  if (descriptor >= 0) ::close(descriptor);
  if (!written) refuse(path, "cannot write the file: " + failure);
}

void write_output(std::string_view text) {
  if (!write_all(STDOUT_FILENO, text)) refuse("<stdout>", "cannot write: " + last_error());
}

}  // namespace ctlfo::cli
