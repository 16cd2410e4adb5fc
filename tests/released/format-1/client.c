/* A program written against the C header of this release, which lies beside it. It must run with every later library. */
#include <ctlfo/ctlfo.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void expect(int holds, const char* what) {
  if (holds) return;
  printf("failed: %s\n", what);
  ++failures;
}
#define EXPECT(condition) expect(condition, #condition)
#define CALL(call) expect((call) == CTLFO_OK, #call)

static ctlfo_term binary(ctlfo_context* context, const char* name, ctlfo_term left, ctlfo_term right) {
  const ctlfo_term operands[2] = {left, right};
  ctlfo_term term = 0;
  CALL(ctlfo_apply(context, name, operands, 2, &term));
  return term;
}

static void ignore_progress(void* user, double seconds) {
  (void)user;
  (void)seconds;
}

static void use_tasks(ctlfo_context* context) {
  const char* const parameter = "n";
  ctlfo_task task = {"a.c", "int main() { int n; while (n != 0) n--; }", "AF terminated", "n >= 0"};
  ctlfo_result* result = NULL;
  ctlfo_result* checked = NULL;
  CALL(ctlfo_verify(context, &task, &result));
  EXPECT(ctlfo_result_answer(result) == CTLFO_HOLDS && ctlfo_result_warning(result, 0) == NULL);
  task.assumption = NULL;
  CALL(ctlfo_check(context, &task, ctlfo_result_certificate(result), &checked));
  EXPECT(ctlfo_result_answer(checked) == CTLFO_INVALID && strlen(ctlfo_result_reason(checked)) > 0);
  ctlfo_result_free(result);
  ctlfo_result_free(checked);
  CALL(ctlfo_infer(context, &task, &parameter, 1, &result));
  EXPECT(ctlfo_result_answer(result) == CTLFO_EXACT && strcmp(ctlfo_result_condition(result), "n >= 0") == 0);
  ctlfo_result_free(result);
  task.property = "AF (";
  EXPECT(ctlfo_verify(context, &task, &result) == CTLFO_BAD_INPUT && strlen(ctlfo_error_message(context)) > 0);
}

static void use_horn_text(ctlfo_context* context) {
  const char* const system = "(declare-fun P (Int) Bool)(assert (P 1))(assert (not (P 2)))(check-sat)(get-model)";
  ctlfo_result* result = NULL;
  ctlfo_result* checked = NULL;
  CALL(ctlfo_solve_horn(context, system, &result));
  EXPECT(ctlfo_result_answer(result) == CTLFO_SAT && strstr(ctlfo_result_model(result), "define-fun P") != NULL);
  CALL(ctlfo_check_horn(context, system, ctlfo_result_certificate(result), &checked));
  EXPECT(ctlfo_result_answer(checked) == CTLFO_SAT);
  ctlfo_result_free(result);
  ctlfo_result_free(checked);
}

static void use_solver(ctlfo_context* context, ctlfo_term x, ctlfo_term seven) {
  const ctlfo_term below = binary(context, "<", x, seven);
  const ctlfo_term above = binary(context, ">", x, seven);
  const ctlfo_term* core = NULL;
  ctlfo_solver* solver = NULL;
  ctlfo_answer answer = CTLFO_UNKNOWN;
  ctlfo_term term = 0;
  int64_t value = 0;
  size_t count = 0;
  int attained = 0;
  CALL(ctlfo_solver_new(context, &solver));
  CALL(ctlfo_solver_push(solver));
  CALL(ctlfo_solver_add(solver, below));
  CALL(ctlfo_solver_check(solver, &above, 1, &answer));
  CALL(ctlfo_solver_core(solver, &core, &count));
  EXPECT(answer == CTLFO_UNSAT && count == 1);
  CALL(ctlfo_solver_maximize(solver, x, &answer, &term, &attained));
  CALL(ctlfo_term_integer(context, term, &value));
  EXPECT(answer == CTLFO_SAT && attained && value == 6);
  CALL(ctlfo_solver_pop(solver));
  CALL(ctlfo_solver_check(solver, &above, 1, &answer));
  CALL(ctlfo_solver_value(solver, x, &term));
  CALL(ctlfo_term_integer(context, term, &value));
  EXPECT(answer == CTLFO_SAT && value > 7);
  ctlfo_solver_free(solver);
  CALL(ctlfo_interpolate(context, below, above, &term));
  EXPECT(term != 0);
}

static void use_horn_terms(ctlfo_context* context, ctlfo_term x, ctlfo_term seven) {
  const ctlfo_sort sort = CTLFO_INTEGER;
  ctlfo_horn* horn = NULL;
  ctlfo_result* result = NULL;
  size_t predicate = 0;
  ctlfo_term fact = 0;
  ctlfo_term term = 0;
  const char* text = NULL;
  CALL(ctlfo_horn_new(context, &horn));
  CALL(ctlfo_horn_declare(horn, "P", &sort, 1, 0, &predicate));
  CALL(ctlfo_horn_apply(horn, predicate, &seven, 1, &fact));
  CALL(ctlfo_horn_add(horn, fact));
  CALL(ctlfo_horn_solve(horn, &result));
  CALL(ctlfo_horn_interpret(horn, fact, &term));
  CALL(ctlfo_term_text(context, term, &text));
  EXPECT(ctlfo_result_answer(result) == CTLFO_SAT && strcmp(text, "true") == 0);
  ctlfo_result_free(result);
  ctlfo_horn_free(horn);
  CALL(ctlfo_eliminate_quantifiers(context, binary(context, "forall", x, binary(context, "<", x, seven)), &term));
  CALL(ctlfo_term_text(context, term, &text));
  EXPECT(strcmp(text, "false") == 0);
}

int main(void) {
  ctlfo_context* context = ctlfo_context_new();
  ctlfo_term x = 0;
  ctlfo_term seven = 0;
  EXPECT(strlen(ctlfo_version()) > 0);
  CALL(ctlfo_set_limits(context, 300, 0));
  CALL(ctlfo_set_threads(context, 1));
  CALL(ctlfo_set_engine(context, "auto"));
  CALL(ctlfo_set_certificates(context, 1));
  CALL(ctlfo_set_progress(context, ignore_progress, NULL));
  CALL(ctlfo_variable(context, "x", CTLFO_INTEGER, &x));
  CALL(ctlfo_constant(context, "7", &seven));
  use_tasks(context);
  use_horn_text(context);
  use_solver(context, x, seven);
  use_horn_terms(context, x, seven);
  ctlfo_cancel(context);
  ctlfo_context_free(context);
  return failures == 0 ? 0 : 1;
}
