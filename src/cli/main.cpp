#include <iostream>

#include "cli/commands.hpp"
#include "cli/memory.hpp"

int main(int count, char** words) {
  using namespace ctlfo::cli;
  prepare_heap();
  try {
    auto parsed = parse_arguments(count, words);
    if (const auto* status = std::get_if<ExitStatus>(&parsed)) return *status;
    return run_command(std::get<Arguments>(std::move(parsed)));
  } catch (const ctlfo::InputError& error) {
    std::cerr << error.what() << "\n";
  } catch (const std::exception& error) {
    std::cerr << "ctlfo: error: " << error.what() << "\n";
  }
  return bad_input;
}
