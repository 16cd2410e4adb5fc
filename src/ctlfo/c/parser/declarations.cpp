// Declarations and definitions of variables, functions and type names (C11 6.7 and 6.9), and their linkage.
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {

void Parser::static_assertion() {
  const Token& keyword = take();
  expect("(");
  const bool holds = !constant().is_zero();
  const std::string_view message = accept(",") ? build_.string(take_strings())->text : "";
  expect(")");
  expect(";");
  if (!holds) keyword.place.fail("this static assertion fails" + (message.empty() ? "" : ": " + in_quotes(message)));
}

// All declarations of one function, in whatever scope, and the calls before them are of one object.
Function& Parser::function_named(const Token& name, const Type* type) {
  const auto found = linked_.find(name.text);
  if (found != linked_.end() && std::holds_alternative<Function*>(found->second)) {
    return *std::get<Function*>(found->second);
  }
  budget_.retain(sizeof(Function));
  Function& function = unit_.functions.emplace_back(Function{name.text, name.place, type, false});
  if (found == linked_.end()) linked_[name.text] = &function;
  return function;
}

Function& Parser::declare_function(const Declarator& declared) {
  const Token& title = *declared.name;
  Function& function = function_named(title, declared.type);
  // The program's own view of a function counts for more than a built-in header's.
  const bool says_more = declared.type->has_prototype || !function.type->has_prototype;
  if (function.body == nullptr && says_more && (!function.is_declared || !title.place.is_built_in())) {
    function.type = declared.type;
  }
  function.is_declared = true;
  function.is_from_system_header = function.is_from_system_header || title.place.is_in_system_header();
  function.never_returns = function.never_returns || declared.attributes.never_returns;
  if (declared.attributes.obstacle) function.obstacle = declared.attributes.obstacle;
  if (declared.attributes.obstacle_without_body) {
    function.obstacle_without_body = declared.attributes.obstacle_without_body;
  }
  declare(title, &function);
  return function;
}

// The declarations between `f(a, b)` and the body.
void Parser::old_style_parameters(Declarator& declared) {
  while (starts_type()) {
    const Specifiers common = specifiers();
    do {
      const Declarator typed = declarator(common);
      const auto listed = std::ranges::find_if(declared.parameters, [&](const Parameter& parameter) {
        return typed.name != nullptr && parameter.name->is(typed.name->text);
      });
      if (listed == declared.parameters.end()) fail_expecting("the declaration of a parameter");
      listed->type = types_.decayed(typed.type);
    } while (accept(","));
    expect(";");
  }
}

// The lengths of the arrays in the declarator that has been read are computed when control reaches it.
std::vector<const Statement*> Parser::computed_lengths(const Token& name) {
  return mapped(std::exchange(variable_lengths_, {}), [&](Variable* length) -> const Statement* {
    length->is_defined = true;
    Statement& computed = add(StatementKind::length, name);
    computed.variable = length;
    return &computed;
  });
}

void Parser::define_function(Declarator declared) {
  const Token& title = *declared.name;
  if (!declared.type->has_prototype) old_style_parameters(declared);
  const bool is_nested = function_ != nullptr;
  Function& function = is_nested ? unit_.functions.emplace_back(Function{title.text}) : declare_function(declared);
  if (function.body != nullptr) title.place.fail(in_quotes(title.text) + " is already defined");
  function.place = title.place;
  function.type = declared.type;
  if (is_nested) {
    function.obstacle = {title.place, "nested functions are"};
    declare(title, &function);
  }
  const std::vector<const Statement*> lengths = computed_lengths(title);

  Function* const outer = std::exchange(function_, &function);
  build_.note_deviations_in(function.deviations);
  scopes_.emplace_back();
  for (const auto& [parameter, type, in_prototype] : declared.parameters) {
    if (parameter == nullptr) title.place.fail("a parameter of " + in_quotes(title.text) + " has no name");
    Variable& variable = add_variable(*parameter, type);
    declare(*parameter, &variable);
    function.parameters.push_back(&variable);
    scopes_.back().locals.push_back(&variable);
    if (in_prototype != nullptr) in_prototype->stands_for = &variable;
  }
  Statement* const outer_scope = std::exchange(scope_, nullptr);
  Statement* const body = block();
  body->parts.insert(body->parts.begin(), lengths.begin(), lengths.end());
  function.body = body;
  scope_ = outer_scope;
  function.closing_brace = tokens_[next_ - 1].place;
  scopes_.pop_back();
  function_ = outer;
  build_.note_deviations_in(is_nested ? outer->deviations : unit_.deviations);
  if (title.is("main") && !is_nested) unit_.main = &function;
}

Variable& Parser::add_variable(const Token& name, const Type* type) {
  if (type->is(TypeKind::none)) name.place.fail("a variable cannot be void");
  return unit_.variables.emplace_back(
      Variable{name.text, name.place, type, function_, scopes_.size() == file_scope + 2});
}

// A declaration at file scope, or with `extern` anywhere, is of the one global of that name.
Variable& Parser::declare_variable(const Declarator& declared, const Specifiers& common) {
  const Token& title = *declared.name;
  const bool is_global = function_ == nullptr || common.is_extern;
  const auto linked = is_global ? linked_.find(title.text) : linked_.end();
  const bool is_known = linked != linked_.end() && std::holds_alternative<Variable*>(linked->second);
  Variable& variable = is_known ? *std::get<Variable*>(linked->second) : add_variable(title, declared.type);
  if (is_global && !title.place.is_built_in()) {
    variable.function = nullptr;
    linked_[title.text] = &variable;
  }
  const bool types_conflict =
      variable.type->kind != declared.type->kind || variable.type->integer != declared.type->integer;
  if (types_conflict) title.place.fail(in_quotes(title.text) + " was declared with another type");
  if (declared.type->length) variable.type = declared.type;
  variable.is_static = is_global || common.is_static;
  variable.is_defined = variable.is_defined || !common.is_extern;
  if (declared.attributes.obstacle) variable.obstacle = declared.attributes.obstacle;
  declare(title, &variable);
  return variable;
}

// Reads the initialiser too, and adds to `block` what a local does when control reaches it.
void Parser::variable(Declarator declared, const Specifiers& common, Statement& block) {
  Node inferred_from = nullptr;
  if (common.type == nullptr) {
    expect("=");
    inferred_from = assignment();
    declared.type = types_.decayed(inferred_from->type);
  }
  Variable& variable = declare_variable(declared, common);
  if (inferred_from != nullptr) {
    variable.initialiser = {{0, variable.type, inferred_from}};
  } else if (accept("=")) {
    if (variable.initialiser) declared.name->place.fail(in_quotes(variable.name) + " is already defined");
    initialise(variable);
  }
  if (variable.is_static) return;
  scopes_.back().locals.push_back(&variable);
  Statement& reached = add(StatementKind::declaration, *declared.name);
  reached.variable = &variable;
  block.parts.push_back(&reached);
}

const Statement* Parser::declaration() {
  Statement& result = add(StatementKind::block, peek());
  if (peek().is("_Static_assert")) {
    static_assertion();
    return &result;
  }
  const bool is_implicit_function = peek().kind == TokenKind::name && peek(1).is("(");
  if (!starts_type() && !is_implicit_function) fail_expecting("a declaration");
  const Specifiers common = specifiers();
  while (!accept(";")) {
    variable_lengths_.clear();
    const Declarator declared = common.type != nullptr ? declarator(common) : Declarator{&name("a name to declare")};
    if (declared.name == nullptr) fail_expecting("a name to declare");
    const bool is_function = common.type != nullptr && declared.type->is(TypeKind::function) && !common.is_typedef;
    if (is_function &&
        (peek().is("{") || (!declared.type->has_prototype && !declared.parameters.empty() && starts_type()))) {
      define_function(declared);
      break;
    }
    if (!is_function) append(result.parts, computed_lengths(*declared.name));
    if (is_function) {
      declare_function(declared);
    } else if (common.is_typedef && common.type != nullptr) {
      Type* const alias = types_.add(*declared.type);
      alias->aligned_to = declared.attributes.aligned_to != 0 ? declared.attributes.aligned_to : alias->aligned_to;
      declare(*declared.name, alias);
    } else {
      variable(declared, common, result);
    }
    if (!peek().is(";") && !accept(",")) fail_expecting("',' or ';'");
  }
  return &result;
}

}  // namespace ctlfo::core::ctl::c
