// Uses the arithmetic solver: a model, an optimum and a core.
#include <ctlfo/ctlfo.hpp>
#include <iostream>

int main() {
  ctlfo::Context context;
  ctlfo::Solver solver(context);
  const ctlfo::Term chairs = ctlfo::variable(context, "chairs");
  const ctlfo::Term tables = ctlfo::variable(context, "tables");

  solver.add(chairs >= 4 * tables && tables >= 1 && 3 * chairs + 7 * tables <= 100);
  if (solver.check() != ctlfo::Answer::sat) return 1;
  std::cout << "one plan has " << solver.value(chairs).to_string() << " chairs\n";

  const ctlfo::Optimum most = solver.maximize(tables);
  if (!most.bound || solver.check({chairs > 0, tables > *most.bound}) != ctlfo::Answer::unsat) return 1;
  std::cout << "at most " << most.bound->to_string() << " tables; too much is " << solver.core()[0].to_string() << "\n";
}
