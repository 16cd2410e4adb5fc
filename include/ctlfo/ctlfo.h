/* The C interface of ctlfo (C99). docs/library.md is its guide.
 *
 * Every function that can fail returns a status, and writes its result only on CTLFO_OK. No exception leaves it.
 * ctlfo_error_message() then says what went wrong. A handle made from a context is freed by its own function, before or
 * after the context; terms are plain values that last as long as the context. A returned string belongs to the handle
 * that it came from, and lasts until the next call on that handle. Strings are UTF-8. */
#ifndef CTLFO_CTLFO_H
#define CTLFO_CTLFO_H

#include <stddef.h>
#include <stdint.h>

#include "ctlfo/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ctlfo_context ctlfo_context;
typedef struct ctlfo_result ctlfo_result;
typedef struct ctlfo_solver ctlfo_solver;
typedef struct ctlfo_horn ctlfo_horn;
/* 0 is no term. */
typedef uint64_t ctlfo_term;

typedef enum {
  CTLFO_OK,
  CTLFO_BAD_INPUT,
  CTLFO_MISUSE,
  CTLFO_INTERRUPTED,
  CTLFO_OUT_OF_MEMORY,
  CTLFO_INTERNAL_ERROR
} ctlfo_status;
typedef enum {
  CTLFO_HOLDS,
  CTLFO_FAILS,
  CTLFO_SAT,
  CTLFO_UNSAT,
  CTLFO_UNKNOWN,
  CTLFO_INVALID,
  CTLFO_EXACT,
  CTLFO_SUFFICIENT
} ctlfo_answer;
/* The sorts that are made in a context have values between the last two. */
typedef enum { CTLFO_BOOLEAN, CTLFO_INTEGER, CTLFO_REAL, CTLFO_END_OF_SORTS = 0x7fffffff } ctlfo_sort;

/* Contexts. ctlfo_context_new() gives NULL when memory is out; the functions that free accept NULL. */

CTLFO_API const char* ctlfo_version(void);
CTLFO_API ctlfo_context* ctlfo_context_new(void);
CTLFO_API void ctlfo_context_free(ctlfo_context* context);
CTLFO_API const char* ctlfo_error_message(const ctlfo_context* context);
/* 0 lifts a limit. */
CTLFO_API ctlfo_status ctlfo_set_limits(ctlfo_context* context, double seconds, size_t memory_mib);
/* 1 by default; 0 for one on each core. */
CTLFO_API ctlfo_status ctlfo_set_threads(ctlfo_context* context, unsigned threads);
/* "auto", "fixpoint", "cegar", "pdr", "bmc", "simulation", "diagrams" or "execution". */
CTLFO_API ctlfo_status ctlfo_set_engine(ctlfo_context* context, const char* name);
CTLFO_API ctlfo_status ctlfo_set_certificates(ctlfo_context* context, int wanted);
/* One of the constants that `ctlfo --help-options` lists. They are no part of the stable interface. */
CTLFO_API ctlfo_status ctlfo_set_tuning(ctlfo_context* context, const char* name, int64_t value);
/* For the C programs of later tasks. The data model is "ILP32" or "LP64", or NULL for unbounded `int`. Each array
 * replaces the one before it. A macro is NAME or NAME=VALUE. */
CTLFO_API ctlfo_status ctlfo_set_data_model(ctlfo_context* context, const char* name);
CTLFO_API ctlfo_status ctlfo_set_macros(ctlfo_context* context, const char* const* macros, size_t count);
CTLFO_API ctlfo_status ctlfo_set_include_directories(ctlfo_context* context, const char* const* directories,
                                                     size_t count);
/* Later tasks whose property is "" ask the file's own property of this number, from 0. A negative number, which is the
   default, asks its only one. */
CTLFO_API ctlfo_status ctlfo_set_specification(ctlfo_context* context, int number);
/* The demands of fairness for later tasks: "P" for justice and "P, Q" for compassion. Each array replaces the one
 * before it. */
CTLFO_API ctlfo_status ctlfo_set_justice(ctlfo_context* context, const char* const* demands, size_t count);
CTLFO_API ctlfo_status ctlfo_set_compassion(ctlfo_context* context, const char* const* demands, size_t count);
/* Called about ten times a second, perhaps on a thread of the library's own. NULL removes it. */
CTLFO_API ctlfo_status ctlfo_set_progress(ctlfo_context* context, void (*callback)(void* user, double seconds),
                                          void* user);
/* Stops the call that is running, or else the next one. The only function that may come from another thread. */
CTLFO_API void ctlfo_cancel(ctlfo_context* context);

/* Programs and Horn systems as text. A program's name says its language, and appears in messages. */

typedef struct {
  const char* name;
  const char* program;
  const char* property;   /* NULL: no assertion of the C program fails */
  const char* assumption; /* may be NULL */
} ctlfo_task;

CTLFO_API ctlfo_status ctlfo_verify(ctlfo_context* context, const ctlfo_task* task, ctlfo_result** result);
CTLFO_API ctlfo_status ctlfo_check(ctlfo_context* context, const ctlfo_task* task, const char* certificate,
                                   ctlfo_result** result);
/* With NULL for `parameters`, the condition may mention any variable. */
CTLFO_API ctlfo_status ctlfo_infer(ctlfo_context* context, const ctlfo_task* task, const char* const* parameters,
                                   size_t count, ctlfo_result** result);
CTLFO_API ctlfo_status ctlfo_solve_horn(ctlfo_context* context, const char* system, ctlfo_result** result);
CTLFO_API ctlfo_status ctlfo_check_horn(ctlfo_context* context, const char* system, const char* certificate,
                                        ctlfo_result** result);

CTLFO_API ctlfo_answer ctlfo_result_answer(const ctlfo_result* result);
/* Each is empty where it does not apply. */
CTLFO_API const char* ctlfo_result_reason(const ctlfo_result* result);
CTLFO_API const char* ctlfo_result_certificate(const ctlfo_result* result);
CTLFO_API const char* ctlfo_result_condition(const ctlfo_result* result);
CTLFO_API const char* ctlfo_result_model(const ctlfo_result* result);
/* NULL past the last one. */
CTLFO_API const char* ctlfo_result_warning(const ctlfo_result* result, size_t index);
CTLFO_API void ctlfo_result_free(ctlfo_result* result);

/* Terms. */

CTLFO_API ctlfo_status ctlfo_array_sort(ctlfo_context* context, ctlfo_sort index, ctlfo_sort element, ctlfo_sort* sort);
CTLFO_API ctlfo_status ctlfo_declare_sort(ctlfo_context* context, const char* name, ctlfo_sort* sort);
CTLFO_API ctlfo_status ctlfo_constant_array(ctlfo_context* context, ctlfo_sort sort, ctlfo_term element,
                                            ctlfo_term* term);
/* Applies a function of which nothing is known. `sorts` has those of its `count` parameters, and then that of its
 * result. The same name and sorts give the same function. */
CTLFO_API ctlfo_status ctlfo_apply_function(ctlfo_context* context, const char* name, const ctlfo_sort* sorts,
                                            const ctlfo_term* arguments, size_t count, ctlfo_term* term);
CTLFO_API ctlfo_status ctlfo_variable(ctlfo_context* context, const char* name, ctlfo_sort sort, ctlfo_term* term);
/* "true", "false", or a number of any size, as in "-12", "1.5" or "3/7". */
CTLFO_API ctlfo_status ctlfo_constant(ctlfo_context* context, const char* text, ctlfo_term* term);
/* An operator of SMT-LIB by its name; or "forall" or "exists", with the variables first and the body last. */
CTLFO_API ctlfo_status ctlfo_apply(ctlfo_context* context, const char* name, const ctlfo_term* operands, size_t count,
                                   ctlfo_term* term);
CTLFO_API ctlfo_status ctlfo_term_text(ctlfo_context* context, ctlfo_term term, const char** text);
CTLFO_API ctlfo_status ctlfo_term_integer(ctlfo_context* context, ctlfo_term term, int64_t* value);
CTLFO_API ctlfo_status ctlfo_eliminate_quantifiers(ctlfo_context* context, ctlfo_term formula, ctlfo_term* term);
/* Gives 0 if both formulas can hold. */
CTLFO_API ctlfo_status ctlfo_interpolate(ctlfo_context* context, ctlfo_term first, ctlfo_term second, ctlfo_term* term);

/* The incremental solver. Its errors are those of its context. */

CTLFO_API ctlfo_status ctlfo_solver_new(ctlfo_context* context, ctlfo_solver** solver);
CTLFO_API void ctlfo_solver_free(ctlfo_solver* solver);
CTLFO_API ctlfo_status ctlfo_solver_add(ctlfo_solver* solver, ctlfo_term formula);
CTLFO_API ctlfo_status ctlfo_solver_push(ctlfo_solver* solver);
CTLFO_API ctlfo_status ctlfo_solver_pop(ctlfo_solver* solver);
CTLFO_API ctlfo_status ctlfo_solver_check(ctlfo_solver* solver, const ctlfo_term* assumptions, size_t count,
                                          ctlfo_answer* answer);
CTLFO_API ctlfo_status ctlfo_solver_value(ctlfo_solver* solver, ctlfo_term term, ctlfo_term* value);
CTLFO_API ctlfo_status ctlfo_solver_core(ctlfo_solver* solver, const ctlfo_term** assumptions, size_t* count);
/* The bound is 0 unless the answer is sat and the objective is bounded. To minimise, negate the objective. */
CTLFO_API ctlfo_status ctlfo_solver_maximize(ctlfo_solver* solver, ctlfo_term objective, ctlfo_answer* answer,
                                             ctlfo_term* bound, int* attained);

/* Horn systems built in code. Their predicates are numbered from 0, as they are declared. */

CTLFO_API ctlfo_status ctlfo_horn_new(ctlfo_context* context, ctlfo_horn** horn);
CTLFO_API void ctlfo_horn_free(ctlfo_horn* horn);
/* A well-founded predicate is declared by the sorts of one state, and takes two. */
CTLFO_API ctlfo_status ctlfo_horn_declare(ctlfo_horn* horn, const char* name, const ctlfo_sort* sorts, size_t count,
                                          int well_founded, size_t* predicate);
CTLFO_API ctlfo_status ctlfo_horn_apply(ctlfo_horn* horn, size_t predicate, const ctlfo_term* arguments, size_t count,
                                        ctlfo_term* term);
CTLFO_API ctlfo_status ctlfo_horn_add(ctlfo_horn* horn, ctlfo_term constraint);
CTLFO_API ctlfo_status ctlfo_horn_solve(ctlfo_horn* horn, ctlfo_result** result);
CTLFO_API ctlfo_status ctlfo_horn_interpret(ctlfo_horn* horn, ctlfo_term formula, ctlfo_term* term);

#ifdef __cplusplus
}
#endif

#endif
