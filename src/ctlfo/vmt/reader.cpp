#include "ctlfo/vmt/reader.hpp"

#include "ctlfo/symbolic/temporal_operators.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::ctl {
namespace {

using smtlib::Sexpr;

class VmtReader {
 public:
  VmtReader(Context& context, const Source& source)
      : context_(context), store_(context.store), source_(source), terms_(store_), temporal_(store_) {
    terms_.on_annotation = [this](Sexpr annotated, Term term) { read_attributes(annotated, term); };
    define_temporal_operators();
  }

  SymbolicModel read() {
    smtlib::SexprReader reader(source_, context_.budget);
    while (const std::optional<Sexpr> command = reader.next()) read_command(*command);
    if (model_.next.empty() && relation_.empty() && model_.specifications.empty()) {
      source_.fail(0, "the file has no ':next', no ':trans' and no property, so it is no VMT model");
    }
    for (const auto& [offset, formula] : state_formulas_) require_no_next_values(offset, formula);
    declare_variables();
    model_.initial = store_.all(initial_);
    model_.transitions = {{.line = first_line_, .relation = store_.all(relation_)}};
    model_.program.computations = Computations::infinite_paths;
    return std::move(model_);
  }

 private:
  // As pyvmt spells them. Its weak next, N, is X on infinite paths.
  void define_temporal_operators() {
    const Vars operands{store_.fresh(Sort::boolean), store_.fresh(Sort::boolean)};
    for (const std::string letter : {"X", "N", "F", "G", "Y", "Z", "O", "H"}) {
      const Formula body = temporal_.named(letter == "N" ? "X" : letter, operands[0]).value();
      terms_.predefine("ltl." + letter, {{operands[0]}, body});
    }
    for (const std::string letter : {"U", "R", "V", "S", "T"}) {
      terms_.predefine("ltl." + letter, {operands, temporal_.named(letter, operands[0], operands[1]).value()});
    }
  }

  void read_command(Sexpr command) {
    const std::string_view name = command[0].text();
    if (name == "declare-fun" || name == "declare-const") return read_declaration(command);
    if (name == "define-fun" || name == "define-const") return terms_.define_fun(command);
    if (name == "define-sort") return terms_.define_sort(command);
    if (name == "assert") return read_assertion(command.list(2, "(assert TERM)")[1]);
    if (contains(std::array{"set-info", "set-logic", "set-option", "check-sat", "exit"}, name)) return;
    command[0].fail("the command " + in_quotes(name) + " is not supported in VMT");
  }

  void read_declaration(Sexpr command) {
    const bool is_function = command[0].is("declare-fun");
    command.list(is_function ? 4 : 3, is_function ? "(declare-fun NAME () SORT)" : "(declare-const NAME SORT)");
    if (is_function && command[2].list("a list of sorts").size() != 0) {
      command[2].fail("a function with arguments is not supported");
    }
    const Sort sort = terms_.read_sort(command[command.size() - 1]);
    const smtlib::Definition* known = terms_.find(command[1].symbol("a name"));
    const bool was_implied = known != nullptr && implied_.contains(known->body) && known->sort == sort;
    if (!was_implied) constants_.insert(terms_.declare(command[1], sort));
  }

  // Tools disagree on whether an assertion restricts anything, so only those are read that carry annotations.
  void read_assertion(Sexpr term) {
    const std::size_t attributes_before = attributes_;
    const Formula formula = terms_.read_formula(term);
    if (!formula.is_true() && attributes_ == attributes_before) {
      term.fail("an assertion has no meaning in VMT: mark the formula with ':init' or ':trans'");
    }
  }

  void read_attributes(Sexpr annotated, Term term) {
    for (std::size_t i = 2; i < annotated.size(); ++i) {
      if (annotated[i].token() != smtlib::Token::keyword) annotated[i].fail("expected an attribute, such as ':init'");
      const Sexpr keyword = annotated[i];
      const bool has_value = i + 1 < annotated.size() && annotated[i + 1].token() != smtlib::Token::keyword;
      read_attribute(keyword, has_value ? std::optional(annotated[++i]) : std::nullopt, annotated[1], term);
    }
  }

  void read_attribute(Sexpr keyword, std::optional<Sexpr> value, Sexpr place, Term term) {
    const std::string_view name = keyword.text();
    // These only name a term, or advise a solver.
    if (contains(std::array{":named", ":predicate", ":pattern", ":qid", ":weight"}, name)) return;
    ++attributes_;
    if (name == ":next") {
      if (!value) keyword.fail("expected a name after ':next'");
      return pair_with_next(place, term, *value);
    }
    const bool is_property = name == ":invar-property" || name == ":live-property" || name == ":ltl-property";
    if (!is_property && name != ":init" && name != ":trans") {
      keyword.fail("the annotation " + in_quotes(name) + " is not supported");
    }
    if (!is_property && value && !value->is("true")) value->fail("expected 'true' after " + in_quotes(name));
    const Formula formula = closed_formula(place, term, name == ":ltl-property");
    if (name == ":trans") {
      if (relation_.empty()) first_line_ = place.line();
      return relation_.push_back(formula);
    }
    observed_.push_back(formula);
    if (name != ":ltl-property") state_formulas_.emplace_back(place.offset(), formula);
    if (name == ":init") return initial_.push_back(formula);
    add_specification(std::string(name.substr(1)), value, formula);
  }

  Formula closed_formula(Sexpr place, Term term, bool may_be_temporal) {
    smtlib::require_sort(store_, term, Sort::boolean, place);
    if (store_.has(term, Feature::application)) {
      if (!may_be_temporal) place.fail("a temporal operator belongs in an ':ltl-property'");
      if (store_.has(term, Feature::quantifier)) place.fail("a quantifier in an ':ltl-property' is not supported");
    }
    const Formula formula = lia::eliminate_quantifiers(context_, term);
    if (!all_of(variables_of(store_, formula), [&](Var variable) { return constants_.contains(variable); })) {
      place.fail("an annotated formula cannot depend on a parameter or a quantified variable");
    }
    return formula;
  }

  void add_specification(const std::string& kind, std::optional<Sexpr> number, Formula formula) {
    Specification specification{number ? kind + " " + std::string(number->text()) : kind};
    specification.formula = formula;
    if (kind == "invar-property") specification.kind = Specification::Kind::invariant;
    if (kind == "live-property") {
      specification.formula = temporal_.named("F", temporal_.named("G", formula).value()).value();
    }
    model_.specifications.push_back(std::move(specification));
  }

  void pair_with_next(Sexpr place, Term term, Sexpr name) {
    if (!store_.is_variable(term) || !constants_.contains(term.var())) {
      place.fail("only a declared constant can have a ':next'");
    }
    const Sort sort = store_.sort(term);
    if (terms_.find(name.symbol("a name")) == nullptr) {
      const Var declared = terms_.declare(name, sort);
      constants_.insert(declared);
      implied_.insert(declared);
    }
    const Term next = terms_.find(name.text())->body;
    if (!store_.is_variable(next) || !constants_.contains(next.var()) || store_.sort(next) != sort) {
      name.fail(in_quotes(name.text()) + " is no constant of sort " + store_.sorts().text(sort));
    }
    const Var* known = model_.next.find(term.var());
    if (known != nullptr && *known == next.var()) return;
    if (known != nullptr || is_next_.contains(term.var())) place.fail("this variable is already part of a ':next'");
    if (next == term || model_.next.contains(next.var()) || !is_next_.insert(next.var())) {
      name.fail(in_quotes(name.text()) + " is already part of a ':next'");
    }
    model_.next.insert(term.var(), next.var());
  }

  void require_no_next_values(std::size_t offset, Formula formula) const {
    for (const Var variable : variables_of(store_, formula)) {
      if (is_next_.contains(variable)) {
        source_.fail(offset,
                     "this formula is about a state, but has the next value " + in_quotes(store_.name(variable)));
      }
    }
  }

  // An input that the initial condition or a property mentions is part of the state: it gets its value on arrival, and
  // the step from there uses it.
  void declare_variables() {
    Program& program = model_.program;
    const IndexSet<Var> is_observed = set_of(variables_of(store_, observed_));
    for (const auto& entry : constants_) {
      const Var constant = entry.first;
      if (is_next_.contains(constant)) continue;
      const std::string name = store_.name(constant);
      if (is_observed.contains(constant) && !model_.next.contains(constant)) {
        model_.next.insert(constant, store_.fresh(store_.sort(constant), "next." + name));
      }
      if (store_.is_boolean(constant)) program.value_names[constant] = {{0, "false"}, {1, "true"}};
      program.has_reals = program.has_reals || store_.sort(constant) == Sort::real;
      if (model_.next.contains(constant)) {
        program.variables.push_back(constant);
        program.names[name] = constant;
      } else {
        program.inputs.push_back({constant, constant});
      }
    }
  }

  Context& context_;
  Store& store_;
  const Source& source_;
  smtlib::TermReader terms_;
  TemporalTerms temporal_;
  SymbolicModel model_;
  IndexSet<Var> constants_;
  IndexSet<Term> implied_;  // declared by a ':next' alone
  IndexSet<Var> is_next_;
  Terms initial_;
  Terms relation_;
  Terms observed_;
  std::vector<std::pair<std::size_t, Formula>> state_formulas_;  // with their offsets
  std::size_t attributes_ = 0;
  std::size_t first_line_ = 0;
};

}  // namespace

SymbolicModel read_vmt(Context& context, const Source& source) { return VmtReader(context, source).read(); }

}  // namespace ctlfo::core::ctl
