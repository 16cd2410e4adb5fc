#include "lia/smt_script.hpp"

#include <map>

#include "lia/quantified_solver.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/term_reader.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::lia {
namespace {

using smtlib::Sexpr;
// Nothing stands for `success`.
using Response = std::optional<std::string>;

std::string as_list(const std::vector<std::string>& items, std::string_view separator = " ") {
  std::string text = "(";
  for (const std::string& item : items) text += (text.size() > 1 ? std::string(separator) : "") + item;
  return text + ")";
}

std::string as_written(Sexpr expression) {
  return expression.token() == smtlib::Token::symbol ? smtlib::symbol(expression.text())
                                                     : std::string(expression.text());
}

class Interpreter {
 public:
  Interpreter(Context& context, const ScriptOutput& output)
      : context_(context), store_(context.store), output_(output) {
    forget_all();
  }

  // False after `exit`.
  bool execute(Sexpr command) {
    const std::string_view name = command[0].text();
    try {
      const auto* const found =
          std::find_if(commands.begin(), commands.end(), [&](const Command& c) { return c.name == name; });
      if (found == commands.end()) command[0].fail("the command " + in_quotes(name) + " is not supported");
      if (command.size() <= found->fewest || command.size() > found->most + 1) {
        command.fail("wrong number of arguments for " + in_quotes(name));
      }
      if (found->changes_problem) last_answer_.reset();
      const Response response = (this->*found->action)(command);
      if (response || options_[":print-success"] == "true") output_.respond(response.value_or("success"));
    } catch (const InputError& error) {
      if (name.starts_with("assert")) levels_.back().refused = true;
      report(error);
    }
    return name != "exit";
  }

  void report(const InputError& error) {
    summary.had_error = true;
    const std::string message = error.what();
    output_.respond("(error " + smtlib::string_literal(message.substr(0, message.find('\n'))) + ")");
    output_.diagnose(error);
  }

  ScriptSummary summary;

 private:
  struct Level {
    std::size_t names = 0;
    std::size_t constants = 0;
    std::size_t tracked = 0;
    std::size_t assertions = 0;
    std::size_t repeats = 1;  // one level stands for all those of a `(push n)`
    bool refused = false;
  };
  struct Named {
    std::string text;
    Formula formula;
  };
  struct Command {
    std::string_view name;
    std::size_t fewest;
    std::size_t most;
    bool changes_problem;
    Response (Interpreter::*action)(Sexpr);
  };
  static const std::array<Command, 24> commands;

  void forget_all() {
    terms_.emplace(store_);
    constants_.clear();
    forget_assertions();
  }

  void forget_assertions() {
    solver_.emplace(context_);
    levels_.assign(1, {});
    tracked_.clear();
    assertions_.clear();
  }

  Response ignore(Sexpr /*command*/) { return {}; }
  Response echo(Sexpr command) { return std::string(command[1].text()); }

  Response set_option(Sexpr command) {
    const std::string_view name = command[1].text();
    const bool known = name == ":print-success" || name.starts_with(":produce-") || name == ":global-declarations" ||
                       name == ":random-seed" || name == ":verbosity" || name == ":interactive-mode" ||
                       name == ":incremental";
    if (!known) return options_[":print-success"] == "true" ? Response("unsupported") : Response();
    options_[std::string(name)] = command.size() > 2 ? command[2].text() : "true";
    return {};
  }

  Response get_option(Sexpr command) {
    const auto found = options_.find(std::string(command[1].text()));
    return found == options_.end() || found->second.empty() ? "false" : found->second;
  }

  Response get_info(Sexpr command) {
    const std::string key(command[1].text());
    const auto answer = [&](const std::string& value) { return "(" + key + " " + value + ")"; };
    if (key == ":name") return answer("\"ctlfo\"");
    if (key == ":version") return answer(smtlib::string_literal(output_.version));
    if (key == ":authors") return answer("\"the ctlfo authors\"");
    if (key == ":error-behavior") return answer("continued-execution");
    if (key == ":assertion-stack-levels") return answer(std::to_string(depth()));
    if (key == ":reason-unknown") return answer(smtlib::string_literal(summary.unknown_reason.value_or("")));
    if (key != ":all-statistics") return "unsupported";
    std::vector<std::string> counts;
    for (std::size_t i = 0; i < counter_names.size(); ++i) {
      counts.push_back(":" + std::string(counter_names[i]) + " " +
                       std::to_string(context_.statistics[static_cast<Counter>(i)]));
    }
    return as_list(counts);
  }

  Response declare(Sexpr command) {
    if (command.size() == 4 && command[2].list("a list of sorts").size() != 0) {
      command[2].fail("uninterpreted functions are not supported (for Horn clauses, use 'ctlfo horn')");
    }
    constants_.push_back(terms_->declare(command[1], terms_->read_sort(command[command.size() - 1])));
    return {};
  }

  Response define_fun(Sexpr command) {
    terms_->define_fun(command);
    return {};
  }

  Response define_sort(Sexpr command) {
    terms_->define_sort(command);
    return {};
  }

  Response add_assertion(Sexpr command) {
    const Sexpr term = command[1];
    const Formula formula = terms_->read_formula(term);
    if (options_[":produce-assertions"] == "true") assertions_.push_back(as_written(term));
    const bool named = term.size() >= 4 && term[0].is("!") && term[2].text() == ":named";
    if (named && options_[":produce-unsat-cores"] == "true") {
      tracked_.push_back({as_written(term[3]), formula});
    } else {
      solver_->add(formula);
    }
    return {};
  }

  std::size_t depth() const {
    std::size_t total = 0;
    for (const Level& level : levels_) total += level.repeats;
    return total - 1;
  }

  static std::size_t read_count(Sexpr command) {
    if (command.size() == 1) return 1;
    if (command[1].token() != smtlib::Token::numeral || command[1].text().size() > 9 || command[1].text()[0] == '-') {
      command[1].fail("expected a number of levels");
    }
    return static_cast<std::size_t>(smtlib::read_number(command[1]).numerator().small());
  }

  void open_levels(std::size_t count) {
    if (count == 0) return;
    levels_.push_back(
        {terms_->mark(), constants_.size(), tracked_.size(), assertions_.size(), count, levels_.back().refused});
    solver_->push();
  }

  Response push(Sexpr command) {
    open_levels(read_count(command));
    return {};
  }

  Response pop(Sexpr command) {
    std::size_t count = read_count(command);
    if (count > depth()) command.fail("there are only " + std::to_string(depth()) + " levels to pop");
    while (count > 0) {
      const Level level = levels_.back();
      levels_.pop_back();
      solver_->pop();
      if (options_[":global-declarations"] != "true") {
        terms_->restore(level.names);
        constants_.resize(level.constants);
      }
      tracked_.resize(level.tracked);
      assertions_.resize(level.assertions);
      const std::size_t popped = std::min(count, level.repeats);
      open_levels(level.repeats - popped);
      count -= popped;
    }
    return {};
  }

  Response reset(Sexpr /*command*/) {
    Response response = options_[":print-success"] == "true" ? Response("success") : Response();
    options_.clear();
    forget_all();
    return response;
  }

  // As in z3, the declarations outside all scopes stay.
  Response reset_assertions(Sexpr /*command*/) {
    if (levels_.size() > 1 && options_[":global-declarations"] != "true") {
      terms_->restore(levels_[1].names);
      constants_.resize(levels_[1].constants);
    }
    forget_assertions();
    return {};
  }

  Response check_sat(Sexpr command) {
    assumed_.clear();
    const bool listed = command[0].is("check-sat-assuming");
    for (const Sexpr literal : listed ? command[1].list("a list of assumptions").elements() : command.elements(1)) {
      assumed_.push_back({as_written(literal), terms_->read_formula(literal)});
    }
    try {
      last_answer_ =
          solver_->check(mapped(joined(tracked_, assumed_), [](const Named& named) { return named.formula; }));
      if (!*last_answer_ || !levels_.back().refused) return *last_answer_ ? "sat" : "unsat";
      summary.unknown_reason = "an assertion was refused";
    } catch (const Interruption& interruption) {
      if (interruption.reason() != StopReason::number_size) throw;
      summary.unknown_reason = interruption.what();
    }
    last_answer_.reset();
    return "unknown";
  }

  void require_answer(Sexpr command, bool satisfiable) const {
    if (last_answer_ != satisfiable) {
      command.fail(in_quotes(command[0].text()) + " must follow a check that answered " +
                   (satisfiable ? "sat" : "unsat"));
    }
  }

  std::string value_of(Term term) {
    const Term value = solver_->value(term);
    if (store_.is_boolean(term)) return value.is_true() ? "true" : "false";
    return smtlib::number(store_.linear(value).constant(), store_.sort(term));
  }

  Response get_model(Sexpr command) {
    require_answer(command, true);
    std::string text = "(\n";
    for (const Var constant : constants_) {
      text += "  (define-fun " + smtlib::symbol(store_.name(constant)) + " () " +
              std::string(smtlib::sort_name(store_.sort(constant))) + " " + value_of(constant) + ")\n";
    }
    return text + ")";
  }

  Response get_value(Sexpr command) {
    require_answer(command, true);
    const auto pair = [&](Sexpr term) {
      return "(" + as_written(term) + " " + value_of(terms_->read_term(term)) + ")";
    };
    return as_list(mapped(command[1].list("a list of terms").elements(), pair), "\n ");
  }

  Response get_core(Sexpr command) {
    require_answer(command, false);
    const IndexSet<Formula> core = set_of(solver_->core());
    std::vector<std::string> names;
    for (const Named& named : command[0].is("get-unsat-core") ? joined(tracked_, assumed_) : assumed_) {
      if (core.contains(named.formula)) names.push_back(named.text);
    }
    return as_list(names);
  }

  Response get_assertions(Sexpr command) {
    if (options_[":produce-assertions"] != "true") {
      command.fail("'get-assertions' needs the option :produce-assertions");
    }
    return as_list(assertions_, "\n ");
  }

  Context& context_;
  Store& store_;
  const ScriptOutput& output_;
  std::optional<smtlib::TermReader> terms_;
  std::optional<QuantifiedSolver> solver_;
  std::map<std::string, std::string> options_;
  std::vector<Level> levels_;
  Vars constants_;
  std::vector<Named> tracked_;  // named assertions, which are assumed so that they can appear in a core
  std::vector<Named> assumed_;
  std::vector<std::string> assertions_;
  std::optional<bool> last_answer_;
};

constexpr std::size_t many = 1 << 30;

const std::array<Interpreter::Command, 24> Interpreter::commands{{
    {"declare-const", 2, 2, false, &Interpreter::declare},
    {"declare-fun", 3, 3, false, &Interpreter::declare},
    {"assert", 1, 1, true, &Interpreter::add_assertion},
    {"push", 0, 1, true, &Interpreter::push},
    {"pop", 0, 1, true, &Interpreter::pop},
    {"check-sat", 0, many, true, &Interpreter::check_sat},
    {"check-sat-assuming", 1, 1, true, &Interpreter::check_sat},
    {"define-fun", 4, 4, false, &Interpreter::define_fun},
    {"define-const", 3, 3, false, &Interpreter::define_fun},
    {"define-sort", 3, 3, false, &Interpreter::define_sort},
    {"set-logic", 1, 1, false, &Interpreter::ignore},
    {"set-info", 1, many, false, &Interpreter::ignore},
    {"set-option", 1, 2, false, &Interpreter::set_option},
    {"get-option", 1, 1, false, &Interpreter::get_option},
    {"get-info", 1, 1, false, &Interpreter::get_info},
    {"get-model", 0, 0, false, &Interpreter::get_model},
    {"get-value", 1, 1, false, &Interpreter::get_value},
    {"get-unsat-core", 0, 0, false, &Interpreter::get_core},
    {"get-unsat-assumptions", 0, 0, false, &Interpreter::get_core},
    {"get-assertions", 0, 0, false, &Interpreter::get_assertions},
    {"echo", 1, 1, false, &Interpreter::echo},
    {"reset", 0, 0, true, &Interpreter::reset},
    {"reset-assertions", 0, 0, true, &Interpreter::reset_assertions},
    {"exit", 0, 0, false, &Interpreter::ignore},
}};

}  // namespace

ScriptSummary run_script(Context& context, smtlib::SexprReader& reader, const ScriptOutput& output) {
  Interpreter interpreter(context, output);
  const auto give_up = [&](const std::string& reason) {
    interpreter.summary.unknown_reason = reason;
    output.respond("unknown");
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

}  // namespace ctlfo::core::lia
