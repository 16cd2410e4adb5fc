#include "cli/commands.hpp"

#include <algorithm>
#include <chrono>
#include <iostream>
#include <span>

#include "cli/input.hpp"
#include "cli/memory.hpp"
#include "cli/output.hpp"
#include "cli/report/report.hpp"
#include "cli/terminal.hpp"

namespace ctlfo::cli {
namespace {

class Session {
 public:
  explicit Session(Arguments arguments)
      : arguments_(std::move(arguments)), context_(arguments_.options), attendance_(context_) {
    Options& options = context_.options();
    options.certificate = !arguments_.certificate.empty();
    options.harness = !arguments_.harness.empty();
    const bool writes_report = !arguments_.dot.empty() || !arguments_.html.empty() || !arguments_.sarif.empty();
    if (arguments_.explain || writes_report) options.detail = Detail::full;
    if (arguments_.verbose) options.log = [](std::string_view line) { std::cerr << std::string(line) + "\n"; };
    if (options.threads == 1) share_heap();
    watch_memory(options);
  }

  ExitStatus run() {
    if (arguments_.command != Command::check) {
      check_outputs({arguments_.certificate, arguments_.harness, arguments_.dot, arguments_.html, arguments_.sarif},
                    arguments_.input);
    }
    try {
      dispatch();
    } catch (const Interrupted& interruption) {
      adopt({.reason = interruption.what()});
    } catch (const std::bad_alloc&) {
      adopt({.reason = "the memory limit was reached"});
    } catch (const InputError&) {
      throw;
    } catch (const UsageError&) {
      throw;
    } catch (const std::exception& error) {
      adopt({.reason = std::string("internal error: ") + error.what()});
    }
    report_.seconds = elapsed();
    attendance_.clear();
    const Style style{wants_colour(), arguments_.explain, arguments_.stats};
    write_output(arguments_.json ? as_json(report_, style) : as_text(report_, style));
    for (const std::string& warning : report_.result.warnings) std::cerr << "warning: " << warning << "\n";
    return status_;
  }

 private:
  double elapsed() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  Input open(const std::string& path) const {
    const auto limit = arguments_.options.timeout_seconds;
    return {path, limit ? Deadline(start_.time_since_epoch() + std::chrono::duration<double>(*limit)) : std::nullopt};
  }

  // The time limit is for the whole command, however many calls it makes.
  Context& with_share_of_time(std::size_t calls = 1) {
    if (const auto limit = arguments_.options.timeout_seconds) {
      context_.options().timeout_seconds = std::max(0.0, *limit - elapsed()) / static_cast<double>(calls);
    }
    if (Attendance::interrupted()) context_.cancel();
    return context_;
  }

  void adopt(Result result) {
    report_.answer = to_string(result.answer);
    switch (result.answer) {
      case Answer::fails: status_ = refuted; break;
      case Answer::unknown: status_ = undecided; break;
      case Answer::invalid: status_ = invalid_certificate; break;
      default: status_ = success;
    }
    if (!result.certificate.empty()) write_file(arguments_.certificate, result.certificate);
    if (!result.harness.empty()) write_file(arguments_.harness, result.harness);
    report_.result = std::move(result);
  }

  [[noreturn]] static void ask_for_question() {
    throw UsageError("say what to ask: -p PROPERTY, --termination or --assertions");
  }

  // Without a question, the file's only property is meant. False if it has none.
  bool has_one_question() {
    if (arguments_.has_question) return true;
    const std::size_t count = property_names(with_share_of_time(), arguments_.task).size();
    if (count > 1) throw UsageError("the file has several properties: choose one with --spec N or -p NAME");
    return count == 1;
  }

  void require_question() {
    if (!has_one_question()) ask_for_question();
  }

  void run_check() {
    const Task& task = arguments_.task;
    const Text certificate = open(arguments_.certificate).read_all(arguments_.options.memory_mib);
    if (has_one_question()) return adopt(check(with_share_of_time(), task, certificate));
    const auto is_extension = [&](const char* extension) { return task.program.name.ends_with(extension); };
    if (std::ranges::any_of(std::array{".t2", ".c", ".ctlfo", ".smv", ".vmt", ".ari"}, is_extension)) {
      ask_for_question();
    }
    adopt(check_horn(with_share_of_time(), task.program, certificate));
  }

  void dispatch() {
    if (arguments_.command == Command::smt) return run_smt();
    Task& task = arguments_.task;
    task.program = open(arguments_.input).read_all(arguments_.options.memory_mib);
    if (!arguments_.property_file.empty()) {
      task.property_file = open(arguments_.property_file).read_all(arguments_.options.memory_mib);
    }
    switch (arguments_.command) {
      case Command::verify: return run_verify();
      case Command::horn: return run_horn();
      case Command::infer: return run_infer();
      case Command::check: return run_check();
      default:
        require_question();
        report_.constraints = generate(with_share_of_time(), task);
        report_.answer = report_.constraints.substr(0, report_.constraints.find('\n'));
    }
  }

  void run_verify() {
    arguments_.has_question ? verify_one() : verify_all();
    if (!arguments_.html.empty()) write_file(arguments_.html, as_html(report_, arguments_.task));
    if (!arguments_.sarif.empty()) write_file(arguments_.sarif, as_sarif(report_, arguments_.task));
  }

  void verify_one() {
    adopt(verify(with_share_of_time(), arguments_.task));
    if (!arguments_.dot.empty()) write_file(arguments_.dot, as_dot(report_.result));
  }

  // The file has been read without an error, so one in it concerns this property alone, and the others go on.
  Result verified_or_refused(std::size_t properties_left) {
    try {
      return verify(with_share_of_time(properties_left), arguments_.task);
    } catch (const InputError& error) {
      if (!std::string_view(error.what()).starts_with(arguments_.task.program.name + ":")) throw;
      return {.reason = error.what()};
    }
  }

  void verify_all() {
    const std::vector<std::string> names = property_names(with_share_of_time(), arguments_.task);
    if (names.empty()) ask_for_question();
    const bool needs_one = !arguments_.certificate.empty() || !arguments_.dot.empty();
    if (needs_one && names.size() > 1) {
      throw UsageError("a certificate or a graph is for one property: choose it with --spec N or -p NAME");
    }
    if (names.size() == 1 && (needs_one || !arguments_.html.empty())) {
      arguments_.task.property = names[0];
      return verify_one();
    }
    Result total{.answer = Answer::holds};
    for (const std::string& name : names) {
      arguments_.task.specification = report_.rows.size();
      Result result = verified_or_refused(names.size() - report_.rows.size());
      if (total.answer != Answer::fails && result.answer != Answer::holds) total.answer = result.answer;
      total.statistics.resize(std::max(total.statistics.size(), result.statistics.size()));
      for (std::size_t i = 0; i < result.statistics.size(); ++i) {
        total.statistics[i] = {result.statistics[i].first, total.statistics[i].second + result.statistics[i].second};
      }
      report_.rows.push_back({name, std::move(result)});
    }
    total.warnings = warnings_of_rows();
    adopt(std::move(total));
  }

  // A warning that each of several properties has is about the model, and is given once.
  std::vector<std::string> warnings_of_rows() const {
    std::vector<std::string> warnings;
    for (const auto& [name, result] : report_.rows) {
      for (const std::string& warning : result.warnings) {
        const auto has_it = [&](const Report::Row& row) {
          return std::ranges::count(row.result.warnings, warning) > 0;
        };
        const bool is_common = report_.rows.size() > 1 && std::ranges::all_of(report_.rows, has_it);
        const std::string text = is_common ? warning : name + ": " + warning;
        if (std::ranges::count(warnings, text) == 0) warnings.push_back(text);
      }
    }
    return warnings;
  }

  void run_horn() {
    std::vector<Result> results = solve_horn_script(with_share_of_time(), arguments_.task.program);
    adopt(std::move(results.front()));
    std::vector<std::string>& warnings = report_.result.warnings;
    for (Result& result : std::span(results).subspan(1)) {
      if (result.answer == Answer::unknown) status_ = undecided;
      for (const std::string& warning : result.warnings) {
        if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(warning);
      }
      report_.later_checks.push_back(std::move(result));
    }
    if (results.size() > 1 && !arguments_.certificate.empty()) {
      warnings.emplace_back("the certificate is for the first check only");
    }
  }

  void run_infer() {
    require_question();
    Inference inference = infer(with_share_of_time(), arguments_.task, arguments_.parameters);
    adopt({.reason = inference.reason, .statistics = std::move(inference.statistics)});
    if (inference.strength == Inference::Strength::unknown) return;
    report_.answer = inference.strength == Inference::Strength::exact ? "exact" : "sufficient";
    report_.condition = inference.condition;
    status_ = success;
  }

  void run_smt() {
    Input input = open(arguments_.input);
    const auto respond = [&](std::string_view response) {
      attendance_.clear();
      if (arguments_.json) return static_cast<void>(report_.responses.emplace_back(response));
      write_output(std::string(response) + "\n");
    };
    const auto write_to = [&](std::string_view channel, std::string_view text) {
      if (channel == "stderr") return static_cast<void>(std::cerr << text << "\n");
      check_outputs({std::string(channel)}, arguments_.input);
      append_to_file(std::string(channel), std::string(text) + "\n");
    };
    const auto diagnose = [&](std::string_view message) { write_to("stderr", message); };
    const ScriptResult result =
        run_script(with_share_of_time(), {input.name(), [&] { return input.read_some(); }, respond, diagnose, write_to,
                                          arguments_.check_timeout_seconds});
    report_.result.statistics = result.statistics;
    if (!report_.responses.empty()) report_.answer = report_.responses[0];
    if (result.reason_unknown) report_.result.warnings.push_back("unknown: " + *result.reason_unknown);
    status_ = result.reason_unknown ? undecided : success;
    if (result.had_error) status_ = bad_input;
  }

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Arguments arguments_;
  Context context_;
  Attendance attendance_;
  Report report_;
  ExitStatus status_ = success;
};

}  // namespace

ExitStatus run_command(Arguments arguments) { return Session(std::move(arguments)).run(); }

}  // namespace ctlfo::cli
