#include "ctlfo/verification/question.hpp"

#include "ctlfo/ari/reader.hpp"
#include "ctlfo/c/reader.hpp"
#include "ctlfo/program/bounded_operands.hpp"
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
  if (text.property.empty() && !text.c_settings.assertions && !properties.empty()) {
    if (properties.size() > 1) fail("the file has " + count + ": choose one by its number or its name");
    return properties.data();
  }
  const auto is_named = [&](const Named& each) { return each.name == text.property; };
  const auto found = std::ranges::find_if(properties, is_named);
  return found == properties.end() ? nullptr : &*found;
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
    question.program = read_c(context, text.program, text.c_settings);
  } else {
    question.program = (text.language == Language::t2 ? read_t2 : read_ari)(context, text.program);
  }
  chosen_among(std::vector<NamedProperty>(), text);
  return std::nullopt;
}

}  // namespace

Property Question::goal(Property stated_property) {
  const Property assumed = graph.any({!assumption, stated_property});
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
  add_facts_for_bounded_operands(context.store, question.program);
  const Program& program = question.program;
  add_demands(context, text, question);
  if (text.c_settings.assertions) {
    if (text.language != Language::c) throw InputError(text.program.name(), {}, "only C programs have assertions");
    named = graph.globally(Paths::all, !graph.at(program.failed));
  }
  question.stated =
      named ? *named : read_property(context, Source("<property>", text.property), program, graph, Temporal::allowed);
  question.assumption = text.assumption.empty() ? graph.assertion(always)
                                                : read_property(context, Source("<assumption>", text.assumption),
                                                                program, graph, Temporal::forbidden);
  // A path that reaches a failed assertion has met all its assumptions, and is a computation.
  question.property =
      text.c_settings.assertions ? graph.any({!question.assumption, question.stated}) : question.goal(question.stated);
  for (const std::string& hint : text.hints) question.hints.push_back(read_hint(context, hint, question));
  return question;
}

}  // namespace ctlfo::core::ctl
