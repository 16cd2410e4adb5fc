#include "lia/frontend/script_solver.hpp"

#include "lia/frontend/quantified_solver.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::lia {
namespace {

using smtlib::as_list;
using smtlib::Sexpr;

class ArithmeticScript : public smtlib::ScriptSolver {
 public:
  explicit ArithmeticScript(smtlib::ScriptState& state)
      : state_(state), store_(state.context.store), solver_(state.context) {}

  void declare(Sexpr command) override {
    if (command.size() == 4 && command[2].list("a list of sorts").size() != 0) {
      command[2].fail("uninterpreted functions are not supported (for Horn clauses, set the logic HORN)");
    }
    state_.terms.declare(command[1], state_.terms.read_sort(command[command.size() - 1]));
  }

  void add(Sexpr command) override {
    const Sexpr term = command.list(2, "one formula after 'assert'")[1];
    const Formula formula = state_.terms.read_formula(term);
    const std::optional<Sexpr> name = smtlib::name_of(term);
    if (name && state_.options.is_on(":produce-unsat-cores")) {
      tracked_.push_back({std::string(name->as_written()), formula});
    } else {
      solver_->add(formula);
    }
  }

  smtlib::CheckResult check(Sexpr command) override {
    assumed_ = mapped(smtlib::assumptions_of(command), [&](Sexpr literal) {
      return Named{std::string(literal.as_written()), state_.terms.read_formula(literal)};
    });
    return {solver_->check(mapped(joined(tracked_, assumed_), [](const Named& named) { return named.formula; }))};
  }

  std::string inspect(Sexpr command, std::optional<bool> last) override {
    const std::string_view name = command[0].text();
    if (name == "get-assertions") command.fail("'get-assertions' needs the option :produce-assertions");
    const bool needs_model = contains(std::array{"get-model", "get-value", "get-assignment", "eval"}, name);
    if (!needs_model && name != "get-unsat-core" && name != "get-unsat-assumptions") {
      command[0].fail("the command " + in_quotes(name) + " is not supported");
    }
    smtlib::require_answer(command, last, needs_model);
    if (name == "get-value") return values(command.list(2, "a list of terms after 'get-value'")[1]);
    if (name == "eval" && command.size() < 2) command.fail("expected a term after 'eval'");
    if (name == "eval") return value_of(command[1]);
    command.list(1, "no argument after " + in_quotes(name));
    if (name == "get-model") return model();
    return name == "get-assignment" ? assignment() : core(name == "get-unsat-core");
  }

  void push() override {
    tracked_before_.push_back(tracked_.size());
    solver_->push();
  }

  void pop() override {
    tracked_.resize(tracked_before_.back());
    tracked_before_.pop_back();
    solver_->pop();
  }

  void forget_assertions() override {
    solver_.emplace(state_.context);
    tracked_.clear();
  }

 private:
  struct Named {
    std::string text;
    Formula formula;
  };

  std::string value_of(Term term, Sort sort) {
    const Term value = solver_->value(term);
    if (sort == Sort::boolean) return value.is_true() ? "true" : "false";
    return smtlib::number(store_.linear(value).constant(), sort);
  }

  std::string value_of(Sexpr expression) {
    const smtlib::SortedTerm read = state_.terms.read_term(expression);
    return value_of(read.term, read.sort);
  }

  std::string model() {
    std::string text = "(\n";
    for (const Var constant : state_.terms.constants()) {
      const Sort sort = store_.sort(constant);
      text += "  (define-fun " + smtlib::symbol(store_.name(constant)) + " () " + store_.sorts().text(sort) + " " +
              value_of(constant, sort) + ")\n";
    }
    return text + ")";
  }

  std::string values(Sexpr terms) {
    const auto pair = [&](Sexpr term) { return "(" + std::string(term.as_written()) + " " + value_of(term) + ")"; };
    return as_list(mapped(terms.list("a list of terms").elements(), pair), "\n ");
  }

  std::string assignment() {
    return as_list(mapped(state_.terms.named_formulas(), [&](const auto& named) {
      return "(" + smtlib::symbol(named.first) + " " + value_of(named.second, Sort::boolean) + ")";
    }));
  }

  std::string core(bool with_assertions) const {
    const IndexSet<Formula> needed = set_of(solver_->core());
    std::vector<std::string> names;
    for (const Named& named : with_assertions ? joined(tracked_, assumed_) : assumed_) {
      if (needed.contains(named.formula)) names.push_back(named.text);
    }
    return as_list(names);
  }

  smtlib::ScriptState& state_;
  Store& store_;
  std::optional<QuantifiedSolver> solver_;
  std::vector<Named> tracked_;               // named assertions, which are assumed so that they can appear in a core
  std::vector<std::size_t> tracked_before_;  // how many there were at each open scope
  std::vector<Named> assumed_;
};

}  // namespace

std::unique_ptr<smtlib::ScriptSolver> make_script_solver(smtlib::ScriptState& state) {
  return std::make_unique<ArithmeticScript>(state);
}

}  // namespace ctlfo::core::lia
