// In SMV and VMT a path that ends is no computation, so a slip in the transition relation can make a property hold.
#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/variant.hpp"

namespace ctlfo::core::ctl {

std::optional<std::string> deadlock_warning(const Question& question, const Evidence& evidence) {
  const Program& given = question.program;
  if (given.computations != Computations::infinite_paths || given.always_has_step) return std::nullopt;
  Variant variant(question, *evidence.context);
  Program& program = variant.question.program;
  program.computations = Computations::maximal_paths;
  program.demands.clear();
  for (Location& location : program.locations) {
    for (Step& step : location.steps) step.responses.clear();
  }
  PropertyGraph& graph = variant.question.graph;
  const Property never_ends = graph.globally(Paths::all, !graph.terminated());
  if (!variant.is_refuted(never_ends, evidence.context->option(Option::explain_deadlock_quota))) return std::nullopt;
  return "a state without a successor can be reached, and the paths that end there do not count";
}

}  // namespace ctlfo::core::ctl
