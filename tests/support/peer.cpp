#include "support/peer.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "support/tape.hpp"

namespace ctlfo::testing {

Peer::Peer(std::vector<std::string> command) {
  std::array<int, 2> to_peer{};
  std::array<int, 2> from_peer{};
  require(pipe2(to_peer.data(), O_CLOEXEC) == 0 && pipe2(from_peer.data(), O_CLOEXEC) == 0, "no pipes");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, to_peer[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, from_peer[1], STDOUT_FILENO);
  std::vector<char*> words(command.size() + 1);
  std::transform(command.begin(), command.end(), words.begin(), [](std::string& word) { return word.data(); });
  const int failure = posix_spawnp(&process_, command[0].c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(to_peer[0]);
  close(from_peer[1]);
  require(failure == 0, command[0], " is not installed: run scripts/setup tests");
  input_ = fdopen(to_peer[1], "w");
  output_ = fdopen(from_peer[0], "r");
}

Peer::~Peer() {
  static_cast<void>(std::fclose(input_));
  static_cast<void>(std::fclose(output_));
  waitpid(process_, nullptr, 0);
}

std::vector<std::string> Peer::ask(const std::string& commands) {
  require(std::fputs((commands + "\n(echo \"the end\")\n").c_str(), input_) >= 0 && std::fflush(input_) == 0,
          "the peer is gone");
  std::vector<std::string> lines;
  for (std::array<char, 4096> buffer{};;) {
    require(std::fgets(buffer.data(), buffer.size(), output_) != nullptr, "the peer died on\n", commands);
    const std::string line = buffer.data();
    if (line.find("the end") != std::string::npos) return lines;
    lines.push_back(line.substr(0, line.size() - 1));
  }
}

bool Peer::accepts(const std::string& certificate) {
  const std::vector<std::string> lines = ask("(reset)" + certificate);
  return !lines.empty() &&
         std::all_of(lines.begin(), lines.end(), [](const std::string& line) { return line == "unsat"; });
}

}  // namespace ctlfo::testing
