#include "workspace.hpp"

namespace ctlfo::python {
namespace {

bool is_main_thread() {
  static const auto main_thread =
      py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
  return PyThread_get_thread_ident() == main_thread;
}

}  // namespace

Context& Workspace::context() {
  if (is_running_) throw UsageError("this solver is in use by another thread");
  return context_;
}

const Term& Workspace::term(Handle handle) {
  context();
  return terms_.at(handle);
}

std::vector<Term> Workspace::terms(const Handles& handles) {
  std::vector<Term> found;
  found.reserve(handles.size());
  for (const Handle handle : handles) found.push_back(term(handle));
  return found;
}

Handle Workspace::keep(Term term) {
  terms_.push_back(std::move(term));
  return terms_.size() - 1;
}

void Workspace::interrupt() {
  if (is_running_) context_.cancel();
}

Workspace::Running::Running(Workspace& workspace) : workspace_(workspace) {
  const bool gets_signals = is_main_thread();
  Context& context = workspace.context();
  if (gets_signals) handler_.emplace(context);
  workspace.is_running_ = true;
}

Workspace::Running::~Running() { workspace_.is_running_ = false; }

}  // namespace ctlfo::python
