// A run as a list of rows, through which the page's script steps. Loops and branches are lists inside it.
#include <fmt/core.h>

#include <algorithm>

#include "cli/report/html_parts.hpp"

namespace ctlfo::cli {
namespace {

class RunWriter {
 public:
  RunWriter(const Explanation& explanation, const std::string& prefix) : explanation_(explanation), prefix_(prefix) {
    markup_.places_of_parts.resize(explanation.parts.size());
    choose_columns();
  }

  RunMarkup write() {
    std::string& out = markup_.html;
    out += fmt::format("<div class=run style=\"--columns: {}\">", std::max<std::size_t>(columns_.size(), 1));
    if (!columns_.empty()) out += "<div class=processes><span></span>";
    for (const std::size_t process : columns_) out += "<b>" + escaped(explanation_.processes[process]) + "</b>";
    out += columns_.empty() ? "<ol>\n" : "</div><ol>\n";
    write_entries(explanation_.trace, "");
    out += "</ol></div>\n";
    return std::move(markup_);
  }

 private:
  // Where the rows of one run, or of one branch, have got to.
  struct Count {
    std::string branch;  // what its labels begin with
    std::size_t steps = 0;
    bool is_after_loop = false;  // the last of the steps is in a loop, whose further turns have no rows
    std::string label() const { return branch + std::to_string(steps); }
    std::string place() const {
      if (is_after_loop) return "after the loop";
      if (steps > 0) return "after step " + label();
      return branch.empty() ? "at the start" : "where branch " + branch + " starts";
    }
  };
  struct Row {
    std::string_view kind;
    std::string label;
    std::size_t line = 0;
    std::optional<std::size_t> process;
    std::string title;
    std::string content;  // markup
  };

  // Among few processes, it is worth seeing that one never moves.
  void choose_columns() {
    constexpr std::size_t few = 4;
    const auto moves = [&](std::size_t process) {
      const auto is_its = [&](const auto& step) { return step.process == process; };
      return std::ranges::any_of(explanation_.trace, [&](const TraceEntry& entry) {
        return is_its(entry) || std::ranges::any_of(entry.turn, is_its);
      });
    };
    for (std::size_t process = 0; process < explanation_.processes.size(); ++process) {
      if (explanation_.processes.size() <= few || moves(process)) columns_.push_back(process);
    }
  }

  static std::string values(const std::vector<Binding>& bindings, std::string_view kind = "value") {
    std::string out;
    for (const auto& [name, value] : bindings) {
      out += fmt::format(" <data class={0} data-name=\"{1}\" value=\"{2}\">{1} = {2}</data>", kind, escaped(name),
                         escaped(value));
    }
    return out;
  }
  static std::string note(std::string_view words, std::string_view formula) {
    return fmt::format("<p>{} <code>{}</code>", words, escaped(formula));
  }

  std::string last_id() const { return prefix_ + "-" + std::to_string(rows_); }

  void write_row(const Row& row) {
    ++rows_;
    const auto column = std::ranges::find(columns_, row.process);
    const std::string placement =
        column == columns_.end() ? "" : fmt::format(" style=\"grid-column: {}\"", column - columns_.begin() + 2);
    markup_.html += fmt::format("<li class=\"row {}\" id={} data-line={}><i>{}</i><div{}><b>{}</b>{}</div></li>\n",
                                row.kind, last_id(), row.line, row.label, placement, escaped(row.title), row.content);
  }

  void write_step(const TraceEntry::Step& step, const std::string& remark, Count& count) {
    ++count.steps;
    count.is_after_loop = false;
    const std::string& source = explanation_.locations[step.from].source;
    const std::string title = source.empty() ? step_name(step, explanation_) : source;
    const std::string content = values(step.inputs, "input") + values(step.changes);
    write_row({"step", count.label(), step.line, step.process, title,
               remark.empty() ? content : content + " <small>" + escaped(remark) + "</small>"});
  }

  // The library counts the steps of a loop from 1, and the page counts those of the run.
  static std::string renumbered(const std::string& reason, Count before_loop) {
    const std::size_t digits = reason.find_last_not_of("0123456789") + 1;
    const std::string words = reason.substr(0, digits);
    if (digits == reason.size() || !words.ends_with(" step ")) return reason;
    before_loop.steps += std::stoul(reason.substr(digits));
    return words + before_loop.label();
  }

  static std::string why_endless(const TraceEntry& entry, const Count& before_loop) {
    std::string out = entry.regular && !entry.changes.empty() ? "<p>" + escaped(drift_text(entry.changes)) : "";
    if (!entry.regular) out += "<p>Later turns may differ from this one.";
    if (!entry.condition.empty() && entry.condition != "true") out += note("It is kept there by", entry.condition);
    if (!entry.fairness.empty()) out += "<p class=fair>The loop is fair, since";
    for (const std::string& reason : entry.fairness) {
      out += "<p class=\"fair because\">" + escaped(renumbered(reason, before_loop));
    }
    return out + note("So", entry.text);
  }

  // NOLINTBEGIN(misc-no-recursion): branches nest no deeper than the property
  void write_loop(const TraceEntry& entry, Count& count) {
    const bool is_endless = entry.kind == TraceEntry::Kind::forever;
    markup_.html += fmt::format("<li class=\"loop{}\"><p class=caption>{}</p><ol>\n", is_endless ? " endless" : "",
                                is_endless ? "Repeats for ever" : "Repeats " + escaped(entry.count) + " times");
    write_branch(entry);
    const Count before = count;
    const std::string first = Count{count.branch, count.steps + 1}.label();
    for (const TraceEntry::Step& step : entry.turn) write_step(step, "", count);
    write_row({"turn", "↺", entry.line, std::nullopt,
               is_endless ? "Back to step " + first : "After all " + entry.count + " turns",
               is_endless ? why_endless(entry, before) : values(entry.changes)});
    markup_.html += "</ol></li>\n";
    count.is_after_loop = !is_endless;
  }

  void write_branch(const TraceEntry& entry) {
    if (entry.branch.empty()) return;
    constexpr std::size_t letters = 26;
    const std::string name(1 + branches_ / letters, static_cast<char>('a' + branches_ % letters));
    ++branches_;
    markup_.html += "<li><details class=branch><summary>Branch " + name + ": another run from here</summary><ol>\n";
    write_entries(entry.branch, name);
    markup_.html += "</ol></details></li>\n";
  }

  void write_entry(const TraceEntry& entry, Count& count) {
    using Kind = TraceEntry::Kind;
    switch (entry.kind) {
      case Kind::initial:
        return write_row({"start", count.label(), entry.line, std::nullopt, "Start", values(entry.changes)});
      case Kind::choice: return write_row({"choice", "∀", entry.line, std::nullopt, "Take", values(entry.changes)});
      case Kind::loop:
      case Kind::forever: return write_loop(entry, count);
      case Kind::step: write_branch(entry); return write_step(only_step(entry), entry.text, count);
      case Kind::conclusion: break;
    }
    const std::string invariant = entry.condition.empty() ? "" : note("by the invariant", entry.condition);
    write_row(
        {"conclusion", "✗", entry.line, std::nullopt, "Now", " <code>" + escaped(entry.text) + "</code>" + invariant});
  }

  void write_entries(const std::vector<TraceEntry>& entries, std::string branch) {
    Count count{std::move(branch)};
    for (const TraceEntry& entry : entries) {
      write_entry(entry, count);
      for (const std::size_t part : entry.failing_parts) {
        auto& place = markup_.places_of_parts[part];
        if (place.first.empty()) place = {last_id(), count.place()};
      }
      if (entry.kind == TraceEntry::Kind::conclusion) write_branch(entry);
    }
  }
  // NOLINTEND(misc-no-recursion)

  const Explanation& explanation_;
  const std::string& prefix_;
  std::vector<std::size_t> columns_;  // the processes that have one
  std::size_t rows_ = 0;
  std::size_t branches_ = 0;
  RunMarkup markup_;
};

}  // namespace

RunMarkup run_markup(const Explanation& explanation, const std::string& prefix) {
  return RunWriter(explanation, prefix).write();
}

}  // namespace ctlfo::cli
