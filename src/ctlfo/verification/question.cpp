#include "ctlfo/verification/question.hpp"

#include "ctlfo/ari/reader.hpp"
#include "ctlfo/c/reader.hpp"
#include "ctlfo/program/bounded_operands.hpp"
#include "ctlfo/program/exact_operations.hpp"
#include "ctlfo/smv/reader.hpp"
#include "ctlfo/symbolic/specification.hpp"
#include "ctlfo/syntax/property_parser.hpp"
#include "ctlfo/t2/reader.hpp"
#include "ctlfo/vmt/reader.hpp"

namespace ctlfo::core::ctl {
namespace {

using Temporal = PropertyParser::Temporal;

// Locations may have colons in their names, as in "main.c:12"; a condition has one only after a quantifier.
Hint read_hint(Context& context, const std::string& text, Question& question) {
  const Source source("<hint>", text);
  const Program& program = question.program;
  for (std::size_t colon = text.find(':'); colon != std::string::npos; colon = text.find(':', colon + 1)) {
    const std::size_t begin = text.find_first_not_of(' ');
    const std::string name = text.substr(begin, text.find_last_not_of(": ", colon) + 1 - begin);
    const auto labelled = program.labels.find(name);
    std::vector<LocationId> locations = labelled != program.labels.end() ? labelled->second : std::vector<LocationId>();
    for (const LocationId id : program.locations.ids()) {
      // Of a line's several locations, the hint means the first: a loop's test rather than its body.
      if (locations.empty() && display_name(program, id) == name) locations.push_back(id);
    }
    if (locations.empty()) continue;
    const Source condition("<hint>", std::string(colon + 1, ' ') + text.substr(colon + 1));
    PropertyGraph& graph = question.graph;
    return {text,
            graph.globally(Paths::all, graph.any({!graph.at(locations), read_property(context, condition, program,
                                                                                      graph, Temporal::forbidden)}))};
  }
  source.fail(0, "expected 'LOCATION: CONDITION', with a location of the program");
}

void add_demands(Context& context, const QuestionText& text, Question& question) {
  const auto add = [&](const Source& source, Demand::Strength strength) {
    const WrittenDemand demand = read_demand(context, source, question.program, question.graph, strength);
    add_demand(context, question.program, question.graph, demand);
  };
  for (const std::string& each : text.justice) add(Source("<justice>", each), Demand::Strength::weak);
  for (const std::string& each : text.compassion) add(Source("<compassion>", each), Demand::Strength::strong);
}

SymbolicModel read_symbolic(Context& context, const QuestionText& text) {
  return (text.language == Language::smv ? read_smv : read_vmt)(context, text.program);
}

// Which of the file's own properties is asked, if one is.
template <class Named>
const Named* chosen_among(const std::vector<Named>& properties, const QuestionText& text) {
  const auto fail = [&](const std::string& cause) { throw InputError(text.program.name(), {}, cause); };
  const std::string count = properties.size() == 1 ? "1 property" : std::to_string(properties.size()) + " properties";
  if (text.specification) {
    if (*text.specification >= properties.size()) {
      fail("there is no property number " + std::to_string(*text.specification) + ": the file has " + count +
           ", counted from 0");
    }
    return &properties[*text.specification];
  }
  if (text.property.empty() && !c::is_about_failures(text.c_settings.concern) && !properties.empty()) {
    if (properties.size() > 1) fail("the file has " + count + ": choose one by its number or its name");
    return properties.data();
  }
  const auto is_named = [&](const Named& each) { return each.name == text.property; };
  const auto found = std::ranges::find_if(properties, is_named);
  return found == properties.end() ? nullptr : &*found;
}

// Termination under fairness, or with hints, is a property like any other.
c::Settings settings_for(const QuestionText& text) {
  c::Settings settings = text.c_settings;
  const bool is_plain = text.justice.empty() && text.compassion.empty() && text.hints.empty();
  if (settings.concern == c::Concern::property && text.property == termination_property && is_plain) {
    settings.concern = c::Concern::termination;
  }
  if (settings.concern == c::Concern::overflow && settings.data_model == c::DataModel::unbounded) {
    settings.data_model = c::DataModel::lp64;
  }
  settings.inlines_all = settings.inlines_all || !is_plain;
  settings.conditions =
      joined(joined(text.justice, text.compassion), joined(text.hints, std::array{text.property, text.assumption}));
  return settings;
}

bool is_termination(const PropertyGraph& graph, SubformulaId id) {
  const Subformula& node = graph[id];
  return node.op == Operator::until && node.paths == Paths::all && graph.is_constant(node.operands[0], true) &&
         graph[node.operands[1]].op == Operator::terminated;
}

// Whether the subformula is made of `AG` and of conditions on one state, in a way that only says which states cannot be
// reached. The steps that enter calls reach all the states that the program does, though not along its paths.
bool is_about_reachable_states(const PropertyGraph& graph, SubformulaId id, bool is_inside) {
  const Subformula& node = graph[id];
  if (node.op == Operator::terminated || node.op == Operator::not_terminated) return false;
  if (node.op >= Operator::next) {
    const bool is_invariant =
        node.op == Operator::weak_until && node.paths == Paths::all && graph.is_constant(node.operands[1], false);
    return !is_inside && is_invariant && is_about_reachable_states(graph, node.operands[0], true);
  }
  return all_of(node.operands,
                [&](SubformulaId operand) { return is_about_reachable_states(graph, operand, is_inside); });
}

void refuse_paths_through_calls(const QuestionText& text, const Question& question) {
  const Program& program = question.program;
  if (program.procedures.empty()) return;
  const PropertyGraph& graph = question.graph;
  const bool is_about_states = is_about_reachable_states(graph, question.stated.holds, false) ||
                               is_about_reachable_states(graph, question.stated.fails, false);
  const bool is_supported = c::is_about_failures(text.c_settings.concern) ||
                            is_termination(graph, question.stated.holds) ||
                            (is_about_states && program.blocked.empty());
  if (is_supported && program.demands.empty() && text.hints.empty()) return;
  const Procedure& procedure = *program.procedures.begin();
  const std::size_t line = program.locations[procedure.entry].line;
  throw InputError(text.program.name(), line == 0 ? Position() : Position{line, 1},
                   in_quotes(procedure.name) +
                       " is recursive, and this question is not supported for a recursive program: "
                       "ask about assertions, overflow, memory safety or termination, or, if it has no assumptions, "
                       "'AG' or 'EF' of a "
                       "condition; fairness and hints cannot be added");
}

// A block that is lost can never be freed, so a program that ends with all blocks freed has lost none.
Property without_failures(Question& question, c::Concern concern) {
  PropertyGraph& graph = question.graph;
  const Program& program = question.program;
  const Property never_fails = graph.globally(Paths::all, !graph.at(program.failed));
  if (concern != c::Concern::memory_safety_and_leaks || !program.allocates) return never_fails;
  const Property frees_all = graph.globally(Paths::all, !graph.at(joined(program.failed, program.doubtful)));
  return {graph.all({frees_all, graph.eventually(Paths::all, graph.terminated())}).holds, never_fails.fails};
}

// Gives the question its program, and returns the file's own property if one is asked.
std::optional<Property> read_program(Context& context, const QuestionText& text, Question& question) {
  if (text.language == Language::smv || text.language == Language::vmt) {
    SymbolicModel model = read_symbolic(context, text);
    const Specification* specification = chosen_among(model.specifications, text);
    std::optional<Property> property;
    if (specification != nullptr) {
      property = property_of(context.store, text.program, *specification, model, question.graph);
    }
    question.program = program_of(context.store, std::move(model));
    return property;
  }
  if (text.language == Language::model) {
    const auto names_valuation = [](const std::string& hint) { return hint.find('=') < hint.find(':'); };
    const bool needs_locations = any_of(text.hints, names_valuation) && text.listing.rule == Listing::Rule::if_few;
    const Listing listing = needs_locations ? Listing{Listing::Rule::as_format_1} : text.listing;
    ModelFile file = read_model(context, text.program, question.graph, listing, text.c_settings.macros);
    question.program = std::move(file.program);
    const NamedProperty* named = chosen_among(file.properties, text);
    return named == nullptr ? std::nullopt : std::optional(named->property);
  }
  if (text.language == Language::c) {
    question.program = read_c(context, text.program, settings_for(text));
  } else {
    question.program = (text.language == Language::t2 ? read_t2 : read_ari)(context, text.program);
  }
  chosen_among(std::vector<NamedProperty>(), text);
  return std::nullopt;
}

}  // namespace

Property Question::goal(Property stated_property) {
  const Property assumed = graph.any({!assumption, stated_property});
  // A path that violates an assumption ends, so it does not matter to termination whether it counts.
  if (program.is_code && program.has_direct_termination && program.demands.empty() &&
      is_termination(graph, stated_property.holds)) {
    return assumed;
  }
  return graph.on_computations(program, assumed);
}

std::vector<std::string> specification_names(Context& context, const QuestionText& text) {
  const auto name_of = [](const auto& property) { return property.name; };
  if (text.language == Language::smv || text.language == Language::vmt) {
    return mapped(read_symbolic(context, text).specifications, name_of);
  }
  if (text.language != Language::model) return {};
  PropertyGraph graph(context.store);
  return mapped(read_model(context, text.program, graph, {}, text.c_settings.macros).properties, name_of);
}

Question read_question(Context& context, const QuestionText& text) {
  Question question(context.store);
  PropertyGraph& graph = question.graph;
  std::optional<Property> named = read_program(context, text, question);
  if (text.adds_facts) {
    add_facts_for_bounded_operands(context.store, question.program);
    add_facts_for_bit_operations(context.store, question.program);
  }
  const Program& program = question.program;
  add_demands(context, text, question);
  const bool is_about_failures = c::is_about_failures(text.c_settings.concern);
  if (is_about_failures && text.language != Language::c) {
    const bool is_assertions = text.c_settings.concern == c::Concern::assertions;
    throw InputError(text.program.name(), {},
                     is_assertions ? "only C programs have assertions" : "only C programs have overflow and memory");
  }
  if (is_about_failures) named = without_failures(question, text.c_settings.concern);
  question.stated =
      named ? *named : read_property(context, Source("<property>", text.property), program, graph, Temporal::allowed);
  question.assumption = text.assumption.empty() ? graph.assertion(always)
                                                : read_property(context, Source("<assumption>", text.assumption),
                                                                program, graph, Temporal::forbidden);
  // A path that reaches a failed assertion has met all its assumptions, and is a computation.
  question.property =
      is_about_failures ? graph.any({!question.assumption, question.stated}) : question.goal(question.stated);
  refuse_paths_through_calls(text, question);
  for (const std::string& hint : text.hints) question.hints.push_back(read_hint(context, hint, question));
  return question;
}

}  // namespace ctlfo::core::ctl
