#include "ctlfo/model/reader.hpp"

#include "ctlfo/model/declarations.hpp"
#include "lia/elimination/quantifiers.hpp"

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
    if (!is_skipping()) changed.insert(variable);
    return primed_.at(variable);
  }

  const IndexMap<Var, Var>& primed_;
};

class ModelReader {
 public:
  ModelReader(Context& context, const Source& source, PropertyGraph& graph)
      : context_(context),
        store_(context.store),
        in_(source, context.budget, NameStyle::binder),
        graph_(graph),
        declarations_(store_, in_, graph, file_.program, model_) {}

  ModelFile read(const Listing& listing, const std::vector<std::string>& overrides) {
    read_version();
    if (!is_format_1_) declarations_.start_format_2(overrides);
    while (!in_.at_end()) read_block_or_item();
    declarations_.finish();
    for (Action& action : model_.actions) {
      Terms conjuncts{action.relation};
      for (const auto& [variable, next] : model_.primed) {
        if (action.keeps_the_rest && !action.changed.contains(variable)) {
          conjuncts.push_back(store_.equal(next, variable));
        }
      }
      action.relation = store_.all(conjuncts);
    }
    file_.program = with_locations(listing);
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

  Program with_locations(const Listing& listing) {
    const auto expanded = [&](const Vars& control, std::size_t most = std::numeric_limits<std::size_t>::max()) {
      return expand_control(context_, model_, control, file_.program, most);
    };
    if (listing.rule == Listing::Rule::as_declared) return expanded(control_among(listing.declared)).value();
    if (listing.rule == Listing::Rule::as_format_1) return expanded(control_in_format_1(model_)).value();
    std::optional<Program> listed =
        expanded(control_in_format_1(model_), context_.option(Option::model_listed_locations));
    return listed ? std::move(*listed) : expanded({}).value();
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

  void read_block_or_item() {
    if (accept_word_of_format_2("for")) return read_block();
    read_item();
    in_.expect(";");
  }

  // After `for`. The items are read once for each value of the index, which is a constant meanwhile.
  void read_block() {
    const Nesting nesting(depth_, max_nesting, [&] { in_.fail("blocks may be nested at most 1000 deep"); });
    const std::string index = declarations_.new_name("the name of an index");
    expect_word("in");
    const std::size_t offset = in_.offset();
    const Range range = PropertyParser(in_, store_, graph_, file_.program, PropertyParser::Temporal::forbidden).range();
    if (instances_ * range.size() > most_instances) in_.source().fail(offset, "there are more than 100,000 instances");
    in_.expect("{");
    if (range.size().is_zero()) return skip_block();
    const std::size_t body = in_.offset();
    const Integer outer_instances = std::exchange(instances_, instances_ * range.size());
    const std::string outer_indices = indices_;
    for (Integer value = range.lowest; value <= range.highest; value += 1) {
      file_.program.constants[index] = value;
      indices_ = outer_indices + "[" + value.to_string() + "]";
      for (in_.rewind(body); !in_.accept("}");) read_block_or_item();
    }
    file_.program.constants.erase(index);
    indices_ = outer_indices;
    instances_ = outer_instances;
  }

  void skip_block() {
    for (int open = 1; open > 0;) {
      if (in_.at_end()) in_.fail_expecting("'}'");
      open += static_cast<int>(in_.sees("{")) - static_cast<int>(in_.sees("}"));
      in_.accept(in_.source().text().substr(in_.offset(), 1));
    }
  }

  void read_item() {
    const std::size_t line = in_.source().line(in_.offset());
    const bool declares = in_.peek_name() == "var" || in_.peek_name() == "const";
    if (declares && !indices_.empty()) {
      in_.fail("a declaration belongs outside 'for': write an array, as in 'var x[9]'");
    }
    if (in_.accept_word("var")) return declarations_.read_variables();
    if (in_.accept_word("const")) return declarations_.read_constants();
    if (accept_word_of_format_2("condition")) return read_condition(line);
    if (in_.accept_word("init")) {
      model_.initial = store_.both(model_.initial, read_relation({}, line).relation);
    } else if (in_.accept_word("next")) {
      model_.actions.push_back(read_relation(model_.primed, line));
    } else if (in_.accept_word("action")) {
      read_action(line);
    } else if (in_.accept_word("property")) {
      read_property();
    } else if (!read_fairness(line)) {
      in_.fail_expecting(is_format_1_ ? "'var', 'const', 'init', 'next', 'action' or 'property'"
                                      : "'var', 'const', 'condition', 'init', 'next', 'action', 'fair action', "
                                        "'strong fair action', "
                                        "'justice', 'compassion', 'property' or 'for'");
    }
  }

  ActionId read_action(std::size_t line) {
    const ActionId id = file_.program.actions.add(std::string(in_.name("the name of the action")) + indices_);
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

  // In a block it adds a member to a family of conditions, which other blocks may add to as well.
  void read_condition(std::size_t line) {
    Program& program = file_.program;
    const std::size_t offset = in_.offset();
    const bool adds_to_family = !indices_.empty() && contains(condition_families_, in_.peek_name());
    const std::string name = adds_to_family ? std::string(in_.name("")) : declarations_.new_name("a name");
    in_.expect(":");
    const Formula formula = lia::eliminate_quantifiers(context_, read_relation({}, line).relation);
    if (!program.definitions.try_emplace(name + indices_, formula).second) {
      in_.source().fail(offset, "there already is a condition " + in_quotes(name + indices_));
    }
    if (!indices_.empty() && program.families.insert(name).second) condition_families_.push_back(name);
  }

  void read_property() {
    const std::size_t offset = in_.offset();
    const std::string name = std::string(in_.name("the name of the property")) + indices_;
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

  Context& context_;
  Store& store_;
  Scanner in_;
  PropertyGraph& graph_;
  RelationalModel model_;
  ModelFile file_;
  Declarations declarations_;
  bool is_format_1_ = false;
  // Of the blocks around the current item: their number, their indices as in "[2][0]", and how often they repeat it.
  std::size_t depth_ = 0;
  std::string indices_;
  Integer instances_ = 1;
  std::vector<std::string> condition_families_;
  std::vector<std::pair<ActionId, Demand::Strength>> fair_actions_;
  std::vector<WrittenDemand> demands_;
};

}  // namespace

ModelFile read_model(Context& context, const Source& source, PropertyGraph& graph, const Listing& listing,
                     const std::vector<std::string>& overrides) {
  return ModelReader(context, source, graph).read(listing, overrides);
}

}  // namespace ctlfo::core::ctl
