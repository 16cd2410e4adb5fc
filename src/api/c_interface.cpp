// The C interface, on the C++ one.
#include <ctlfo/ctlfo.h>

#include <ctlfo/ctlfo.hpp>
#include <unordered_map>

#include "api/job.hpp"

namespace ctlfo::c_interface {

// A term's handle is its node, under a tag that tells contexts apart.
class Core {
 public:
  ctlfo_term handle(const Term& term) {
    const std::uint32_t node = ctlfo::Access::unwrap(ctlfo::Access::state(context), term).raw();
    terms_.emplace(node, term);
    return tag_ | node;
  }

  const Term& term(ctlfo_term handle) const {
    const auto found = terms_.find(static_cast<std::uint32_t>(handle));
    if (found == terms_.end() || (handle >> 32) != (tag_ >> 32))
      throw UsageError("the term is not one of this context");
    return found->second;
  }

  std::vector<Term> terms(const ctlfo_term* handles, std::size_t count) const {
    if (handles == nullptr && count != 0) throw UsageError("an argument is NULL");
    return ctlfo::logic::mapped(std::span(handles, count), [&](ctlfo_term each) { return term(each); });
  }

  ctlfo::Context context;
  std::string message;
  std::string text;

 private:
  std::uint64_t tag_ = (((std::hash<const void*>()(this) +
                          static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count())) *
                             0x9E3779B97F4A7C15ULL >>
                         32) |
                        1)
                       << 32;
  std::unordered_map<std::uint32_t, Term> terms_;
};

}  // namespace ctlfo::c_interface

namespace {

using ctlfo::Term;
using ctlfo::UsageError;
using ctlfo::c_interface::Core;

template <class Value>
Value& given(Value* pointer) {
  if (pointer == nullptr) throw UsageError("an argument is NULL");
  return *pointer;
}

std::string text_of(const char* text) { return &given(text); }

template <class Handle, class Action>
ctlfo_status guarded(Handle* handle, Action action) noexcept {
  if (handle == nullptr) return CTLFO_MISUSE;
  Core& core = *handle->core;
  const auto fail = [&](ctlfo_status status, const std::exception& error) {
    try {
      core.message = error.what();
    } catch (const std::bad_alloc&) {
      core.message.clear();
    }
    return status;
  };
  try {
    action(core);
    return CTLFO_OK;
  } catch (const ctlfo::InputError& error) {
    return fail(CTLFO_BAD_INPUT, error);
  } catch (const UsageError& error) {
    return fail(CTLFO_MISUSE, error);
  } catch (const ctlfo::Interrupted& error) {
    return fail(CTLFO_INTERRUPTED, error);
  } catch (const std::bad_alloc& error) {
    return fail(CTLFO_OUT_OF_MEMORY, error);
  } catch (const std::exception& error) {
    return fail(CTLFO_INTERNAL_ERROR, error);
  }
}

ctlfo::Task task_of(const ctlfo_task* task) {
  const auto optional = [](const char* text) { return std::string(text == nullptr ? "" : text); };
  return {{optional(given(task).name), text_of(task->program)},
          optional(task->property),
          optional(task->assumption),
          ctlfo::Language::automatic,
          task->property == nullptr};
}

ctlfo::Sort sort_of(ctlfo_sort sort) {
  if (static_cast<unsigned>(sort) > CTLFO_REAL) throw UsageError("there is no such sort");
  return static_cast<ctlfo::Sort>(sort);
}

}  // namespace

struct ctlfo_context {
  std::shared_ptr<Core> core = std::make_shared<Core>();
};

struct ctlfo_result {
  ctlfo_answer answer;
  ctlfo::Result result;
  std::string condition;
};

struct ctlfo_solver {
  std::shared_ptr<Core> core;
  ctlfo::Solver solver;
  std::vector<ctlfo_term> last_core;
};

struct ctlfo_horn {
  std::shared_ptr<Core> core;
  ctlfo::HornSystem system;
  std::vector<ctlfo::Predicate> predicates;
};

namespace {

template <class Handle, class Job>
ctlfo_status deliver(Handle* handle, ctlfo_result** out, Job job) noexcept {
  return guarded(handle, [&](Core& core) {
    given(out);
    ctlfo::Result result = job(core.context);
    const auto answer = static_cast<ctlfo_answer>(result.answer);
    *out = std::make_unique<ctlfo_result>(ctlfo_result{answer, std::move(result), {}}).release();
  });
}

template <class Handle, class Make>
ctlfo_status deliver(Handle* handle, ctlfo_term* out, Make make) noexcept {
  return guarded(handle, [&](Core& core) { given(out) = core.handle(make(core)); });
}

}  // namespace

const char* ctlfo_version() { return ctlfo::version().data(); }

ctlfo_context* ctlfo_context_new() {
  try {
    return new ctlfo_context;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void ctlfo_context_free(ctlfo_context* context) { delete context; }
const char* ctlfo_error_message(const ctlfo_context* context) {
  return context == nullptr ? "the context is NULL" : context->core->message.c_str();
}

void ctlfo_cancel(ctlfo_context* context) {
  if (context != nullptr) context->core->context.cancel();
}

ctlfo_status ctlfo_set_limits(ctlfo_context* context, double seconds, size_t memory_mib) {
  return guarded(context, [&](Core& core) {
    if (!(seconds >= 0)) throw UsageError("the timeout must not be negative");
    core.context.options().timeout_seconds = seconds > 0 ? std::optional(seconds) : std::nullopt;
    core.context.options().memory_mib = memory_mib > 0 ? std::optional(memory_mib) : std::nullopt;
  });
}

ctlfo_status ctlfo_set_threads(ctlfo_context* context, unsigned threads) {
  return guarded(context, [&](Core& core) { core.context.options().threads = threads; });
}

ctlfo_status ctlfo_set_engine(ctlfo_context* context, const char* name) {
  return guarded(context, [&](Core& core) {
    const auto& names = ctlfo::core::horn::engine_names;
    const auto* const found = std::find(names.begin(), names.end(), text_of(name));
    if (found == names.end()) throw UsageError("there is no such engine");
    core.context.options().engine = static_cast<ctlfo::Engine>(found - names.begin());
  });
}

ctlfo_status ctlfo_set_certificates(ctlfo_context* context, int wanted) {
  return guarded(context, [&](Core& core) { core.context.options().certificate = wanted != 0; });
}

ctlfo_status ctlfo_set_progress(ctlfo_context* context, void (*callback)(void*, double), void* user) {
  return guarded(context, [&](Core& core) {
    core.context.options().progress = {};
    if (callback != nullptr)
      core.context.options().progress = [=](const ctlfo::Progress& progress) { callback(user, progress.seconds); };
  });
}

ctlfo_status ctlfo_verify(ctlfo_context* context, const ctlfo_task* task, ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) { return ctlfo::verify(own, task_of(task)); });
}

ctlfo_status ctlfo_check(ctlfo_context* context, const ctlfo_task* task, const char* certificate,
                         ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) {
    return ctlfo::check(own, task_of(task), {"<certificate>", text_of(certificate)});
  });
}

ctlfo_status ctlfo_infer(ctlfo_context* context, const ctlfo_task* task, const char* const* parameters, size_t count,
                         ctlfo_result** result) {
  return guarded(context, [&](Core& core) {
    using Strength = ctlfo::Inference::Strength;
    given(result);
    const auto names = parameters == nullptr
                           ? std::nullopt
                           : std::optional(ctlfo::logic::mapped(std::span(parameters, count), text_of));
    const ctlfo::Inference found = ctlfo::infer(core.context, task_of(task), names);
    const ctlfo_answer answer = found.strength == Strength::exact        ? CTLFO_EXACT
                                : found.strength == Strength::sufficient ? CTLFO_SUFFICIENT
                                                                         : CTLFO_UNKNOWN;
    *result = new ctlfo_result{answer, {.reason = found.reason}, found.condition};
  });
}

ctlfo_status ctlfo_solve_horn(ctlfo_context* context, const char* system, ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) {
    return ctlfo::solve_horn(own, {"<system>", text_of(system)});
  });
}

ctlfo_status ctlfo_check_horn(ctlfo_context* context, const char* system, const char* certificate,
                              ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) {
    return ctlfo::check_horn(own, {"<system>", text_of(system)}, {"<certificate>", text_of(certificate)});
  });
}

ctlfo_answer ctlfo_result_answer(const ctlfo_result* result) {
  return result == nullptr ? CTLFO_UNKNOWN : result->answer;
}
const char* ctlfo_result_reason(const ctlfo_result* result) {
  return result == nullptr ? "" : result->result.reason.c_str();
}
const char* ctlfo_result_certificate(const ctlfo_result* result) {
  return result == nullptr ? "" : result->result.certificate.c_str();
}
const char* ctlfo_result_condition(const ctlfo_result* result) {
  return result == nullptr ? "" : result->condition.c_str();
}
const char* ctlfo_result_model(const ctlfo_result* result) {
  return result == nullptr ? "" : result->result.model.c_str();
}

const char* ctlfo_result_warning(const ctlfo_result* result, size_t index) {
  return result == nullptr || index >= result->result.warnings.size() ? nullptr
                                                                      : result->result.warnings[index].c_str();
}

void ctlfo_result_free(ctlfo_result* result) { delete result; }

ctlfo_status ctlfo_variable(ctlfo_context* context, const char* name, ctlfo_sort sort, ctlfo_term* term) {
  return deliver(context, term,
                 [&](Core& core) { return ctlfo::variable(core.context, text_of(name), sort_of(sort)); });
}

ctlfo_status ctlfo_constant(ctlfo_context* context, const char* text, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) {
    const std::string word = text_of(text);
    return word == "true" || word == "false" ? ctlfo::truth(core.context, word == "true")
                                             : ctlfo::number(core.context, word);
  });
}

ctlfo_status ctlfo_apply(ctlfo_context* context, const char* name, const ctlfo_term* operands, size_t count,
                         ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) {
    const std::string word = text_of(name);
    const std::vector<Term> terms = core.terms(operands, count);
    if ((word != "forall" && word != "exists") || terms.empty()) return ctlfo::apply(word, terms);
    return (word == "forall" ? ctlfo::forall : ctlfo::exists)({terms.begin(), terms.end() - 1}, terms.back());
  });
}

ctlfo_status ctlfo_term_text(ctlfo_context* context, ctlfo_term term, const char** text) {
  return guarded(context, [&](Core& core) { given(text) = (core.text = core.term(term).to_string()).c_str(); });
}

ctlfo_status ctlfo_term_integer(ctlfo_context* context, ctlfo_term term, int64_t* value) {
  return guarded(context, [&](Core& core) {
    const auto integer = core.term(term).as_integer();
    if (!integer) throw UsageError("the term is not an integer of at most 64 bits");
    given(value) = *integer;
  });
}

ctlfo_status ctlfo_eliminate_quantifiers(ctlfo_context* context, ctlfo_term formula, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) { return ctlfo::eliminate_quantifiers(core.term(formula)); });
}

ctlfo_status ctlfo_interpolate(ctlfo_context* context, ctlfo_term first, ctlfo_term second, ctlfo_term* term) {
  return guarded(context, [&](Core& core) {
    const auto interpolant = ctlfo::interpolate(core.term(first), core.term(second));
    given(term) = interpolant ? core.handle(*interpolant) : 0;
  });
}

ctlfo_status ctlfo_solver_new(ctlfo_context* context, ctlfo_solver** solver) {
  return guarded(context, [&](Core& core) {
    given(solver);
    *solver = new ctlfo_solver{context->core, ctlfo::Solver(core.context), {}};
  });
}

void ctlfo_solver_free(ctlfo_solver* solver) { delete solver; }

ctlfo_status ctlfo_solver_add(ctlfo_solver* solver, ctlfo_term formula) {
  return guarded(solver, [&](Core& core) { solver->solver.add(core.term(formula)); });
}

ctlfo_status ctlfo_solver_push(ctlfo_solver* solver) {
  return guarded(solver, [&](Core& /*core*/) { solver->solver.push(); });
}

ctlfo_status ctlfo_solver_pop(ctlfo_solver* solver) {
  return guarded(solver, [&](Core& /*core*/) { solver->solver.pop(); });
}

ctlfo_status ctlfo_solver_check(ctlfo_solver* solver, const ctlfo_term* assumptions, size_t count,
                                ctlfo_answer* answer) {
  return guarded(solver, [&](Core& core) {
    given(answer) = static_cast<ctlfo_answer>(solver->solver.check(core.terms(assumptions, count)));
  });
}

ctlfo_status ctlfo_solver_value(ctlfo_solver* solver, ctlfo_term term, ctlfo_term* value) {
  return deliver(solver, value, [&](Core& core) { return solver->solver.value(core.term(term)); });
}

ctlfo_status ctlfo_solver_core(ctlfo_solver* solver, const ctlfo_term** assumptions, size_t* count) {
  return guarded(solver, [&](Core& core) {
    given(count);
    solver->last_core =
        ctlfo::logic::mapped(solver->solver.core(), [&](const Term& term) { return core.handle(term); });
    given(assumptions) = solver->last_core.data();
    *count = solver->last_core.size();
  });
}

ctlfo_status ctlfo_solver_maximize(ctlfo_solver* solver, ctlfo_term objective, ctlfo_answer* answer, ctlfo_term* bound,
                                   int* attained) {
  return guarded(solver, [&](Core& core) {
    const auto outputs = std::tie(given(answer), given(bound), given(attained));
    const ctlfo::Optimum optimum = solver->solver.maximize(core.term(objective));
    std::get<1>(outputs) = optimum.bound ? core.handle(*optimum.bound) : 0;
    std::get<0>(outputs) = static_cast<ctlfo_answer>(optimum.answer);
    std::get<2>(outputs) = static_cast<int>(optimum.attained);
  });
}

ctlfo_status ctlfo_horn_new(ctlfo_context* context, ctlfo_horn** horn) {
  return guarded(context, [&](Core& core) {
    given(horn);
    *horn = new ctlfo_horn{context->core, ctlfo::HornSystem(core.context), {}};
  });
}

void ctlfo_horn_free(ctlfo_horn* horn) { delete horn; }

ctlfo_status ctlfo_horn_declare(ctlfo_horn* horn, const char* name, const ctlfo_sort* sorts, size_t count,
                                int well_founded, size_t* predicate) {
  return guarded(horn, [&](Core& /*core*/) {
    given(predicate);
    const auto list = ctlfo::logic::mapped(std::span(count == 0 ? sorts : &given(sorts), count), sort_of);
    horn->predicates.push_back(well_founded != 0 ? horn->system.declare_well_founded(text_of(name), list)
                                                 : horn->system.declare(text_of(name), list));
    *predicate = horn->predicates.size() - 1;
  });
}

ctlfo_status ctlfo_horn_apply(ctlfo_horn* horn, size_t predicate, const ctlfo_term* arguments, size_t count,
                              ctlfo_term* term) {
  return deliver(horn, term, [&](Core& core) {
    if (predicate >= horn->predicates.size()) throw UsageError("the system has no such predicate");
    return horn->predicates[predicate](core.terms(arguments, count));
  });
}

ctlfo_status ctlfo_horn_add(ctlfo_horn* horn, ctlfo_term constraint) {
  return guarded(horn, [&](Core& core) { horn->system.add(core.term(constraint)); });
}

ctlfo_status ctlfo_horn_solve(ctlfo_horn* horn, ctlfo_result** result) {
  return deliver(horn, result, [&](ctlfo::Context& /*own*/) { return horn->system.solve(); });
}

ctlfo_status ctlfo_horn_interpret(ctlfo_horn* horn, ctlfo_term formula, ctlfo_term* term) {
  return deliver(horn, term, [&](Core& core) { return horn->system.interpret(core.term(formula)); });
}
