/* Solves x + x = 14 through the C interface. */
#include <ctlfo/ctlfo.h>
#include <stdio.h>

int main(void) {
  ctlfo_context* context = ctlfo_context_new();
  ctlfo_solver* solver = NULL;
  ctlfo_term twice[2] = {0, 0};
  ctlfo_term sides[2] = {0, 0};
  ctlfo_term term = 0;
  ctlfo_answer answer = CTLFO_UNKNOWN;
  int64_t value = 0;

  /* CTLFO_OK is 0, so the first error ends the chain. */
  int failed = ctlfo_variable(context, "x", CTLFO_INTEGER, &twice[0]) != CTLFO_OK;
  twice[1] = twice[0];
  failed = failed || ctlfo_apply(context, "+", twice, 2, &sides[0]) || ctlfo_constant(context, "14", &sides[1]) ||
           ctlfo_apply(context, "=", sides, 2, &term) || ctlfo_solver_new(context, &solver) ||
           ctlfo_solver_check(solver, &term, 1, &answer) || ctlfo_solver_value(solver, twice[0], &term) ||
           ctlfo_term_integer(context, term, &value);
  if (failed) {
    printf("%s\n", ctlfo_error_message(context));
  } else {
    printf("x = %ld\n", (long)value);
  }
  ctlfo_solver_free(solver);
  ctlfo_context_free(context);
  return value == 7 ? 0 : 1;
}
