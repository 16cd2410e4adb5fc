#include "logic/smtlib/term_reader.hpp"

#include "logic/smtlib/operators.hpp"
#include "logic/smtlib/writer.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::logic::smtlib {

constexpr std::size_t most_expanded_terms = 1'000'000;

std::optional<Sexpr> name_of(Sexpr term) {
  for (; term.size() >= 2 && term[0].is_reserved("!"); term = term[1]) {
    for (std::size_t i = 2; i + 1 < term.size(); ++i) {
      if (term[i].as_written() == ":named") return term[i + 1];
    }
  }
  return std::nullopt;
}

Sort TermReader::read_sort(Sexpr expression, std::size_t depth) const {
  constexpr std::size_t longest_sort = 1000;
  while (true) {
    if (allows_arrays && expression.size() == 3 && expression[0].is("Array")) {
      if (depth > longest_sort) expression.fail("a sort may have at most 1000 characters");
      const Sort index = read_sort(expression[1], depth + 8);
      const Sort element = read_sort(expression[2], depth + 8);
      if (index == Sort::boolean) expression[1].fail("an array with the index sort Bool is not supported");
      const Sort array = store_.sorts().array(index, element);
      if (store_.sorts().text(array).size() > longest_sort) expression.fail("a sort may have at most 1000 characters");
      return array;
    }
    for (const Sort sort : {Sort::boolean, Sort::integer, Sort::real}) {
      if (expression.is(store_.sorts().text(sort))) return sort;
    }
    const Sexpr head = expression.size() > 1 ? expression[0] : expression;
    const auto alias = sorts_.find(head.text());
    if (alias == sorts_.end()) {
      expression.fail(
          "the sort " + in_quotes(expression.text()) +
          (allows_arrays ? " is not declared, or not supported" : " is not supported: only Bool, Int and Real are"));
    }
    const auto& [arity, sort, parameter, may_be_redefined] = alias->second;
    if (arity + 1 != std::max<std::size_t>(expression.size(), 1)) expression.fail("wrong number of sort arguments");
    if (sort) return *sort;
    expression = expression[parameter + 1];
  }
}

void TermReader::define_sort(Sexpr command) {
  command.list(4, "(define-sort NAME (PARAMETERS) SORT)");
  SortAlias alias{command[2].list("a list of sort parameters").size(), std::nullopt, 0};
  while (alias.parameter < alias.arity && !command[3].is(command[2][alias.parameter].text())) ++alias.parameter;
  if (alias.parameter == alias.arity) alias.sort = read_sort(command[3]);
  add_sort(command[1], alias);
}

void TermReader::declare_sort(Sexpr command) {
  if (command.size() > 2 && command[2].text() != "0") command[2].fail("a sort with parameters is not supported");
  add_sort(command[1], {0, store_.sorts().make({smtlib::symbol(command[1].symbol("the name of a sort")), {}, {}}), 0});
}

void TermReader::add_sort(Sexpr name, const SortAlias& alias) {
  const std::string text(name.symbol("the name of a sort"));
  const auto [known, is_new] = sorts_.try_emplace(text, alias);
  if (!is_new && !known->second.may_be_redefined) name.fail("the sort " + in_quotes(text) + " is already defined");
  known->second = alias;
  trail_.push_back({text, TrailEntry::Kind::sort, {}});
}

void TermReader::declare_function(Sexpr name, const std::vector<Sort>& parameters, Sort result) {
  const Vars variables = mapped(parameters, [&](Sort sort) { return store_.fresh(sort); });
  const OperatorId function = store_.declare({std::string(name.symbol("a name")), parameters, result});
  define(name, {variables, store_.operate(function, as_terms(variables)), result});
  trail_.back().kind = TrailEntry::Kind::function;
}

std::vector<OperatorId> TermReader::functions() const {
  const auto is_function = [&](const TrailEntry& each) { return is_current(each, TrailEntry::Kind::function); };
  return mapped(filtered(trail_, is_function), [&](const TrailEntry& each) { return store_.operator_of(each.term); });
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
  const bool is_taken = (slot.global && !slot.may_be_redefined) || name.is("true") || name.is("false");
  if (is_taken) name.fail(in_quotes(name.text()) + " is already declared");
  trail_.push_back({std::string(name.text()), TrailEntry::Kind::other, definition.body});
  slot.global = std::move(definition);
  slot.may_be_redefined = false;
}

void TermReader::predefine(std::string_view name, Definition definition) {
  Name& slot = entry(name);
  slot.global = std::move(definition);
  slot.may_be_redefined = true;
}

Var TermReader::declare(Sexpr name, Sort sort) {
  const Var variable = store_.fresh(sort, std::string(name.symbol("a name")));
  define(name, {{}, variable, sort});
  trail_.back().kind = TrailEntry::Kind::constant;
  return variable;
}

void TermReader::define_fun(Sexpr command) {
  const bool constant = command[0].is("define-const");
  command.list(constant ? 4 : 5,
               constant ? "(define-const NAME SORT TERM)" : "(define-fun NAME (PARAMETERS) SORT TERM)");
  const Sexpr body = command[command.size() - 1];
  Definition definition;
  definition.sort = read_sort(command[command.size() - 2]);
  const auto leave_body = [&] {
    unbind_locals(local_trail_.size());
    definition.deferred = std::exchange(deferred_, std::nullopt).value();
  };
  deferred_.emplace();
  try {
    if (!constant) definition.parameters = bind_variables(command[2]);
    definition.body = read_term(body).term;
    if (!definition.parameters.empty()) definition.expansion = expanded_;
  } catch (...) {
    leave_body();
    throw;
  }
  leave_body();
  require_sort(store_, definition.body, definition.sort, body);
  define(command[1], definition);
}

void TermReader::restore(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    if (trail_.back().kind == TrailEntry::Kind::sort) {
      sorts_.erase(trail_.back().name);
    } else {
      names_[trail_.back().name].global.reset();
    }
  }
}

void TermReader::allow_redefinitions() {
  for (auto& entry : names_) entry.second.may_be_redefined = true;
  for (auto& entry : sorts_) entry.second.may_be_redefined = true;
}

// Whether the entry is of that kind, and its name has not been given another meaning since.
bool TermReader::is_current(const TrailEntry& entry, TrailEntry::Kind kind) const {
  const Definition* const now = entry.kind == kind ? find(entry.name) : nullptr;
  return now != nullptr && now->body == entry.term;
}

Vars TermReader::constants() const {
  Vars result;
  for (const TrailEntry& entry : trail_) {
    if (is_current(entry, TrailEntry::Kind::constant)) result.push_back(entry.term.var());
  }
  return result;
}

std::vector<std::pair<std::string, Formula>> TermReader::named_formulas() const {
  std::vector<std::pair<std::string, Formula>> result;
  for (const TrailEntry& entry : trail_) {
    if (is_current(entry, TrailEntry::Kind::named_term) && store_.is_boolean(entry.term)) {
      result.emplace_back(entry.name, entry.term);
    }
  }
  return result;
}

void TermReader::bind_local(std::string_view name, SortedTerm value) {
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
    bind_local(name, {variables.back(), store_.sort(variables.back())});
  }
  return variables;
}

SortedTerm TermReader::read_atom(Sexpr atom) {
  if (atom.token() == Token::numeral) return {store_.sum(read_number(atom)), Sort::integer};
  if (atom.token() == Token::decimal) return {store_.sum(read_number(atom)), Sort::real};
  if (atom.token() == Token::string) atom.fail("strings are not supported");
  const std::string_view name = atom.symbol("a term");
  if (const auto found = names_.find(name); found != names_.end()) {
    const auto& [global, locals, may_be_redefined] = found->second;
    if (!locals.empty()) return locals.back();
    if (global && !global->parameters.empty()) atom.fail(in_quotes(name) + " needs arguments");
    if (global) {
      return global->deferred.empty() ? SortedTerm{global->body, global->sort} : instantiate(*global, atom, {});
    }
  }
  if (name == "true" || name == "false") return {Term::truth(name == "true")};
  if (name.starts_with("#x") || name.starts_with("#b")) atom.fail("bit-vectors are not supported");
  atom.fail(in_quotes(name) + " is not declared");
}

// Throws OperatorError. In the body of a function, linearity is judged only when the function is used.
Term TermReader::apply_or_defer(std::string_view name, std::span<const Term> arguments) {
  try {
    if (const std::optional<Term> result = apply_operator(store_, name, arguments)) return *result;
  } catch (const OperatorError& error) {
    if (const auto given = error.is_nonlinear && on_nonlinear ? on_nonlinear(name, arguments) : std::nullopt) {
      return *given;
    }
    if (!error.is_nonlinear || !deferred_) throw;
    const bool is_real =
        name == "/" || any_of(arguments, [&](Term argument) { return store_.sort(argument) == Sort::real; });
    const Var result = store_.fresh(is_real ? Sort::real : Sort::integer);
    deferred_->push_back({result, std::string(name), {arguments.begin(), arguments.end()}});
    return result;
  }
  throw OperatorError{{}, "the function " + in_quotes(name) + " is not declared, or not supported"};
}

SortedTerm TermReader::instantiate(const Definition& definition, Sexpr use, std::span<const Term> arguments) {
  const std::string_view name = use.is_list() ? use[0].text() : use.text();
  const std::size_t arity = definition.parameters.size();
  if (arguments.size() != arity) use.fail(in_quotes(name) + " takes " + counted(arity, "argument"));
  for (std::size_t i = 0; i < arity; ++i) {
    require_sort(store_, arguments[i], store_.sort(definition.parameters[i]), use[i + 1]);
  }
  const auto require_room = [&](std::size_t terms) {
    if (expanded_ + terms > most_expanded_terms) {
      use.fail("in one command, defined functions may expand to at most 1000000 new terms");
    }
  };
  require_room(definition.expansion);
  const std::size_t before = store_.size();
  // A deferred call's result is bound before any term that has it is substituted.
  Substitution actual(store_, definition.parameters, arguments);
  try {
    for (const DeferredCall& call : definition.deferred) {
      actual.bind(call.result, apply_or_defer(call.name, actual(call.arguments)));
    }
  } catch (const OperatorError& error) {
    use.fail("in " + in_quotes(name) + ", " + error.cause);
  }
  const Term result = actual(definition.body);
  expanded_ += store_.size() - before;
  require_room(0);
  return {result, definition.sort};
}

SortedTerm TermReader::apply_built_in(Sexpr call, std::size_t first_value) {
  const auto arguments = std::span(values_).subspan(first_value);
  if (call[0].size() == 3 && call[0][0].is_reserved("as") && call[0][1].is("const")) {
    const Sort sort = read_sort(call[0][2]);
    if (!store_.sorts().is_array(sort) || arguments.size() != 1) {
      call.fail("expected '((as const (Array I E)) ELEMENT)'");
    }
    require_sort(store_, arguments[0], store_.sorts().element_of(sort), call[1]);
    return {store_.constant_array(sort, arguments[0]), sort};
  }
  if (call[0].is_list()) return {apply_indexed_operator(store_, call, arguments)};
  const std::string_view name = call[0].text();
  Term result;
  try {
    result = apply_or_defer(name, arguments);
  } catch (const OperatorError& error) {
    (error.operand ? call[*error.operand + 1] : call).fail(error.cause);
  }
  for (std::size_t i = 0; on_premise_ && (name == "=>" || name == "implies") && i + 1 < arguments.size(); ++i) {
    on_premise_(call[i + 1], arguments[i]);
  }
  if (name == "select") return {result, store_.sorts().element_of(store_.sort(arguments[0]))};
  if (!store_.sort(result).is_numeric()) return {result, store_.sort(result)};
  const bool has_real_operand = contains(std::span(sorts_of_values_).subspan(first_value), Sort::real);
  const bool is_whole = name == "to_int" || name == "div" || name == "mod" || name == "rem";
  const bool is_real = name == "to_real" || name == "/" || (has_real_operand && !is_whole);
  return {result, is_real ? Sort::real : Sort::integer};
}

void TermReader::push_value(SortedTerm value) {
  values_.push_back(value.term);
  sorts_of_values_.push_back(value.sort);
}

void TermReader::descend(Sexpr expression) {
  if (!expression.is_list()) return push_value(read_atom(expression));
  if (expression.size() == 0) expression.fail("expected a term, not '()'");
  frames_.push_back({expression, 0, values_.size()});
}

void TermReader::finish(SortedTerm value) {
  values_.resize(frames_.back().first_value);
  sorts_of_values_.resize(values_.size());
  push_value(value);
  frames_.pop_back();
}

void TermReader::step_let(const Frame& frame) {
  const Sexpr bindings = frame.expression.list(3, "(let (BINDINGS) TERM)")[1].list("a list of bindings");
  if (frame.step < bindings.size()) return descend(bindings[frame.step].list(2, "(NAME TERM)")[1]);
  if (frame.step == bindings.size()) {
    for (std::size_t i = 0; i < bindings.size(); ++i) {
      bind_local(bindings[i][0].symbol("a name"), value(frame.first_value + i));
    }
    return descend(frame.expression[2]);
  }
  unbind_locals(bindings.size());
  finish(last_value());
}

void TermReader::step_quantifier(const Frame& frame) {
  const Sexpr quantifier = frame.expression.list(3, "a list of variables and a formula after the quantifier");
  if (frame.step == 0) {
    for (const Var variable : bind_variables(quantifier[1])) push_value({variable, store_.sort(variable)});
    return descend(quantifier[2]);
  }
  require_sort(store_, values_.back(), Sort::boolean, quantifier[2]);
  const auto bound = std::span(values_).subspan(frame.first_value, quantifier[1].size());
  unbind_locals(bound.size());
  const bool universal = quantifier[0].is("forall");
  const Vars variables = mapped(bound, [](Term variable) { return variable.var(); });
  finish({store_.exists(variables, values_.back().negated_if(universal)).negated_if(universal)});
}

void TermReader::step_annotation(const Frame& frame) {
  const Sexpr annotated = frame.expression;
  if (annotated.size() < 2) annotated.fail("expected a term after '!'");
  if (frame.step == 0) return descend(annotated[1]);
  for (std::size_t i = 2; i + 1 < annotated.size(); ++i) {
    if (annotated[i].as_written() != ":named") continue;
    define(annotated[i + 1],
           {{}, last_value().term, last_value().sort, 0, deferred_.value_or(std::vector<DeferredCall>())});
    if (!deferred_) trail_.back().kind = TrailEntry::Kind::named_term;
  }
  if (on_annotation) {
    // The term must be whole: nothing in it may wait for a function's arguments.
    if (deferred_ && !deferred_->empty()) {
      annotated.fail("a product of variables, or a division by one, is not supported");
    }
    on_annotation(annotated, last_value().term);
  }
  finish(last_value());
}

// `(as NAME SORT)`
void TermReader::step_qualified(const Frame& frame) {
  const Sexpr qualified = frame.expression.list(3, "(as NAME SORT)");
  const Sort sort = read_sort(qualified[2]);
  const Term term = read_atom(qualified[1]).term;
  require_sort(store_, term, sort, qualified[1]);
  finish({term, sort});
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
  const Definition* const definition = find(call[0].text());
  finish(definition != nullptr ? instantiate(*definition, call, std::span(values_).subspan(frame.first_value))
                               : apply_built_in(call, frame.first_value));
}

void TermReader::step(const Frame& frame) {
  const Sexpr head = frame.expression[0];
  if (head.is_reserved("let")) return step_let(frame);
  if (head.is_reserved("forall") || head.is_reserved("exists")) return step_quantifier(frame);
  if (head.is_reserved("!")) return step_annotation(frame);
  if (head.is_reserved("as")) return step_qualified(frame);
  if (head.is_reserved("_") || head.is_reserved("match") || head.is_reserved("lambda")) {
    head.fail(in_quotes(frame.expression.text()) + " is not supported");
  }
  step_call(frame);
}

SortedTerm TermReader::read_term(Sexpr expression) {
  const std::size_t outer_locals = local_trail_.size();
  expanded_ = 0;
  frames_.clear();
  values_.clear();
  sorts_of_values_.clear();
  try {
    descend(expression);
    while (!frames_.empty()) {
      store_.budget().charge(4);
      const Frame frame = frames_.back();
      ++frames_.back().step;
      step(frame);
    }
  } catch (...) {
    unbind_locals(local_trail_.size() - outer_locals);
    on_premise_ = {};
    throw;
  }
  on_premise_ = {};
  return last_value();
}

Formula TermReader::read_formula(Sexpr expression, const PremiseObserver& on_premise) {
  on_premise_ = on_premise;
  const Term term = read_term(expression).term;
  require_sort(store_, term, Sort::boolean, expression);
  return term;
}

}  // namespace ctlfo::core::logic::smtlib
