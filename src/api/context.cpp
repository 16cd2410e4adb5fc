#include <cerrno>
#include <cstdio>
#include <system_error>

#include "api/job.hpp"

namespace ctlfo {

std::string_view version() { return CTLFO_VERSION; }

std::string_view to_string(Answer answer) {
  static constexpr std::array<std::string_view, 6> names = {"holds", "fails", "sat", "unsat", "unknown", "invalid"};
  return names.at(static_cast<std::size_t>(answer));
}

std::vector<TuningOption> tuning_options() {
  return logic::mapped(logic::option_descriptions, [](const logic::OptionDescription& option) {
    return TuningOption{option.name, option.standard, option.least, option.greatest, option.help};
  });
}

Text read_file(const std::string& path) {
  Text text{path, {}};
  run_or_throw([&] { text.content = logic::read_bytes(path); });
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
