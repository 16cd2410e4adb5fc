#include <fmt/format.h>

#include <algorithm>

#include "cli/report/report.hpp"

namespace ctlfo::cli {
namespace {

using Kind = TraceEntry::Kind;

std::string listed(const std::vector<Binding>& bindings) {
  std::string text;
  for (const auto& [name, value] : bindings) text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, value);
  return text;
}

std::string effect_text(const std::vector<Binding>& inputs, const std::vector<Binding>& changes) {
  if (inputs.empty()) return listed(changes);
  return "on input " + listed(inputs) + (changes.empty() ? "" : ": " + listed(changes));
}

std::string place_of(const TraceEntry& entry, const Explanation& explanation) {
  if (entry.kind == Kind::step) return step_name(only_step(entry), explanation);
  return explanation.is_model ? "" : explanation.locations[entry.path.front()].name;
}

// The steps of a loop's first turn, a line each.
std::string turn_text(const TraceEntry& entry, const Explanation& explanation) {
  std::string text;
  std::size_t number = 0;
  for (const TraceEntry::Step& step : entry.turn) {
    text += fmt::format("\n  {}. {}", ++number, describe(step, explanation));
  }
  return text;
}

std::string endless_loop_text(const TraceEntry& entry, const Explanation& explanation) {
  std::string text = entry.regular ? "loop for ever" : "go on for ever, first round this loop";
  if (entry.regular && !entry.changes.empty()) text += ": " + drift_text(entry.changes);
  text += turn_text(entry, explanation);
  if (!entry.condition.empty() && entry.condition != "true") text += "\nkept there by " + entry.condition;
  if (!entry.fairness.empty()) {
    text += fmt::format("\nthe loop is fair, since\n  {}", fmt::join(entry.fairness, "\n  "));
  }
  return text + "\nso " + entry.text;
}

std::string paint(const std::string& answer, Style style) {
  if (!style.colour) return answer;
  constexpr int red = 31;
  constexpr int green = 32;
  constexpr int yellow = 33;
  int colour = green;
  if (answer == "unknown" || answer == "sufficient") colour = yellow;
  if (answer == "fails" || answer == "invalid") colour = red;
  return fmt::format("\x1B[1;{}m{}\x1B[0m", colour, answer);
}

// A step of a C program comes with the text of its line, unless the step before has shown that.
std::string with_source(const std::vector<TraceEntry>& trace, std::size_t position, const Explanation& explanation,
                        const std::string& what) {
  const auto source_of = [&](const TraceEntry& entry) {
    return entry.kind == Kind::step ? explanation.locations[entry.path.front()].source : "";
  };
  const std::string source = source_of(trace[position]);
  if (source.empty() || (position > 0 && source == source_of(trace[position - 1]))) return what;
  return "| " + source + (what.empty() ? "" : "\n" + what);
}

// The start of a very long run says how it began, and the end why it matters.
// NOLINTNEXTLINE(misc-no-recursion): branches nest no deeper than the property
std::string run_text(const std::vector<TraceEntry>& trace, const Explanation& explanation, Style style) {
  constexpr std::size_t head = 100;
  constexpr std::size_t tail = 100;
  constexpr std::size_t widest = 32;
  std::vector<std::pair<std::string, std::string>> lines;
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const bool shown = style.everything || trace.size() <= head + tail + 1 || i < head || i + tail >= trace.size();
    if (shown) {
      const auto [place, what] = describe(trace[i], explanation);
      const bool branches = style.everything && !trace[i].branch.empty();
      const bool branches_first = trace[i].kind != Kind::conclusion;
      const std::string branch =
          branches ? "another run branches off here:\n" + run_text(trace[i].branch, explanation, style) : "";
      if (branches && branches_first) lines.emplace_back("", branch.substr(0, branch.size() - 1));
      lines.emplace_back(place, with_source(trace, i, explanation, what));
      if (branches && !branches_first) lines.emplace_back("", branch.substr(0, branch.size() - 1));
    }
    if (!shown && i == head) {
      lines.emplace_back("...", fmt::format("{} more lines; --explain shows them", trace.size() - head - tail));
    }
  }
  std::size_t width = 0;
  for (const auto& line : lines) width = std::max(width, std::min(line.first.size(), widest));
  std::string text;
  for (const auto& [place, what] : lines) {
    for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + 1) {
      end = what.find('\n', begin);
      const std::string padded = fmt::format("{:{}}", begin == 0 ? place : "", what.empty() ? 1 : width);
      text += fmt::format("  {}{}{}\n", style.colour ? "\x1B[36m" + padded + "\x1B[0m" : padded,
                          what.empty() ? "" : "  ", what.substr(begin, end - begin));
    }
  }
  return text;
}

std::string proof_text(const Explanation& explanation) {
  std::string text;
  for (const Subproof& part : explanation.proof) {
    const std::string indent(2 * part.depth, ' ');
    text += indent + part.formula + "\n";
    for (const ProofFact& fact : part.facts) {
      text += fmt::format("{}  | {}: {}\n", indent, explanation.locations[fact.location].name, describe(fact));
    }
  }
  return text;
}

std::string explanation_text(const Result& result, Style style) {
  const Explanation& explanation = result.explanation;
  std::string text = result.reason.empty() ? "" : result.reason + "\n";
  if (!explanation.trace.empty()) text += "This run shows why:\n" + run_text(explanation.trace, explanation, style);
  if (style.everything && !explanation.proof.empty()) {
    if (result.answer == Answer::fails && !explanation.summary.empty()) text += explanation.summary[0] + "\n";
    return text + (result.answer == Answer::holds ? "The proof" : "The proof of the negation") +
           ", with the states in which each part is shown to hold:\n" + proof_text(explanation);
  }
  for (const std::string& line : explanation.summary) text += line + "\n";
  return text + result.model;
}

std::string table_text(const Report& report, Style style) {
  std::size_t width = 0;
  for (const Report::Row& row : report.rows) width = std::max(width, row.property.size());
  std::string text;
  for (const auto& [property, result] : report.rows) {
    text += fmt::format("  {:{}}  {}\n", property, width, paint(std::string(to_string(result.answer)), style));
  }
  for (const auto& [property, result] : report.rows) {
    if (style.everything || result.answer != Answer::holds) {
      text += "\n" + property + ": " + explanation_text(result, style);
    }
  }
  return text;
}

}  // namespace

TraceEntry::Step only_step(const TraceEntry& entry) {
  return {entry.path.front(), entry.path.back(), entry.action, entry.changes, entry.inputs, entry.line, entry.process};
}

std::string step_name(const TraceEntry::Step& step, const Explanation& explanation) {
  if (explanation.is_model) return step.action.empty() ? "next" : step.action;
  return explanation.locations[step.from].name + " -> " + explanation.locations[step.to].name;
}

std::string drift_text(const std::vector<Binding>& changes) {
  std::string text;
  for (const auto& [name, amount] : changes) {
    text += fmt::format("{}{} {} by {}", text.empty() ? "" : ", ", name, amount[0] == '-' ? "falls" : "rises",
                        amount.substr(amount[0] == '-' ? 1 : 0));
  }
  return text + " on each turn";
}

std::string describe(const TraceEntry::Step& step, const Explanation& explanation) {
  const std::string effect = effect_text(step.inputs, step.changes);
  return step_name(step, explanation) + (effect.empty() ? "" : ": " + effect);
}

std::pair<std::string, std::string> describe(const TraceEntry& entry, const Explanation& explanation) {
  const std::string place = place_of(entry, explanation);
  const std::string changes = listed(entry.changes);
  switch (entry.kind) {
    case Kind::initial: return {place, changes.empty() ? "start" : "start with " + changes};
    case Kind::choice: return {place, "take " + changes};
    case Kind::step: {
      const std::string effect = effect_text(entry.inputs, entry.changes);
      return {place, effect + (effect.empty() || entry.text.empty() ? "" : "; ") + entry.text};
    }
    case Kind::loop:
      return {place, "loop " + entry.count + " times" + (changes.empty() ? "" : ", to " + changes) +
                         turn_text(entry, explanation)};
    case Kind::forever: return {place, endless_loop_text(entry, explanation)};
    case Kind::conclusion: break;
  }
  return {place, "now " + entry.text + (entry.condition.empty() ? "" : "\nby the invariant " + entry.condition)};
}

std::string describe(const ProofFact& fact) {
  std::string text = fact.invariant;
  if (!fact.rank.empty()) text += fmt::format("; rank ({})", fmt::join(fact.rank, ", "));
  return fact.witnesses.empty() ? text : text + "; choose " + listed(fact.witnesses);
}

double word_share(const Statistics& statistics) {
  double words = 0;
  double all = 0;
  for (const auto& [name, count] : statistics) {
    if (name == "word_operations") words = static_cast<double>(count);
    if (name.ends_with("_operations")) all += static_cast<double>(count);
  }
  return all == 0 ? 1 : words / all;
}

std::string as_text(const Report& report, Style style) {
  std::string text = report.answer.empty() ? "" : paint(report.answer, style) + "\n";
  if (!report.constraints.empty()) text = report.constraints;
  if (!report.condition.empty()) text += report.condition + "\n";
  text += report.rows.empty() ? explanation_text(report.result, style) : table_text(report, style);
  if (!report.later_checks.empty()) {
    // Each answer has a line of its own, with no reason between them.
    text = paint(report.answer, style) + "\n" + report.result.model;
    for (const Result& check : report.later_checks) {
      text += paint(std::string(to_string(check.answer)), style) + "\n" + check.model;
    }
  }
  if (!style.statistics) return text;
  // As comments, so that they do not disturb SMT-LIB before them.
  for (const auto& [name, count] : report.result.statistics) text += fmt::format("; {:20} {}\n", name, count);
  if (!report.result.engine.empty()) text += fmt::format("; {:20} {}\n", "engine", report.result.engine);
  return text + fmt::format("; {:20} {:.2f}%\n; {:20} {:.3f}\n", "word_share",
                            100 * word_share(report.result.statistics), "seconds", report.seconds);
}

}  // namespace ctlfo::cli
