// Solves Horn constraints with a choice and a well-founded relation: from any n >= 0, one can step down to 0.
#include <ctlfo/ctlfo.hpp>
#include <iostream>

int main() {
  using ctlfo::Sort;
  ctlfo::Context context;
  ctlfo::HornSystem system(context);
  const ctlfo::Predicate on_way = system.declare("on_way", {Sort::integer});
  const ctlfo::Predicate nearer = system.declare_well_founded("nearer", {Sort::integer});
  const ctlfo::Term n = ctlfo::variable(context, "n");
  const ctlfo::Term m = ctlfo::variable(context, "m");

  system.add(implies(n >= 0, on_way({n})));
  system.add(
      implies(on_way({n}) && n != 0, ctlfo::exists({m}, n - 2 <= m && m <= n + 2 && on_way({m}) && nearer({n, m}))));
  if (system.solve().answer != ctlfo::Answer::sat) return 1;
  std::cout << "on_way(n) = " << system.interpret(on_way({n})).to_string() << "\n";
}
