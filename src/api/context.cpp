#include <cerrno>
#include <cstdio>
#include <system_error>

#include "api/job.hpp"

namespace ctlfo {
namespace {

[[noreturn]] void refuse(const std::string& name, std::string_view cause) {
  throw InputError(logic::InputError(name, {}, std::string(cause)).what());
}

}  // namespace

std::string_view version() { return CTLFO_VERSION; }

std::string_view to_string(Answer answer) {
  static constexpr std::array<std::string_view, 6> names = {"holds", "fails", "sat", "unsat", "unknown", "invalid"};
  return names.at(static_cast<std::size_t>(answer));
}

Text read_file(const std::string& path) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  Text text{path, {}};
  std::array<char, 1 << 14> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    text.content.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (text.content.size() > logic::max_file_bytes) refuse(path, "an input may have at most 256 MiB");
  }
  if (!file || std::ferror(file.get()) != 0) {
    refuse(path, "cannot read the file: " + std::generic_category().message(errno));
  }
  return text;
}

std::string decoded(const Text& text) {
  std::string content;
  run_or_throw([&] { content = source_of(text).text(); });
  return content;
}

Context::Context(Options options) : state_(std::make_shared<State>()) { state_->options = std::move(options); }
Options& Context::options() { return state_->options; }
void Context::cancel() noexcept { state_->cancelled = true; }

}  // namespace ctlfo
