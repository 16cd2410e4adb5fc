// Sorts and terms.
#include "workspace.hpp"

namespace ctlfo::python {
namespace {

Term whole_number(Context& context, const py::int_& value) {
  int overflow = 0;
  const std::int64_t small = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
  if (overflow == 0) return number(context, small);
  // `str` refuses long numbers, and `decimal` does not.
  return number(context, py::str(py::module_::import("decimal").attr("Decimal")(value)).cast<std::string>());
}

// A truth value, a number that fits a word, or else SMT-LIB.
py::object describe(const Term& term) {
  if (const auto truth = term.as_boolean()) return py::bool_(*truth);
  if (const auto value = term.as_integer()) return py::int_(*value);
  return py::str(term.to_string());
}

void define_sorts(WorkspaceClass& workspace) {
  workspace.def("array_sort", [](Workspace& self, int index, int element) {
    return static_cast<int>(array_sort(self.context(), Sort{index}, Sort{element}));
  });
  workspace.def("declare_sort", [](Workspace& self, const std::string& name) {
    return static_cast<int>(declare_sort(self.context(), name));
  });
}

void define_functions(WorkspaceClass& workspace) {
  workspace.def("function", [](Workspace& self, const std::string& name, const std::vector<int>& sorts, int result) {
    self.functions.emplace_back(self.context(), name, sorts_of(sorts), Sort{result});
    return self.functions.size() - 1;
  });
  workspace.def("call", [](Workspace& self, Handle function, const Handles& arguments) {
    return self.keep(self.functions.at(function)(self.terms(arguments)));
  });
}

}  // namespace

std::vector<Sort> sorts_of(const std::vector<int>& numbers) {
  std::vector<Sort> sorts;
  sorts.reserve(numbers.size());
  for (const int each : numbers) sorts.push_back(Sort{each});
  return sorts;
}

void define_terms(WorkspaceClass& workspace) {
  define_sorts(workspace);
  define_functions(workspace);
  workspace.def("variable", [](Workspace& self, const std::string& name, int sort) {
    return self.keep(variable(self.context(), name, Sort{sort}));
  });
  workspace.def("truth", [](Workspace& self, bool value) { return self.keep(truth(self.context(), value)); });
  workspace.def("number", [](Workspace& self, const py::int_& numerator, const py::int_& denominator) {
    const Term above = whole_number(self.context(), numerator);
    const Term below = whole_number(self.context(), denominator);
    return self.keep(below.as_integer() == 1 ? above : ctlfo::apply("/", above, below));
  });
  workspace.def("apply", [](Workspace& self, std::string_view name, const Handles& operands) {
    return self.keep(ctlfo::apply(name, self.terms(operands)));
  });
  workspace.def("constant_array", [](Workspace& self, int sort, Handle element) {
    return self.keep(constant_array(Sort{sort}, self.term(element)));
  });
  workspace.def("quantify", [](Workspace& self, bool is_universal, const Handles& variables, Handle body) {
    return self.keep((is_universal ? forall : exists)(self.terms(variables), self.term(body)));
  });
  workspace.def("describe", [](Workspace& self, Handle term) { return describe(self.term(term)); });
  workspace.def("eliminate_quantifiers", [](Workspace& self, Handle formula) {
    return self.keep(self.run([given = self.term(formula)] { return eliminate_quantifiers(given); }));
  });
  workspace.def("interpolate", [](Workspace& self, Handle first, Handle second) {
    const auto found = self.run([a = self.term(first), b = self.term(second)] { return interpolate(a, b); });
    return found ? std::optional(self.keep(*found)) : std::nullopt;
  });
}

}  // namespace ctlfo::python
