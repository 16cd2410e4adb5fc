#include "ctlfo/syntax/property_parser.hpp"
#include "ctlfo/syntax/suggestion.hpp"

#include <cctype>

namespace ctlfo::core::ctl {
namespace {

bool is_operator(std::string_view name, std::string_view kinds) {
  return name.size() == 2 && (name[0] == 'A' || name[0] == 'E') && contains(kinds, name[1]);
}

Paths paths_of(char letter) { return letter == 'A' ? Paths::all : Paths::some; }

template <class Map>
std::vector<std::string_view> keys_of(const Map& map) {
  return mapped(map, [](const auto& entry) { return std::string_view(entry.first); });
}

}  // namespace

bool is_keyword(std::string_view word) {
  return is_operator(word, "XFG") ||
         contains(std::array{"true", "false", "terminated", "forall", "exists", "and", "or", "not"}, word);
}

Integer PropertyParser::constant() {
  const std::size_t offset = scanner().offset();
  const Term value = term();
  if (!store().is_number(value)) scanner().source().fail(offset, "expected a number");
  if (store().sort(value) != Sort::integer) scanner().source().fail(offset, "expected an integer");
  return store().linear(value).constant().numerator();
}

Range PropertyParser::range() {
  const Integer lowest = constant();
  scanner().expect("..");
  return {lowest, constant()};
}

Property PropertyParser::quantified_body() { return as_condition(is_in_brackets_ ? implication() : expression()); }

// `forall real x.` ranges over the reals, while `forall real.` binds an integer of that name.
Sort PropertyParser::accept_sort_of_variables() {
  const std::size_t offset = scanner().offset();
  if (program_.has_reals && scanner().accept_word("real") && !scanner().peek_name().empty()) return Sort::real;
  scanner().rewind(offset);
  return Sort::integer;
}

Property PropertyParser::quantified(bool universal) {
  const Sort sort = accept_sort_of_variables();
  std::vector<std::string> names;
  do {
    names.emplace_back(scanner().name("the name of a variable", NameStyle::binder));
  } while (scanner().accept(","));
  if (sort == Sort::integer && scanner().accept_word("in")) return for_each_index(universal, names);
  if (!scanner().accept(":")) scanner().expect(".", "after the quantified variables");
  const Vars variables = mapped(names, [&](const std::string& name) { return store().fresh(sort, name); });
  for (const Var variable : variables) bound_.push_back({store().name(variable), variable});
  const Property body = quantified_body();
  bound_.resize(bound_.size() - variables.size());
  return universal ? graph().forall(variables, body) : !graph().forall(variables, !body);
}

// After `forall i, j in`. The body is read once for each value of the indices, or once in vain if there is none.
Property PropertyParser::for_each_index(bool universal, const std::vector<std::string>& names) {
  const std::size_t offset = scanner().offset();
  const Range indices = range();
  if (!scanner().accept(":")) scanner().expect(".", "after the range");
  Integer count = is_skipping() ? 0 : 1;
  for (const std::string& name : names) {
    bound_.push_back({name, {}});
    count *= indices.size();
    if (count * instances_ > most_instances) scanner().source().fail(offset, "there are more than 100,000 instances");
  }
  const Integer outer_instances = std::exchange(instances_, instances_ * count);
  const std::size_t body = scanner().offset();
  std::vector<Property> bodies;
  for (Integer number = 0; number < count || bodies.empty(); number += 1) {
    // The indices are the digits of the instance's number.
    const Integer base = std::max(indices.size(), Integer(1));
    Integer rest = number;
    for (std::size_t i = 1; i <= names.size(); ++i, rest = rest / base) {
      bound_[bound_.size() - i].value = store().sum(indices.lowest + rest % base);
    }
    scanner().rewind(body);
    bodies.push_back(quantified_body());
  }
  if (count.is_zero()) bodies.clear();
  bound_.resize(bound_.size() - names.size());
  instances_ = outer_instances;
  return universal ? graph().all(bodies) : graph().any(bodies);
}

// The name of the member of the family that the next indices pick.
std::string PropertyParser::with_indices(std::string_view family, std::size_t offset) {
  std::string name(family);
  if (!scanner().sees("[")) {
    scanner().source().fail(offset, in_quotes(name) + " needs an index, as in '" + name + "[0]'");
  }
  while (scanner().accept("[")) {
    const std::size_t index_offset = scanner().offset();
    const Term index = term();
    if (!store().is_number(index)) {
      scanner().source().fail(index_offset, "an index cannot depend on a variable: write 'exists i in 0..9. x = i && " +
                                                std::string(family) + "[i] ...'");
    }
    name += "[" + store().linear(index).constant().to_string() + "]";
    scanner().expect("]");
  }
  const auto is_member = [&](const auto& entry) { return entry.first.starts_with(std::string(family) + "["); };
  if (program_.names.contains(name) || program_.definitions.contains(name)) return name;
  if (!is_skipping()) scanner().source().fail(offset, "there is no " + in_quotes(name) + ": an index is out of range");
  const auto variable = std::ranges::find_if(program_.names, is_member);
  return variable != program_.names.end() ? variable->first
                                          : std::ranges::find_if(program_.definitions, is_member)->first;
}

bool PropertyParser::is_declared(std::string_view name) const {
  return program_.names.contains(name) || program_.constants.contains(name) || program_.definitions.contains(name) ||
         any_of(bound_, [&](const BoundName& bound) { return bound.name == name; });
}

void PropertyParser::require_temporal(std::size_t offset) const {
  if (temporal_ == Temporal::forbidden) scanner().source().fail(offset, "a condition cannot have temporal operators");
}

// `build` puts a formula under the `A` or `E` at `offset`.
template <class Build>
Property PropertyParser::quantifying_paths(std::size_t offset, Build build) {
  try {
    return build();
  } catch (const UnmovableQuantifier& quantifier) {
    scanner().source().fail(offset, "the quantifier of " + in_quotes(store().name(quantifier.variable)) +
                                        " is over a path formula, and cannot be moved out past its 'A' or 'E': "
                                        "write an 'A' or 'E' inside the quantifier, if that is what is meant");
  }
}

Property PropertyParser::property() {
  const std::size_t offset = scanner().offset();
  const Property formula = condition();
  return quantifying_paths(offset, [&] { return graph().on_paths(Paths::all, formula); });
}

WrittenDemand PropertyParser::demand(Demand::Strength strength) {
  const auto written = [&] {
    const std::size_t begin = scanner().offset();
    const Property property = condition();
    std::string text = scanner().source().text().substr(begin, scanner().offset() - begin);
    std::ranges::replace_if(
        text, [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
    text.erase(text.find_last_not_of(' ') + 1);
    return WrittenDemand::Condition{text, property};
  };
  const WrittenDemand::Condition first = written();
  if (strength == Demand::Strength::weak) return {std::nullopt, first};
  scanner().expect(",", "between the two conditions of compassion");
  return {first, written()};
}

Property PropertyParser::unary_temporal(char letter, Paths paths, Property operand) {
  if (letter == 'X') return graph().next(paths, operand);
  return letter == 'F' ? graph().eventually(paths, operand) : graph().globally(paths, operand);
}

// `p R q` is `!(!p U !q)`.
Property PropertyParser::binary_temporal(char letter, Paths paths, Property left, Property right) {
  if (letter == 'U') return graph().until(paths, left, right);
  if (letter == 'W') return graph().weak_until(paths, left, right);
  const Property release = !graph().until(Paths::current, !left, !right);
  return paths == Paths::current ? release : graph().on_paths(paths, release);
}

std::optional<char> PropertyParser::accept_binary_operator() {
  for (const std::string_view word : {"U", "W", "R"}) {
    if (scanner().accept_word(word)) return word[0];
  }
  return std::nullopt;
}

// Tools differ on how tightly U, W and R bind, so nothing is guessed.
PropertyParser::Value PropertyParser::expression() {
  const bool was_in_brackets = std::exchange(is_in_brackets_, false);
  Value value = implication();
  const std::size_t offset = scanner().offset();
  if (const std::optional<char> letter = accept_binary_operator()) {
    require_temporal(offset);
    const Property left = as_condition(value);
    const Property right = as_condition(unary());
    if (value.has_bare_connective || sees_connective() || accept_binary_operator()) {
      const std::string name(1, *letter);
      scanner().source().fail(offset, "say with parentheses how far this " + in_quotes(name) +
                                          " reaches, as in '(p && q) " + name + " r' or 'p && (q " + name + " r)'");
    }
    value.meaning = binary_temporal(*letter, Paths::current, left, right);
  }
  is_in_brackets_ = was_in_brackets;
  return value;
}

// After `A[` or `E[`, where a binary operator binds loosest of all.
Property PropertyParser::bracketed(Paths paths) {
  const bool was_in_brackets = std::exchange(is_in_brackets_, true);
  const Property left = as_condition(implication());
  const std::optional<char> letter = accept_binary_operator();
  if (!letter && !graph()[left.holds].is_path_formula) scanner().fail_expecting("'U' or 'W'");
  const Property right = letter ? as_condition(implication()) : left;
  if (const std::size_t offset = scanner().offset(); accept_binary_operator()) {
    scanner().source().fail(offset, "say with parentheses which of these two operators comes first");
  }
  scanner().expect("]");
  is_in_brackets_ = was_in_brackets;
  return letter ? binary_temporal(*letter, paths, left, right) : graph().on_paths(paths, left);
}

// `name` has two letters, as in AG, or in T2's [EU].
Property PropertyParser::ctl_operator(std::string_view name, std::size_t offset) {
  require_temporal(offset);
  return quantifying_paths(offset, [&] {
    const Property first = as_condition(unary());
    if (is_operator(name, "XFG")) return unary_temporal(name[1], paths_of(name[0]), first);
    scanner().expect(",", "between the operands");
    return binary_temporal(name[1], paths_of(name[0]), first, as_condition(unary()));
  });
}

// One of A, E, X, F and G, which has been read.
Property PropertyParser::letter_operator(char letter, std::size_t offset) {
  require_temporal(offset);
  if (letter != 'A' && letter != 'E') return unary_temporal(letter, Paths::current, as_condition(unary()));
  return quantifying_paths(offset, [&] {
    Scanner& in = scanner();
    const std::size_t start = in.offset();
    if (in.accept("[")) {
      const bool is_t2_operator = is_operator(in.peek_name(), "XFGUW") && in.accept(in.peek_name()) && in.sees("]");
      in.rewind(start);
      if (!is_t2_operator && in.accept("[")) return bracketed(paths_of(letter));
    }
    return graph().on_paths(paths_of(letter), as_condition(unary()));
  });
}

// Whether what comes next starts a formula, and cannot continue a term.
bool PropertyParser::sees_formula() {
  const Scanner& in = scanner();
  const auto sees = [&](std::string_view sign) { return in.sees(sign); };
  if (in.sees("!=") || in.sees("'")) return false;
  return any_of(std::array{"(", "[", "!", "~", "¬", "∀", "∃"}, sees) || in.sees_number() || !in.peek_name().empty();
}

// Whether the next name is one or more prefix operators, as in `G p`, `GF p` and `G!p`, and not a variable.
bool PropertyParser::sees_operator_letters() {
  Scanner& in = scanner();
  const std::string_view name = in.peek_name();
  const std::string_view letters = name.substr(0, name.find('!'));
  if (letters.empty() || letters.find_first_not_of("AEXFG") != std::string_view::npos) return false;
  if (program_.families.contains(name) || program_.designators.contains(name)) return false;
  const bool may_be_variable = is_declared(name);
  if (may_be_variable && name.size() > 1) return false;

  const std::size_t offset = in.offset();
  in.accept(letters);
  bool has_operand = sees_formula() || (!may_be_variable && in.sees("-") && !in.sees("->"));
  // In `X U y`, a Boolean variable is followed by an operator. In `F U > 0`, an operator is followed by a variable.
  const std::string_view word = in.peek_name();
  if (may_be_variable && contains(std::array{"U", "W", "R", "and", "or"}, word) && in.accept(word)) {
    has_operand = is_declared(word) && !sees_formula();
  }
  in.rewind(offset);
  return has_operand;
}

std::optional<Property> PropertyParser::prefixed() {
  Scanner& in = scanner();
  const std::size_t offset = in.offset();
  if (in.accept_word("forall") || in.accept("∀")) return quantified(true);
  if (in.accept_word("exists") || in.accept("∃")) return quantified(false);
  if (!program_.names.contains("not") && in.accept_word("not")) return !as_condition(unary());
  if (in.accept("[")) {
    if (!is_operator(in.peek_name(), "XFGUW")) in.fail_expecting("a temporal operator, such as AG");
    const std::string_view name = in.name("an operator");
    in.expect("]");
    return ctl_operator(name, offset);
  }
  const std::string_view name = in.peek_name();
  if (is_operator(name, "XFG") && in.accept(name)) return ctl_operator(name, offset);
  if (sees_operator_letters() && in.accept(name.substr(0, 1))) return letter_operator(name[0], offset);
  return std::nullopt;
}

Property PropertyParser::location() {
  const std::size_t offset = scanner().offset();
  const std::string_view name = scanner().label("a location");
  const auto found = program_.labels.find(name);
  if (found == program_.labels.end()) {
    scanner().source().fail(
        offset, "the program has no location " + in_quotes(name) + suggestion(name, keys_of(program_.labels)));
  }
  scanner().expect(")");
  return graph().at(found->second);
}

void PropertyParser::fail_unknown(std::string_view name, std::size_t offset) const {
  std::string upper(name);
  for (char& c : upper) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  const Source& source = scanner().source();
  const bool is_letter_operator =
      upper.size() == 1 && contains(std::string_view("AEXFG"), upper[0]) && scanner().sees("(");
  if (is_operator(upper, "XFG") || is_letter_operator) {
    source.fail(offset, "temporal operators are written in capitals: " + in_quotes(upper));
  }
  if (is_operator(upper, "UW")) source.fail(offset, std::string("write '") + upper[0] + "[p " + upper[1] + " q]'");
  std::vector<std::string_view> names = keys_of(program_.names);
  append(names, keys_of(program_.constants));
  append(names, keys_of(program_.definitions));
  append(names, program_.families);
  append(names, keys_of(program_.designators));
  for (const BoundName& bound : bound_) names.push_back(bound.name);
  if (name.size() > 3) {
    append(names, std::array<std::string_view, 5>{"forall", "exists", "terminated", "true", "false"});
  }
  if (scanner().sees(".") || scanner().sees(":")) {
    source.fail(offset, in_quotes(name) + " is not bound: quantifiers are written 'forall " + std::string(name) +
                            ".' and 'exists " + std::string(name) + ".'");
  }
  source.fail(offset, "the program has no variable " + in_quotes(name) + suggestion(name, names));
}

// The longest stretch of text that is a declared name and does not end inside a word.
std::string PropertyParser::read_name() {
  Scanner& in = scanner();
  if (!program_.has_signs_in_names) return std::string(in.name("a term"));
  const std::string_view rest = std::string_view(in.source().text()).substr(in.offset());
  const auto is_in_word = [&](std::size_t i) { return i < rest.size() && (is_letter(rest[i]) || is_digit(rest[i])); };
  std::size_t length = 0;
  while (is_in_word(length) || (length < rest.size() && contains(std::string_view(".$#-[]^@'"), rest[length]))) {
    ++length;
  }
  for (constexpr std::size_t longest = 1000; length > 0 && length <= longest; --length) {
    const std::string_view name = rest.substr(0, length);
    const bool cuts_word = is_in_word(length - 1) && is_in_word(length);
    if (!cuts_word && is_declared(name) && in.accept(name)) return std::string(name);
  }
  return std::string(in.name("a term"));
}

PropertyParser::Value PropertyParser::value_of(Term term, std::size_t offset) const {
  if (store().is_boolean(term)) return {graph().assertion(term), offset};
  return {term, offset};
}

bool PropertyParser::sees_leaf() const {
  return ExpressionParser::sees_leaf() || (program_.is_code && scanner().sees("*"));
}

// A part of a C program's memory. Nothing is read unless one comes next. `->` selects a member if there is one of that
// name, and otherwise is an implication.
std::optional<Term> PropertyParser::designator() {
  Scanner& in = scanner();
  const std::size_t offset = in.offset();
  std::string stars;
  while (in.accept("*")) stars += "*";
  std::string shape(in.name("a term"));
  const auto is_known = [&](const std::string& text) { return program_.designators.contains(text); };
  const bool is_bound = any_of(bound_, [&](const BoundName& bound) { return bound.name == shape; });
  Terms indices;
  while (!is_bound) {
    const std::size_t before = in.offset();
    if (is_known(shape + "[]") && in.accept("[")) {
      indices.push_back(term());
      in.expect("]");
      shape += "[]";
      continue;
    }
    const std::string sign = in.sees(".") ? "." : "->";
    if (!in.accept(sign) || !is_known(shape + sign + std::string(in.peek_name()))) {
      in.rewind(before);
      break;
    }
    shape += sign + std::string(in.name("a member"));
  }
  const auto found = program_.designators.find(stars + shape);
  if (found == program_.designators.end() || is_bound) {
    if (!stars.empty()) in.source().fail(offset, in_quotes(shape) + " is no pointer to a number or to a pointer");
    in.rewind(offset);
    return std::nullopt;
  }
  if (!found->second.value) {
    in.source().fail(offset, in_quotes(found->first) + " is no integer and no pointer: name one of its parts");
  }
  return Substitution(store(), found->second.indices, indices)(*found->second.value);
}

PropertyParser::Value PropertyParser::leaf() {
  const std::size_t offset = scanner().offset();
  if (const std::optional<Term> part = program_.is_code ? designator() : std::nullopt) return {*part, offset};
  std::string name = read_name();
  if (name == "at" && scanner().accept("(")) return {location(), offset};
  for (auto bound = bound_.rbegin(); bound != bound_.rend(); ++bound) {
    if (bound->name == name) return {bound->value, offset};
  }
  if (program_.families.contains(name)) name = with_indices(name, offset);
  if (const auto named = program_.definitions.find(name); named != program_.definitions.end()) {
    return value_of(named->second, offset);
  }
  if (name == "true" || name == "false") return {graph().assertion(Term::truth(name == "true")), offset};
  if (name == "terminated") return {graph().terminated(), offset};
  const auto found = program_.names.find(name);
  if (const auto constant = program_.constants.find(name);
      found == program_.names.end() && constant != program_.constants.end()) {
    return {store().sum(constant->second), offset};
  }
  if (found == program_.names.end()) fail_unknown(name, offset);
  if (!found->second.valid()) {
    scanner().source().fail(offset,
                            in_quotes(name) + " is ambiguous: the program has several local variables of that name");
  }
  const Var variable = occurrence(found->second);
  if (program_.booleans.contains(found->second)) return {graph().assertion(store().less_equal(1, variable)), offset};
  return value_of(variable, offset);
}

Property read_property(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                       PropertyParser::Temporal temporal) {
  Scanner scanner(source, context.budget, NameStyle::property);
  const Property property = PropertyParser(scanner, context.store, graph, program, temporal).property();
  if (!scanner.at_end()) scanner.fail_expecting("an operator or the end of the property");
  return property;
}

WrittenDemand read_demand(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                          Demand::Strength strength) {
  Scanner scanner(source, context.budget, NameStyle::property);
  WrittenDemand demand =
      PropertyParser(scanner, context.store, graph, program, PropertyParser::Temporal::forbidden).demand(strength);
  if (!scanner.at_end()) scanner.fail_expecting("an operator or the end of the condition");
  return demand;
}

}  // namespace ctlfo::core::ctl
