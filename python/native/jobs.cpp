// Verification and Horn clauses, and their results in each form.
#include "cli/names.hpp"
#include "cli/report/report.hpp"
#include "workspace.hpp"

namespace ctlfo::python {
namespace {

using NamedBytes = std::pair<std::string, std::string>;

Text text_of(NamedBytes given) { return {std::move(given.first), std::move(given.second)}; }

// A file need not be in UTF-8, and its lines appear in results.
py::str decoded_leniently(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

struct Outcome {
  Outcome(Result result, std::optional<Task> asked = {}) : task(std::move(asked)) {
    report.answer = to_string(result.answer);
    report.result = std::move(result);
  }

  cli::Report report;
  std::optional<Task> task;
};

const Task& task_of(const Outcome& outcome) {
  if (!outcome.task) throw UsageError("only the result of verify() has a report");
  return *outcome.task;
}

void define_outcome(py::module_& module) {
  py::class_<Outcome>(module, "Outcome")
      .def("json", [](const Outcome& self) { return cli::as_json(self.report, {.statistics = true}); })
      .def("text", [](const Outcome& self) { return decoded_leniently(cli::as_text(self.report, {})); })
      .def("html", [](const Outcome& self) { return decoded_leniently(cli::as_html(self.report, task_of(self))); })
      .def("sarif", [](const Outcome& self) { return cli::as_sarif(self.report, task_of(self)); })
      .def("certificate", [](const Outcome& self) { return decoded_leniently(self.report.result.certificate); })
      .def("harness", [](const Outcome& self) { return decoded_leniently(self.report.result.harness); })
      .def("has_program", [](const Outcome& self) { return self.task.has_value(); });
}

void define_task(py::module_& module) {
  py::class_<Task>(module, "Task")
      .def(py::init([](NamedBytes program, std::string_view language, std::string_view data_model) {
        Task task{.program = text_of(std::move(program))};
        if (language != "auto") task.language = cli::value_named(language, cli::language_names);
        if (data_model != "unbounded") task.data_model = cli::value_named(data_model, cli::data_model_names);
        return task;
      }))
      .def("set_property_file", [](Task& self, NamedBytes file) { self.property_file = text_of(std::move(file)); })
      .def_readwrite("property", &Task::property)
      .def_readwrite("assumption", &Task::assumption)
      .def_readwrite("justice", &Task::justice)
      .def_readwrite("compassion", &Task::compassion)
      .def_readwrite("hints", &Task::hints)
      .def_readwrite("macros", &Task::macros)
      .def_readwrite("include_directories", &Task::include_directories)
      .def_readwrite("specification", &Task::specification)
      .def_readwrite("assertions", &Task::assertions)
      .def_readwrite("overflow", &Task::overflow)
      .def_readwrite("memory_safety", &Task::memory_safety);
}

void define_verification(WorkspaceClass& workspace) {
  workspace.def("verify", [](Workspace& self, const Task& task) {
    return Outcome(self.run([&, &context = self.context()] { return verify(context, task); }), task);
  });
  workspace.def("check_certificate", [](Workspace& self, const Task& task, const NamedBytes& certificate) {
    return Outcome(self.run([&, &context = self.context()] { return check(context, task, text_of(certificate)); }));
  });
  workspace.def("infer", [](Workspace& self, const Task& task, const std::optional<std::vector<std::string>>& names) {
    const Inference found = self.run([&, &context = self.context()] { return infer(context, task, names); });
    constexpr std::array strengths{"exact", "sufficient", "unknown"};
    return std::tuple(strengths.at(static_cast<std::size_t>(found.strength)), found.condition, found.reason,
                      found.statistics);
  });
  workspace.def("generate", [](Workspace& self, const Task& task) {
    return decoded_leniently(self.run([&, &context = self.context()] { return generate(context, task); }));
  });
  workspace.def("property_names", [](Workspace& self, const Task& task) {
    return self.run([&, &context = self.context()] { return property_names(context, task); });
  });
}

void define_programs(WorkspaceClass& workspace) {
  workspace.def("program_variable",
                [](Workspace& self, const std::string& name) { return self.keep(self.program().variable(name)); });
  workspace.def("add_initial", [](Workspace& self, const std::string& location, Handle condition) {
    self.program().add_initial(location, self.term(condition));
  });
  workspace.def("add_step", [](Workspace& self, const std::string& source, const std::string& target, Handle guard,
                               const std::vector<std::pair<Handle, Handle>>& pairs) {
    ProgramBuilder::Assignments assignments;
    for (const auto& [variable, value] : pairs) assignments.emplace_back(self.term(variable), self.term(value));
    self.program().add_step(source, target, self.term(guard), assignments);
  });
  workspace.def("program_as_text", [](Workspace& self) { return self.program().to_text().content; });
  workspace.def("condition_as_text",
                [](Workspace& self, Handle condition) { return Property(self.term(condition)).text(); });
}

void define_horn(WorkspaceClass& workspace) {
  workspace.def("predicate",
                [](Workspace& self, const std::string& name, const std::vector<int>& sorts, bool is_well_founded) {
                  HornSystem& system = self.clauses();
                  self.predicates.push_back(is_well_founded ? system.declare_well_founded(name, sorts_of(sorts))
                                                            : system.declare(name, sorts_of(sorts)));
                  return self.predicates.size() - 1;
                });
  workspace.def("holds", [](Workspace& self, Handle predicate, const Handles& arguments) {
    self.context();
    return self.keep(self.predicates.at(predicate)(self.terms(arguments)));
  });
  workspace.def("add_clause", [](Workspace& self, Handle formula) { self.clauses().add(self.term(formula)); });
  workspace.def("solve_clauses", [](Workspace& self) {
    return Outcome(self.run([&system = self.clauses()] { return system.solve(); }));
  });
  workspace.def("interpret", [](Workspace& self, Handle formula) {
    return self.keep(self.clauses().interpret(self.term(formula)));
  });
  workspace.def("clauses_as_text", [](Workspace& self) { return self.clauses().to_text().content; });
  workspace.def("solve_horn", [](Workspace& self, const NamedBytes& system) {
    return Outcome(self.run([&, &context = self.context()] { return solve_horn(context, text_of(system)); }));
  });
  workspace.def("check_horn", [](Workspace& self, const NamedBytes& system, const NamedBytes& certificate) {
    return Outcome(self.run(
        [&, &context = self.context()] { return check_horn(context, text_of(system), text_of(certificate)); }));
  });
}

}  // namespace

void define_jobs(py::module_& module, WorkspaceClass& workspace) {
  define_outcome(module);
  define_task(module);
  define_verification(workspace);
  define_programs(workspace);
  define_horn(workspace);
}

}  // namespace ctlfo::python
