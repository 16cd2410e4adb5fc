#include "ctlfo/smv/reader.hpp"

#include "ctlfo/smv/assignments.hpp"
#include "ctlfo/smv/instantiation.hpp"

namespace ctlfo::core::ctl {
namespace smv {
namespace {

class SmvReader {
 public:
  SmvReader(Context& context, const Source& source)
      : store_(context.store),
        source_(source),
        tree_(parse(source, context.budget)),
        symbols_(symbolic_constants_of(source, tree_)),
        evaluator_(context, source, tree_, symbols_) {}

  SymbolicModel read() {
    instantiate(store_, source_, tree_, symbols_, evaluator_);
    assignments_ = read_assignments(store_, source_, tree_, symbols_, evaluator_);
    program_.warnings = assignments_.warnings;
    program_.computations = Computations::infinite_paths;
    program_.constants = symbols_.constants;
    program_.definitions = {{"TRUE", always}, {"FALSE", never}};
    for (const SymbolId id : symbols_.all.ids()) add_symbol(id);
    read_constraints();
    read_fairness();
    read_specifications();
    return std::move(model_);
  }

 private:
  using Logic = SpecificationSyntax::Logic;

  // Calls `visit` with each item of that section in each instance.
  template <class Item, class Visit>
  void for_each(std::vector<Item> Module::*section, Visit visit) {
    for (const InstanceId instance : symbols_.instances.ids()) {
      for (const Module* module : symbols_.instances[instance].modules) {
        for (const Item& item : module->*section) visit(item, instance);
      }
    }
  }

  // A word is shown, and is known to properties, as its number.
  Term as_one_term(const Value& value) {
    return value.is_word() ? Words(store_).to_integer(value.terms, value.is_signed()) : value.term();
  }

  void add_symbol(SymbolId id) {
    const Symbol& symbol = symbols_.all[id];
    if (symbol.kind == Symbol::Kind::definition) return add_definition(id);
    const bool is_running =
        symbol.kind == Symbol::Kind::variable && contains(symbols_.running, symbol.own.term().var());
    if (symbol.kind != Symbol::Kind::variable || is_running) return;

    program_.has_reals = program_.has_reals || symbol.own.type == Value::Type::real;
    const bool is_written_out = assignments_.written_out.contains(id);
    const Value value =
        is_written_out ? evaluator_.values().converted(evaluator_.meaning(id).value, symbol.own) : symbol.own;
    const Var shown = value.is_word() ? store_.fresh(Sort::integer, symbol.path) : symbol.own.term().var();
    name_values(shown, symbol);
    if (symbol.role == VariableSyntax::Role::input) return program_.inputs.push_back({shown, as_one_term(value)});
    if (is_written_out || value.is_word()) {
      program_.derived.push_back({shown, as_one_term(value)});
      program_.definitions[symbol.path] = as_one_term(value);
    } else {
      program_.names[symbol.path] = shown;
    }
    for (const Term part : is_written_out ? Terms() : value.terms) {
      program_.variables.push_back(part.var());
      const std::size_t* const assigned_at = assignments_.offsets.find(id);
      program_.lines.insert(part.var(), source_.line(assigned_at != nullptr ? *assigned_at : symbol.offset));
      if (value.is_word()) program_.temporaries.insert(part.var());
      if (symbol.domain) program_.domains.insert(part.var(), *symbol.domain);
      if (const Var* next = symbols_.next.find(part.var())) model_.next.insert(part.var(), *next);
    }
  }

  void name_values(Var variable, const Symbol& symbol) {
    if (symbol.own.type == Value::Type::boolean) program_.value_names[variable] = {{0, "FALSE"}, {1, "TRUE"}};
    if (symbol.own.type != Value::Type::symbolic) return;
    if (constant_names_.empty()) {
      for (const auto& [name, code] : symbols_.constants) constant_names_[code] = name;
    }
    ValueNames& names = program_.value_names[variable];
    for (const Range& range : symbol.domain.value().ranges()) {
      for (Integer code = range.lowest; code <= range.highest; code += 1) {
        store_.budget().retain(100);
        names[code] = constant_names_.contains(code) ? constant_names_.at(code) : code.to_string();
      }
    }
  }

  // Every definition is evaluated, so that its errors are found. Properties may use those that are plain values.
  void add_definition(SymbolId id) {
    const auto [value, is_faulty] = evaluator_.meaning(id);
    const bool is_plain = !value.is_set() && value.type != Value::Type::array && is_faulty.is_false();
    if (is_plain) plain_definitions_.emplace_back(symbols_.all[id].path, as_one_term(value));
  }

  // Definitions may build on each other in long chains, so what they mention is found in one pass over all of them.
  void name_definitions() {
    IndexMap<Term, bool> is_about_step;
    const auto is_done = [&](Term node) { return is_about_step.contains(node); };
    for (const auto& [path, term] : plain_definitions_) {
      post_order(store_, term, is_done, [&](Term node) {
        const bool is_of_step = symbols_.is_next.contains(node.var()) || symbols_.inputs.contains(node.var());
        is_about_step.insert(node, is_of_step || any_of(store_.children(node), [&](Term child) {
                                     return is_about_step.at(child.positive());
                                   }));
      });
      if (!is_about_step.at(term.positive())) program_.definitions[path] = term;
    }
  }

  Formula state_formula(const Written& written, InstanceId instance, std::string_view where,
                        bool allows_inputs = false) {
    const Formula formula = evaluator_.formula({written.formula, instance});
    require_one_state(store_, source_, symbols_, {formula}, written.offset, where, allows_inputs);
    return formula;
  }

  Formula within_type(Var variable) {
    const Domain* domain = symbols_.domains.find(variable);
    return domain == nullptr ? always : domain->membership(store_, variable);
  }

  void read_constraints() {
    name_definitions();
    Terms initial =
        joined(mapped(program_.variables, [&](Var variable) { return within_type(variable); }), assignments_.initial);
    Terms invariants = assignments_.in_every_state;
    Terms transitions;
    for_each(&Module::initial,
             [&](const Written& each, InstanceId in) { initial.push_back(state_formula(each, in, "INIT")); });
    for_each(&Module::invariants,
             [&](const Written& each, InstanceId in) { invariants.push_back(state_formula(each, in, "INVAR")); });
    for_each(&Module::transitions, [&](const Written& each, InstanceId in) {
      transitions.push_back(evaluator_.formula({each.formula, in}));
    });
    const Formula invariant = store_.all(invariants);
    model_.initial = store_.both(store_.all(initial), invariant);
    transitions.push_back(evaluator_.in_next_state(Value::boolean(invariant)).term());
    program_.always_has_step = store_.all(transitions).is_true() && !assignments_.can_block_steps;
    for (const auto& entry : symbols_.inputs) transitions.push_back(within_type(entry.first));
    for (const ProcessId process : symbols_.running.ids()) add_transition(process, store_.all(transitions));
  }

  void add_transition(ProcessId process, Formula relation) {
    Transition transition;
    if (const Var running = symbols_.running[process]; running.valid()) {
      const std::string& name = store_.name(running);
      transition.action = program_.actions.add(name == "running" ? "main" : name.substr(0, name.rfind('.')));
      for (const Var each : symbols_.running) transition.assignments.push_back({each, Term::truth(each == running)});
    }
    const auto& [next_values, conditions] = assignments_.processes[process];
    append(transition.assignments, next_values);
    const IndexSet<Var> is_assigned = set_of(mapped(next_values, [](const Update& update) { return update.variable; }));
    Terms conjuncts = joined(conditions, std::array{relation});
    for (const auto& [variable, next] : model_.next) {
      if (!is_assigned.contains(next)) conjuncts.push_back(within_type(next));
    }
    transition.relation = store_.all(conjuncts);
    model_.transitions.push_back(std::move(transition));
  }

  void read_fairness() {
    for_each(&Module::fairness, [&](const FairnessSyntax& fairness, InstanceId instance) {
      const std::string& path = symbols_.instances[instance].path;
      const auto text_of = [&](const Written& written) { return written.text + (path.empty() ? "" : " in " + path); };
      Demand demand{.answer = text_of(fairness.answer)};
      Response response{always, state_formula(fairness.answer, instance, "fairness", true)};
      if (fairness.request) {
        demand.strength = Demand::Strength::strong;
        demand.request = text_of(*fairness.request);
        response.requests = state_formula(*fairness.request, instance, "fairness", true);
      }
      // Where a process can always take a step, that it runs again and again is the fairness of its action.
      for (const ProcessId process : symbols_.running.ids()) {
        const Var running = symbols_.running[process];
        const bool asks_it_to_run = running.valid() && response.answers == running && !fairness.request;
        if (asks_it_to_run && program_.always_has_step) demand.action = model_.transitions[process.raw()].action;
      }
      program_.demands.add(demand);
      model_.responses.add(response);
    });
  }

  void read_specifications() {
    constexpr std::size_t longest_name = 100;
    for (const SpecificationSyntax& syntax : tree_.specifications) {
      const std::string& text = syntax.written.text;
      Specification& specification = model_.specifications.emplace_back();
      specification.name =
          syntax.name.empty() ? text.substr(0, longest_name) + (text.size() > longest_name ? "..." : "") : syntax.name;
      if (syntax.logic == Logic::invariant) specification.kind = Specification::Kind::invariant;
      try {
        if (syntax.logic == Logic::unsupported) {
          source_.fail(syntax.written.offset, std::string(syntax.keyword) + " is not supported");
        }
      } catch (const InputError& error) {
        specification.refusal = error;
      }
    }
    for_each(&Module::specifications, [&](SpecificationId id, InstanceId instance) {
      const SpecificationSyntax& syntax = tree_.specifications[id];
      if (syntax.logic == Logic::unsupported) return;
      const Formula formula = evaluator_.formula({syntax.written.formula, instance}, syntax.logic);
      if (syntax.logic == Logic::ctl) {
        require_one_state(store_, source_, symbols_, {formula}, syntax.written.offset, "CTL");
      }
      Formula& of_all_instances = model_.specifications[id.raw()].formula;
      of_all_instances = store_.both(of_all_instances, formula);
    });
  }

  Store& store_;
  const Source& source_;
  SyntaxTree tree_;
  Symbols symbols_;
  Evaluator evaluator_;
  Assignments assignments_;
  SymbolicModel model_;
  Program& program_ = model_.program;
  ValueNames constant_names_;
  std::vector<std::pair<std::string, Term>> plain_definitions_;
};

}  // namespace
}  // namespace smv

SymbolicModel read_smv(Context& context, const Source& source) { return smv::SmvReader(context, source).read(); }

}  // namespace ctlfo::core::ctl
