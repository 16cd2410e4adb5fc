#include "ctlfo/t2/reader.hpp"

#include "ctlfo/program/step_factory.hpp"
#include "ctlfo/syntax/expression_parser.hpp"

namespace ctlfo::core::ctl {
namespace {

class T2Reader : public ExpressionParser {
 public:
  T2Reader(Scanner& in, Store& terms, PropertyGraph& conditions)
      : ExpressionParser(in, terms, conditions), factory_(terms) {}

  Program read() {
    Scanner& in = scanner();
    std::optional<std::size_t> start_offset;
    LocationId start;
    while (!in.at_end()) {
      const std::size_t offset = in.offset();
      if (accept_heading("START")) {
        if (start_offset) in.source().fail(offset, "the program already has a START");
        start_offset = offset;
        start = read_location();
      } else if (accept_heading("CUTPOINT")) {
        in.label("a location");
        in.expect(";");
      } else if (in.accept_word("SHADOW")) {
        skip_shadow();
      } else if (accept_heading("FROM")) {
        read_block(in.source().line(offset));
      } else {
        in.fail_expecting(start_offset ? "'FROM:'" : "'START:'");
      }
    }
    if (!start_offset) in.source().fail(0, "the program has no 'START:' line");
    program_.initial = program_.locations[start].steps;
    return std::move(program_);
  }

 private:
  bool accept_heading(std::string_view word) {
    const std::size_t offset = scanner().offset();
    if (scanner().accept_word(word) && !scanner().sees(":=") && scanner().accept(":")) return true;
    scanner().rewind(offset);
    return false;
  }

  void skip_shadow() {
    for (const std::string_view sign : {"(", ","}) {
      scanner().expect(sign);
      variable(scanner().name("a variable"));
    }
    scanner().expect(")");
    scanner().expect(";");
  }

  // T2 itself calls location 7 `loc_7`. Properties may use either name.
  LocationId read_location() {
    const std::string written(scanner().label("a location"));
    scanner().expect(";");
    const std::string_view number = std::string_view(written).substr(written.starts_with("loc_") ? 4 : 0);
    const bool is_numbered = !number.empty() && all_of(number, is_digit) && (number[0] != '0' || number.size() == 1);
    std::vector<LocationId>& known = program_.labels[is_numbered ? std::string(number) : written];
    if (known.empty()) known.push_back(program_.locations.add({written, {}}));
    if (is_numbered) program_.labels["loc_" + std::string(number)] = known;
    return known[0];
  }

  Var variable(std::string_view name) {
    if (const auto found = program_.names.find(name); found != program_.names.end()) return found->second;
    return program_.names[std::string(name)] =
               program_.variables.emplace_back(store().fresh(Sort::integer, std::string(name)));
  }

  void read_block(std::size_t line) {
    const LocationId source = read_location();
    values_.clear();
    conditions_.clear();
    while (!accept_heading("TO")) read_command();
    const LocationId target = read_location();
    const auto updates = mapped(values_, [](const auto& entry) { return Update{entry.first, entry.second}; });
    Location& location = program_.locations[source];
    if (location.steps.empty()) location.line = line;
    location.steps.push_back(factory_.step(store().all(conditions_), updates, target, line));
    graph() = PropertyGraph(store());
  }

  void read_command() {
    Scanner& in = scanner();
    const std::size_t offset = in.offset();
    if (accept_heading("FROM")) in.source().fail(offset, "expected 'TO:' to end the block before this 'FROM:'");
    const std::string_view name = in.name("a command or 'TO:'");
    if (name == "AT" && in.accept("(")) {
      in.label("a line number");
      in.expect(",");
      in.skip_string();
      return in.expect(")");
    }
    if (name == "assume" && in.accept("(")) {
      const Property assumed = condition();
      conditions_.push_back(graph()[assumed.holds].assertion);
      in.expect(")");
    } else {
      in.expect(":=", "after the variable");
      const Var assigned = variable(name);
      const Term value = term();
      values_[assigned] = value;
    }
    in.expect(";");
  }

  Value leaf() override {
    const std::size_t offset = scanner().offset();
    const std::string_view name = scanner().name("a term");
    if (name == "true" || name == "false") return {graph().assertion(Term::truth(name == "true")), offset};
    if (!scanner().accept("(")) {
      const Term* assigned = values_.find(variable(name));
      return {assigned != nullptr ? *assigned : variable(name), offset};
    }
    if (name != "nondet" && name != "NONDET") {
      scanner().source().fail(offset, "the only function is nondet(), not " + in_quotes(name));
    }
    scanner().expect(")");
    return {factory_.choose(), offset};
  }

  Term multiply(char sign, Term left, Term right, std::size_t offset) override {
    if (!StepFactory::is_linear(store(), sign, left, right)) {
      const std::string construct = sign == '*' ? "a product of variables" : "a division by a variable";
      if (program_.approximation.empty()) {
        program_.approximation = construct + " on line " + std::to_string(scanner().source().line(offset));
      }
    }
    return factory_.apply(sign, left, right);
  }

  Property number_as_condition(const Value& number) override {
    return graph().assertion(!store().zero(store().linear(as_number(number))));
  }

  Program program_;
  StepFactory factory_;
  IndexMap<Var, Term> values_;  // after the block's commands so far
  Terms conditions_;
};

}  // namespace

Program read_t2(Context& context, const Source& source) {
  Scanner scanner(source, context.budget, NameStyle::t2);
  PropertyGraph conditions(context.store);
  return T2Reader(scanner, context.store, conditions).read();
}

}  // namespace ctlfo::core::ctl
