// Jobs on text, and their results.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

namespace {

ctlfo::Task task_of(const ctlfo_context* context, const ctlfo_task* task) {
  const auto optional = [](const char* text) { return std::string(text == nullptr ? "" : text); };
  ctlfo::Task result = context->core->settings;
  result.program = {optional(given(task).name), text_of(task->program)};
  result.property = optional(task->property);
  result.assumption = optional(task->assumption);
  result.assertions = task->property == nullptr;
  if (result.assertions || !result.property.empty()) result.specification.reset();
  return result;
}

}  // namespace

ctlfo_status ctlfo_verify(ctlfo_context* context, const ctlfo_task* task, ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) { return ctlfo::verify(own, task_of(context, task)); });
}

ctlfo_status ctlfo_check(ctlfo_context* context, const ctlfo_task* task, const char* certificate,
                         ctlfo_result** result) {
  return deliver(context, result, [&](ctlfo::Context& own) {
    return ctlfo::check(own, task_of(context, task), {"<certificate>", text_of(certificate)});
  });
}

ctlfo_status ctlfo_infer(ctlfo_context* context, const ctlfo_task* task, const char* const* parameters, size_t count,
                         ctlfo_result** result) {
  return guarded(context, [&](Core& core) {
    using Strength = ctlfo::Inference::Strength;
    given(result);
    const auto names = parameters == nullptr ? std::nullopt : std::optional(texts_of(parameters, count));
    const ctlfo::Inference found = ctlfo::infer(core.context, task_of(context, task), names);
    ctlfo_answer answer = CTLFO_UNKNOWN;
    if (found.strength == Strength::exact) answer = CTLFO_EXACT;
    if (found.strength == Strength::sufficient) answer = CTLFO_SUFFICIENT;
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
