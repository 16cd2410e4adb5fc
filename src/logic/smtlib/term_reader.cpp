#include "logic/smtlib/term_reader.hpp"

#include "logic/smtlib/operators.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::logic::smtlib {

constexpr std::size_t most_expanded_terms = 1'000'000;

Sort TermReader::read_sort(Sexpr expression) const {
  while (true) {
    for (const Sort sort : {Sort::boolean, Sort::integer, Sort::real}) {
      if (expression.is(sort_name(sort))) return sort;
    }
    const Sexpr head = expression.size() > 1 ? expression[0] : expression;
    const auto alias = sorts_.find(head.text());
    if (alias == sorts_.end()) {
      expression.fail("the sort " + in_quotes(expression.text()) + " is not supported: only Bool, Int and Real are");
    }
    const auto& [arity, sort, parameter] = alias->second;
    if (arity + 1 != std::max<std::size_t>(expression.size(), 1)) expression.fail("wrong number of sort arguments");
    if (sort) return *sort;
    expression = expression[parameter + 1];
  }
}

void TermReader::define_sort(Sexpr command) {
  command.list(4, "(define-sort NAME (PARAMETERS) SORT)");
  const std::string name(command[1].symbol("the name of a sort"));
  SortAlias alias{command[2].list("a list of sort parameters").size(), std::nullopt, 0};
  while (alias.parameter < alias.arity && !command[3].is(command[2][alias.parameter].text())) ++alias.parameter;
  if (alias.parameter == alias.arity) alias.sort = read_sort(command[3]);
  if (!sorts_.emplace(name, alias).second) command[1].fail("the sort " + in_quotes(name) + " is already defined");
  trail_.emplace_back(name, true);
}

TermReader::Name& TermReader::entry(std::string_view name) {
  const auto found = names_.find(name);
  if (found != names_.end()) return found->second;
  memory_.add(sizeof(Name) + 128 + 2 * name.size());
  return names_[std::string(name)];
}

const Definition* TermReader::find(std::string_view name) const {
  const auto found = names_.find(name);
  return found != names_.end() && found->second.global ? &*found->second.global : nullptr;
}

void TermReader::define(Sexpr name, Definition definition) {
  Name& slot = entry(name.symbol("a name"));
  if (slot.global || name.is("true") || name.is("false")) name.fail(in_quotes(name.text()) + " is already declared");
  slot.global = std::move(definition);
  trail_.emplace_back(name.text(), false);
}

Var TermReader::declare(Sexpr name, Sort sort) {
  const Var variable = store_.fresh(sort, std::string(name.symbol("a name")));
  define(name, {{}, variable, sort});
  return variable;
}

Definition TermReader::define_fun(Sexpr command) {
  const bool constant = command[0].is("define-const");
  command.list(constant ? 4 : 5,
               constant ? "(define-const NAME SORT TERM)" : "(define-fun NAME (PARAMETERS) SORT TERM)");
  const Sexpr body = command[command.size() - 1];
  Definition definition;
  definition.sort = read_sort(command[command.size() - 2]);
  try {
    if (!constant) definition.parameters = bind_variables(command[2]);
    definition.body = read_term(body);
    if (!definition.parameters.empty()) definition.expansion = expanded_;
  } catch (...) {
    unbind_locals(local_trail_.size());
    throw;
  }
  unbind_locals(local_trail_.size());
  require_sort(store_, definition.body, definition.sort, body);
  define(command[1], definition);
  return definition;
}

void TermReader::restore(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const auto& [name, is_sort] = trail_.back();
    if (is_sort) {
      sorts_.erase(name);
    } else {
      names_[name].global.reset();
    }
  }
}

void TermReader::bind_local(std::string_view name, Term value) {
  local_trail_.push_back(&entry(name));
  local_trail_.back()->locals.push_back(value);
}

void TermReader::unbind_locals(std::size_t count) {
  for (; count > 0; --count) {
    local_trail_.back()->locals.pop_back();
    local_trail_.pop_back();
  }
}

Vars TermReader::bind_variables(Sexpr declarations) {
  Vars variables;
  for (const Sexpr declaration : declarations.list("a list of variables").elements()) {
    const std::string_view name = declaration.list(2, "(NAME SORT)")[0].symbol("the name of a variable");
    variables.push_back(store_.fresh(read_sort(declaration[1]), std::string(name)));
    bind_local(name, variables.back());
  }
  return variables;
}

Term TermReader::read_atom(Sexpr atom) const {
  if (atom.token() == Token::numeral || atom.token() == Token::decimal) return store_.sum(read_number(atom));
  if (atom.token() == Token::string) atom.fail("strings are not supported");
  const std::string_view name = atom.symbol("a term");
  if (const auto found = names_.find(name); found != names_.end()) {
    const auto& [global, locals] = found->second;
    if (!locals.empty()) return locals.back();
    if (global && !global->parameters.empty()) atom.fail(in_quotes(name) + " needs arguments");
    if (global) return global->body;
  }
  if (name == "true" || name == "false") return Term::truth(name == "true");
  if (name.starts_with("#x") || name.starts_with("#b")) atom.fail("bit-vectors are not supported");
  atom.fail(in_quotes(name) + " is not declared");
}

Term TermReader::instantiate(const Definition& definition, Sexpr call, std::span<const Term> arguments) {
  const std::size_t arity = definition.parameters.size();
  if (arguments.size() != arity) {
    call.fail(in_quotes(call[0].text()) + " takes " + counted(arity, "argument"));
  }
  for (std::size_t i = 0; i < arity; ++i) {
    require_sort(store_, arguments[i], store_.sort(definition.parameters[i]), call[i + 1]);
  }
  const auto require_room = [&](std::size_t terms) {
    if (expanded_ + terms > most_expanded_terms) {
      call.fail("in one command, defined functions may expand to at most 1000000 new terms");
    }
  };
  require_room(definition.expansion);
  const std::size_t before = store_.size();
  const Term result = Substitution(store_, definition.parameters, arguments)(definition.body);
  expanded_ += store_.size() - before;
  require_room(0);
  return result;
}

void TermReader::descend(Sexpr expression) {
  if (!expression.is_list()) return values_.push_back(read_atom(expression));
  if (expression.size() == 0) expression.fail("expected a term, not '()'");
  frames_.push_back({expression, 0, values_.size()});
}

void TermReader::finish(Term value) {
  values_.resize(frames_.back().first_value);
  values_.push_back(value);
  frames_.pop_back();
}

void TermReader::step_let(const Frame& frame) {
  const Sexpr bindings = frame.expression.list(3, "(let (BINDINGS) TERM)")[1].list("a list of bindings");
  if (frame.step < bindings.size()) return descend(bindings[frame.step].list(2, "(NAME TERM)")[1]);
  if (frame.step == bindings.size()) {
    for (std::size_t i = 0; i < bindings.size(); ++i) {
      bind_local(bindings[i][0].symbol("a name"), values_[frame.first_value + i]);
    }
    return descend(frame.expression[2]);
  }
  unbind_locals(bindings.size());
  finish(values_.back());
}

void TermReader::step_quantifier(const Frame& frame) {
  const Sexpr quantifier = frame.expression.list(3, "a list of variables and a formula after the quantifier");
  if (frame.step == 0) {
    append(values_, bind_variables(quantifier[1]));
    return descend(quantifier[2]);
  }
  require_sort(store_, values_.back(), Sort::boolean, quantifier[2]);
  const auto bound = std::span(values_).subspan(frame.first_value, quantifier[1].size());
  unbind_locals(bound.size());
  const bool universal = quantifier[0].is("forall");
  const Vars variables = mapped(bound, [](Term variable) { return variable.var(); });
  finish(store_.exists(variables, values_.back().negated_if(universal)).negated_if(universal));
}

void TermReader::step_annotation(const Frame& frame) {
  const Sexpr annotated = frame.expression;
  if (annotated.size() < 2) annotated.fail("expected a term after '!'");
  if (frame.step == 0) return descend(annotated[1]);
  for (std::size_t i = 2; i + 1 < annotated.size(); ++i) {
    if (annotated[i].text() == ":named") define(annotated[i + 1], {{}, values_.back(), store_.sort(values_.back())});
  }
  finish(values_.back());
}

bool TermReader::is_addition(Sexpr call) const { return call.size() > 1 && call[0].is("+") && find("+") == nullptr; }

void TermReader::step_call(const Frame& frame) {
  const Sexpr call = frame.expression;
  const bool is_sum = is_addition(call);
  for (std::size_t next = frame.step + 1; next <= call.size(); ++next) {
    if (is_sum && next > 1) require_sort(store_, values_.back(), Sort::real, call[next - 1]);
    if (next == call.size()) break;
    frames_.back().step = next;
    descend(call[next]);
    if (call[next].is_list()) return;
  }
  // Leaving its summands to an enclosing sum keeps a deep nest of sums linear.
  if (is_sum && frames_.size() > 1 && is_addition(frames_[frames_.size() - 2].expression)) return frames_.pop_back();
  const auto arguments = std::span(values_).subspan(frame.first_value);
  if (const Definition* definition = find(call[0].text())) return finish(instantiate(*definition, call, arguments));
  if (const auto value = apply_operator(store_, call, arguments)) return finish(*value);
  call[0].fail("the function " + in_quotes(call[0].text()) + " is not declared, or not supported");
}

Term TermReader::read_term(Sexpr expression) {
  const std::size_t outer_locals = local_trail_.size();
  expanded_ = 0;
  frames_.clear();
  values_.clear();
  try {
    descend(expression);
    while (!frames_.empty()) {
      store_.budget().charge(4);
      const Frame frame = frames_.back();
      ++frames_.back().step;
      const Sexpr head = frame.expression[0];
      if (head.is("let")) {
        step_let(frame);
      } else if (head.is("forall") || head.is("exists")) {
        step_quantifier(frame);
      } else if (head.is("!")) {
        step_annotation(frame);
      } else if (head.is("_") || head.is("as") || head.is("match") || head.is("lambda")) {
        head.fail(in_quotes(frame.expression.text()) + " is not supported");
      } else {
        step_call(frame);
      }
    }
  } catch (...) {
    unbind_locals(local_trail_.size() - outer_locals);
    throw;
  }
  return values_.back();
}

Formula TermReader::read_formula(Sexpr expression) {
  const Term term = read_term(expression);
  require_sort(store_, term, Sort::boolean, expression);
  return term;
}

}  // namespace ctlfo::core::logic::smtlib
