// The command line, parsed.
#pragma once

#include <ctlfo/ctlfo.hpp>
#include <variant>

namespace ctlfo::cli {

enum class Command { verify, check, infer, gen, horn, smt };

enum ExitStatus : int { success = 0, refuted = 1, bad_input = 2, undecided = 3, invalid_certificate = 4 };

struct Arguments {
  Command command = Command::verify;
  std::string input;
  Task task;  // without its program
  Options options;
  std::optional<std::vector<std::string>> parameters;
  std::optional<double> check_timeout_seconds;
  std::string certificate;
  std::string property_file;
  std::string harness;
  std::string dot;
  std::string html;
  std::string sarif;
  bool has_question = false;  // of its own, and not just the file's
  bool explain = false;
  bool json = false;
  bool stats = false;
  bool verbose = false;
};

// An exit status if there is nothing more to do: help or an error has been printed.
std::variant<Arguments, ExitStatus> parse_arguments(int count, const char* const* words);

}  // namespace ctlfo::cli
