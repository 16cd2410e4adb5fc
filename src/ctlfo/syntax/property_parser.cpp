#include "ctlfo/syntax/property_parser.hpp"
#include "ctlfo/syntax/suggestion.hpp"

#include <cctype>

namespace ctlfo::core::ctl {
namespace {

bool is_operator(std::string_view name, std::string_view kinds) {
  return name.size() == 2 && (name[0] == 'A' || name[0] == 'E') && contains(kinds, name[1]);
}

template <class Map>
std::vector<std::string_view> keys_of(const Map& map) {
  return mapped(map, [](const auto& entry) { return std::string_view(entry.first); });
}

}  // namespace

bool is_keyword(std::string_view word) {
  return is_operator(word, "XFG") ||
         contains(std::array{"true", "false", "terminated", "forall", "exists", "and", "or", "not"}, word);
}

Property PropertyParser::quantified(bool universal) {
  Vars variables;
  do {
    variables.push_back(
        store().fresh(Sort::integer, std::string(scanner().name("the name of a variable", NameStyle::binder))));
  } while (scanner().accept(","));
  if (!scanner().accept(":")) scanner().expect(".", "after the quantified variables");
  append(bound_, variables);
  const Property body = condition();
  bound_.resize(bound_.size() - variables.size());
  return universal ? graph().forall(variables, body) : !graph().forall(variables, !body);
}

Property PropertyParser::bracketed_until(Paths paths) {
  const Property left = condition();
  const bool weak = scanner().accept_word("W");
  if (!weak && !scanner().accept_word("U")) scanner().fail_expecting("'U' or 'W'");
  const Property right = condition();
  scanner().expect("]");
  return weak ? graph().weak_until(paths, left, right) : graph().until(paths, left, right);
}

// `name` is A or E, before a bracket, or an operator of two letters.
Property PropertyParser::temporal(std::string_view name, std::size_t offset, bool bracketed) {
  if (temporal_ == Temporal::forbidden) scanner().source().fail(offset, "a condition cannot have temporal operators");
  const Paths paths = name[0] == 'A' ? Paths::all : Paths::some;
  if (bracketed) return bracketed_until(paths);
  const Property first = as_condition(unary());
  if (name[1] == 'X') return graph().next(paths, first);
  if (name[1] == 'F') return graph().eventually(paths, first);
  if (name[1] == 'G') return graph().globally(paths, first);
  scanner().expect(",", "between the operands");
  const Property second = as_condition(unary());
  return name[1] == 'U' ? graph().until(paths, first, second) : graph().weak_until(paths, first, second);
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
    return temporal(name, offset, false);
  }
  const std::string_view name = in.peek_name();
  if (is_operator(name, "XFG") && in.accept(name)) return temporal(name, offset, false);
  if ((name == "A" || name == "E") && in.accept(name) && in.accept("[")) return temporal(name, offset, true);
  in.rewind(offset);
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
  if (is_operator(upper, "XFG")) source.fail(offset, "temporal operators are written in capitals: " + in_quotes(upper));
  if (is_operator(upper, "UW")) source.fail(offset, std::string("write '") + upper[0] + "[p " + upper[1] + " q]'");
  if ((name == "A" || name == "E") && scanner().sees("(")) {
    source.fail(offset, "write '" + upper + "[p U q]', in square brackets");
  }
  if (name.size() == 1 && contains(std::string_view("XFG"), name[0]) && scanner().sees("(")) {
    source.fail(offset, "a temporal operator needs a path quantifier: 'A" + upper + "' or 'E" + upper + "'");
  }
  std::vector<std::string_view> names = keys_of(program_.names);
  append(names, keys_of(program_.constants));
  for (const Var variable : bound_) names.push_back(store().name(variable));
  if (name.size() > 3) {
    append(names, std::array<std::string_view, 5>{"forall", "exists", "terminated", "true", "false"});
  }
  if (scanner().sees(".") || scanner().sees(":")) {
    source.fail(offset, in_quotes(name) + " is not bound: quantifiers are written 'forall " + std::string(name) +
                            ".' and 'exists " + std::string(name) + ".'");
  }
  source.fail(offset, "the program has no variable " + in_quotes(name) + suggestion(name, names));
}

PropertyParser::Value PropertyParser::leaf() {
  const std::size_t offset = scanner().offset();
  const std::string_view name = scanner().name("a term");
  if (name == "at" && scanner().accept("(")) return {location(), offset};
  for (auto variable = bound_.rbegin(); variable != bound_.rend(); ++variable) {
    if (store().name(*variable) == name) return {*variable, offset};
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
  return {variable, offset};
}

Property read_property(Context& context, const Source& source, const Program& program, PropertyGraph& graph,
                       PropertyParser::Temporal temporal) {
  Scanner scanner(source, context.budget, NameStyle::property);
  const Property property = PropertyParser(scanner, context.store, graph, program, temporal).condition();
  if (!scanner.at_end()) scanner.fail_expecting("an operator or the end of the property");
  return property;
}

}  // namespace ctlfo::core::ctl
