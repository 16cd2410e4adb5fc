#include "lia/frontend/script_solver.hpp"

#include "lia/frontend/model_text.hpp"
#include "lia/frontend/objectives.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::lia {
namespace {

using smtlib::as_list;
using smtlib::Sexpr;

class ArithmeticScript : public smtlib::ScriptSolver {
 public:
  explicit ArithmeticScript(smtlib::ScriptState& state)
      : state_(state), store_(state.context.store), solver_(state.context), objectives_(state.context), text_(store_) {
    state.terms.on_nonlinear = [this](std::string_view name, std::span<const Term> operands) {
      return smtlib::apply_nonlinear_operator(store_, name, operands);
    };
  }

  void declare(Sexpr command) override {
    smtlib::TermReader& terms = state_.terms;
    if (command[0].is("declare-sort")) return terms.declare_sort(command);
    const Sort result = terms.read_sort(command[command.size() - 1]);
    if (command.size() == 4 && command[2].list("a list of sorts").size() != 0) {
      const auto parameters = mapped(command[2].elements(), [&](Sexpr sort) { return terms.read_sort(sort); });
      return terms.declare_function(command[1], parameters, result);
    }
    terms.declare(command[1], result);
  }

  void add_objective(Sexpr command) override { objectives_.add(command, state_.terms); }

  void add(Sexpr command) override {
    const Sexpr term = command.list(2, "one formula after 'assert'")[1];
    const Formula formula = supported(state_.terms.read_formula(term), term);
    const std::optional<Sexpr> name = smtlib::name_of(term);
    if (name && state_.options.is_on(":produce-unsat-cores")) {
      tracked_.push_back({std::string(name->as_written()), formula});
    } else {
      solver_->add(formula);
    }
  }

  smtlib::CheckResult check(Sexpr command) override {
    assumed_ = mapped(smtlib::assumptions_of(command), [&](Sexpr literal) {
      return Named{std::string(literal.as_written()), supported(state_.terms.read_formula(literal), literal)};
    });
    const Terms assumptions = mapped(joined(tracked_, assumed_), [](const Named& named) { return named.formula; });
    text_.emplace(store_);
    if (!solver_->check(assumptions)) return {false};
    const Formula all = objectives_.empty() ? always : store_.all(joined(solver_->assertions(), assumptions));
    if (store_.has(all, Feature::operation)) {
      return {std::nullopt, "objectives are supported in linear arithmetic only"};
    }
    if (!objectives_.empty()) objectives_.optimise(*solver_, assumptions);
    return {true};
  }

  std::string inspect(Sexpr command, std::optional<bool> last) override {
    const std::string_view name = command[0].text();
    if (name == "get-assertions") command.fail("'get-assertions' needs the option :produce-assertions");
    const bool needs_model =
        contains(std::array{"get-model", "get-value", "get-assignment", "get-objectives", "eval"}, name);
    if (!needs_model && name != "get-unsat-core" && name != "get-unsat-assumptions") {
      command[0].fail("the command " + in_quotes(name) + " is not supported");
    }
    smtlib::require_answer(command, last, needs_model);
    if (name == "get-value") return values(command.list(2, "a list of terms after 'get-value'")[1]);
    if (name == "eval" && command.size() < 2) command.fail("expected a term after 'eval'");
    if (name == "eval") return value_of(command[1]);
    command.list(1, "no argument after " + in_quotes(name));
    if (name == "get-model") return model();
    if (name == "get-objectives") return objectives_.empty() ? "(objectives\n)" : objectives_.report();
    return name == "get-assignment" ? assignment() : core(name == "get-unsat-core");
  }

  void push() override {
    marks_.emplace_back(tracked_.size(), objectives_.mark());
    solver_->push();
  }

  void pop() override {
    tracked_.resize(marks_.back().first);
    objectives_.restore(marks_.back().second);
    marks_.pop_back();
    solver_->pop();
  }

  void forget_assertions() override {
    solver_.emplace(state_.context);
    tracked_.clear();
    objectives_.restore(0);
  }

 private:
  struct Named {
    std::string text;
    Formula formula;
  };

  Term supported(Term term, Sexpr place) const {
    if (quantifies_over_operations(store_, term)) place.fail(std::string(no_quantifier_over_operations));
    return term;
  }

  std::string value_of(Term term, Sort sort) { return text_->value(sort, solver_->number(term)); }

  std::string value_of(Sexpr expression) {
    const smtlib::SortedTerm read = state_.terms.read_term(expression);
    return value_of(supported(read.term, expression), read.sort);
  }

  std::string model() {
    std::string text;
    for (const Var constant : state_.terms.constants()) {
      text += text_->definition(store_.name(constant), store_.sort(constant), solver_->number(constant));
    }
    for (const OperatorId function : state_.terms.functions()) {
      text += text_->definition(function, solver_->model().table_of(function));
    }
    return "(\n" + text_->declarations() + text + ")";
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
  Objectives objectives_;
  std::optional<ModelText> text_;  // for the last model
  std::vector<Named> tracked_;     // named assertions, which are assumed so that they can appear in a core
  std::vector<std::pair<std::size_t, std::size_t>>
      marks_;  // how many of those, and of objectives, each scope began with
  std::vector<Named> assumed_;
};

}  // namespace

std::unique_ptr<smtlib::ScriptSolver> make_script_solver(smtlib::ScriptState& state) {
  return std::make_unique<ArithmeticScript>(state);
}

}  // namespace ctlfo::core::lia
