// One result in each of its forms. Names and source text stay text in all of them.
#pragma once

#include <ctlfo/ctlfo.hpp>

namespace ctlfo::cli {

// What a command has to say. The keys of its JSON form are documented in docs/cli.md.
struct Report {
  struct Row {
    std::string property;
    Result result;
  };

  std::string answer;
  Result result;
  std::string condition;               // of `infer`
  std::string constraints;             // of `gen`
  std::vector<std::string> responses;  // of `smt`
  std::vector<Row> rows;               // of a model's own properties
  std::vector<Result> later_checks;    // of a script that `horn` runs
  double seconds = 0;
};

struct Style {
  bool colour = false;
  bool everything = false;  // no entry of a run is left out, and the proof is shown
  bool statistics = false;
};

std::string as_text(const Report& report, Style style);
std::string as_json(const Report& report, Style style);
std::string as_dot(const Result& result);
std::string as_html(const Report& report, const Task& task);
std::string as_sarif(const Report& report, const Task& task);

// One property of a verification.
struct Verdict {
  std::string question;
  const Result* result;
};
std::vector<Verdict> verdicts_of(const Report& report, const Task& task);

// The share of the tableau's arithmetic that stayed in machine words.
double word_share(const Statistics& statistics);
// A run's entry in two parts: where it happens, and what.
std::pair<std::string, std::string> describe(const TraceEntry& entry, const Explanation& explanation);
std::string describe(const TraceEntry::Step& step, const Explanation& explanation);
std::string describe(const ProofFact& fact);
// A model's step is known by its action, and any other by where it goes.
std::string step_name(const TraceEntry::Step& step, const Explanation& explanation);
// What one turn of an endless loop adds to the variables, in words.
std::string drift_text(const std::vector<Binding>& changes);
// Of an entry that is one step.
TraceEntry::Step only_step(const TraceEntry& entry);

}  // namespace ctlfo::cli
