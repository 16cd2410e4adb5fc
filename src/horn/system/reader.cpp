#include "horn/system/reader.hpp"

#include "horn/system/clause_script.hpp"

namespace ctlfo::core::horn {
namespace {

using smtlib::Sexpr;

// What has been recorded so far. It outlasts a `reset`, which replaces the recorder.
struct Recording {
  HornScript script;
  HornCheck early_wishes;  // of a `get-model` or a `get-proof` before the first check
  std::vector<Clause> queries;
  bool changed_after_a_check = false;
};

class Recorder : public ClauseScript {
 public:
  Recorder(smtlib::ScriptState& state, Recording& recording) : ClauseScript(state), recording_(recording) {
    note_change();
  }

  void add(Sexpr command) override {
    note_change();
    ClauseScript::add(command);
  }

  void pop() override {
    note_change();
    ClauseScript::pop();
  }

  void forget_assertions() override {
    note_change();
    ClauseScript::forget_assertions();
  }

  // The answer that this gives goes nowhere.
  smtlib::CheckResult check(Sexpr command) override {
    const std::vector<Clause> own = clauses_of_check(command);
    if (command[0].is("query")) append(recording_.queries, own);
    std::vector<HornCheck>& checks = recording_.script.checks;
    if (!checks.empty()) context().budget.retain(2 * sizeof(Clause) * system().clauses.size());
    const bool evidence = wants_evidence(command);
    checks.push_back({with_clauses(context().store, system(), own), command[0].is("query"), evidence, evidence});
    return {true};
  }

  std::string inspect(Sexpr command, std::optional<bool> /*last*/) override {
    std::vector<HornCheck>& checks = recording_.script.checks;
    HornCheck& last = checks.empty() ? recording_.early_wishes : checks.back();
    last.wants_model = last.wants_model || command[0].is("get-model");
    last.wants_proof = last.wants_proof || command[0].is("get-proof");
    return {};
  }

 private:
  void note_change() {
    recording_.changed_after_a_check = recording_.changed_after_a_check || !recording_.script.checks.empty();
  }

  Recording& recording_;
};

void complete(const Store& store, Recording& recording, const System& last_system) {
  std::vector<HornCheck>& checks = recording.script.checks;
  if (checks.empty()) checks.push_back({with_clauses(store, last_system, {})});
  checks[0].wants_model = checks[0].wants_model || recording.early_wishes.wants_model;
  checks[0].wants_proof = checks[0].wants_proof || recording.early_wishes.wants_proof;
  if (checks.size() == 1 || !checks[0].is_query || recording.changed_after_a_check) return;
  recording.script.any_query = {with_clauses(store, last_system, recording.queries), true,
                                any_of(checks, [](const HornCheck& check) { return check.wants_model; }),
                                any_of(checks, [](const HornCheck& check) { return check.wants_proof; })};
}

}  // namespace

HornScript read_script(Context& context, const Source& source) {
  smtlib::SexprReader reader(source, context.budget);
  if (reader.at_end()) source.fail(source.text().size(), "the input has no commands");
  Recording recording;
  const auto make_recorder = [&](smtlib::ScriptState& state) { return std::make_unique<Recorder>(state, recording); };
  smtlib::read_script(context, reader, make_recorder, [&](smtlib::ScriptSolver& recorder) {
    complete(context.store, recording, static_cast<Recorder&>(recorder).system());
  });
  return std::move(recording.script);
}

}  // namespace ctlfo::core::horn
