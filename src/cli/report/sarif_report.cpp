// SARIF 2.1.0, which editors and CI services show. A property that holds gives no result.
#include <fmt/core.h>

#include <cctype>
#include <nlohmann/json.hpp>

#include "cli/report/report.hpp"

namespace ctlfo::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string uri_of(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain =
        (byte < 128 && std::isalnum(byte) != 0) || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

// In a message, braces would be a placeholder and `[...](...)` a link.
Json message(std::string_view plain) {
  std::string text;
  for (const char c : plain) {
    if (c == '(' && text.ends_with(']')) text += ' ';
    text.append(c == '{' || c == '}' ? 2 : 1, c);
  }
  return {{"text", text}};
}

class FlowWriter {
 public:
  FlowWriter(const Explanation& explanation, std::string uri) : explanation_(explanation), uri_(std::move(uri)) {}

  // Some viewers drop a location without a line. What belongs to none is shown at the last line that there was.
  Json location() const {
    return {{"physicalLocation", {{"artifactLocation", {{"uri", uri_}}}, {"region", {{"startLine", line_}}}}}};
  }

  Json code_flow() {
    add_entries(explanation_.trace, 0);
    return {{"threadFlows", Json::array({Json{{"locations", std::move(steps_)}}})}};
  }

 private:
  void add(std::size_t line, const std::string& text, std::size_t depth) {
    if (line != 0) line_ = line;
    Json place = location();
    place["message"] = message(text);
    steps_.push_back({{"location", std::move(place)}, {"nestingLevel", depth}, {"executionOrder", steps_.size()}});
  }

  // NOLINTNEXTLINE(misc-no-recursion): branches nest no deeper than the property
  void add_entries(const std::vector<TraceEntry>& entries, std::size_t depth) {
    for (TraceEntry entry : entries) {
      const std::vector<TraceEntry::Step> turn = std::exchange(entry.turn, {});
      const auto [place, what] = describe(entry, explanation_);
      add(entry.line, place.empty() || what.empty() ? place + what : place + ": " + what, depth);
      for (const TraceEntry::Step& step : turn) add(step.line, describe(step, explanation_), depth + 1);
      if (entry.branch.empty()) continue;
      add(entry.line, "another run branches off here", depth);
      const std::size_t line = line_;
      add_entries(entry.branch, depth + 1);
      line_ = line;
    }
  }

  const Explanation& explanation_;
  std::string uri_;
  std::size_t line_ = 1;
  Json steps_ = Json::array();
};

Json result_for(const Verdict& verdict, const Task& task) {
  const Result& result = *verdict.result;
  const bool fails = result.answer == Answer::fails;
  std::string text = (fails ? "This fails: " : "This is undecided: ") + verdict.question;
  if (!result.reason.empty()) text += "\n" + result.reason;
  for (const std::string& line : result.explanation.summary) text += "\n" + line;
  Json object{{"ruleId", fails ? "property-fails" : "property-undecided"},
              {"level", fails ? "error" : "warning"},
              {"message", message(text)}};
  FlowWriter flow(result.explanation, uri_of(task.program.name));
  if (!result.explanation.trace.empty()) object["codeFlows"] = Json::array({flow.code_flow()});
  object["locations"] = Json::array({flow.location()});
  return object;
}

}  // namespace

std::string as_sarif(const Report& report, const Task& task) {
  const auto rule = [](const char* id, const char* text) {
    return Json{{"id", id}, {"shortDescription", {{"text", text}}}};
  };
  const Json rules = Json::array({rule("property-fails", "A run of the program violates the property."),
                                  rule("property-undecided", "The property was neither proved nor refuted.")});
  Json run{{"tool", {{"driver", {{"name", "ctlfo"}, {"version", version()}, {"rules", rules}}}}},
           {"results", Json::array()}};
  for (const Verdict& verdict : verdicts_of(report, task)) {
    if (verdict.result->answer != Answer::holds) run["results"].push_back(result_for(verdict, task));
  }
  const Json log{{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                 {"version", "2.1.0"},
                 {"runs", Json::array({std::move(run)})}};
  return log.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace ctlfo::cli
