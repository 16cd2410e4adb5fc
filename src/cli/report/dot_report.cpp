// The control-flow graph for Graphviz: a run in red with what happens along it, or a proof's invariants in the nodes.
#include <fmt/core.h>

#include <set>

#include "cli/report/report.hpp"

namespace ctlfo::cli {
namespace {

std::string label_of(std::string_view text) {
  std::string label = "\"";
  for (const char c : text) {
    if (c == '\n') {
      label += "\\l";
    } else if (c == '&') {
      label += "&amp;";
    } else {
      if (c == '"' || c == '\\') label += '\\';
      label += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return label + (text.find('\n') == std::string_view::npos ? "\"" : "\\l\"");
}

}  // namespace

std::string as_dot(const Result& result) {
  constexpr std::size_t most_notes = 8;
  const Explanation& explanation = result.explanation;
  std::vector<std::vector<std::string>> notes(explanation.locations.size());
  std::set<std::pair<std::size_t, std::size_t>> taken;
  std::set<std::size_t> visited;
  for (const TraceEntry& entry : explanation.trace) {
    for (std::size_t i = 1; i < entry.path.size(); ++i) taken.emplace(entry.path[i - 1], entry.path[i]);
    visited.insert(entry.path.begin(), entry.path.end());
    if (const std::string what = describe(entry, explanation).second; !what.empty()) {
      notes[entry.path.back()].push_back(what);
    }
  }
  for (const Subproof& part : explanation.proof) {
    for (const ProofFact& fact : part.facts) {
      if (explanation.trace.empty()) notes[fact.location].push_back(part.formula + ":\n  " + describe(fact));
    }
  }
  std::string out = fmt::format("digraph program {{\n  label={};\n  labelloc=t;\n  node [shape=box, style=rounded];\n",
                                label_of(to_string(result.answer)));
  for (std::size_t id = 0; id < notes.size(); ++id) {
    std::string text = explanation.locations[id].name;
    if (notes[id].size() > most_notes) text += "\n...";
    for (std::size_t i = notes[id].size() - std::min(notes[id].size(), most_notes); i < notes[id].size(); ++i) {
      text += "\n" + notes[id][i];
    }
    constexpr const char* highlight = ", color=red, penwidth=2";
    out += fmt::format("  n{} [label={}{}];\n", id, label_of(text), visited.contains(id) ? highlight : "");
    for (const auto& [target, label] : explanation.locations[id].edges) {
      out += fmt::format("  n{} -> n{} [label={}{}];\n", id, target, label_of(label),
                         taken.contains({id, target}) ? highlight : "");
    }
  }
  return out + "}\n";
}

}  // namespace ctlfo::cli
