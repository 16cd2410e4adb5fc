// What the `diagrams` engine has found out about a model, kept for the next question about it: a good order of the
// variables, and the states reached so far.
//
// It is by names, and so outlives the store. Nothing depends on its being right: a game is solved exactly within any
// set of positions that is closed under its moves, and the engine closes whatever it starts from.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ctlfo::core::horn {

struct ExplorationMemo {
  // Each comes after its two children. The numbers 0 and 1 are `false` and `true`, and the first node has number 2.
  struct Test {
    std::size_t variable = 0;  // in `order`
    std::size_t bit = 0;
    std::size_t if_false = 0;
    std::size_t if_true = 0;
  };

  std::vector<std::string> order;
  std::vector<std::string> variables;  // those that the states are about, sorted
  std::vector<Test> states;            // the last is the root
};

}  // namespace ctlfo::core::horn
