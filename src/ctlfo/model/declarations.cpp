#include "ctlfo/model/declarations.hpp"

namespace ctlfo::core::ctl {

void Declarations::start_format_2(const std::vector<std::string>& overrides) {
  has_format_2_ = true;
  for (const std::string& text : overrides) {
    const Source source("<-D>", text);
    Scanner in(source, store_.budget(), NameStyle::binder);
    const std::string name(in.name("the name of a constant"));
    in.expect("=");
    const int sign = in.accept("-") ? -1 : 1;
    if (!in.sees_number()) in.fail_expecting("a number");
    unused_overrides_[name] = in.number() * sign;
    if (!in.at_end()) in.fail_expecting("nothing after the number");
  }
}

void Declarations::finish() const {
  if (unused_overrides_.empty()) return;
  const std::string& name = unused_overrides_.begin()->first;
  throw InputError(in_.source().name(), {},
                   "-D sets " + in_quotes(name) + ", but there is no 'const " + name + " = ...'");
}

std::string Declarations::new_name(std::string_view what) {
  const std::size_t offset = in_.offset();
  std::string name(in_.name(what));
  if (is_keyword(name) || program_.names.contains(name) || program_.constants.contains(name) ||
      program_.definitions.contains(name) || program_.families.contains(name)) {
    in_.source().fail(offset, "the name " + in_quotes(name) + " is taken");
  }
  return name;
}

void Declarations::read_value_of(const std::string& name) {
  const Integer written = parser().constant();
  const auto given = unused_overrides_.extract(name);
  program_.constants[name] = given ? given.mapped() : written;
}

// The name itself, or those of the array's elements if sizes follow, as in `grid[3][4]`.
std::vector<std::string> Declarations::read_elements(const std::string& name) {
  std::vector<std::string> elements{name};
  if (in_.sees("[") && !has_format_2_) in_.fail("an array needs the version line 'ctlfo 2'");
  while (in_.accept("[")) {
    const std::size_t offset = in_.offset();
    const Integer size = parser().constant();
    if (size < 1 || size * static_cast<int>(elements.size()) > most_instances) {
      in_.source().fail(offset, "an array has from 1 to 100,000 elements");
    }
    in_.expect("]");
    std::vector<std::string> longer;
    for (const std::string& element : elements) {
      for (Integer i = 0; i < size; i += 1) longer.push_back(element + "[" + i.to_string() + "]");
    }
    elements = std::move(longer);
  }
  return elements;
}

// Two variables may have the same enumerators, in the same order.
std::vector<std::string> Declarations::read_enumerators() {
  std::vector<std::string> names;
  do {
    const Integer value = static_cast<int>(names.size());
    const auto known = program_.constants.find(in_.peek_name());
    const bool is_repeated = known != program_.constants.end() && known->second == value;
    names.push_back(is_repeated ? std::string(in_.name("")) : new_name("an enumerator"));
    program_.constants[names.back()] = value;
  } while (in_.accept(","));
  in_.expect("}");
  return names;
}

Declarations::Type Declarations::read_type() {
  if (in_.accept_word("int")) return {};
  if (has_format_2_ && in_.accept_word("real")) return {.sort = Sort::real};
  if (in_.accept_word("bool")) return {Range{0, 1}, {"false", "true"}, true};
  if (in_.accept("{")) {
    const std::vector<std::string> names = read_enumerators();
    return {Range{0, static_cast<int>(names.size()) - 1}, names};
  }
  const std::size_t offset = in_.offset();
  if (!in_.sees_number() && !in_.sees("-") && !program_.constants.contains(in_.peek_name())) {
    in_.fail_expecting(std::string("a type: 'int', ") + (has_format_2_ ? "'real', " : "") +
                       "'bool', '{a, b}' or '0..9'");
  }
  const Range range = parser().range();
  if (range.size().is_zero()) in_.source().fail(offset, "this range is empty");
  return {range};
}

void Declarations::read(bool is_constant) {
  std::vector<std::string> names;
  do {
    const std::string name = new_name("a name");
    if (is_constant && names.empty() && in_.accept("=")) return read_value_of(name);
    for (const std::string& element : read_elements(name)) {
      if (element != name) program_.families.insert(name);
      // The name is taken from now on, and gets its variable when the type is known.
      program_.names[names.emplace_back(element)] = Var();
    }
  } while (in_.accept(","));
  in_.expect(":", "before the type");
  const Type type = read_type();
  program_.has_reals = program_.has_reals || type.sort == Sort::real;
  program_.keeps_dead_variables = program_.has_reals;
  const Vars variables = mapped(names, [&](const std::string& name) { return store_.fresh(type.sort, name); });
  for (const Var variable : variables) {
    program_.names[store_.name(variable)] = variable;
    store_.budget().retain(sizeof(std::string) * (8 + type.value_names.size()));
    store_.budget().charge(1 + type.value_names.size());
    model_.variables.push_back({variable, type.range, !type.value_names.empty()});
    if (!is_constant) model_.primed.insert(variable, store_.fresh(type.sort, store_.name(variable) + "'"));
    if (type.is_boolean) program_.booleans.insert(variable);
    if (type.range) program_.domains.insert(variable, Domain({*type.range}));
    for (std::size_t i = 0; i < type.value_names.size(); ++i) {
      program_.value_names[variable][static_cast<int>(i)] = type.value_names[i];
    }
  }
}

}  // namespace ctlfo::core::ctl
