// Feeds one reader, and then a little of the engines. An input is a file, a line `====`, and a second text: a property
// for a program, or a certificate for a Horn system. Anything but an answer or an InputError is a finding, and so is
// an answer that the checker refuses. The engines are slow under the sanitizers, so most programs stop after Gen.
#include <cstdlib>
#include <ctlfo/ctlfo.hpp>
#include <map>

#ifndef CTLFO_FUZZED_READER
#define CTLFO_FUZZED_READER "t2"
#endif

namespace {

void require_sound(const ctlfo::Result& result) {
  const auto says = [&](std::string_view words) { return result.reason.find(words) != std::string::npos; };
  if (says("internal error") || says("checker refused")) throw std::logic_error(result.reason);
}

void run(std::string_view reader, ctlfo::Context& context, const std::string& first, const std::string& second) {
  if (reader == "smt") {
    std::string_view rest = first;
    const auto next_piece = [&] {
      const std::string_view piece = rest.substr(0, 1 + first.size() % 7);
      rest.remove_prefix(piece.size());
      return std::string(piece);
    };
    ctlfo::run_script(context, {"input", next_piece, [](std::string_view /*response*/) {}, {}});
  } else if (reader == "horn") {
    require_sound(second.empty() ? ctlfo::solve_horn(context, {"input", first})
                                 : ctlfo::check_horn(context, {"input", first}, {"certificate", second}));
  } else {
    using enum ctlfo::Language;
    const std::map<std::string_view, ctlfo::Language> languages{{"t2", t2},   {"c", c},     {"model", model},
                                                                {"smv", smv}, {"vmt", vmt}, {"ari", ari}};
    ctlfo::Task task{{"input", first}, second, {}, languages.at(reader)};
    if (second.empty() && (reader == "smv" || reader == "vmt")) task.specification = first.size() / 4 % 3;
    if (second.empty() && !task.specification) task.property = "AF terminated";
    if (first.size() % 4 == 0) return require_sound(ctlfo::verify(context, task));
    ctlfo::generate(context, task);
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  constexpr std::string_view separator = "\n====\n";
  constexpr int most_polls = 8;
  const std::string input(data, size);
  const std::size_t split = std::min(input.find(separator), size);
  ctlfo::Context context(
      {.memory_mib = 256, .certificate = true, .detail = ctlfo::Detail::full, .progress_interval_seconds = 0});
  int polls = 0;
  context.options().progress = [&](const ctlfo::Progress& /*progress*/) {
    if (++polls > most_polls) context.cancel();
  };
  try {
    run(CTLFO_FUZZED_READER, context, input.substr(0, split), input.substr(std::min(split + separator.size(), size)));
  } catch (const ctlfo::InputError&) {
    return 0;
  } catch (const ctlfo::Interrupted&) {
    return 0;
  }
  return 0;
}
