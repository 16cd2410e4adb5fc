// Contexts and their options.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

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
    if (!(seconds >= 0)) throw ctlfo::UsageError("the timeout must not be negative");
    core.context.options().timeout_seconds = seconds > 0 ? std::optional(seconds) : std::nullopt;
    core.context.options().memory_mib = memory_mib > 0 ? std::optional(memory_mib) : std::nullopt;
  });
}

ctlfo_status ctlfo_set_threads(ctlfo_context* context, unsigned threads) {
  return guarded(context, [&](Core& core) { core.context.options().threads = threads; });
}

ctlfo_status ctlfo_set_specification(ctlfo_context* context, int number) {
  return guarded(context, [&](Core& core) {
    core.settings.specification = number < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(number));
  });
}

ctlfo_status ctlfo_set_engine(ctlfo_context* context, const char* name) {
  return guarded(context, [&](Core& core) {
    const auto& names = ctlfo::core::horn::engine_names;
    const auto* const found = std::find(names.begin(), names.end(), text_of(name));
    if (found == names.end()) throw ctlfo::UsageError("there is no such engine");
    core.context.options().engine = static_cast<ctlfo::Engine>(found - names.begin());
  });
}

ctlfo_status ctlfo_set_certificates(ctlfo_context* context, int wanted) {
  return guarded(context, [&](Core& core) { core.context.options().certificate = wanted != 0; });
}

ctlfo_status ctlfo_set_tuning(ctlfo_context* context, const char* name, int64_t value) {
  return guarded(context, [&](Core& core) {
    ctlfo::tuning_of({.tuning = {{text_of(name), value}}});
    auto& tuning = core.context.options().tuning;
    std::erase_if(tuning, [&](const auto& earlier) { return earlier.first == name; });
    tuning.emplace_back(name, value);
  });
}

ctlfo_status ctlfo_set_data_model(ctlfo_context* context, const char* name) {
  return guarded(context, [&](Core& core) {
    ctlfo::DataModel model = ctlfo::DataModel::unbounded;
    if (name != nullptr && text_of(name) != "ILP32" && text_of(name) != "LP64") {
      throw ctlfo::UsageError("there is no such data model");
    }
    if (name != nullptr) model = text_of(name) == "ILP32" ? ctlfo::DataModel::ilp32 : ctlfo::DataModel::lp64;
    core.settings.data_model = model;
  });
}

ctlfo_status ctlfo_set_macros(ctlfo_context* context, const char* const* macros, size_t count) {
  return guarded(context, [&](Core& core) { core.settings.macros = texts_of(macros, count); });
}

ctlfo_status ctlfo_set_include_directories(ctlfo_context* context, const char* const* directories, size_t count) {
  return guarded(context, [&](Core& core) { core.settings.include_directories = texts_of(directories, count); });
}

ctlfo_status ctlfo_set_justice(ctlfo_context* context, const char* const* demands, size_t count) {
  return guarded(context, [&](Core& core) { core.settings.justice = texts_of(demands, count); });
}

ctlfo_status ctlfo_set_compassion(ctlfo_context* context, const char* const* demands, size_t count) {
  return guarded(context, [&](Core& core) { core.settings.compassion = texts_of(demands, count); });
}

ctlfo_status ctlfo_set_progress(ctlfo_context* context, void (*callback)(void*, double), void* user) {
  return guarded(context, [&](Core& core) {
    core.context.options().progress = {};
    if (callback != nullptr) {
      core.context.options().progress = [=](const ctlfo::Progress& progress) { callback(user, progress.seconds); };
    }
  });
}
