#include <ctlfo/verifier.hpp>

#include "api/job.hpp"
#include "ctlfo/explain/explain.hpp"
#include "ctlfo/explain/harness.hpp"
#include "ctlfo/explain/notation.hpp"
#include "ctlfo/model/control_expansion.hpp"
#include "ctlfo/verification/inference.hpp"
#include "ctlfo/verification/property_file.hpp"
#include "horn/certificate/verdict.hpp"
#include "horn/system/writer.hpp"

namespace ctlfo {
namespace {

namespace ctl = core::ctl;
namespace horn = core::horn;

ctl::Language language_of(const Task& task, const logic::Source& source) {
  switch (task.language) {
    case Language::t2: return ctl::Language::t2;
    case Language::c: return ctl::Language::c;
    case Language::model: return ctl::Language::model;
    case Language::smv: return ctl::Language::smv;
    case Language::vmt: return ctl::Language::vmt;
    case Language::ari: return ctl::Language::ari;
    case Language::automatic: break;
  }
  return ctl::language_of(source);
}

ctl::QuestionText text_of(const Task& task, const logic::Source& source, const ctl::Listing& listing) {
  using ctl::c::Concern;
  ctl::QuestionText text{source,
                         language_of(task, source),
                         task.property,
                         task.assumption,
                         {static_cast<ctl::c::DataModel>(task.data_model), task.macros, task.include_directories},
                         task.hints,
                         listing,
                         task.justice,
                         task.compassion,
                         task.specification};
  Concern& concern = text.c_settings.concern;
  if (task.assertions) concern = Concern::assertions;
  if (task.overflow) concern = Concern::overflow;
  if (task.memory_safety) concern = Concern::memory_safety;
  if (task.property_file) ctl::read_property_file(source_of(*task.property_file), text.c_settings);
  if (concern == Concern::termination) {
    concern = Concern::property;
    text.property = ctl::termination_property;
  }
  return text;
}

void require_one_question(const Task& task) {
  if (task.assertions && !task.property.empty()) {
    throw UsageError("a task has a property or asks about assertions, not both");
  }
  const std::array asked{!task.property.empty(), task.assertions, task.overflow, task.memory_safety,
                         task.property_file.has_value()};
  const auto questions = std::ranges::count(asked, true);
  if (task.specification && questions > 0) {
    throw UsageError("a task has the number of a property or another question, not both");
  }
  if (questions > 1) throw UsageError("a task has one question, not several");
}

ctl::Question question_of(logic::Context& context, const Task& task, const ctl::Listing& listing = {}) {
  require_one_question(task);
  return ctl::read_question(context, text_of(task, source_of(task.program), listing));
}

void add_harness(const ctl::Question& question, const ctl::Evidence& evidence, Result& result) {
  const std::optional<ctl::RunInputs> inputs =
      question.program.is_code ? ctl::inputs_of_run(question, evidence) : std::nullopt;
  if (!inputs) return result.warnings.push_back("there is no harness: that takes a finite run of a C program");
  if (!inputs->is_complete) result.warnings.emplace_back("the harness has the inputs of the start of the run only");
  result.harness = ctl::harness_text(question.program, *inputs);
}

// A model with many locations is first tried without them. If they can all be listed, that is done after a while.
ctl::Verdict verdict_on(logic::Context& context, const Task& task, horn::SolveOptions options,
                        std::optional<ctl::Question>& question) {
  using Rule = ctl::Listing::Rule;
  const bool needs_no_locations = logic::contains(
      std::array{horn::Engine::automatic, horn::Engine::simulation, horn::Engine::diagrams}, options.engine);
  question.emplace(question_of(context, task, {needs_no_locations ? Rule::if_few : Rule::as_format_1}));
  const std::optional<logic::Integer> locations = question->program.unlisted_locations;
  const bool can_be_listed = locations && *locations <= ctl::most_listed_locations && task.hints.empty();
  if (can_be_listed && options.engine == horn::Engine::automatic) {
    horn::SolveOptions limited = options;
    limited.quota = context.option(logic::Option::model_unlisted_quota);
    if (ctl::Verdict verdict = ctl::verify(context, *question, limited); verdict.evidence) return verdict;
    question.emplace(question_of(context, task, {Rule::as_format_1}));
  }
  return ctl::verify(context, *question, options);
}

// Questions about one program build on what the earlier ones have explored.
horn::SolveOptions options_for(Context::State& state, const Job& job, const Task& task) {
  const std::size_t program = std::hash<std::string>()(task.program.content);
  if (std::exchange(state.explored_program, program) != program) state.explored = {};
  horn::SolveOptions options = job.solve_options();
  options.memo = &state.explored;
  return options;
}

// The locations that the certificate is about, if they are not the program's.
std::optional<ctl::Listing> other_listing(const ctl::Program& program, const horn::Heading& heading) {
  using Rule = ctl::Listing::Rule;
  const auto& declared = heading.location_variables;
  if (!declared) return program.unlisted_locations ? std::optional(ctl::Listing{Rule::as_format_1}) : std::nullopt;
  return declared != program.location_variables ? std::optional(ctl::Listing{Rule::as_declared, *declared})
                                                : std::nullopt;
}

void explain(const ctl::Question& question, const ctl::Evidence& evidence, Detail detail, Result& result) {
  const ctl::Program& program = question.program;
  const ctl::Notation notation(evidence.context->store, program);
  Explanation& explanation = result.explanation;
  explanation.is_model = program.location_variables.has_value();
  for (const ctl::LocationId id : program.locations.ids()) {
    explanation.locations.push_back(
        {ctl::display_name(program, id), program.locations[id].line, {}, program.locations[id].source});
    for (const ctl::Step& step : program.locations[id].steps) {
      if (detail == Detail::full) {
        explanation.locations.back().edges.push_back({step.target.raw(), notation.step(step)});
      }
    }
  }
  if (evidence.holds) {
    explanation.summary = ctl::summary_of(question, evidence);
    logic::append(result.warnings, ctl::vacuity_warnings(question, evidence));
  } else {
    const ctl::Trace trace = ctl::trace_of(question, evidence, detail == Detail::full);
    explanation.trace = trace.entries;
    explanation.processes = trace.processes;
    explanation.parts = trace.parts;
    if (const auto advice = ctl::fairness_advice(question, evidence, trace)) explanation.summary = {*advice};
  }
  if (const auto warning = ctl::deadlock_warning(question, evidence)) result.warnings.push_back(*warning);
  if (detail == Detail::full) explanation.proof = ctl::subproofs_of(question, evidence);
}

}  // namespace

Result verify(Context& context, const Task& task) {
  return run_job(context, [&](Job& job, logic::Context& own, Result& result) {
    std::optional<ctl::Question> asked;
    const ctl::Verdict verdict = verdict_on(own, task, options_for(*Access::state(context), job, task), asked);
    const ctl::Question& question = asked.value();
    result.reason = verdict.reason;
    result.warnings = verdict.warnings;
    if (!verdict.evidence) return;
    const ctl::Evidence& evidence = *verdict.evidence;
    const Options& options = context.options();
    result.answer = evidence.holds ? Answer::holds : Answer::fails;
    result.engine = evidence.engine;
    if (options.certificate) {
      const horn::Heading heading{std::string(to_string(result.answer)), question.program.location_variables};
      result.certificate =
          horn::certificate_for(*evidence.context, evidence.constraints.system, evidence.solution, heading);
    }
    if (options.harness && !evidence.holds) {
      if (const auto reason = stopped_reason([&] { add_harness(question, evidence, result); })) {
        result.warnings.push_back("there is no harness: " + *reason);
      }
    }
    if (options.detail == Detail::none) return;
    // The answer stands even if its explanation is cut short.
    if (const auto reason = stopped_reason([&] { explain(question, evidence, options.detail, result); })) {
      result.warnings.push_back("the explanation is incomplete: " + *reason);
    }
  });
}

Result check(Context& context, const Task& task, const Text& certificate) {
  return run_job(context, [&](Job& /*job*/, logic::Context& own, Result& result) {
    // The question's own errors come first. It is read again only if the certificate may be for other constraints.
    const ctl::Question question = question_of(own, task);
    const horn::CertificateReader definitions(own, source_of(certificate));
    const logic::Source source = source_of(task.program);
    const std::optional<ctl::Listing> listing = other_listing(question.program, definitions.heading());
    ctl::QuestionText text = text_of(task, source, listing.value_or(ctl::Listing()));
    text.adds_facts = definitions.format() > 1 || question.program.approximation.empty();
    auto outcome = listing || !text.adds_facts ? ctl::check(own, ctl::read_question(own, text), definitions)
                                               : ctl::check(own, question, definitions);
    // A certificate may be for a program in which all calls are inlined, though it is large enough for summaries.
    if (!std::holds_alternative<bool>(outcome) && question.program.has_optional_procedures) {
      text.c_settings.inlines_all = true;
      try {
        if (const auto inlined = ctl::check(own, ctl::read_question(own, text), definitions);
            std::holds_alternative<bool>(inlined)) {
          outcome = inlined;
        }
      } catch (const InputError&) {
        own.log([] { return std::string("the program is too large to be inlined"); });
      }
    }
    if (const bool* const holds = std::get_if<bool>(&outcome)) {
      result.answer = *holds ? Answer::holds : Answer::fails;
    } else {
      result.answer = Answer::invalid;
      result.reason = std::get<std::string>(outcome);
    }
  });
}

std::string generate(Context& context, const Task& task) {
  std::string text;
  run_job_or_throw(context, [&](logic::Context& own) {
    const ctl::Question question = question_of(own, task);
    text = horn::write_system(
        own.store, ctl::generate_proof(own.store, question.program, question.graph, question.property).system);
  });
  return text;
}

std::vector<std::string> property_names(Context& context, const Task& task) {
  std::vector<std::string> names;
  run_job_or_throw(context, [&](logic::Context& own) {
    names = ctl::specification_names(own, text_of(task, source_of(task.program), {}));
  });
  return names;
}

Inference infer(Context& context, const Task& task, const std::optional<std::vector<std::string>>& parameters) {
  using Strength = Inference::Strength;
  ctl::InferredCondition found;
  Result result = run_job(context, [&](Job& /*job*/, logic::Context& own, Result& /*result*/) {
    found = ctl::infer(own, question_of(own, task, {ctl::Listing::Rule::as_format_1}), parameters);
  });
  Strength strength = found.condition ? Strength::sufficient : Strength::unknown;
  if (found.exact) strength = Strength::exact;
  return {strength, found.condition.value_or(""), result.reason.empty() ? found.reason : result.reason,
          std::move(result.statistics)};
}

}  // namespace ctlfo
