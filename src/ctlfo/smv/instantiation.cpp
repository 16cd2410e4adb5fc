#include "ctlfo/smv/instantiation.hpp"

#include "ctlfo/syntax/suggestion.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::smv {
namespace {

const Module& module_named(const Source& source, const SyntaxTree& tree, std::string_view name, std::size_t offset) {
  if (const auto found = tree.modules.find(name); found != tree.modules.end()) return found->second;
  if (name == "clock" || name == "continuous") source.fail(offset, "timed models are not supported");
  const auto names = mapped(tree.modules, [](const auto& entry) { return entry.first; });
  source.fail(offset, "there is no module " + in_quotes(name) + suggestion(name, names));
}

std::vector<const Module*> modules_in_use(const Source& source, const SyntaxTree& tree) {
  std::vector<const Module*> used{&module_named(source, tree, "main", 0)};
  std::set<std::string_view> seen{"main"};
  const auto use = [&](std::string_view name, std::size_t offset) {
    if (seen.insert(name).second) used.push_back(&module_named(source, tree, name, offset));
  };
  for (std::size_t i = 0; i < used.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows meanwhile
    for (const VariableSyntax& variable : used[i]->variables) {
      if (!variable.type.module.empty()) use(variable.type.module, variable.type.offset);
    }
    for (const ExpressionId name : used[i]->included) use(tree.expressions[name].text, tree.expressions[name].offset);
  }
  return used;
}

class Instantiator {
 public:
  Instantiator(Store& store, const Source& source, const SyntaxTree& tree, Symbols& symbols, Evaluator& evaluator)
      : store_(store), source_(source), tree_(tree), symbols_(symbols), evaluator_(evaluator) {}

  void run() {
    const Module& main = module_named(source_, tree_, "main", 0);
    if (!main.parameters.empty()) source_.fail(main.offset, "the module 'main' cannot have parameters");
    const ProcessId first = symbols_.running.add();
    add_instance("", main, first, {}, {});
    // Beside other processes, `main` is one too.
    if (symbols_.running.size() > 1) symbols_.running[first] = add_running("", main.offset);
  }

 private:
  using Role = VariableSyntax::Role;

  Symbol& declare(Symbol::Kind kind, const std::string& path, std::size_t offset) {
    constexpr std::size_t most_symbols = 1'000'000;
    if (symbols_.all.size() == most_symbols) source_.fail(offset, "a model may have at most 1,000,000 names");
    store_.budget().charge(20 + path.size());
    store_.budget().retain(2 * sizeof(Symbol) + 3 * path.size());
    if (!symbols_.by_path.emplace(path, SymbolId(symbols_.all.size())).second) {
      source_.fail(offset, in_quotes(path) + " is already declared");
    }
    return symbols_.all[symbols_.all.add({.kind = kind, .path = path, .offset = offset})];
  }

  // Unlike a name that is used, one that is declared does not look through a parameter of the same name.
  std::string declared_path(ExpressionId name, InstanceId instance) {
    const Expression& expression = tree_.expressions[name];
    if (expression.form == Expression::Form::name) return path_in(symbols_.instances[instance].path, expression.text);
    const std::optional<std::string> path = evaluator_.path({name, instance});
    if (!path) source_.fail(expression.offset, "in the name of a declaration, an index must be a constant");
    return *path;
  }

  Var add_running(const std::string& process, std::size_t offset) {
    const std::string path = path_in(process, "running");
    const Var running = store_.fresh(Sort::boolean, path);
    Symbol& symbol = declare(Symbol::Kind::variable, path, offset);
    symbol.role = Role::input;
    symbol.own = Value::boolean(running);
    symbols_.inputs.insert(running);
    return running;
  }

  std::vector<const Module*> with_included(const Module& module) {
    std::vector<const Module*> modules{&module};
    for (std::size_t i = 0; i < modules.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows meanwhile
      for (const ExpressionId id : modules[i]->included) {
        const Expression& name = tree_.expressions[id];
        const Module& included = module_named(source_, tree_, name.text, name.offset);
        if (!included.parameters.empty()) source_.fail(name.offset, "ISA includes only modules without parameters");
        if (contains(modules, &included)) source_.fail(name.offset, in_quotes(name.text) + " is included twice");
        modules.push_back(&included);
      }
    }
    return modules;
  }

  // The bounds of a type may use any definition of its module, so those come first.
  void add_instance(const std::string& path, const Module& module, ProcessId process,
                    const std::vector<ExpressionId>& arguments, InstanceId parent) {
    const std::vector<const Module*> modules = with_included(module);
    const InstanceId instance = symbols_.instances.add({path, modules, process});
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Expression& name = tree_.expressions[module.parameters[i]];
      declare(Symbol::Kind::parameter, path_in(path, name.text), name.offset).source = {arguments[i], parent};
    }
    open_modules_.push_back(&module);
    for (const Module* part : modules) {
      for (const auto& [name, value] : part->definitions) {
        const std::string defined = declared_path(name, instance);
        declare(Symbol::Kind::definition, defined, tree_.expressions[name].offset).source = {value, instance};
      }
    }
    for (const Module* part : modules) {
      for (const VariableSyntax& variable : part->variables) {
        add_variable(declared_path(variable.name, instance), variable, 0, instance);
      }
    }
    open_modules_.pop_back();
  }

  // `dimension` of the array's dimensions have their index in the path already.
  void add_variable(const std::string& path, const VariableSyntax& variable, std::size_t dimension,
                    InstanceId instance) {
    const TypeSyntax& type = variable.type;
    const std::size_t offset = tree_.expressions[variable.name].offset;
    const Nesting nesting(depth_, max_nesting,
                          [&] { source_.fail(offset, "modules and arrays may be nested at most 1000 deep"); });
    if (dimension < type.dimensions.size()) {
      const Range indices = evaluator_.range({type.dimensions[dimension], instance});
      declare(Symbol::Kind::array, path, offset).indices = indices;
      for (Integer index = indices.lowest; index <= indices.highest; index += 1) {
        add_variable(path_of_element(path, index), variable, dimension + 1, instance);
      }
    } else if (type.module.empty()) {
      add_scalar(path, variable, instance);
    } else {
      if (variable.role != Role::state) source_.fail(type.offset, "an instance of a module belongs in VAR");
      declare(Symbol::Kind::instance, path, offset);
      add_child(path, type, instance);
    }
  }

  void add_child(const std::string& path, const TypeSyntax& type, InstanceId parent) {
    const Module& module = module_named(source_, tree_, type.module, type.offset);
    if (contains(open_modules_, &module)) {
      source_.fail(type.offset, "the module " + in_quotes(module.name) + " contains itself");
    }
    if (type.operands.size() != module.parameters.size()) {
      source_.fail(type.offset, in_quotes(module.name) + " takes " + counted(module.parameters.size(), "argument"));
    }
    const bool is_process = type.form == TypeSyntax::Form::process;
    const ProcessId process =
        is_process ? symbols_.running.add(add_running(path, type.offset)) : symbols_.instances[parent].process;
    add_instance(path, module, process, type.operands, parent);
  }

  void add_scalar(const std::string& path, const VariableSyntax& variable, InstanceId instance) {
    using Shape = TypeSyntax::Form;
    const TypeSyntax& type = variable.type;
    std::optional<Domain> domain;
    Value own{Value::Type::integer};
    const auto add_term = [&](Sort sort, const std::string& name) {
      own.terms.push_back(new_variable(sort, name, variable.role, domain));
    };
    if (type.form == Shape::unsigned_word || type.form == Shape::signed_word) {
      own.type = type.form == Shape::signed_word ? Value::Type::signed_word : Value::Type::unsigned_word;
      const Value width = evaluator_.value({type.operands[0], instance});
      const std::size_t bits = evaluator_.at(type.offset, [&] { return evaluator_.operations().as_width(width); });
      while (own.terms.size() < bits) add_term(Sort::boolean, path + ".bit" + std::to_string(own.terms.size()));
    } else if (type.form == Shape::boolean || type.form == Shape::real) {
      own.type = type.form == Shape::real ? Value::Type::real : Value::Type::boolean;
      add_term(type.form == Shape::real ? Sort::real : Sort::boolean, path);
    } else {
      if (type.form == Shape::range) domain = Domain({evaluator_.range({type.operands[0], instance})});
      if (type.form == Shape::enumeration) domain = enumeration_of(type, instance, own.type);
      add_term(Sort::integer, path);
    }
    Symbol& symbol = declare(Symbol::Kind::variable, path, tree_.expressions[variable.name].offset);
    symbol.role = variable.role;
    symbol.own = std::move(own);
    symbol.domain = std::move(domain);
  }

  // Makes the type symbolic if a value is.
  Domain enumeration_of(const TypeSyntax& type, InstanceId instance, Value::Type& value_type) {
    std::vector<Range> values;
    for (const ExpressionId id : type.operands) {
      const Expression& member = tree_.expressions[id];
      const bool is_symbolic = member.form == Expression::Form::name && member.text != "self";
      const bool is_negative = member.form == Expression::Form::prefix && member.text == "-";
      const Expression& digits = is_negative ? tree_.expressions[member.operands[0]] : member;
      if (!is_symbolic && digits.form != Expression::Form::integer) {
        source_.fail(member.offset, "expected a name or an integer");
      }
      if (is_symbolic) value_type = Value::Type::symbolic;
      const Integer code =
          is_symbolic ? symbols_.constants.find(member.text)->second : evaluator_.constant({id, instance});
      values.push_back({code, code});
    }
    Domain domain(values);
    if (domain.size() != static_cast<int>(values.size())) {
      source_.fail(type.offset, "this enumeration has a value twice");
    }
    return domain;
  }

  Var new_variable(Sort sort, const std::string& name, Role role, const std::optional<Domain>& domain) {
    const Var variable = store_.fresh(sort, name);
    if (domain) symbols_.domains.insert(variable, *domain);
    if (role == Role::input) symbols_.inputs.insert(variable);
    if (role != Role::state) return variable;
    const Var next = store_.fresh(sort, "next." + name);
    symbols_.next.insert(variable, next);
    symbols_.is_next.insert(next);
    if (domain) symbols_.domains.insert(next, *domain);
    return variable;
  }

  Store& store_;
  const Source& source_;
  const SyntaxTree& tree_;
  Symbols& symbols_;
  Evaluator& evaluator_;
  std::vector<const Module*> open_modules_;
  std::size_t depth_ = 0;
};

}  // namespace

// The codes lie above all integers that share an enumeration with a name, so that those are their own codes.
Symbols symbolic_constants_of(const Source& source, const SyntaxTree& tree) {
  std::vector<std::string_view> names;
  Integer first = 0;
  const auto is_name = [&](ExpressionId id) { return tree.expressions[id].form == Expression::Form::name; };
  const auto add = [&](const std::vector<ExpressionId>& members) {
    if (!any_of(members, is_name)) return;
    for (const ExpressionId id : members) {
      const Expression& member = tree.expressions[id];
      if (is_name(id)) names.push_back(member.text);
      if (member.form == Expression::Form::integer) first = std::max(first, Integer::parse(member.text) + 1);
    }
  };
  for (const Module* module : modules_in_use(source, tree)) {
    for (const VariableSyntax& variable : module->variables) {
      if (variable.type.form == TypeSyntax::Form::enumeration) add(variable.type.operands);
    }
    add(module->constants);
  }
  Symbols symbols;
  for (const std::string_view name : names) {
    symbols.constants.emplace(name, first + static_cast<int>(symbols.constants.size()));
  }
  symbols.codes = {first, static_cast<int>(symbols.constants.size())};
  return symbols;
}

void instantiate(Store& store, const Source& source, const SyntaxTree& tree, Symbols& symbols, Evaluator& evaluator) {
  Instantiator(store, source, tree, symbols, evaluator).run();
}

}  // namespace ctlfo::core::ctl::smv
