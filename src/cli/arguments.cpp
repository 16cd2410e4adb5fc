#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <span>

#include "cli/names.hpp"

namespace ctlfo::cli {
namespace {

constexpr const char* examples = R"(Examples:
  ctlfo verify server.t2 -p 'forall i. AG(request = i -> AF(ack = i))'
  ctlfo verify loop.c --termination --certificate proof.smt2
  ctlfo check loop.c --termination --certificate proof.smt2
  ctlfo verify server.t2 --justice 'busy = 0' -p 'G(F(ack = request))'
  ctlfo verify protocol.ctlfo
  ctlfo infer loop.c -p 'AF(x = 0)'
  ctlfo gen server.t2 -p 'AG(x >= 0)' | ctlfo horn -
  ctlfo smt problem.smt2
  ctlfo -T:10 problem.smt2      (as z3 is started; also -in, -smt2, -t:MILLISECONDS and -version)

The first line of output is the answer. Exit status: 0 holds, sat, unsat, exact or sufficient; 1 fails; 2 bad input;
3 unknown; 4 invalid certificate. A file named - is standard input.)";

std::string tuning_table() {
  std::string table =
      "These tune the search, and cannot make an answer wrong. They are no part of the stable interface.\n";
  for (const TuningOption& option : tuning_options()) {
    table += "\n" + std::string(option.name) + "=" + std::to_string(option.standard) + "  (" +
             std::to_string(option.least) + " to " + std::to_string(option.greatest) + ")\n    " +
             std::string(option.help);
  }
  return table;
}

std::pair<std::string, std::int64_t> read_setting(const std::string& text) {
  const std::size_t equals = std::min(text.find('='), text.size());
  const std::string_view digits = std::string_view(text).substr(std::min(equals + 1, text.size()));
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) {
    throw CLI::ValidationError("--set", "expected NAME=NUMBER, not '" + text + "'");
  }
  return {text.substr(0, equals), value};
}

class Grammar {
 public:
  Grammar()
      : app_("Proves or refutes CTL, LTL and CTL* properties of integer programs, with a certificate for every answer.",
             "ctlfo") {
    app_.footer(examples);
    app_.set_version_flag("--version", "ctlfo " + std::string(version()));
    app_.add_flag_callback(
        "--help-options", [] { throw CLI::CallForVersion(tuning_table(), 0); },
        "Print the constants that --set can change");
    app_.require_subcommand(1);
    arguments_.options.threads = 0;
  }

  // Only the command that is used gets its options.
  void define(std::string_view used) {
    add(Command::verify, "verify", "Decide a property of a program", used, [&](CLI::App& command) {
      add_question(command, "PROGRAM");
      add_engines(command);
      command.add_option("--hint", arguments_.task.hints, "Offer an invariant, which is proved before it is used")
          ->type_name("'LOCATION: CONDITION'")
          ->allow_extra_args(false);
      command.add_option("--dot", arguments_.dot, "Write the control-flow graph with the run or the invariants")
          ->type_name("FILE");
      command.add_option("--harness", arguments_.harness, "Write C with which a compiler replays a failing run")
          ->type_name("FILE");
      command.add_option("--html", arguments_.html, "Write a page that explains the answer")->type_name("FILE");
      command.add_option("--sarif", arguments_.sarif, "Write what fails as SARIF, for editors and CI")
          ->type_name("FILE");
    });
    add(Command::check, "check", "Check a certificate for a property, or for Horn constraints", used,
        [&](CLI::App& command) {
          add_question(command, "FILE");
          command.add_option("--certificate", arguments_.certificate, "The certificate to check")
              ->required()
              ->type_name("FILE");
        });
    add(Command::infer, "infer", "Find the weakest condition on the initial state under which a property holds", used,
        [&](CLI::App& command) {
          add_question(command, "PROGRAM");
          command
              .add_option_function<std::vector<std::string>>(
                  "--params", [&](const auto& names) { arguments_.parameters = names; }, "Mention only these variables")
              ->delimiter(',')
              ->type_name("x,y")
              ->allow_extra_args(false);
        });
    add(Command::gen, "gen", "Print the Horn constraints of a property", used,
        [&](CLI::App& command) { add_question(command, "PROGRAM"); });
    add(Command::horn, "horn", "Solve Horn constraints, with existential heads and well-foundedness", used,
        [&](CLI::App& command) {
          command.add_option("FILE", arguments_.input, "Constraints in SMT-LIB")->required();
          add_engines(command);
        });
    add(Command::smt, "smt", "Run an SMT-LIB script of assertions or Horn clauses", used, [&](CLI::App& command) {
      command.add_option("FILE", arguments_.input, "The script")->required();
      command
          .add_option_function<double>(
              "--check-timeout",
              [&](double milliseconds) {
                if (milliseconds > 0) arguments_.check_timeout_seconds = milliseconds / 1000;
              },
              "Answer unknown to a check after this long, and go on")
          ->type_name("MILLISECONDS")
          ->check(CLI::NonNegativeNumber);
    });
  }

  std::variant<Arguments, ExitStatus> parse(int count, const char* const* words) {
    try {
      app_.parse(count, words);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return success;
    } catch (const CLI::ParseError& error) {
      const bool unknown_command = app_.get_subcommands().empty();
      std::cerr << "ctlfo: error: "
                << (unknown_command ? "expected a command: verify, check, infer, gen, horn or smt" : error.what())
                << "\nTry 'ctlfo --help'.\n";
      return bad_input;
    }
    if (termination_) arguments_.task.property = "AF terminated";
    return arguments_;
  }

 private:
  template <class Define>
  void add(Command which, const std::string& name, const std::string& summary, std::string_view used, Define define) {
    CLI::App& command = *app_.add_subcommand(name, summary);
    if (name != used) return;
    arguments_.command = which;
    define(command);
    const CLI::Validator positive(
        [](const std::string& text) {
          double value = 0;
          return CLI::detail::lexical_cast(text, value) && value > 0 && std::isfinite(value)
                     ? ""
                     : "expected a positive number, not '" + text + "'";
        },
        "");
    Options& options = arguments_.options;
    command.add_option("--timeout", options.timeout_seconds, "Answer unknown after this long")
        ->type_name("SECONDS")
        ->check(positive);
    command.add_option("--memory", options.memory_mib, "Answer unknown beyond this much memory")
        ->type_name("MIB")
        ->check(positive);
    command.add_option("--threads", options.threads, "How many searches run at once; one for each core by default")
        ->type_name("N")
        ->check(positive);
    command
        .add_option("--engine", options.engine,
                    "auto (the default), fixpoint, cegar, pdr, bmc, simulation, diagrams or execution")
        ->type_name("NAME")
        ->transform(one_of(engine_names));
    const auto set = [&](const std::vector<std::string>& settings) {
      for (const std::string& setting : settings) options.tuning.push_back(read_setting(setting));
    };
    command.add_option_function<std::vector<std::string>>("--set", set, "Tune the search; see 'ctlfo --help-options'")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    command.add_flag("--json", arguments_.json, "Print one JSON object");
    command.add_flag("--stats", arguments_.stats, "Print work counters");
    command.add_flag("--verbose", arguments_.verbose, "Log what the engines do to standard error");
  }

  template <class Choices>
  static CLI::Validator one_of(const Choices& choices) {
    const auto to_number = [&choices](std::string& text) -> std::string {
      try {
        text = std::to_string(static_cast<int>(value_named(text, choices)));
        return "";
      } catch (const UsageError& error) {
        return error.what();
      }
    };
    return {to_number, ""};
  }

  void add_question(CLI::App& command, const std::string& input) {
    Task& task = arguments_.task;
    const auto asked = [&](const std::string& /*value*/) { arguments_.has_question = true; };
    command
        .add_option(input, arguments_.input, "A program in C, T2 or ARI, or a model in SMV, VMT or ctlfo's own format")
        ->required();
    auto* property =
        command.add_option("-p,--property", task.property, "The property, or the name of one of a model's")
            ->type_name("PROPERTY")
            ->each(asked);
    auto* termination = command.add_flag("--termination", termination_, "The same as -p 'AF terminated'")
                            ->excludes(property)
                            ->each(asked);
    auto* assertions =
        command.add_flag("--assertions", task.assertions, "No assert() fails, and reach_error() is never called")
            ->excludes(property, termination)
            ->each(asked);
    auto* overflow = command.add_flag("--overflow", task.overflow, "No signed operation leaves the range of its type")
                         ->excludes(property, termination, assertions)
                         ->each(asked);
    auto* memory_safety =
        command.add_flag("--memory-safety", task.memory_safety, "Each dereference and each free() is valid")
            ->excludes(property, termination, assertions, overflow)
            ->each(asked);
    auto* property_file =
        command.add_option("--property-file", arguments_.property_file, "The question, as a .prp file of SV-COMP")
            ->type_name("FILE")
            ->excludes(property, termination, assertions, overflow, memory_safety)
            ->each(asked);
    command.add_option("--spec", task.specification, "The file's own property of that number, counted from 0")
        ->type_name("N")
        ->check(CLI::Range(0, 1'000'000'000).description(""))
        ->excludes(property, termination, assertions, overflow, memory_safety, property_file)
        ->each(asked);
    add_circumstances(command);
  }

  // What may be added to any question.
  void add_circumstances(CLI::App& command) {
    Task& task = arguments_.task;
    command.add_option("--assume", task.assumption, "Restrict the initial states")->type_name("CONDITION");
    command.add_option("--justice", task.justice, "Count only computations in which P holds infinitely often")
        ->type_name("P")
        ->allow_extra_args(false);
    command.add_option("--compassion", task.compassion, "Count only those in which Q does, if P does")
        ->type_name("'P, Q'")
        ->allow_extra_args(false);
    command.add_option("-D", task.macros, "Define a macro for a C program, or set a constant of a model")
        ->type_name("NAME[=VALUE]")
        ->allow_extra_args(false);
    command.add_option("-I", task.include_directories, "Look for a C program's headers here")
        ->type_name("DIRECTORY")
        ->allow_extra_args(false);
    command
        .add_option("--data-model", task.data_model,
                    "ILP32 or LP64 gives C's types their ranges; by default int is unbounded")
        ->type_name("NAME")
        ->transform(one_of(data_model_names));
    command
        .add_option("--language", task.language,
                    "c, t2, ari, smv, vmt or ctlfo; by default the extension or the content decides")
        ->type_name("NAME")
        ->transform(one_of(language_names));
  }

  void add_engines(CLI::App& command) {
    command.add_option("--certificate", arguments_.certificate, "Write a certificate that any SMT solver can check")
        ->type_name("FILE");
    command.add_flag("--explain", arguments_.explain, "Print the whole proof, run, model or derivation");
  }

  CLI::App app_;
  Arguments arguments_;
  bool termination_ = false;
};

// Whether the first word is one of z3's options, or an SMT-LIB file in place of a command.
bool is_in_z3_style(std::string_view first) {
  return first == "-in" || first == "-smt2" || first == "-version" || first.starts_with("-T:") ||
         first.starts_with("-t:") || (!first.starts_with('-') && first.find_first_of("./") != std::string_view::npos);
}

// The same request in ctlfo's own words.
std::vector<std::string> from_z3_style(std::span<const char* const> words) {
  std::vector<std::string> own{words[0], "smt"};
  for (const std::string word : words.subspan(1)) {
    if (word == "-version") return {words[0], "--version"};
    if (word == "-smt2" || word == "-T:0") continue;
    if (word.starts_with("-T:") || word.starts_with("-t:")) {
      own.push_back((word[1] == 'T' ? "--timeout=" : "--check-timeout=") + word.substr(3));
    } else {
      own.push_back(word == "-in" ? "-" : word);
    }
  }
  return own;
}

}  // namespace

std::variant<Arguments, ExitStatus> parse_arguments(int count, const char* const* words) {
  std::vector<std::string> own(words, words + count);
  if (count > 1 && is_in_z3_style(words[1])) own = from_z3_style({words, own.size()});
  std::vector<const char*> pointers(own.size());
  std::ranges::transform(own, pointers.begin(), [](const std::string& word) { return word.c_str(); });
  Grammar grammar;
  grammar.define(own.size() > 1 ? own[1] : "");
  return grammar.parse(static_cast<int>(pointers.size()), pointers.data());
}

}  // namespace ctlfo::cli
