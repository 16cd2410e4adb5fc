// One self-contained page: the source, the property as a tree with its proof, and a run to step through. All content
// is escaped into the markup, so the page reads without its script, which only moves the highlight.
#include <fmt/core.h>

#include <algorithm>

#include "cli/report.hpp"

namespace ctlfo::cli {
namespace {

constexpr std::string_view style_sheet = R"(
:root { color-scheme: light dark; --line: #8884; --mark: #ffd54a55; }
body { font: 15px/1.45 system-ui, sans-serif; margin: 1.5rem auto; max-width: 84rem; padding: 0 1rem; }
h1 { font-size: 1.4rem; margin: 0; } h2 { font-size: 1.05rem; margin: 1.2rem 0 .4rem; }
.holds { color: #1a8a3c; } .fails { color: #d12f2f; } .unknown, .warning { color: #b07800; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(24rem, 1fr)); gap: 0 2rem; align-items: start; }
code, #source, #run, table { font: 13px/1.5 ui-monospace, monospace; }
#source, #run { border: 1px solid var(--line); border-radius: 4px; margin: 0; max-height: 70vh; overflow: auto; position: relative; }
#source { padding: .4rem 0 .4rem 3.6rem; white-space: pre; } #source li::marker { color: #888; }
#run { padding: 0; list-style: none; max-height: 50vh; } #run li { cursor: pointer; padding: .15rem .6rem; white-space: pre-wrap; }
#run b { display: inline-block; min-width: 11rem; margin-right: 1rem; vertical-align: top; } #run li > span { display: inline-block; }
.current { background: var(--mark); } nav { margin-bottom: .4rem; } #state { min-height: 1.5em; }
details { margin-left: calc(var(--depth) * 1.2rem); } td { border-top: 1px solid var(--line); padding: .1rem .6rem; vertical-align: top; }
)";

constexpr std::string_view script = R"(
const entries = [...document.querySelectorAll('#run li')], lines = [...document.querySelectorAll('#source li')];
let position = 0;
function mark(item) {
  item.classList.add('current');
  item.parentNode.scrollTop = item.offsetTop - item.parentNode.clientHeight / 2;
}
function show(wanted) {
  position = Math.max(0, Math.min(entries.length - 1, wanted));
  for (const item of document.querySelectorAll('.current')) item.classList.remove('current');
  mark(entries[position]);
  for (const line of entries[position].dataset.lines.split(' ')) if (lines[line - 1]) mark(lines[line - 1]);
  const values = new Map();
  for (const entry of entries.slice(0, position + 1)) {
    for (const change of entry.querySelectorAll('data')) values.set(change.dataset.name, change.value);
}
  document.getElementById('state').textContent = [...values].map(([name, value]) => name + ' = ' + value).join(', ');
  document.getElementById('position').textContent = (position + 1) + ' of ' + entries.length;
}
if (entries.length) {
  entries.forEach((entry, index) => entry.onclick = () => show(index));
  document.getElementById('back').onclick = () => show(position - 1);
  document.getElementById('next').onclick = () => show(position + 1);
  document.onkeydown = event => { const by = {ArrowLeft: -1, ArrowRight: 1}[event.key]; if (by) show(position + by); };
  show(0);
}
)";

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    out += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return out;
}

std::string source_section(const Task& task) {
  const std::string source = decoded(task.program);
  std::string out = "<section><h2>" + escaped(task.program.name) + "</h2><ol id=source>";
  for (std::size_t begin = 0; begin < source.size();) {
    const std::size_t end = std::min(source.find('\n', begin), source.size());
    out += "<li>" + escaped(std::string_view(source).substr(begin, end - begin)) + " </li>";
    begin = end + 1;
  }
  return out + "</ol></section>\n";
}

std::string run_section(const Explanation& explanation) {
  if (explanation.trace.empty()) return "";
  std::string out =
      "<h2>The run</h2><nav><button id=back>Back</button> <button id=next>Next</button> <span "
      "id=position></span></nav><ol id=run>\n";
  for (const TraceEntry& entry : explanation.trace) {
    std::string lines;
    for (std::size_t i = 0; i < std::max<std::size_t>(entry.path.size() - 1, 1); ++i) {
      lines += fmt::format("{} ", explanation.locations[entry.path[i]].line);
    }
    const auto [place, what] = describe(entry, explanation);
    out += fmt::format("<li data-lines=\"{}\"><b>{}</b><span>{}</span>", lines, escaped(place), escaped(what));
    for (const auto& [name, value] : entry.changes) {
      if (entry.kind != TraceEntry::Kind::forever) {
        out += fmt::format("<data data-name=\"{}\" value=\"{}\"></data>", escaped(name), escaped(value));
      }
    }
    out += "</li>\n";
  }
  return out + "</ol><h2>The state</h2><code id=state></code>\n";
}

std::string proof_section(const Result& result) {
  const Explanation& explanation = result.explanation;
  if (explanation.proof.empty()) return "";
  std::string out = result.answer == Answer::holds ? "<h2>The property, and where each part holds</h2>"
                                                   : "<h2>The negated property, and where each part holds</h2>";
  for (const Subproof& part : explanation.proof) {
    out += fmt::format("<details style=\"--depth: {}\"><summary><code>{}</code></summary><table>", part.depth,
                       escaped(part.formula));
    for (const ProofFact& fact : part.facts) {
      out +=
          fmt::format("<tr><td>{}<td>{}", escaped(explanation.locations[fact.location].name), escaped(describe(fact)));
    }
    out += part.facts.empty() ? "<tr><td>This part needs no invariant of its own.</table></details>\n"
                              : "</table></details>\n";
  }
  return out;
}

std::string question_text(const Task& task) {
  if (task.assertions) return "no assertion fails";
  if (task.overflow) return "no signed operation overflows";
  if (task.memory_safety) return "memory is used safely";
  return task.property_file ? task.property_file->content : task.property;
}

}  // namespace

std::string as_html(const Result& result, const Task& task) {
  const std::string question = escaped(question_text(task));
  std::string out = fmt::format(
      "<!doctype html>\n<html lang=en><meta charset=utf-8><meta name=viewport "
      "content=\"width=device-width\">\n<title>{0}: {1}</title><style>{2}</style>\n<h1><span "
      "class={0}>{0}</span></h1><code>{1}</code>\n",
      to_string(result.answer), question, style_sheet);
  if (!task.assumption.empty()) out += "<p>Assuming <code>" + escaped(task.assumption) + "</code></p>\n";
  for (const std::string& warning : result.warnings) out += "<p class=warning>Warning: " + escaped(warning) + "</p>\n";
  if (!result.reason.empty()) out += "<p>" + escaped(result.reason) + "</p>\n";
  out += "<main>" + source_section(task) + "<section>" + run_section(result.explanation) + proof_section(result) +
         "</section></main>\n";
  return out + fmt::format("<script>{}</script></html>\n", script);
}

}  // namespace ctlfo::cli
