#include "ctlfo/verification/question.hpp"

#include <cctype>

#include "ctlfo/c/reader.hpp"
#include "ctlfo/syntax/property_parser.hpp"
#include "ctlfo/t2/reader.hpp"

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

}  // namespace

Language language_of(const Source& source) {
  std::string name = source.name();
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (name.ends_with(".t2")) return Language::t2;
  if (name.ends_with(".c") || name.ends_with(".i")) return Language::c;
  if (name.ends_with(".ctlfo")) return Language::model;
  Limits unlimited;
  Budget budget(unlimited);
  const std::string_view word = Scanner(source, budget, NameStyle::t2).peek_name();
  return word == "ctlfo"                                                     ? Language::model
         : contains(std::array{"START", "FROM", "CUTPOINT", "SHADOW"}, word) ? Language::t2
                                                                             : Language::c;
}

Property Question::goal(Property stated_property) {
  const Property assumed = graph.any({!assumption, stated_property});
  return graph.on_computations(program, assumed);
}

Question read_question(Context& context, const QuestionText& text) {
  Question question(context.store);
  PropertyGraph& graph = question.graph;
  std::optional<Property> named;
  if (text.language == Language::model) {
    const auto names_valuation = [](const std::string& hint) { return hint.find('=') < hint.find(':'); };
    const bool needs_locations = any_of(text.hints, names_valuation) && text.listing.rule == Listing::Rule::if_few;
    const Listing listing = needs_locations ? Listing{Listing::Rule::as_format_1} : text.listing;
    ModelFile file = read_model(context, text.program, graph, listing, text.c_settings.macros);
    question.program = std::move(file.program);
    for (const NamedProperty& each : file.properties) {
      if (each.name == text.property) named = each.property;
    }
  } else {
    question.program =
        text.language == Language::c ? read_c(context, text.program, text.c_settings) : read_t2(context, text.program);
  }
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
