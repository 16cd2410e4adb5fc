// Verifies a property of a program, and checks the certificate.
#include <ctlfo/ctlfo.hpp>
#include <iostream>

int main() {
  ctlfo::Context context({.timeout_seconds = 10, .certificate = true});
  const ctlfo::Task task{{"drain.c", "int main() { int n; while (n > 0) n--; }"},
                         "forall k. n = k && k >= 0 -> AF(n = 0)"};

  const ctlfo::Result result = ctlfo::verify(context, task);
  std::cout << to_string(result.answer) << "\n";
  std::cout << "AF(n = 0) holds exactly if " << ctlfo::infer(context, {task.program, "AF(n = 0)"}).condition << "\n";
  return ctlfo::check(context, task, {"proof.smt2", result.certificate}).answer == ctlfo::Answer::holds ? 0 : 1;
}
