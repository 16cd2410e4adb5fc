#include "ctlfo/model/reader.hpp"

#include "ctlfo/model/control_expansion.hpp"
#include "ctlfo/syntax/property_parser.hpp"

namespace ctlfo::core::ctl {
namespace {

// Conditions in which a variable may carry a prime.
class RelationParser : public PropertyParser {
 public:
  RelationParser(Scanner& in, Store& terms, PropertyGraph& conditions, const Program& program,
                 const IndexMap<Var, Var>& primed)
      : PropertyParser(in, terms, conditions, program, Temporal::forbidden), primed_(primed) {}

  IndexSet<Var> changed;

 private:
  Var occurrence(Var variable) override {
    if (!scanner().sees("'")) return variable;
    if (!primed_.contains(variable)) {
      scanner().fail(primed_.empty() ? "a primed variable belongs in 'next' or an action" : "a constant cannot change");
    }
    scanner().accept("'");
    changed.insert(variable);
    return primed_.at(variable);
  }

  const IndexMap<Var, Var>& primed_;
};

class ModelReader {
 public:
  ModelReader(Context& context, const Source& source, PropertyGraph& graph)
      : context_(context), store_(context.store), in_(source, context.budget, NameStyle::binder), graph_(graph) {}

  ModelFile read(const LocationVariables& declared) {
    read_version();
    while (!in_.at_end()) {
      read_item();
      in_.expect(";");
    }
    for (Action& action : model_.actions) {
      for (const auto& [variable, next] : model_.primed) {
        if (action.keeps_the_rest && !action.changed.contains(variable)) {
          action.relation = store_.both(action.relation, store_.equal(next, variable));
        }
      }
    }
    expand_control(context_, model_, declared ? control_among(*declared) : control_in_format_1(model_), file_.program);
    for (const auto& [action, strength] : fair_actions_) add_fair_action(context_, file_.program, action, strength);
    for (const WrittenDemand& demand : demands_) add_demand(context_, file_.program, graph_, demand);
    return std::move(file_);
  }

 private:
  void read_version() {
    if (!in_.accept_word("ctlfo") || !in_.sees_number()) {
      in_.source().fail(0, "a model starts with its version line, 'ctlfo 1' or 'ctlfo 2'");
    }
    const std::size_t offset = in_.offset();
    const Integer format = in_.number();
    if (format != 1 && format != 2) in_.source().fail(offset, "this ctlfo reads models of formats 1 and 2 only");
    is_format_1_ = format == 1;
    in_.accept(";");
  }

  bool accept_word_of_format_2(std::string_view word) {
    if (is_format_1_ && in_.peek_name() == word) in_.fail(in_quotes(word) + " needs the version line 'ctlfo 2'");
    return in_.accept_word(word);
  }

  void expect_word(std::string_view word) {
    if (!in_.accept_word(word)) in_.fail_expecting(in_quotes(word));
  }

  // Any choice of variables gives the same computations, so a name that does not fit can simply be left out.
  Vars control_among(const std::vector<std::string>& names) const {
    Vars control;
    for (const std::string& name : names) {
      for (const RelationalModel::Variable& variable : model_.variables) {
        const bool fits = store_.name(variable.var) == name && may_be_control(model_, variable);
        if (fits && !contains(control, variable.var)) control.push_back(variable.var);
      }
    }
    return control;
  }

  void read_item() {
    const std::size_t line = in_.source().line(in_.offset());
    if (in_.accept_word("var")) return declare(false);
    if (in_.accept_word("const")) return declare(true);
    if (in_.accept_word("init")) {
      model_.initial = store_.both(model_.initial, read_relation({}, line).relation);
    } else if (in_.accept_word("next")) {
      model_.actions.push_back(read_relation(model_.primed, line));
    } else if (in_.accept_word("action")) {
      read_action(line);
    } else if (in_.accept_word("property")) {
      read_property();
    } else if (!read_fairness(line)) {
      in_.fail_expecting(is_format_1_
                             ? "'var', 'const', 'init', 'next', 'action' or 'property'"
                             : "'var', 'const', 'init', 'next', 'action', 'fair action', 'strong fair action', "
                               "'justice', 'compassion' or 'property'");
    }
  }

  ActionId read_action(std::size_t line) {
    const ActionId id = file_.program.actions.add(std::string(in_.name("the name of the action")));
    in_.expect(":");
    Action& action = model_.actions.emplace_back(read_relation(model_.primed, line));
    action.keeps_the_rest = true;
    return action.id = id;
  }

  bool read_fairness(std::size_t line) {
    using Strength = Demand::Strength;
    const auto read_demand = [&](Strength strength) {
      PropertyParser parser(in_, store_, graph_, file_.program, PropertyParser::Temporal::forbidden);
      demands_.push_back(parser.demand(strength));
    };
    const auto read_fair_action = [&](Strength strength) {
      expect_word("action");
      fair_actions_.emplace_back(read_action(line), strength);
    };
    if (accept_word_of_format_2("justice")) {
      read_demand(Strength::weak);
    } else if (accept_word_of_format_2("compassion")) {
      read_demand(Strength::strong);
    } else if (accept_word_of_format_2("fair")) {
      read_fair_action(Strength::weak);
    } else if (accept_word_of_format_2("strong")) {
      expect_word("fair");
      read_fair_action(Strength::strong);
    } else {
      return false;
    }
    return true;
  }

  void read_property() {
    const std::size_t offset = in_.offset();
    const std::string name(in_.name("the name of the property"));
    if (any_of(file_.properties, [&](const NamedProperty& other) { return other.name == name; })) {
      in_.source().fail(offset, "there already is a property " + in_quotes(name));
    }
    in_.expect(":");
    const Property property =
        PropertyParser(in_, store_, graph_, file_.program, PropertyParser::Temporal::allowed).property();
    file_.properties.push_back({name, property});
  }

  // Quantifiers stay in the formula, for expand_control() to remove.
  Action read_relation(const IndexMap<Var, Var>& primed, std::size_t line) {
    const std::size_t offset = in_.offset();
    PropertyGraph conditions(store_);
    RelationParser parser(in_, store_, conditions, file_.program, primed);
    const Property relation = parser.condition();
    const auto refuse = [&](const Subformula& /*leaf*/) -> Formula {
      in_.source().fail(offset, "'terminated' belongs in a property");
    };
    return {formula_of(store_, conditions, relation.holds, refuse), std::move(parser.changed), false, line};
  }

  std::string new_name(std::string_view what) {
    const std::size_t offset = in_.offset();
    std::string name(in_.name(what));
    if (is_keyword(name) || file_.program.names.contains(name) || file_.program.constants.contains(name)) {
      in_.source().fail(offset, "the name " + in_quotes(name) + " is taken");
    }
    return name;
  }

  Integer read_constant() {
    const std::size_t offset = in_.offset();
    const Term value = PropertyParser(in_, store_, graph_, file_.program, PropertyParser::Temporal::forbidden).term();
    if (!store_.is_number(value)) in_.source().fail(offset, "expected a number");
    return store_.linear(value).constant().numerator();
  }

  // Two variables may have the same enumerators, in the same order.
  std::vector<std::string> read_enumerators() {
    std::vector<std::string> names;
    do {
      const Integer value = static_cast<int>(names.size());
      const auto known = file_.program.constants.find(in_.peek_name());
      names.push_back(known != file_.program.constants.end() && known->second == value ? std::string(in_.name(""))
                                                                                       : new_name("an enumerator"));
      file_.program.constants[names.back()] = value;
    } while (in_.accept(","));
    in_.expect("}");
    return names;
  }

  void declare(bool constant) {
    Program& program = file_.program;
    Vars variables;
    do {
      const std::string name = new_name("a name");
      if (constant && variables.empty() && in_.accept("=")) {
        program.constants[name] = read_constant();
        return;
      }
      program.names[name] = variables.emplace_back(store_.fresh(Sort::integer, name));
    } while (in_.accept(","));
    in_.expect(":", "before the type");
    const bool boolean = in_.accept_word("bool");
    const auto values = boolean           ? std::vector<std::string>{"false", "true"}
                        : in_.accept("{") ? read_enumerators()
                                          : std::vector<std::string>();
    std::optional<Range> range;
    if (!values.empty()) {
      range = {0, static_cast<int>(values.size()) - 1};
    } else if (!in_.accept_word("int")) {
      range = read_range();
    }
    for (const Var variable : variables) {
      model_.variables.push_back({variable, range, !values.empty()});
      if (!constant) model_.primed.insert(variable, store_.fresh(Sort::integer, store_.name(variable) + "'"));
      if (boolean) program.booleans.insert(variable);
      if (!values.empty()) program.value_names.insert(variable, values);
    }
  }

  Range read_range() {
    const std::size_t offset = in_.offset();
    if (!in_.sees_number() && !in_.sees("-") && !file_.program.constants.contains(in_.peek_name())) {
      in_.fail_expecting("a type: 'int', 'bool', '{a, b}' or '0..9'");
    }
    Range range{read_constant(), 0};
    in_.expect("..");
    range.highest = read_constant();
    if (range.lowest > range.highest) in_.source().fail(offset, "this range is empty");
    return range;
  }

  Context& context_;
  Store& store_;
  Scanner in_;
  PropertyGraph& graph_;
  RelationalModel model_;
  ModelFile file_;
  bool is_format_1_ = false;
  std::vector<std::pair<ActionId, Demand::Strength>> fair_actions_;
  std::vector<WrittenDemand> demands_;
};

}  // namespace

ModelFile read_model(Context& context, const Source& source, PropertyGraph& graph, const LocationVariables& declared) {
  return ModelReader(context, source, graph).read(declared);
}

}  // namespace ctlfo::core::ctl
