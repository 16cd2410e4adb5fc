// The incremental solver.
#include <algorithm>

#include "workspace.hpp"

namespace ctlfo::python {
namespace {

// The answer, the reason for `unknown`, and the positions of the assumptions in the core.
std::tuple<std::string_view, std::string, std::vector<std::size_t>> check_assuming(Workspace& self,
                                                                                   const Handles& handles) {
  Solver& solver = self.solver();
  const std::vector<Term> assumptions = self.terms(handles);
  const Answer answer = self.run([&] { return solver.check(assumptions); });
  std::vector<std::size_t> needed;
  for (const Term& member : answer == Answer::unsat ? solver.core() : std::vector<Term>()) {
    const auto found = std::ranges::find_if(assumptions, [&](const Term& each) { return each.is(member); });
    needed.push_back(static_cast<std::size_t>(found - assumptions.begin()));
  }
  std::ranges::sort(needed);
  return {to_string(answer), answer == Answer::unknown ? solver.reason_unknown() : "", needed};
}

// The reason if there is no answer, the bound if there is one, and whether it is attained.
std::tuple<std::string, std::optional<Handle>, bool> maximize(Workspace& self, Handle objective) {
  Solver& solver = self.solver();
  const Optimum optimum = self.run([&, goal = self.term(objective)] { return solver.maximize(goal); });
  if (optimum.answer == Answer::unknown) return {solver.reason_unknown(), std::nullopt, false};
  return {"", optimum.bound ? std::optional(self.keep(*optimum.bound)) : std::nullopt, optimum.attained};
}

}  // namespace

void define_solver(WorkspaceClass& workspace) {
  workspace.def("add", [](Workspace& self, Handle formula) { self.solver().add(self.term(formula)); });
  workspace.def("push", [](Workspace& self) { self.solver().push(); });
  workspace.def("pop", [](Workspace& self) { self.solver().pop(); });
  workspace.def("check", check_assuming);
  workspace.def("value", [](Workspace& self, Handle term) { return self.keep(self.solver().value(self.term(term))); });
  workspace.def("maximize", maximize);
}

}  // namespace ctlfo::python
