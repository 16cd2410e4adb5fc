// What stands behind the handles of the C interface, and the frame that turns exceptions into statuses.
#pragma once

#include <ctlfo/ctlfo.h>

#include <ctlfo/ctlfo.hpp>
#include <unordered_map>

#include "api/job.hpp"

struct ctlfo_result {
  ctlfo_answer answer;
  ctlfo::Result result;
  std::string condition;
};

namespace ctlfo::c_interface {

// A term's handle is its node, under a tag that tells contexts apart.
class Core {
 public:
  ctlfo_term handle(const Term& term) {
    const std::uint32_t node = Access::unwrap(Access::state(context), term).raw();
    terms_.emplace(node, term);
    return tag_ | node;
  }

  const Term& term(ctlfo_term handle) const {
    const auto found = terms_.find(static_cast<std::uint32_t>(handle));
    if (found == terms_.end() || (handle >> 32) != (tag_ >> 32)) {
      throw UsageError("the term is not one of this context");
    }
    return found->second;
  }

  std::vector<Term> terms(const ctlfo_term* handles, std::size_t count) const {
    if (handles == nullptr && count != 0) throw UsageError("an argument is NULL");
    return logic::mapped(std::span(handles, count), [&](ctlfo_term each) { return term(each); });
  }

  Context context;
  Task settings;  // what every task starts from
  std::string message;
  std::string text;

 private:
  // A later context may get the address of an earlier one, so the time goes in too.
  std::uint64_t new_tag() const {
    const auto now = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
    return ((std::hash<const void*>()(this) + now) * 0x9E3779B97F4A7C15ULL >> 32 | 1) << 32;
  }

  std::uint64_t tag_ = new_tag();
  std::unordered_map<std::uint32_t, Term> terms_;
};

template <class Value>
Value& given(Value* pointer) {
  if (pointer == nullptr) throw UsageError("an argument is NULL");
  return *pointer;
}

inline std::string text_of(const char* text) { return &given(text); }

inline std::vector<std::string> texts_of(const char* const* texts, std::size_t count) {
  return logic::mapped(std::span(count == 0 ? texts : &given(texts), count), text_of);
}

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
  } catch (const InputError& error) {
    return fail(CTLFO_BAD_INPUT, error);
  } catch (const UsageError& error) {
    return fail(CTLFO_MISUSE, error);
  } catch (const Interrupted& error) {
    return fail(CTLFO_INTERRUPTED, error);
  } catch (const std::bad_alloc& error) {
    return fail(CTLFO_OUT_OF_MEMORY, error);
  } catch (const std::exception& error) {
    return fail(CTLFO_INTERNAL_ERROR, error);
  }
}

inline Sort sort_of(ctlfo_sort sort) { return static_cast<Sort>(sort); }

template <class Handle, class Job>
ctlfo_status deliver(Handle* handle, ctlfo_result** out, Job job) noexcept {
  return guarded(handle, [&](Core& core) {
    given(out);
    Result result = job(core.context);
    const auto answer = static_cast<ctlfo_answer>(result.answer);
    *out = std::make_unique<ctlfo_result>(ctlfo_result{answer, std::move(result), {}}).release();
  });
}

template <class Handle, class Make>
ctlfo_status deliver(Handle* handle, ctlfo_term* out, Make make) noexcept {
  return guarded(handle, [&](Core& core) { given(out) = core.handle(make(core)); });
}

}  // namespace ctlfo::c_interface

struct ctlfo_context {
  std::shared_ptr<ctlfo::c_interface::Core> core = std::make_shared<ctlfo::c_interface::Core>();
};
