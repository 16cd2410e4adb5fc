#include <nlohmann/json.hpp>

#include "cli/report/report.hpp"

namespace ctlfo::cli {
namespace {

using Json = nlohmann::ordered_json;

template <class Value>
void put_unless_empty(Json& object, const char* key, const Value& value) {
  if (!value.empty()) object[key] = value;
}

// A list rather than an object, since two variables of a C program may share a name.
Json json_of(const std::vector<Binding>& bindings) {
  Json list = Json::array();
  for (const auto& [name, value] : bindings) list.push_back({{"name", name}, {"value", value}});
  return list;
}

// NOLINTNEXTLINE(misc-no-recursion): branches nest no deeper than the property
Json json_of(const TraceEntry& entry, const Explanation& explanation) {
  static constexpr std::array kinds{"initial", "choice", "step", "loop", "forever", "conclusion"};
  Json object{{"kind", kinds.at(static_cast<std::size_t>(entry.kind))},
              {"path", Json::array()},
              {"line", entry.line != 0 ? entry.line : explanation.locations[entry.path[0]].line}};
  for (const std::size_t location : entry.path) object["path"].push_back(explanation.locations[location].name);
  put_unless_empty(object, "changes", json_of(entry.changes));
  put_unless_empty(object, "action", entry.action);
  put_unless_empty(object, "inputs", json_of(entry.inputs));
  for (const auto& [from, to, action, changes, inputs, line, process] : entry.turn) {
    Json& step = object["turn"].emplace_back(
        Json{{"from", explanation.locations[from].name}, {"to", explanation.locations[to].name}, {"line", line}});
    put_unless_empty(step, "action", action);
    put_unless_empty(step, "changes", json_of(changes));
    put_unless_empty(step, "inputs", json_of(inputs));
  }
  put_unless_empty(object, "fairness", entry.fairness);
  put_unless_empty(object, "count", entry.count);
  put_unless_empty(object, "condition", entry.condition);
  put_unless_empty(object, "text", entry.text);
  if (entry.kind == TraceEntry::Kind::forever) object["regular"] = entry.regular;
  for (const TraceEntry& other : entry.branch) object["branch"].push_back(json_of(other, explanation));
  return object;
}

Json json_of(const Subproof& part, const Explanation& explanation) {
  Json object{{"formula", part.formula}, {"depth", part.depth}, {"facts", Json::array()}};
  for (const ProofFact& fact : part.facts) {
    Json& item = object["facts"].emplace_back(
        Json{{"location", explanation.locations[fact.location].name}, {"invariant", fact.invariant}});
    put_unless_empty(item, "rank", fact.rank);
    put_unless_empty(item, "witnesses", json_of(fact.witnesses));
  }
  return object;
}

void add_result(Json& object, const Result& result, Style style) {
  const Explanation& explanation = result.explanation;
  put_unless_empty(object, "reason", result.reason);
  put_unless_empty(object, "engine", result.engine);
  put_unless_empty(object, "warnings", result.warnings);
  put_unless_empty(object, "model", result.model);
  put_unless_empty(object, "summary", explanation.summary);
  for (const TraceEntry& entry : explanation.trace) object["trace"].push_back(json_of(entry, explanation));
  for (const Subproof& part : explanation.proof) {
    if (style.everything) object["proof"].push_back(json_of(part, explanation));
  }
}

}  // namespace

std::string as_json(const Report& report, Style style) {
  Json object{{"answer", report.answer}};
  put_unless_empty(object, "condition", report.condition);
  put_unless_empty(object, "constraints", report.constraints);
  put_unless_empty(object, "responses", report.responses);
  add_result(object, report.result, style);
  for (const auto& [property, result] : report.rows) {
    add_result(object["properties"].emplace_back(Json{{"name", property}, {"answer", to_string(result.answer)}}),
               result, style);
  }
  for (const Result& check : report.later_checks) {
    add_result(object["later_checks"].emplace_back(Json{{"answer", to_string(check.answer)}}), check, style);
  }
  if (style.statistics) {
    for (const auto& [name, count] : report.result.statistics) object["statistics"][name] = count;
    object["statistics"]["word_share"] = word_share(report.result.statistics);
    object["statistics"]["seconds"] = report.seconds;
  }
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace ctlfo::cli
