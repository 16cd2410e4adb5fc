#include "ctlfo/smv/evaluator.hpp"

#include "ctlfo/syntax/suggestion.hpp"
#include "lia/core/solver.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

using Form = Expression::Form;

// One expression is at most max_nesting deep, but has its operators of different precedence on different levels.
constexpr std::size_t depth_for_postponing = 200;
constexpr std::size_t deepest_evaluation = 2 * max_nesting + depth_for_postponing;

// Sets and arrays are trees, which a chain of definitions could make as large and as deep as it likes.
std::size_t size_of(const Value& value, std::size_t depth = 0) {
  constexpr std::size_t most_members = 100'000;
  if (depth > max_nesting) throw TypeError{"sets and arrays may be nested at most 1000 deep"};
  std::size_t size = 1;
  for (const Value& element : value.elements) size += size_of(element, depth + 1);
  if (size > most_members) throw TypeError{"a set or an array may have at most 100,000 members"};
  return size;
}

}  // namespace

Evaluator::Evaluator(Context& context, const Source& source, const SyntaxTree& tree, Symbols& symbols)
    : context_(context),
      store_(context.store),
      source_(source),
      tree_(tree),
      symbols_(symbols),
      values_(store_, symbols.codes),
      operations_(store_, values_, symbols.domains),
      temporal_(store_) {}

// Tries `work` again after each symbol that it had to postpone. One that waits here stays marked, so that a long
// cycle of definitions is found too.
template <class Work>
auto Evaluator::with_postponed(Work work) {
  for (std::vector<SymbolId> waiting;;) {
    try {
      if (waiting.empty()) return work();
      symbols_.all[waiting.back()].is_being_evaluated = false;
      of_source(waiting.back(), symbols_.all[waiting.back()].offset);
      waiting.pop_back();
    } catch (const Postponed& postponed) {
      if (!waiting.empty()) symbols_.all[waiting.back()].is_being_evaluated = true;
      waiting.push_back(postponed.symbol);
    }
  }
}

Value Evaluator::value(Located expression, Logic logic) {
  Meaning result = with_postponed([&] {
    logic_ = logic;
    return evaluate(expression);
  });
  require_no_fault(result.is_faulty);
  return std::move(result.value);
}

Formula Evaluator::formula(Located expression, Logic logic) {
  const Value result = value(expression, logic);
  return at(syntax(expression).offset, [&] { return Operations::as_formula(result); });
}

Integer Evaluator::constant(Located expression) {
  const Value result = value(expression);
  return at(syntax(expression).offset, [&] { return operations_.as_constant(result); });
}

Range Evaluator::range(Located expression) {
  Range result{constant(operand(expression, 0)), constant(operand(expression, 1))};
  if (result.size().is_zero()) source_.fail(syntax(expression).offset, "this range is empty");
  return result;
}

std::optional<std::string> Evaluator::path(Located expression) {
  return with_postponed([&] { return resolve(expression); });
}

Meaning Evaluator::meaning(SymbolId symbol) {
  return with_postponed([&] { return of_source(symbol, symbols_.all[symbol].offset); });
}

Value Evaluator::in_next_state(const Value& value) {
  if (!to_next_ || next_values_known_ != symbols_.next.size()) {
    next_values_known_ = symbols_.next.size();
    to_next_.emplace(store_);
    for (const auto& [variable, next] : symbols_.next) to_next_->bind(variable, next);
  }
  for (const Var variable : variables_of(store_, terms_in(value))) {
    if (symbols_.inputs.contains(variable)) {
      throw TypeError{"the input " + in_quotes(store_.name(variable)) + " has no next value"};
    }
    if (symbols_.is_next.contains(variable)) throw TypeError{"'next' cannot be nested"};
  }
  return substituted(value, *to_next_);
}

bool Evaluator::is_possible(Formula condition) {
  if (condition.is_false()) return false;
  Terms conditions{condition};
  for (const Var variable : variables_of(store_, condition)) {
    if (const Domain* domain = symbols_.domains.find(variable)) {
      conditions.push_back(domain->membership(store_, variable));
    }
  }
  return lia::find_model(context_, store_.all(conditions)).has_value();
}

// Most conditions are impossible on their own, and are dropped here. Others may yet be excluded by an enclosing case.
Formula Evaluator::fault(Formula condition, std::size_t offset, std::string_view why) {
  if (store_.has(condition, Feature::application)) {
    source_.fail(offset, "with temporal operators in it, " + std::string(why));
  }
  if (!is_possible(condition)) return never;
  faults_.push_back({store_.fresh(Sort::boolean), offset, why});
  return store_.both(faults_.back().marker, condition);
}

void Evaluator::require_no_fault(Formula is_faulty) {
  if (impossible_faults_.contains(is_faulty) || !is_possible(is_faulty)) {
    return static_cast<void>(impossible_faults_.insert(is_faulty));
  }
  // The formula is a disjunction with one marker in each disjunct.
  const Vars markers = mapped(faults_, [](const Fault& each) { return each.marker; });
  for (const Fault& each : faults_) {
    const Terms only_this = mapped(markers, [&](Var marker) { return Term::truth(marker == each.marker); });
    if (is_possible(Substitution(store_, markers, only_this)(is_faulty))) {
      source_.fail(each.offset, std::string(each.why));
    }
  }
}

Meaning Evaluator::total(PartialValue result, Formula operands_are_faulty, std::size_t offset) {
  return {std::move(result.value), store_.either(operands_are_faulty, fault(result.is_undefined, offset, result.why))};
}

std::optional<std::string> Evaluator::resolve(Located located) {
  const Expression& expression = syntax(located);
  const Nesting nesting(depth_, deepest_evaluation, [&] {
    source_.fail(expression.offset, "this name is defined by itself, or through too many others");
  });
  const std::string& owner = symbols_.instances[located.instance].path;
  if (expression.form == Form::name) {
    return expression.text == "self" ? owner : through_parameter(path_in(owner, expression.text));
  }
  if (expression.form != Form::field && expression.form != Form::index) return std::nullopt;
  const std::optional<std::string> base = resolve(operand(located, 0));
  if (!base) return std::nullopt;
  if (expression.form == Form::field) return through_parameter(path_in(*base, expression.text));
  const Meaning index = evaluate(operand(located, 1));
  const bool is_constant = index.value.type == Value::Type::integer && store_.is_number(index.value.term());
  if (!is_constant || !index.is_faulty.is_false()) return std::nullopt;
  return path_of_element(*base, operations_.as_constant(index.value));
}

// A parameter that is just a name stands for what that name does, which may be an instance, or a variable to assign.
std::string Evaluator::through_parameter(std::string path) {
  const Symbol* symbol = symbols_.find(path);
  if (symbol == nullptr || symbol->kind != Symbol::Kind::parameter) return path;
  const Located argument = symbol->source.value();
  const std::optional<std::string> actual = resolve(argument);
  if (!actual) return path;
  // Otherwise it is a constant, `running` or an element of a defined array, and has just a value.
  const bool is_declared = actual->empty() || symbols_.by_path.contains(*actual);
  return is_declared ? *actual : path;
}

void Evaluator::fail_unknown(Located located, const std::string& path) const {
  const Expression& expression = syntax(located);
  if (expression.form == Form::name && expression.text.find('-') != std::string_view::npos) {
    source_.fail(expression.offset,
                 in_quotes(expression.text) +
                     " is not declared: a name may have '-' in it, so write spaces around '-' and '->'");
  }
  std::vector<std::string_view> names =
      mapped(symbols_.by_path, [](const auto& entry) { return std::string_view(entry.first); });
  for (const auto& entry : symbols_.constants) names.emplace_back(entry.first);
  source_.fail(expression.offset, in_quotes(path) + " is not declared" + suggestion(path, names));
}

Meaning Evaluator::of_name(Located located) {
  const Expression& expression = syntax(located);
  const std::optional<std::string> whole = resolve(located);
  const auto found = whole ? symbols_.by_path.find(*whole) : symbols_.by_path.end();
  if (expression.form == Form::name) {
    if (const auto constant = symbols_.constants.find(expression.text); constant != symbols_.constants.end()) {
      if (found != symbols_.by_path.end()) {
        source_.fail(expression.offset, in_quotes(expression.text) + " is ambiguous: it is a symbolic constant too");
      }
      return {Value::scalar(Value::Type::symbolic, store_.sum(constant->second))};
    }
    const Var running = symbols_.running[symbols_.instances[located.instance].process];
    if (found == symbols_.by_path.end() && expression.text == "running" && running.valid()) {
      return {Value::boolean(running)};
    }
  }
  if (found != symbols_.by_path.end()) return of_symbol(found->second, expression.offset);
  if (expression.form == Form::index) {
    const Meaning array = evaluate(operand(located, 0));
    const Meaning index = evaluate(operand(located, 1));
    return total(operations_.element(array.value, index.value), store_.either(array.is_faulty, index.is_faulty),
                 expression.offset);
  }
  if (!whole) {
    source_.fail(expression.offset, "before this '.' there must be an instance of a module, with constant indices");
  }
  fail_unknown(located, *whole);
}

Meaning Evaluator::of_symbol(SymbolId id, std::size_t offset) {
  const Symbol& symbol = symbols_.all[id];
  if (symbol.kind == Symbol::Kind::instance) {
    source_.fail(offset, in_quotes(symbol.path) + " is an instance of a module, and has no value");
  }
  if (symbol.kind == Symbol::Kind::array) {
    Meaning array{Value::scalar(Value::Type::array, store_.sum(symbol.indices.lowest))};
    for (Integer index = symbol.indices.lowest; index <= symbol.indices.highest; index += 1) {
      Meaning element = of_symbol(symbols_.by_path.at(path_of_element(symbol.path, index)), offset);
      array.value.elements.push_back(std::move(element.value));
      array.is_faulty = store_.either(array.is_faulty, element.is_faulty);
    }
    return array;
  }
  if (!symbol.source) return {symbol.own};
  Meaning result = of_source(id, offset);
  if (symbol.kind != Symbol::Kind::variable) return result;
  // A variable that is assigned a set stays a variable.
  return {result.value.is_set() ? symbol.own
                                : at(symbol.offset, [&] { return values_.converted(result.value, symbol.own); })};
}

Meaning Evaluator::of_source(SymbolId id, std::size_t offset) {
  Symbol& symbol = symbols_.all[id];
  if (symbol.meaning) {
    store_.budget().charge(size_of(symbol.meaning->value));
    return *symbol.meaning;
  }
  if (symbol.is_being_evaluated) source_.fail(offset, in_quotes(symbol.path) + " is defined in a circle, by itself");
  if (depth_ > depth_for_postponing) throw Postponed{id};
  const Logic outer_logic = std::exchange(logic_, Logic::invariant);
  symbol.is_being_evaluated = true;
  try {
    symbol.meaning = evaluate(symbol.source.value());
  } catch (const Postponed&) {
    symbol.is_being_evaluated = false;
    throw;
  }
  symbol.is_being_evaluated = false;
  logic_ = outer_logic;
  return *symbol.meaning;
}

Meaning Evaluator::evaluate(Located located) {
  const std::size_t offset = syntax(located).offset;
  const Nesting nesting(depth_, deepest_evaluation,
                        [&] { source_.fail(offset, "an expression may be nested at most 1000 deep"); });
  return at(offset, [&] {
    Meaning result = by_form(located);
    store_.budget().charge(4 + size_of(result.value));
    return result;
  });
}

Meaning Evaluator::by_form(Located located) {
  const Expression& expression = syntax(located);
  switch (expression.form) {
    case Form::name:
    case Form::field:
    case Form::index: return of_name(located);
    case Form::truth: return {Value::boolean(Term::truth(expression.text == "TRUE"))};
    case Form::integer: return {operations_.integer(expression.text)};
    case Form::real: return {operations_.real(expression.text)};
    case Form::word: return {Operations::word(expression.text)};
    case Form::binary: return of_chain(located);
    case Form::cases: return of_cases(located);
    default: return of_operands(located);
  }
}

// For the forms that need all their operands, and are defined wherever those are.
Meaning Evaluator::of_operands(Located located) {
  const Expression& expression = syntax(located);
  std::vector<Value> operands;
  Formula is_faulty = never;
  for (const ExpressionId id : expression.operands) {
    Meaning part = evaluate({id, located.instance});
    operands.push_back(std::move(part.value));
    is_faulty = store_.either(is_faulty, part.is_faulty);
  }
  if (expression.form == Form::call && expression.text == "next") {
    if (operands.size() != 1) throw TypeError{"'next' takes 1 argument"};
    if (any_of(terms_in(operands[0]), [&](Term term) { return store_.has(term, Feature::application); })) {
      throw TypeError{"a temporal operator cannot stand inside 'next'"};
    }
    return {in_next_state(operands[0]), in_next_state(Value::boolean(is_faulty)).term()};
  }
  return {combined(expression, std::move(operands)), is_faulty};
}

Value Evaluator::combined(const Expression& expression, std::vector<Value> operands) {
  switch (expression.form) {
    case Form::bits: return operations_.bits(operands[0], operands[1], operands[2]);
    case Form::call: return operations_.call(expression.text, operands);
    case Form::cast: return operations_.cast(expression.text == "signed", operands[0], operands[1]);
    case Form::prefix: return operations_.prefix(expression.text, operands[0]);
    case Form::set: return operands.size() == 1 ? operands[0] : Value{Value::Type::any_of, {}, std::move(operands)};
    case Form::array: return {Value::Type::array, {store_.sum(0)}, std::move(operands)};
    case Form::member:
      if (operands[0].type != Value::Type::array || operands[0].elements.size() != expression.size) {
        throw TypeError{"expected an array of " + counted(expression.size, "element") + ", not " +
                        type_text(operands[0])};
      }
      return operands[0].elements[expression.position];
    case Form::range:
      if (operations_.as_constant(operands[0]) > operations_.as_constant(operands[1])) {
        throw TypeError{"this range is empty"};
      }
      return {Value::Type::range, {operands[0].term(), operands[1].term()}, {}};
    default: assert(expression.form == Form::temporal); return Value::boolean(of_temporal(expression, operands));
  }
}

// `a + b - c + ...` is as deep as it is long, so its left side is walked without recursion.
Meaning Evaluator::of_chain(Located located) {
  std::vector<Located> links;
  for (; syntax(located).form == Form::binary; located = operand(located, 0)) links.push_back(located);
  Meaning left = evaluate(located);
  for (auto link = links.rbegin(); link != links.rend(); ++link) {
    const Expression& expression = syntax(*link);
    const Meaning right = evaluate(operand(*link, 1));
    // A connective that its left operand decides needs no value on its right.
    Formula needs_right = always;
    if (left.value.type == Value::Type::boolean && !store_.has(left.value.term(), Feature::application) &&
        contains(std::array{"&", "->", "|"}, expression.text)) {
      needs_right = left.value.term().negated_if(expression.text == "|");
    }
    const Formula is_faulty = store_.either(left.is_faulty, store_.both(needs_right, right.is_faulty));
    PartialValue result =
        at(expression.offset, [&] { return operations_.binary(expression.text, left.value, right.value); });
    left = total(std::move(result), is_faulty, expression.offset);
  }
  return left;
}

Meaning Evaluator::of_cases(Located located) {
  const Expression& expression = syntax(located);
  std::vector<std::pair<Meaning, Meaning>> cases;
  Terms conditions;
  for (std::size_t i = 0; i < expression.operands.size(); i += 2) {
    Meaning condition = evaluate(operand(located, i));
    conditions.push_back(
        at(syntax(operand(located, i)).offset, [&] { return Operations::as_formula(condition.value); }));
    cases.emplace_back(std::move(condition), evaluate(operand(located, i + 1)));
  }
  // The conditions of the enclosing cases are added on the way out.
  Formula is_faulty =
      fault(!store_.any(conditions), expression.offset, "the conditions of this 'case' are not exhaustive");
  for (std::size_t i = cases.size(); i-- > 0;) {
    const bool is_temporal = store_.has(conditions[i], Feature::application);
    const Formula from_here = is_temporal ? store_.either(cases[i].second.is_faulty, is_faulty)
                                          : store_.choice(conditions[i], cases[i].second.is_faulty, is_faulty);
    is_faulty = store_.either(cases[i].first.is_faulty, from_here);
  }
  conditions.pop_back();
  return {values_.first_of(conditions, mapped(cases, [](const auto& each) { return each.second.value; })), is_faulty};
}

Formula Evaluator::of_temporal(const Expression& expression, const std::vector<Value>& operands) {
  const std::string_view name = expression.text;
  const bool is_ctl = name.size() > 1;
  if (logic_ != (is_ctl ? Logic::ctl : Logic::ltl)) {
    throw TypeError{"this operator belongs in " + std::string(is_ctl ? "a SPEC or CTLSPEC" : "an LTLSPEC")};
  }
  if (operands.size() > 2) return of_bounded(name, operands);
  const Formula first = Operations::as_formula(operands[0]);
  if (operands.size() == 1) return temporal_.named(name, first).value();
  return temporal_.named(name, first, Operations::as_formula(operands[1])).value();
}

// Each is, or is the negation of, "g after a number of steps within the bounds, and f until then".
Formula Evaluator::of_bounded(std::string_view name, const std::vector<Value>& operands) {
  constexpr int most_steps = 300;
  const Integer least = operations_.as_constant(operands[operands.size() - 2]);
  const Integer most = operations_.as_constant(operands.back());
  if (least < 0 || most < least || most > most_steps) throw TypeError{"bounds must ascend, from 0 to at most 300"};
  const bool is_universal = name.back() == 'G' || name == "H";
  const Formula meanwhile = operands.size() == 4 ? Operations::as_formula(operands[0]) : always;
  const Formula goal = Operations::as_formula(operands[operands.size() - 3]).negated_if(is_universal);
  std::string_view step = name == "H" || name == "O" ? "Y" : "X";
  if (name.size() > 1) step = (name[0] == 'E') != is_universal ? "EX" : "AX";
  Formula result = goal;
  for (Integer steps = most; steps > 0; steps -= 1) {
    result = store_.both(meanwhile, temporal_.named(step, result).value());
    if (steps > least) result = store_.either(goal, result);
  }
  return result.negated_if(is_universal);
}

}  // namespace ctlfo::core::ctl::smv
