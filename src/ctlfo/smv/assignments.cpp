#include "ctlfo/smv/assignments.hpp"

#include "horn/analysis/graph.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

using Time = AssignmentSyntax::Time;
using AssignmentId = Index<struct AssignmentTag>;

// To one variable that is no array.
struct Assignment {
  SymbolId variable;
  Time time = Time::always;
  ProcessId process;
  std::size_t offset = 0;
  Located source;
  Value value;
};

class AssignmentReader {
 public:
  AssignmentReader(Store& store, const Source& source, SyntaxTree& tree, Symbols& symbols, Evaluator& evaluator)
      : store_(store), source_(source), tree_(tree), symbols_(symbols), evaluator_(evaluator) {}

  Assignments run() {
    for (const InstanceId instance : symbols_.instances.ids()) {
      for (const Module* module : symbols_.instances[instance].modules) {
        for (const AssignmentSyntax& syntax : module->assignments) collect(syntax, instance);
      }
    }
    for (Assignment& assignment : assignments_) evaluate(assignment);
    in_dependency_order(selected([](const Assignment& each) { return each.time != Time::next; }), false);
    for (const ProcessId process : symbols_.running.ids()) result_.processes.add(steps_of(process));
    return std::move(result_);
  }

 private:
  using Group = std::vector<const Assignment*>;

  template <class Belongs>
  Group selected(Belongs belongs) const {
    Group group;
    for (const Assignment& each : assignments_) {
      if (!result_.written_out.contains(each.variable) && belongs(each)) group.push_back(&each);
    }
    return group;
  }

  void collect(const AssignmentSyntax& syntax, InstanceId instance) {
    const std::size_t offset = tree_.expressions[syntax.variable].offset;
    const std::optional<std::string> path = evaluator_.path({syntax.variable, instance});
    if (!path) source_.fail(offset, "on the left of an assignment, an index must be a constant");
    if (!symbols_.by_path.contains(*path)) evaluator_.value({syntax.variable, instance});
    collect(*path, {{}, syntax.time, symbols_.instances[instance].process, offset, {syntax.value, instance}});
  }

  // An array is assigned element by element, as if `a[i] := value[i]` had been written.
  void collect(const std::string& path, Assignment assignment) {
    const Symbol* symbol = symbols_.find(path);
    if (symbol != nullptr && symbol->kind == Symbol::Kind::array) {
      for (Integer index = symbol->indices.lowest; index <= symbol->indices.highest; index += 1) {
        Assignment element = assignment;
        element.source.expression = element_of(assignment.source.expression, index, *symbol);
        collect(path_of_element(path, index), element);
      }
      return;
    }
    if (symbol == nullptr || symbol->kind != Symbol::Kind::variable) {
      source_.fail(assignment.offset, in_quotes(path) + " is no variable");
    }
    if (symbol->role == VariableSyntax::Role::input) {
      source_.fail(assignment.offset, "the input " + in_quotes(path) + " cannot be assigned");
    }
    if (symbol->role == VariableSyntax::Role::frozen && assignment.time != Time::initial) {
      source_.fail(assignment.offset, in_quotes(path) + " is frozen, and can only be given an initial value");
    }
    assignment.variable = symbols_.by_path.at(path);
    for (const AssignmentId id : by_variable_[assignment.variable]) {
      const Assignment& other = assignments_[id];
      const bool are_of_different_processes = other.time == Time::next && other.process != assignment.process;
      const bool clash = other.time == assignment.time ? !are_of_different_processes
                                                       : other.time == Time::always || assignment.time == Time::always;
      if (clash) {
        source_.fail(assignment.offset,
                     in_quotes(path) + " is already assigned on line " + std::to_string(source_.line(other.offset)));
      }
    }
    if (assignment.time == Time::always) symbols_.all[assignment.variable].source = assignment.source;
    by_variable_[assignment.variable].push_back(assignments_.add(assignment));
  }

  ExpressionId element_of(ExpressionId array, const Integer& index, const Symbol& target) {
    const auto position = static_cast<std::size_t>((index - target.indices.lowest).small());
    const auto size = static_cast<std::size_t>(target.indices.size().small());
    return tree_.expressions.add(
        {Expression::Form::member, {}, tree_.expressions[array].offset, {array}, position, size});
  }

  void evaluate(Assignment& assignment) {
    const Symbol& variable = symbols_.all[assignment.variable];
    if (assignment.time == Time::always) evaluator_.meaning(assignment.variable);
    assignment.value = evaluator_.value(assignment.source);
    if (assignment.time != Time::next) {
      require_one_state(store_, source_, symbols_, terms_in(assignment.value), assignment.offset, "this assignment");
    }
    evaluator_.at(assignment.offset, [&] {
      // This finds the errors of type, whichever case is taken.
      Terms ignored;
      evaluator_.values().any_member(assignment.value, variable.own, {}, ignored);
      const bool may_leave_type = variable.domain && check_range(assignment);
      if (may_leave_type) may_leave_type_.insert(assignment.variable);
      if (assignment.time == Time::always && !assignment.value.is_set()) {
        result_.written_out.insert(assignment.variable);
        if (may_leave_type) result_.in_every_state.push_back(is_in_type(assignment.value, variable));
      } else if (assignment.time != Time::next) {
        result_.initial.push_back(evaluator_.values().is_subset(variable.own, assignment.value));
      }
      result_.can_block_steps = result_.can_block_steps || (may_leave_type && assignment.time != Time::initial);
    });
  }

  Formula is_in_type(const Value& value, const Symbol& variable) {
    const Domain& domain = variable.domain.value();
    return evaluator_.values().for_all_members(value, [&](const Value& member) {
      if (member.type != Value::Type::range) {
        return domain.membership(store_, evaluator_.values().converted(member, variable.own).term());
      }
      const Domain members = evaluator_.values().constants_in(member, variable.own).value();
      return Term::truth(Domain(joined(members.ranges(), domain.ranges())) == domain);
    });
  }

  // Whether the value can leave the variable's type. That is an error in a finite model. With unbounded variables it
  // cannot be known from the types alone, and nuXmv then lets such a state not exist.
  bool check_range(const Assignment& assignment) {
    const Symbol& variable = symbols_.all[assignment.variable];
    if (!evaluator_.is_possible(!is_in_type(assignment.value, variable))) return false;
    const std::string problem = in_quotes(variable.path) + " can be assigned a value outside its type";
    if (!has_unbounded_variable()) source_.fail(assignment.offset, problem);
    result_.warnings.push_back("line " + std::to_string(source_.line(assignment.offset)) + ": " + problem +
                               ", and then there is no such state");
    return true;
  }

  bool has_unbounded_variable() const {
    return any_of(symbols_.all, [](const Symbol& symbol) {
      return symbol.kind == Symbol::Kind::variable && symbol.own.is_number() && !symbol.domain;
    });
  }

  // Each comes after those whose variables it mentions: their next values, or else their current ones.
  Group in_dependency_order(const Group& group, bool of_next_values) {
    IndexMap<Var, AssignmentId> assigned_by;
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const Term part : symbols_.all[group[i]->variable].own.terms) {
        assigned_by.insert(of_next_values ? symbols_.next.at(part.var()) : part.var(), AssignmentId(i));
      }
    }
    horn::Graph<AssignmentId> graph(group.size());
    for (const AssignmentId id : graph.ids()) {
      const Assignment& assignment = *group[id.raw()];
      const bool moves_on = of_next_values && assignment.time == Time::always;
      for (const Var variable :
           variables_of(store_, terms_in(moves_on ? evaluator_.in_next_state(assignment.value) : assignment.value))) {
        if (const AssignmentId* other = assigned_by.find(variable)) graph[id].push_back(*other);
      }
    }
    Group ordered;
    for (const std::vector<AssignmentId>& component : horn::components_of(graph)) {
      const Assignment& first = *group[std::ranges::min(component).raw()];
      if (horn::is_cyclic(graph, component)) {
        source_.fail(first.offset,
                     in_quotes(symbols_.all[first.variable].path) + " is assigned in a circle, by itself");
      }
      ordered.push_back(&first);
    }
    return ordered;
  }

  // A variable that only other processes assign keeps its value.
  Assignments::OfProcess steps_of(ProcessId process) {
    const auto is_made = [&](const Assignment& each) {
      return each.time == Time::always || (each.time == Time::next && each.process == process);
    };
    Assignments::OfProcess steps;
    for (const auto& [variable, all] : by_variable_) {
      const bool is_kept = any_of(all, [&](AssignmentId id) { return assignments_[id].time == Time::next; }) &&
                           !any_of(all, [&](AssignmentId id) { return is_made(assignments_[id]); });
      store_.budget().charge(4);
      for (const Term part : is_kept ? symbols_.all[variable].own.terms : Terms()) {
        steps.next_values.push_back({symbols_.next.at(part.var()), part});
      }
    }
    for (const Assignment* assignment : in_dependency_order(selected(is_made), true)) {
      const Symbol& variable = symbols_.all[assignment->variable];
      result_.offsets.insert(assignment->variable, assignment->offset);
      const Value set =
          assignment->time == Time::always ? evaluator_.in_next_state(assignment->value) : assignment->value;
      const Value value = evaluator_.values().any_member(set, variable.own, "pick." + variable.path, steps.conditions);
      for (std::size_t i = 0; i < value.terms.size(); ++i) {
        steps.next_values.push_back({symbols_.next.at(variable.own.terms[i].var()), value.terms[i]});
      }
      if (may_leave_type_.contains(assignment->variable)) steps.conditions.push_back(is_in_type(value, variable));
    }
    return steps;
  }

  Store& store_;
  const Source& source_;
  SyntaxTree& tree_;
  Symbols& symbols_;
  Evaluator& evaluator_;
  IndexVector<AssignmentId, Assignment> assignments_;
  IndexMap<SymbolId, std::vector<AssignmentId>> by_variable_;
  IndexSet<SymbolId> may_leave_type_;
  Assignments result_;
};

}  // namespace

Assignments read_assignments(Store& store, const Source& source, SyntaxTree& tree, Symbols& symbols,
                             Evaluator& evaluator) {
  return AssignmentReader(store, source, tree, symbols, evaluator).run();
}

void require_one_state(const Store& store, const Source& source, const Symbols& symbols, const Terms& terms,
                       std::size_t offset, std::string_view where, bool allows_inputs) {
  for (const Var variable : variables_of(store, terms)) {
    if (symbols.is_next.contains(variable)) source.fail(offset, std::string(where) + " cannot depend on 'next'");
    if (!allows_inputs && symbols.inputs.contains(variable)) {
      source.fail(offset, std::string(where) + " cannot depend on the input " + in_quotes(store.name(variable)));
    }
  }
}

}  // namespace ctlfo::core::ctl::smv
