// In a build with CTLFO_WITH_PROGRAMS off, this takes the place of verifier.cpp and builders.cpp. The interface stays
// whole, so that the same headers and clients serve, and each of its functions says what is missing.
#include <ctlfo/verifier.hpp>

namespace ctlfo {
namespace {

[[noreturn]] void refuse() {
  throw UsageError("this build has the solvers only; programs and properties need -DCTLFO_WITH_PROGRAMS=ON");
}

}  // namespace

// NOLINTBEGIN(readability-named-parameter, readability-convert-member-functions-to-static)
Result verify(Context&, const Task&) { refuse(); }
Result check(Context&, const Task&, const Text&) { refuse(); }
std::string generate(Context&, const Task&) { refuse(); }
std::vector<std::string> property_names(Context&, const Task&) { refuse(); }
Inference infer(Context&, const Task&, const std::optional<std::vector<std::string>>&) { refuse(); }

Term ProgramBuilder::variable(const std::string&) { refuse(); }
void ProgramBuilder::add_initial(const std::string&, const Term&) { refuse(); }
void ProgramBuilder::add_step(const std::string&, const std::string&, const Term&, const Assignments&) { refuse(); }
Text ProgramBuilder::to_text() const { refuse(); }

Property::Property(const Term&) { refuse(); }
Property Property::at(const std::string&) { refuse(); }
Property Property::forall(const Term&, const Property&) { refuse(); }
Property Property::temporal(std::string_view, const Property&) { refuse(); }
Property Property::temporal(std::string_view, const Property&, const Property&) { refuse(); }
// NOLINTEND(readability-named-parameter, readability-convert-member-functions-to-static)

}  // namespace ctlfo
