// A context of the library with all that Python has made in it. Python knows those things by their positions here,
// which cost far less than an object each.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <ctlfo/ctlfo.hpp>

#include "interruption.hpp"

namespace ctlfo::python {

namespace py = pybind11;

using Handle = std::size_t;
using Handles = std::vector<Handle>;

class Workspace {
 public:
  // Each of these throws UsageError while a job runs, which can only be in another thread.
  Context& context();
  Solver& solver() { return made(solver_); }
  HornSystem& clauses() { return made(clauses_); }
  ProgramBuilder& program() { return made(program_); }
  const Term& term(Handle handle);
  std::vector<Term> terms(const Handles& handles);
  Handle keep(Term term);

  // Stops the job that is running, if there is one.
  void interrupt();

  // Runs the job without the interpreter's lock. After Ctrl-C it ends soon, and Python then raises KeyboardInterrupt.
  template <class Job>
  auto run(Job job) {
    const Running running(*this);
    const py::gil_scoped_release release;
    return job();
  }

  std::vector<Function> functions;
  std::vector<Predicate> predicates;

 private:
  class Running {
   public:
    explicit Running(Workspace& workspace);
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running();

   private:
    Workspace& workspace_;
    std::optional<CancelOnInterrupt> handler_;
  };

  template <class Part>
  Part& made(std::optional<Part>& part) {
    Context& owner = context();
    return part ? *part : part.emplace(owner);
  }

  Context context_;
  bool is_running_ = false;  // guarded by the interpreter's lock
  std::vector<Term> terms_;
  std::optional<Solver> solver_;
  std::optional<HornSystem> clauses_;
  std::optional<ProgramBuilder> program_;
};

using WorkspaceClass = py::class_<Workspace>;

std::vector<Sort> sorts_of(const std::vector<int>& numbers);

void define_terms(WorkspaceClass& workspace);
void define_solver(WorkspaceClass& workspace);
void define_jobs(py::module_& module, WorkspaceClass& workspace);

}  // namespace ctlfo::python
