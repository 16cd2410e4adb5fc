// Each function symbol is a location, its arguments are the first of the program's variables, and each rule is a step.
#include "ctlfo/ari/reader.hpp"

#include "ctlfo/program/step_factory.hpp"
#include "ctlfo/syntax/suggestion.hpp"
#include "horn/rules/rules.hpp"
#include "lia/elimination/quantifiers.hpp"
#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::ctl {
namespace {

using smtlib::Sexpr;

class AriReader {
 public:
  AriReader(Context& context, const Source& source)
      : context_(context), store_(context.store), source_(source), terms_(store_), factory_(store_) {
    terms_.on_nonlinear = [this](std::string_view name, std::span<const Term> factors) {
      return name == "*" ? std::optional(product_of(factors)) : std::nullopt;
    };
  }

  Program read() {
    smtlib::SexprReader reader(source_, context_.budget);
    const std::optional<Sexpr> first = reader.next();
    if (!first || !(*first)[0].is("format")) source_.fail(0, "an ARI file starts with '(format LCTRS)'");
    if (first->size() < 2 || !(*first)[1].is("LCTRS")) first->fail("only the format LCTRS is supported");
    while (const std::optional<Sexpr> command = reader.next()) read_command(*command);
    if (program_.initial.empty()) source_.fail(0, "the system has no '(entrypoint NAME)'");
    program_.has_signs_in_names = true;
    program_.has_direct_termination = true;
    return std::move(program_);
  }

 private:
  // A product in the rule that is being read. Until the rule is complete, `result` stands for it.
  struct Product {
    Var result;
    Term left;
    Term right;
  };
  struct Side {
    LocationId location;
    Terms arguments;
  };

  void read_command(Sexpr command) {
    const std::string_view name = command[0].text();
    if (name == "fun") return read_function(command.list(3, "(fun NAME SORT)"));
    if (name == "rule") return read_rule(command);
    if (name == "theory") {
      if (!command.list(2, "(theory Ints)")[1].is("Ints")) command[1].fail("only the theory Ints is supported");
    } else if (name == "entrypoint") {
      if (!program_.initial.empty()) command.fail("the system already has an entrypoint");
      program_.initial.push_back({.target = location_named(command.list(2, "(entrypoint NAME)")[1])});
    } else if (name == "sort") {
      result_sorts_.emplace_back(command.list(2, "(sort NAME)")[1].symbol("the name of a sort"));
    } else if (name != "meta-info") {
      command[0].fail("the command " + in_quotes(name) + " is not supported in an integer transition system");
    }
  }

  void read_function(Sexpr command) {
    const std::string name(command[1].symbol("the name of a function"));
    const Sexpr type = command[2];
    if (type.is_list() && (type.size() < 2 || !type[0].is("->"))) type.fail("expected '(-> Int ... Int)'");
    const std::size_t arity = type.is_list() ? type.size() - 2 : 0;
    for (std::size_t i = 1; i <= arity; ++i) {
      if (!type[i].is("Int")) type[i].fail("only arguments of sort Int are supported");
    }
    const Sexpr result = type.is_list() ? type[arity + 1] : type;
    if (!result.is("Int") && !contains(result_sorts_, result.text())) result.fail("expected Int or a declared sort");
    std::vector<LocationId>& label = program_.labels[name];
    if (!label.empty()) command[1].fail(in_quotes(name) + " is already declared");
    label.push_back(program_.locations.add({.name = name, .line = command.line()}));
    arities_.add(arity);
  }

  LocationId location_named(Sexpr name) const {
    const auto found = program_.labels.find(name.symbol("a function symbol"));
    if (found != program_.labels.end()) return found->second[0];
    const auto names = mapped(program_.labels, [](const auto& entry) { return std::string_view(entry.first); });
    name.fail("there is no function " + in_quotes(name.text()) + suggestion(name.text(), names));
  }

  // Argument number `position` of every function. It is named after what first stands there.
  Var variable_at(std::size_t position, Sexpr argument) {
    if (position < program_.variables.size()) return program_.variables[position];
    assert(position == program_.variables.size());
    std::string name = argument.token() == smtlib::Token::symbol ? std::string(argument.text()) : "arg";
    while (name == "arg" || program_.names.contains(name)) name += std::to_string(position + 1);
    return program_.names[name] = program_.variables.emplace_back(store_.fresh(Sort::integer, name));
  }

  static void require_integers(Sexpr declarations) {
    for (const Sexpr declaration : declarations.list("a list of variables").elements()) {
      const Sexpr sort = declaration.list(2, "(NAME SORT)")[1];
      if (!sort.is("Int")) sort.fail("only variables of sort Int are supported");
    }
  }

  // ARI does not declare variables: every symbol that stands as an operand, and is no function, is one.
  void declare_variables_in(Sexpr root) {
    for (std::vector<Sexpr> stack{root}; !stack.empty();) {
      const Sexpr next = stack.back();
      stack.pop_back();
      context_.budget.charge(2);
      const bool binds = next.size() == 3 && (next[0].is("exists") || next[0].is("forall"));
      if (next.size() > 0 && next[0].is("let")) next[0].fail("'let' is not supported in a rule");
      if (binds) require_integers(next[1]);
      if (next.is_list() && next.size() > 0) {
        const std::vector<Sexpr> operands = next.elements(binds ? 2 : 1);
        stack.insert(stack.end(), operands.rbegin(), operands.rend());
      }
      const Sexpr head = next.size() > 0 ? next[0] : next;
      if (head.token() == smtlib::Token::symbol && program_.labels.contains(head.text())) {
        head.fail("a function symbol inside a term is not supported: a rule has one on each side");
      }
      const bool is_name = next.token() == smtlib::Token::symbol && !next.is("true") && !next.is("false");
      if (is_name && terms_.find(next.text()) == nullptr) terms_.declare(next, Sort::integer);
    }
  }

  Side read_side(Sexpr side) {
    if (side.is_list() && side.size() == 0) side.fail("expected a function symbol with its arguments");
    const Sexpr name = side.is_list() ? side[0] : side;
    Side result{location_named(name), {}};
    const std::size_t arity = arities_[result.location];
    if (std::max<std::size_t>(side.size(), 1) != arity + 1) {
      side.fail(in_quotes(name.text()) + " takes " + counted(arity, "argument"));
    }
    for (std::size_t i = 0; i < arity; ++i) {
      variable_at(i, side[i + 1]);
      declare_variables_in(side[i + 1]);
      result.arguments.push_back(terms_.read_term(side[i + 1]).term);
      smtlib::require_sort(store_, result.arguments.back(), Sort::integer, side[i + 1]);
    }
    return result;
  }

  Formula read_attributes(Sexpr rule) {
    Terms guards;
    for (std::size_t i = 3; i < rule.size(); i += 2) {
      const std::string_view name = rule[i].as_written();
      if (name != ":guard" && name != ":var" && name != ":cost") rule[i].fail("expected ':guard', ':var' or ':cost'");
      if (i + 1 == rule.size()) rule[i].fail("expected a value after " + in_quotes(name));
      if (name == ":guard") {
        declare_variables_in(rule[i + 1]);
        guards.push_back(terms_.read_formula(rule[i + 1]));
      }
      if (name == ":var") require_integers(rule[i + 1]);
    }
    return store_.all(guards);
  }

  Term product_of(std::span<const Term> factors) {
    Term result = factors[0];
    for (const Term factor : factors.subspan(1)) {
      if (StepFactory::is_linear(store_, '*', result, factor)) {
        result = factory_.apply('*', result, factor);
      } else {
        result = products_.emplace_back(Product{store_.fresh(Sort::integer), result, factor}).result;
      }
    }
    return result;
  }

  // The variables of an `exists` that stands under `and` and `or` alone are chosen by the step, like free ones.
  Formula without_quantifiers(Formula guard, Sexpr rule) {
    const auto is_quantified = [&](Formula part) { return store_.has(part, Feature::quantifier); };
    const auto only_asks_for_values = [&](Formula part) {
      return store_.kind(part) == Kind::conjunction || (store_.kind(part) == Kind::exists && !part.negated());
    };
    if (all_with_polarity(store_, guard, is_quantified, only_asks_for_values)) {
      return transform(store_, guard, Feature::quantifier, [&](Term /*old*/, Term part) {
        return store_.kind(part) == Kind::exists ? store_.body(part) : part;
      });
    }
    if (!products_.empty()) rule.fail("a product of variables beside a universal quantifier is not supported");
    return lia::eliminate_quantifiers(context_, guard);
  }

  void read_rule(Sexpr rule) {
    if (rule.size() < 3) rule.fail("expected '(rule LEFT RIGHT :guard CONDITION)'");
    const std::size_t mark = terms_.mark();
    products_.clear();
    const Side left = read_side(rule[1]);
    for (const Sexpr argument : rule[1].size() > 0 ? rule[1].elements(1) : std::vector<Sexpr>()) {
      if (argument.is_list()) argument.fail("on the left of a rule, an argument is a variable or a number");
    }
    const Side right = read_side(rule[2]);
    const Formula guard = without_quantifiers(read_attributes(rule), rule);
    terms_.restore(mark);
    if (!products_.empty() && program_.approximation.empty()) {
      program_.approximation = "a product of variables on line " + std::to_string(rule.line());
    }
    Substitution bound(store_);
    IndexSet<Term> is_bound;
    Terms conditions{guard};
    for (std::size_t i = 0; i < left.arguments.size(); ++i) {
      const Term argument = left.arguments[i];
      if (store_.is_variable(argument) && is_bound.insert(argument)) {
        bound.bind(argument.var(), program_.variables[i]);
      } else {
        conditions.push_back(store_.same(argument, program_.variables[i]));
      }
    }
    for (Product& product : products_) product = {product.result, bound(product.left), bound(product.right)};
    const Side target{right.location, bound(right.arguments)};
    program_.locations[left.location].steps.push_back(step_of(bound(store_.all(conditions)), target, rule.line()));
  }

  // Equations fix most of a rule's variables. The step chooses the others.
  Step step_of(Formula guard, const Side& right, std::size_t line) {
    Terms terms = right.arguments;
    for (const Product& product : products_) append(terms, std::array{product.left, product.right});
    const IndexSet<Var> is_state = set_of(program_.variables);
    const auto is_local = [&](Var variable) {
      return !is_state.contains(variable) && !any_of(products_, [&](const Product& p) { return p.result == variable; });
    };
    // A factor must not be solved in terms of a product, or the product would be defined by itself.
    const Vars results = mapped(products_, [](const Product& product) { return product.result; });
    const Terms conjuncts = conjuncts_of(store_, guard);
    const auto has_product = [&](Formula conjunct) { return mentions(store_, conjunct, results); };
    terms.push_back(store_.all(filtered(conjuncts, has_product)));
    guard = store_.all(filtered(conjuncts, std::not_fn(has_product)));
    Vars locals = filtered(variables_of(store_, joined(terms, std::array{guard})), is_local);
    horn::solve_for_locals(store_, locals, guard, terms);
    guard = store_.both(guard, terms.back());
    terms.pop_back();
    const Vars in_factors = variables_of(store_, std::span(terms).subspan(right.arguments.size()));
    Vars others = filtered(locals, [&](Var local) { return !contains(in_factors, local); });
    if (!products_.empty()) horn::solve_for_locals(store_, others, guard, terms);

    Substitution chosen(store_);
    for (const Var local : locals) chosen.bind(local, factory_.choose());
    auto factor = terms.begin() + static_cast<std::ptrdiff_t>(right.arguments.size());
    for (const Product& product : products_) {
      chosen.bind(product.result, factory_.apply('*', chosen(factor[0]), chosen(factor[1])));
      factor += 2;
    }
    std::vector<Update> updates;
    for (std::size_t i = 0; i < right.arguments.size(); ++i) {
      updates.push_back({program_.variables[i], chosen(terms[i])});
    }
    return factory_.step(chosen(guard), std::move(updates), right.location, line);
  }

  Context& context_;
  Store& store_;
  const Source& source_;
  smtlib::TermReader terms_;
  StepFactory factory_;
  Program program_;
  IndexVector<LocationId, std::size_t> arities_;
  std::vector<std::string> result_sorts_;
  std::vector<Product> products_;
};

}  // namespace

Program read_ari(Context& context, const Source& source) { return AriReader(context, source).read(); }

}  // namespace ctlfo::core::ctl
