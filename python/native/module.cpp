// The extension module `ctlfo._native`. python/ctlfo/_native.pyi has its types.
#include "cli/names.hpp"
#include "workspace.hpp"

namespace ctlfo::python {
namespace {

void raise(const char* name, const std::exception& error) {
  const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "replace");
  PyErr_SetObject(py::module_::import("ctlfo.errors").attr(name).ptr(), message.ptr());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the type
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const UsageError& error) {
    raise("UsageError", error);
  } catch (const Interrupted& error) {
    if (PyErr_CheckSignals() == 0) raise("Interrupted", error);
  }
}

void define_options(WorkspaceClass& workspace) {
  workspace.def(
      "limit", [](Workspace& self, std::optional<double> seconds, std::optional<std::size_t> memory, unsigned threads) {
        Options& options = self.context().options();
        options.timeout_seconds = seconds;
        options.memory_mib = memory;
        options.threads = threads;
      });
  workspace.def("configure", [](Workspace& self, std::string_view engine, bool certificate, bool explain, bool harness,
                                const decltype(Options::tuning)& tuning) {
    Options& options = self.context().options();
    options.engine = cli::value_named(engine, cli::engine_names);
    options.certificate = certificate;
    options.detail = explain ? Detail::full : Detail::summary;
    options.harness = harness;
    options.tuning = tuning;
  });
}

}  // namespace
}  // namespace ctlfo::python

PYBIND11_MODULE(_native, module) {
  using namespace ctlfo::python;
  py::register_local_exception_translator(translate);
  module.def("version", ctlfo::version);
  module.def("read_file", [](const std::string& path) { return py::bytes(ctlfo::read_file(path).content); });
  WorkspaceClass workspace(module, "Workspace");
  workspace.def(py::init<>()).def("interrupt", &Workspace::interrupt);
  define_options(workspace);
  define_terms(workspace);
  define_solver(workspace);
  define_jobs(module, workspace);
}
