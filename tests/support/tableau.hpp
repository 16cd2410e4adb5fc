// Which states of a finite graph have a fair computation that satisfies a path formula, by the method of Lichtenstein
// and Pnueli (1985). Each state is paired with every guess of which temporal subformulas are true in it. A guess
// follows from the next state's, so only the ends need checking: a terminated state, or a fair component in which no
// guess stays unconfirmed for ever.
#pragma once

#include <bitset>
#include <string>
#include <vector>

namespace ctlfo::testing {

using StateSet = std::vector<bool>;

struct FairGraph {
  // A cycle is fair if each demand that one of its edges requests is answered by one of its edges.
  using Demands = std::bitset<64>;
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    Demands requests;
    Demands answers;
  };

  std::size_t states = 0;
  std::size_t demands = 0;
  std::vector<Edge> edges;
};

struct PathFormula {
  std::string op;  // as properties spell it; empty for `states`
  std::vector<PathFormula> operands;
  StateSet states;
};

bool connective_holds(const std::string& op, bool p, bool q);
StateSet on_some_computation(const FairGraph& graph, const PathFormula& formula);

}  // namespace ctlfo::testing
