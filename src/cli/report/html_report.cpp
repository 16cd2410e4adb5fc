// One self-contained page: the source, and beside it for each property the verdict with its run or its proof.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/report/html_parts.hpp"

namespace ctlfo::cli {
namespace {

std::string_view page_file(std::string_view name) {
  static constexpr auto files = std::to_array<std::pair<std::string_view, std::string_view>>({
#include "page_files.inc"
  });
  return std::ranges::find(files, name, &std::pair<std::string_view, std::string_view>::first)->second;
}

std::string badge(std::string_view answer) { return fmt::format("<span class=\"badge {0}\">{0}</span>", answer); }

std::string fact_markup(const ProofFact& fact) {
  std::string out = "<span>invariant <code>" + escaped(fact.invariant) + "</code></span>";
  if (!fact.rank.empty()) {
    out += " <span>rank <code>(" + escaped(fmt::format("{}", fmt::join(fact.rank, ", "))) + ")</code></span>";
  }
  for (const auto& [name, value] : fact.witnesses) {
    out += fmt::format(" <span>choose <code>{} = {}</code></span>", escaped(name), escaped(value));
  }
  return out;
}

// The locations of a model are values of its variables, and belong to no line.
std::size_t line_of(const ProofFact& fact, const Explanation& explanation) {
  return explanation.is_model ? 0 : explanation.locations[fact.location].line;
}

bool says_something(const ProofFact& fact) {
  return fact.invariant != "true" || !fact.rank.empty() || !fact.witnesses.empty();
}

// Without the parts that need no invariant, neither themselves nor below.
std::vector<const Subproof*> parts_with_facts(const Explanation& explanation) {
  std::vector<const Subproof*> parts;
  for (auto part = explanation.proof.rbegin(); part != explanation.proof.rend(); ++part) {
    if (!part->facts.empty() || (!parts.empty() && parts.back()->depth > part->depth)) parts.push_back(&*part);
  }
  return {parts.rbegin(), parts.rend()};
}

// What the proofs know at each line. A fact carries the number of its part of the property.
std::map<std::size_t, std::string> facts_by_line(const std::vector<Verdict>& verdicts) {
  std::map<std::size_t, std::string> lines;
  for (std::size_t number = 0; number < verdicts.size(); ++number) {
    const Explanation& explanation = verdicts[number].result->explanation;
    if (verdicts[number].result->answer != Answer::holds) continue;
    const std::vector<const Subproof*> parts = parts_with_facts(explanation);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (const ProofFact& fact : parts[part]->facts) {
        if (!says_something(fact)) continue;
        const std::string markup =
            fmt::format("<div class=fact data-property={} data-part={}><i title=\"{}\">{}</i> {}</div>", number, part,
                        escaped(parts[part]->formula), part + 1, fact_markup(fact));
        std::string& known = lines[line_of(fact, explanation)];
        if (line_of(fact, explanation) != 0 && !known.ends_with(markup)) known += markup;
      }
    }
  }
  return lines;
}

std::string source_section(const Task& task, const std::vector<Verdict>& verdicts) {
  std::map<std::size_t, std::string> facts = facts_by_line(verdicts);
  std::string out = "<section id=program><h2>" + escaped(task.program.name) +
                    "</h2><ol id=source tabindex=0 aria-label=\"The source\">\n";
  std::size_t number = 0;
  for (const std::string& line : highlighted_lines(task)) {
    out += "<li><code>" + line + "</code>" + facts[++number] + "</li>\n";
  }
  return out + "</ol></section>\n";
}

std::string failure_tree(const Explanation& explanation, const RunMarkup& run) {
  std::string out = "<h3>Which part fails where</h3><ul class=tree>\n";
  for (std::size_t i = 0; i < explanation.parts.size(); ++i) {
    const PropertyPart& part = explanation.parts[i];
    const auto& [row, place] = run.places_of_parts[i];
    out += fmt::format("<li style=\"--depth: {}\"{}><code>{}</code>", part.depth, row.empty() ? "" : " class=failed",
                       escaped(part.formula));
    for (const auto& [name, value] : part.values) {
      out += fmt::format(" <span class=value>for {} = {}</span>", escaped(name), escaped(value));
    }
    if (!row.empty()) {
      out += fmt::format(" <a href=\"#{}\">fails {}</a>", row, place);
    }
    out += "</li>\n";
  }
  return out + "</ul>\n";
}

std::string proof_tree(const Explanation& explanation) {
  std::string out;
  const std::vector<const Subproof*> parts = parts_with_facts(explanation);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Subproof& part = *parts[i];
    const std::string heading = fmt::format("<i>{}</i> <code>{}</code>", i + 1, escaped(part.formula));
    out += fmt::format("<li style=\"--depth: {}\" data-part={}>", part.depth, i);
    if (part.facts.empty()) {
      out += heading + "</li>\n";
      continue;
    }
    const bool is_only_here = explanation.is_model && part.facts.size() <= 12;
    out += fmt::format("<details{}><summary>{}</summary><table>", is_only_here ? " open" : "", heading);
    for (const ProofFact& fact : part.facts) {
      out += fmt::format("<tr><th>{}<td>{}", escaped(explanation.locations[fact.location].name), fact_markup(fact));
    }
    out += "</table></details></li>\n";
  }
  return "<ul class=\"tree proof\">\n" + out + "</ul>\n";
}

std::string failure_sections(const Explanation& explanation, std::size_t number) {
  const RunMarkup run = run_markup(explanation, fmt::format("row{}", number));
  std::string out = explanation.parts.empty() ? "" : failure_tree(explanation, run);
  if (!explanation.trace.empty()) {
    out +=
        "<div class=controls><h3>The run</h3><output></output><button class=back>← Back</button>"
        "<button class=next>Next →</button></div>" +
        run.html + "<div class=state aria-label=\"The state\"></div>\n";
  }
  if (explanation.proof.empty()) return out;
  return out + "<details><summary>The proof of the negation</summary>" + proof_tree(explanation) + "</details>\n";
}

std::string article(const Verdict& verdict, std::size_t number) {
  const Result& result = *verdict.result;
  std::string out = fmt::format("<article id=property{}><h2>{} <code>{}</code></h2>\n", number,
                                badge(to_string(result.answer)), escaped(verdict.question));
  for (const std::string& warning : result.warnings) out += "<p class=warning>Warning: " + escaped(warning) + "</p>\n";
  if (!result.reason.empty()) out += "<p class=reason>" + escaped(result.reason) + "</p>\n";
  for (const std::string& line : result.explanation.summary) out += "<p>" + escaped(line) + "</p>\n";
  if (result.answer == Answer::fails) out += failure_sections(result.explanation, number);
  if (result.answer == Answer::holds && !result.explanation.proof.empty()) {
    out +=
        "<h3>The proof, part by part</h3><p class=hint>A part holds wherever its invariant does. A rank falls with "
        "each step, and cannot fall for ever.</p>" +
        proof_tree(result.explanation);
  }
  return out + "</article>\n";
}

std::string overview(const std::vector<Verdict>& verdicts) {
  if (verdicts.size() < 2) return "";
  std::string out = "<nav id=overview aria-label=\"The properties\">\n";
  for (std::size_t number = 0; number < verdicts.size(); ++number) {
    out += fmt::format("<a href=\"#property{}\">{} <code>{}</code></a>\n", number,
                       badge(to_string(verdicts[number].result->answer)), escaped(verdicts[number].question));
  }
  return out + "</nav>\n";
}

std::string circumstances(const Task& task) {
  std::string out;
  const auto add = [&](std::string_view words, const std::string& text) {
    if (!text.empty()) out += fmt::format("<span>{} <code>{}</code></span> ", words, escaped(text));
  };
  add("assuming", task.assumption);
  for (const std::string& demand : task.justice) add("under justice", demand);
  for (const std::string& demand : task.compassion) add("under compassion", demand);
  for (const std::string& macro : task.macros) add("with", macro);
  return out;
}

}  // namespace

std::string as_html(const Report& report, const Task& task) {
  const std::vector<Verdict> verdicts = verdicts_of(report, task);
  const std::string subject = verdicts.size() == 1 ? verdicts[0].question : task.program.name;
  std::string out = fmt::format(
      "<!doctype html>\n<html lang=en><meta charset=utf-8>"
      "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
      "<title>{}: {}</title>\n<style>{}</style>\n<header><h1>ctlfo</h1>{}<span class=keys>"
      "<kbd>←</kbd> <kbd>→</kbd> step · <kbd>Home</kbd> <kbd>End</kbd> jump</span></header>\n",
      report.answer, escaped(subject), page_file("page.css"), circumstances(task));
  out += overview(verdicts) + "<main><section id=verdicts>\n";
  for (std::size_t number = 0; number < verdicts.size(); ++number) out += article(verdicts[number], number);
  out += "</section>\n" + source_section(task, verdicts) + "</main>\n";
  return out + fmt::format("<script>{}</script></html>\n", page_file("page.js"));
}

}  // namespace ctlfo::cli
