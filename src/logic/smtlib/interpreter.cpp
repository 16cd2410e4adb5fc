#include "logic/smtlib/interpreter.hpp"

#include "logic/sequence.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::logic::smtlib {
namespace {

// Nothing stands for `success`.
using Response = std::optional<std::string>;

// Tightens the job's limits for one check.
class CheckLimits {
 public:
  CheckLimits(Budget& budget, std::optional<double> seconds, std::uint64_t resources)
      : limits_(budget.limits()), job_deadline_(limits_.deadline) {
    // Limits that people have tuned for z3 allow about as much time here.
    constexpr std::int64_t work_per_resource = 64;
    if (seconds) limits_.end_within(*seconds);
    if (resources != 0) limits_.work_left = static_cast<std::int64_t>(resources) * work_per_resource;
    budget.poll_soon();
  }
  CheckLimits(const CheckLimits&) = delete;
  CheckLimits& operator=(const CheckLimits&) = delete;
  ~CheckLimits() {
    limits_.deadline = job_deadline_;
    limits_.work_left = Limits::unlimited;
  }

  // Whether the script can go on after this.
  bool ends_only_the_check(StopReason reason) const {
    const bool is_own_deadline = reason == StopReason::time && limits_.deadline != job_deadline_;
    return is_own_deadline || reason == StopReason::work || reason == StopReason::number_size ||
           reason == StopReason::nonlinear;
  }

 private:
  Limits& limits_;
  std::optional<Limits::Clock::time_point> job_deadline_;
};

class Interpreter {
 public:
  Interpreter(Context& context, const Source& source, const ScriptSetup& setup)
      : context_(context), source_(source), setup_(setup) {
    start(!setup.arithmetic);
  }

  // False after `exit`.
  bool execute(Sexpr command) {
    if (!is_horn_ && shows_horn_clauses(command)) restart_for_horn(command.offset());
    try {
      const Response response = carry_out(command);
      if (response || options_.is_on(":print-success")) respond(response.value_or("success"));
    } catch (const InputError& error) {
      report(error);
    }
    return !command[0].is("exit");
  }

  Response carry_out(Sexpr command) {
    const std::string_view name = command[0].text();
    const Command* const known = find_command(name);
    if (known == nullptr && (name.starts_with("get-") || name == "eval")) {
      return solver_->inspect(command, last_answer_);
    }
    try {
      if (known == nullptr) command[0].fail("the command " + in_quotes(name) + " is not supported");
      if (command.size() <= known->fewest || command.size() > known->most + 1) {
        command.fail("wrong number of arguments for " + in_quotes(name));
      }
      if (known->effect >= Effect::on_assertions) last_answer_.reset();
      return (this->*known->action)(command);
    } catch (const InputError&) {
      if (name.starts_with("assert") || name == "rule") levels_.back().has_refusal = true;
      throw;
    }
  }

  void respond(std::string_view response) {
    const std::string channel = options_.text(":regular-output-channel");
    if (channel == "stdout") return setup_.respond(response);
    setup_.write_to(channel, response);
  }

  void report(const InputError& error) {
    summary.had_error = true;
    const std::string message = error.what();
    respond("(error " + string_literal(message.substr(0, message.find('\n'))) + ")");
    // Among the responses, the same error once more would be taken for the next command's.
    const std::string channel = options_.text(":diagnostic-output-channel");
    if (channel == options_.text(":regular-output-channel")) return;
    if (channel == "stderr") return setup_.diagnose(error);
    if (channel == "stdout") return setup_.respond(message);
    setup_.write_to(channel, message);
  }

  ScriptSolver& solver() { return *solver_; }

  ScriptSummary summary;

 private:
  struct Level {
    std::size_t names = 0;
    std::size_t assertions = 0;
    std::size_t repeats = 1;  // one level stands for all those of a `(push n)`
    bool has_refusal = false;
  };
  enum class Effect { none, on_names, on_assertions, check };
  struct Command {
    std::string_view name;
    std::size_t fewest;
    std::size_t most;
    Effect effect;
    Response (Interpreter::*action)(Sexpr);
  };
  static const std::array<Command, 31> commands;

  static const Command* find_command(std::string_view name) {
    const auto* const found = std::ranges::find(commands, name, &Command::name);
    return found == commands.end() ? nullptr : found;
  }

  void start(bool for_horn) {
    is_horn_ = for_horn;
    solver_.reset();
    state_.emplace(ScriptState{context_, TermReader(context_.store), options_});
    state_->terms.allows_arrays = true;
    solver_ = (for_horn ? setup_.horn : setup_.arithmetic)(*state_);
    levels_.assign(1, {});
    assertions_.clear();
    last_answer_.reset();
  }

  // A predicate with arguments is a sign too, unless the script has a logic, or has declared what rules Horn
  // clauses out.
  bool shows_horn_clauses(Sexpr command) const {
    if (command[0].is("set-logic")) return command.size() == 2 && command[1].is("HORN");
    if (command[0].is("declare-fun") && command.size() == 4 && command[2].size() > 0 && command[3].is("Bool")) {
      return !has_logic_ && !has_sorts_ && state_->terms.functions().empty() &&
             all_of(state_->terms.constants(), [&](Var constant) { return context_.store.is_boolean(constant); });
    }
    return contains(std::array{"declare-rel", "declare-var", "declare-wfp", "rule", "query"}, command[0].text());
  }

  // Reads what has been declared and asserted so far once more, as Horn clauses.
  void restart_for_horn(std::size_t end) {
    start(true);
    SexprReader earlier(source_, context_.budget);
    earlier.skip_to(start_offset_);
    // The reader stops at `end`, where the current command starts, so it never needs more of the text.
    for (auto command = earlier.next(); command && command->offset() < end; command = earlier.next()) {
      const Command* const known = find_command((*command)[0].text());
      const bool shapes_problem =
          known != nullptr && (known->effect == Effect::on_names || known->effect == Effect::on_assertions);
      if (!shapes_problem || (*command)[0].is("reset")) continue;
      try {
        carry_out(*command);
      } catch (const InputError& error) {
        report(error);
      }
    }
  }

  Response ignore(Sexpr /*command*/) { return {}; }

  Response echo(Sexpr command) { return std::string(command[1].text()); }

  Response set_logic(Sexpr /*command*/) {
    has_logic_ = true;
    return {};
  }

  Response set_option(Sexpr command) {
    const std::optional<Sexpr> value = command.size() > 2 ? std::optional(command[2]) : std::nullopt;
    const bool redirects = command[1].text().ends_with("channel") && value && value->text() != "\"stdout\"";
    const bool is_default = command[1].text().starts_with(":diagnostic") && value && value->text() == "\"stderr\"";
    if (redirects && !is_default && !setup_.write_to) return "unsupported";
    return options_.set(command[1], value) ? Response() : "unsupported";
  }

  Response get_option(Sexpr command) { return options_.get(command[1].text()).value_or("unsupported"); }

  Response get_info(Sexpr command) {
    const std::string key(command[1].text());
    const auto answer = [&](const std::string& value) { return "(" + key + " " + value + ")"; };
    if (key == ":name") return answer("\"ctlfo\"");
    if (key == ":version") return answer(string_literal(setup_.version));
    if (key == ":authors") return answer("\"the ctlfo authors\"");
    if (key == ":error-behavior") return answer("continued-execution");
    if (key == ":assertion-stack-levels") return answer(std::to_string(depth()));
    if (key == ":reason-unknown") return answer(string_literal(summary.unknown_reason.value_or("")));
    if (key != ":all-statistics") return "unsupported";
    std::vector<std::string> counts;
    for (std::size_t i = 0; i < counter_names.size(); ++i) {
      counts.push_back(":" + std::string(counter_names[i]) + " " +
                       std::to_string(context_.statistics[static_cast<Counter>(i)]));
    }
    return as_list(counts);
  }

  Response get_assertions(Sexpr command) {
    if (!options_.is_on(":produce-assertions")) return solver_->inspect(command, last_answer_);
    return as_list(assertions_, "\n ");
  }

  Response declare(Sexpr command) {
    has_sorts_ = has_sorts_ || command[0].is("declare-sort");
    solver_->declare(command);
    return {};
  }

  Response define_fun(Sexpr command) {
    state_->terms.define_fun(command);
    return {};
  }

  Response define_sort(Sexpr command) {
    state_->terms.define_sort(command);
    return {};
  }

  Response add(Sexpr command) {
    solver_->add(command);
    if (options_.is_on(":produce-assertions")) assertions_.emplace_back(command[1].as_written());
    return {};
  }

  Response add_objective(Sexpr command) {
    solver_->add_objective(command);
    return {};
  }

  std::size_t depth() const {
    std::size_t total = 0;
    for (const Level& level : levels_) total += level.repeats;
    return total - 1;
  }

  static std::size_t read_count(Sexpr command) {
    if (command.size() == 1) return 1;
    if (command[1].token() != Token::numeral || command[1].text().size() > 9 || command[1].text()[0] == '-') {
      command[1].fail("expected a number of levels");
    }
    return static_cast<std::size_t>(read_number(command[1]).numerator().small());
  }

  void open_levels(std::size_t count) {
    if (count == 0) return;
    levels_.push_back({state_->terms.mark(), assertions_.size(), count, levels_.back().has_refusal});
    solver_->push();
  }

  void close_levels(std::size_t count) {
    while (count > 0) {
      const Level level = levels_.back();
      levels_.pop_back();
      solver_->pop();
      if (!options_.is_on(":global-declarations")) state_->terms.restore(level.names);
      assertions_.resize(level.assertions);
      const std::size_t closed = std::min(count, level.repeats);
      open_levels(level.repeats - closed);
      count -= closed;
    }
  }

  Response push(Sexpr command) {
    open_levels(read_count(command));
    return {};
  }

  Response pop(Sexpr command) {
    const std::size_t count = read_count(command);
    if (count > depth()) command.fail("there are only " + std::to_string(depth()) + " levels to pop");
    close_levels(count);
    return {};
  }

  Response reset(Sexpr command) {
    Response response = options_.is_on(":print-success") ? Response("success") : Response();
    options_ = {};
    has_logic_ = has_sorts_ = false;
    start_offset_ = command.offset();
    start(!setup_.arithmetic);
    return response;
  }

  // The standard drops the declarations too, and z3 keeps them. Here they stay until they are made anew, which suits
  // the scripts that are written for either.
  Response reset_assertions(Sexpr /*command*/) {
    close_levels(depth());
    solver_->forget_assertions();
    levels_.assign(1, {});
    assertions_.clear();
    if (!options_.is_on(":global-declarations")) state_->terms.allow_redefinitions();
    return {};
  }

  CheckResult check_within_limits(Sexpr command) {
    const std::uint64_t milliseconds = options_.number(":timeout");
    const std::optional<double> seconds =
        milliseconds != 0 ? static_cast<double>(milliseconds) / 1000 : setup_.check_seconds;
    const CheckLimits limits(context_.budget, seconds, options_.number(":reproducible-resource-limit"));
    try {
      return solver_->check(command);
    } catch (const Interruption& interruption) {
      if (!limits.ends_only_the_check(interruption.reason())) throw;
      return {std::nullopt, interruption.what()};
    }
  }

  // To z3, a query is `sat` if it is reachable, which is when the constraints have no solution.
  Response check(Sexpr command) {
    CheckResult result = check_within_limits(command);
    if (result.satisfiable == true && levels_.back().has_refusal) result = {std::nullopt, "an assertion was refused"};
    last_answer_ = result.satisfiable;
    if (!result.satisfiable) {
      summary.unknown_reason = result.reason;
      return "unknown";
    }
    const std::string answer = *result.satisfiable != command[0].is("query") ? "sat" : "unsat";
    if (result.evidence.empty()) return answer;
    respond(answer);
    return result.evidence;
  }

  Context& context_;
  const Source& source_;
  const ScriptSetup& setup_;
  ScriptOptions options_;
  std::optional<ScriptState> state_;
  std::unique_ptr<ScriptSolver> solver_;
  bool is_horn_ = false;
  bool has_logic_ = false;
  bool has_sorts_ = false;
  std::size_t start_offset_ = 0;  // of the last `reset`
  std::vector<Level> levels_;
  std::vector<std::string> assertions_;
  std::optional<bool> last_answer_;
};

constexpr std::size_t unbounded_arguments = 1 << 30;
const std::array<Interpreter::Command, 31> Interpreter::commands{{
    {"declare-const", 2, 2, Effect::on_names, &Interpreter::declare},
    {"declare-fun", 3, 3, Effect::on_names, &Interpreter::declare},
    {"declare-sort", 1, 2, Effect::on_names, &Interpreter::declare},
    {"minimize", 1, unbounded_arguments, Effect::on_assertions, &Interpreter::add_objective},
    {"maximize", 1, unbounded_arguments, Effect::on_assertions, &Interpreter::add_objective},
    {"assert-soft", 1, unbounded_arguments, Effect::on_assertions, &Interpreter::add_objective},
    {"assert", 1, unbounded_arguments, Effect::on_assertions, &Interpreter::add},
    {"push", 0, 1, Effect::on_assertions, &Interpreter::push},
    {"pop", 0, 1, Effect::on_assertions, &Interpreter::pop},
    {"check-sat", 0, unbounded_arguments, Effect::check, &Interpreter::check},
    {"check-sat-assuming", 1, 1, Effect::check, &Interpreter::check},
    {"check-sat-using", 1, unbounded_arguments, Effect::check, &Interpreter::check},
    {"define-fun", 4, 4, Effect::on_names, &Interpreter::define_fun},
    {"define-const", 3, 3, Effect::on_names, &Interpreter::define_fun},
    {"define-sort", 3, 3, Effect::on_names, &Interpreter::define_sort},
    {"declare-rel", 2, unbounded_arguments, Effect::on_names, &Interpreter::declare},
    {"declare-wfp", 3, 3, Effect::on_names, &Interpreter::declare},
    {"declare-var", 2, 2, Effect::on_names, &Interpreter::declare},
    {"rule", 1, unbounded_arguments, Effect::on_assertions, &Interpreter::add},
    {"query", 1, unbounded_arguments, Effect::check, &Interpreter::check},
    {"set-logic", 1, 1, Effect::none, &Interpreter::set_logic},
    {"set-info", 1, unbounded_arguments, Effect::none, &Interpreter::ignore},
    {"set-option", 1, 2, Effect::none, &Interpreter::set_option},
    {"set-predicate-representation", 1, unbounded_arguments, Effect::none, &Interpreter::ignore},
    {"get-option", 1, 1, Effect::none, &Interpreter::get_option},
    {"get-info", 1, 1, Effect::none, &Interpreter::get_info},
    {"get-assertions", 0, 0, Effect::none, &Interpreter::get_assertions},
    {"echo", 1, 1, Effect::none, &Interpreter::echo},
    {"reset", 0, 0, Effect::on_assertions, &Interpreter::reset},
    {"reset-assertions", 0, 0, Effect::on_assertions, &Interpreter::reset_assertions},
    {"exit", 0, 0, Effect::none, &Interpreter::ignore},
}};

}  // namespace

ScriptSummary run_script(Context& context, SexprReader& reader, const ScriptSetup& setup) {
  Interpreter interpreter(context, reader.source(), setup);
  const auto give_up = [&](const std::string& reason) {
    interpreter.summary.unknown_reason = reason;
    interpreter.respond("unknown");
  };
  try {
    for (auto command = reader.next(); command && interpreter.execute(*command);) command = reader.next();
  } catch (const InputError& error) {
    interpreter.report(error);
  } catch (const Interruption& interruption) {
    give_up(interruption.what());
  } catch (const std::bad_alloc&) {
    give_up(Interruption(StopReason::memory).what());
  }
  return interpreter.summary;
}

void read_script(Context& context, SexprReader& reader, const ScriptSetup::MakeSolver& make_solver,
                 const std::function<void(ScriptSolver&)>& at_end) {
  const ScriptSetup setup{.horn = make_solver, .respond = [](std::string_view /*response*/) {}};
  Interpreter interpreter(context, reader.source(), setup);
  for (auto command = reader.next(); command && !(*command)[0].is("exit"); command = reader.next()) {
    // Nothing is solved or printed here, so of the options only those about names and evidence have a meaning.
    const std::string_view name = (*command)[0].text();
    const std::string_view option = command->size() > 1 ? (*command)[1].text() : "";
    const bool matters = option.starts_with(":global") || option.ends_with("answer") || option.ends_with("certificate");
    if (!name.starts_with("set-") || matters) interpreter.carry_out(*command);
  }
  at_end(interpreter.solver());
}

std::vector<Sexpr> assumptions_of(Sexpr check) {
  if (check[0].is("check-sat-assuming")) return check[1].list("a list of assumptions").elements();
  return check[0].is("check-sat") ? check.elements(1) : std::vector<Sexpr>();
}

void require_answer(Sexpr command, std::optional<bool> last, bool satisfiable) {
  if (last != satisfiable) {
    command.fail(in_quotes(command[0].text()) + " must follow a check that answered " +
                 (satisfiable ? "sat" : "unsat"));
  }
}

}  // namespace ctlfo::core::logic::smtlib
