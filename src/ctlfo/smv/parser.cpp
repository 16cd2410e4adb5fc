// SMV's modules and their sections.
#include <set>

#include "ctlfo/smv/expression_parser.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

class ModuleParser {
 public:
  ModuleParser(const Source& source, Budget& budget) : source_(source), in_(source, budget, tree_) {}

  SyntaxTree run() {
    if (in_.peek().is("@")) source_.fail(in_.peek().offset, "timed models are not supported");
    do {
      in_.expect("MODULE");
      read_module();
    } while (in_.peek().kind != Token::Kind::end);
    return std::move(tree_);
  }

 private:
  using Logic = SpecificationSyntax::Logic;
  using Role = VariableSyntax::Role;

  bool section_goes_on() const { return in_.peek().kind != Token::Kind::end && !starts_section(in_.peek()); }

  void read_module() {
    const Expression name = tree_.expressions[in_.name("the name of a module")];
    const auto [entry, is_new] = tree_.modules.try_emplace(name.text, Module{name.text, name.offset});
    if (!is_new) source_.fail(name.offset, "there already is a module " + in_quotes(name.text));
    Module& module = entry->second;
    if (in_.accept("(") && !in_.accept(")")) {
      do {
        module.parameters.push_back(in_.name("the name of a parameter"));
      } while (in_.accept(","));
      in_.expect(")");
    }
    while (in_.peek().kind != Token::Kind::end && !in_.peek().is("MODULE")) read_section(module);
  }

  void read_section(Module& module) {
    if (!starts_section(in_.peek())) in_.fail_expecting("a section, such as VAR, ASSIGN or SPEC");
    const Token& word = in_.take();
    if (word.is("VAR")) return read_variables(module, Role::state);
    if (word.is("IVAR")) return read_variables(module, Role::input);
    if (word.is("FROZENVAR")) return read_variables(module, Role::frozen);
    if (word.is("DEFINE")) return read_definitions(module);
    if (word.is("CONSTANTS")) return read_constants(module);
    if (word.is("ASSIGN")) return read_assignments(module);
    if (word.is("ISA")) return module.included.push_back(in_.name("the name of a module"));
    if (word.is("INIT")) return module.initial.push_back(read_formula());
    if (word.is("INVAR")) return module.invariants.push_back(read_formula());
    if (word.is("TRANS")) return module.transitions.push_back(read_formula());
    if (word.is("FAIRNESS") || word.is("JUSTICE")) return module.fairness.push_back({std::nullopt, read_formula()});
    if (word.is("COMPASSION")) return read_compassion(module);
    if (word.is("SPEC") || word.is("CTLSPEC")) return read_specification(module, word, Logic::ctl);
    if (word.is("LTLSPEC")) return read_specification(module, word, Logic::ltl);
    if (word.is("INVARSPEC")) return read_specification(module, word, Logic::invariant);
    if (word.is("PSLSPEC") || word.is("COMPUTE")) return read_specification(module, word, Logic::unsupported);
    source_.fail(word.offset, "the section " + in_quotes(word.text) + " is not supported");
  }

  Written read_formula() {
    Written formula = in_.written();
    in_.accept(";");
    return formula;
  }

  void read_variables(Module& module, Role role) {
    while (section_goes_on()) {
      const ExpressionId name = in_.path();
      in_.expect(":");
      module.variables.push_back({name, role, read_type()});
      in_.expect(";");
    }
  }

  TypeSyntax read_type() {
    using Shape = TypeSyntax::Form;
    TypeSyntax type;
    while (in_.accept("array")) {
      if (in_.peek().is("word") || in_.peek().is("integer")) {
        source_.fail(in_.peek().offset, "an array that is indexed by words or by all integers is not supported");
      }
      type.dimensions.push_back(in_.range());
      in_.expect("of");
    }
    type.offset = in_.peek().offset;
    if (in_.accept("boolean")) {
      type.form = Shape::boolean;
    } else if (in_.accept("integer")) {
      type.form = Shape::integer;
    } else if (in_.accept("real")) {
      type.form = Shape::real;
    } else if (in_.accept("{")) {
      type.form = Shape::enumeration;
      type.operands = in_.list_until("}");
    } else if (in_.peek().is("signed") || in_.peek().is("unsigned") || in_.peek().is("word")) {
      type.form = in_.accept("signed") ? Shape::signed_word : Shape::unsigned_word;
      if (type.form == Shape::unsigned_word) in_.accept("unsigned");
      in_.expect("word");
      in_.expect("[");
      type.operands = {in_.expression()};
      in_.expect("]");
    } else if (sees_module_type()) {
      type.form = in_.accept("process") ? Shape::process : Shape::instance;
      type.module = tree_.expressions[in_.name("the name of a module")].text;
      if (in_.accept("(")) type.operands = in_.list_until(")");
    } else {
      type.form = Shape::range;
      type.operands = {in_.range()};
    }
    return type;
  }

  // A range can start with a name too, but has `..` before the semicolon and outside all parentheses.
  bool sees_module_type() const {
    if (in_.peek().is("process")) return true;
    if (in_.peek().kind != Token::Kind::name) return false;
    int open = 0;
    for (std::size_t ahead = 1; in_.peek(ahead).kind != Token::Kind::end; ++ahead) {
      const Token& token = in_.peek(ahead);
      open += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
      if (open == 0 && (token.is("..") || token.is(";"))) return token.is(";");
    }
    return true;
  }

  void read_definitions(Module& module) {
    while (section_goes_on()) {
      const ExpressionId name = in_.path();
      in_.expect(":=");
      module.definitions.push_back({name, in_.expression()});
      in_.expect(";");
    }
  }

  void read_constants(Module& module) {
    if (in_.accept(";")) return;
    do {
      module.constants.push_back(in_.name("the name of a constant"));
    } while (in_.accept(","));
    in_.expect(";");
  }

  void read_assignments(Module& module) {
    while (section_goes_on()) {
      AssignmentSyntax::Time time = AssignmentSyntax::Time::always;
      if (in_.accept("init")) {
        time = AssignmentSyntax::Time::initial;
      } else if (in_.accept("next")) {
        time = AssignmentSyntax::Time::next;
      }
      if (time != AssignmentSyntax::Time::always) in_.expect("(");
      const ExpressionId variable = in_.path();
      if (time != AssignmentSyntax::Time::always) in_.expect(")");
      in_.expect(":=");
      module.assignments.push_back({time, variable, in_.expression()});
      in_.expect(";");
    }
  }

  void read_compassion(Module& module) {
    in_.expect("(");
    Written request = in_.written();
    in_.expect(",");
    module.fairness.push_back({std::move(request), in_.written()});
    in_.expect(")");
    in_.accept(";");
  }

  void read_specification(Module& module, const Token& keyword, Logic logic) {
    SpecificationSyntax specification{logic, keyword.text};
    if (in_.accept("NAME")) {
      const std::size_t start = in_.position();
      const std::size_t offset = in_.peek().offset;
      in_.path();
      specification.name = in_.text_since(start);
      if (!names_.insert(specification.name).second) {
        source_.fail(offset, "there already is a specification " + in_quotes(specification.name));
      }
      in_.expect(":=");
    }
    if (logic == Logic::unsupported) {
      const std::size_t start = in_.position();
      while (section_goes_on()) in_.take();
      specification.written = {{}, std::string(keyword.text) + " " + in_.text_since(start), keyword.offset};
    } else {
      specification.written = read_formula();
      if (in_.peek().is("IN")) source_.fail(in_.peek().offset, "'IN' after a specification is not supported");
    }
    module.specifications.push_back(tree_.specifications.add(std::move(specification)));
  }

  const Source& source_;
  SyntaxTree tree_;
  ExpressionParser in_;
  std::set<std::string> names_;
};

}  // namespace

SyntaxTree parse(const Source& source, Budget& budget) { return ModuleParser(source, budget).run(); }

}  // namespace ctlfo::core::ctl::smv
