// Another solver, kept running behind a pair of pipes.
#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace ctlfo::testing {

class Peer {
 public:
  explicit Peer(std::vector<std::string> command);
  Peer(const Peer&) = delete;
  Peer& operator=(const Peer&) = delete;
  ~Peer();

  static Peer z3() { return Peer({"z3", "-in", "-t:2000"}); }
  static Peer cvc5() {
    return Peer({"cvc5", "--incremental", "--lang=smt2", "--tlimit-per=2000", "--force-logic=ALL", "-q"});
  }

  // The lines with which it answers the commands.
  std::vector<std::string> ask(const std::string& commands);
  // Whether it answers `unsat` to every check of a certificate, of which there must be one at least.
  bool accepts(const std::string& certificate);

 private:
  int process_ = 0;
  std::FILE* input_ = nullptr;
  std::FILE* output_ = nullptr;
};

}  // namespace ctlfo::testing
