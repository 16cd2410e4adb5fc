// Types, variables and functions.
#include "ctlfo/c/parser.hpp"

namespace ctlfo::core::ctl::c {
namespace {

bool is_qualifier(const Token& token) {
  return is_among(token.text, {"const", "volatile", "register", "auto", "inline", "__inline", "__inline__", "restrict",
                               "__restrict", "_Noreturn", "__extension__"});
}

bool is_specifier(const Token& token) {
  return is_qualifier(token) ||
         is_among(token.text, {"int", "long", "short", "char", "signed", "unsigned", "void", "_Bool", "enum", "typedef",
                               "static", "extern", "float", "double", "struct", "union", "__attribute__"});
}

}  // namespace

bool Parser::starts_type(std::size_t ahead) const {
  const Meaning* meaning = lookup(peek(ahead).text);
  return is_specifier(peek(ahead)) || (meaning != nullptr && std::holds_alternative<Type>(*meaning));
}

void Parser::skip_attributes() {
  while (accept("__attribute__") || accept("__asm__")) {
    expect("(");
    for (int depth = 1; depth > 0; take()) {
      if (peek().kind == TokenKind::end) fail_expecting("')'");
      depth += peek().is("(") ? 1 : peek().is(")") ? -1 : 0;
    }
  }
}

void Parser::enumeration() {
  if (peek().kind == TokenKind::name) take();
  if (!accept("{")) return;
  for (Integer value = 0; !accept("}"); value += 1) {
    const Token& enumerator = name("an enumerator");
    if (accept("=")) value = constant();
    declare(enumerator, value);
    if (enumerator.place.source == tokens_.back().place.source) unit_.constants.emplace(enumerator.text, value);
    if (!peek().is("}")) expect(",");
  }
}

Parser::Specifiers Parser::specifiers() {
  Specifiers result;
  // Once there is a type, a name that is also a type's is the one being declared.
  for (bool typed = false; is_specifier(peek()) || (!typed && starts_type());) {
    skip_attributes();
    if (!is_specifier(peek()) && (typed || !starts_type())) break;
    const Token& word = take();
    if (is_among(word.text, {"float", "double"})) word.place.unsupported("floating-point types are");
    if (is_among(word.text, {"struct", "union"})) word.place.unsupported("structures and unions are");
    result.is_typedef = result.is_typedef || word.is("typedef");
    result.is_static = result.is_static || word.is("static");
    result.is_extern = result.is_extern || word.is("extern");
    result.is_const = result.is_const || word.is("const");
    if (is_qualifier(word) || is_among(word.text, {"typedef", "static", "extern"})) continue;
    typed = true;
    if (word.is("enum")) enumeration();
    if (word.is("void")) result.type.kind = Type::Kind::none;
    result.type.is_unsigned = result.type.is_unsigned || word.is("unsigned") || word.is("_Bool");
    result.type.bits = word.is("_Bool")   ? 1
                       : word.is("char")  ? 8
                       : word.is("short") ? 16
                       : word.is("long")  ? 64
                                          : result.type.bits;
    if (!is_specifier(word)) result.type = std::get<Type>(*lookup(word.text));
  }
  return result;
}

// A pointer may be declared, as prototypes and `argv` do; using it is the error.
Type Parser::pointers(Type type) {
  for (; peek().is("*") || is_qualifier(peek()); take()) {
    if (peek().is("*")) type.kind = Type::Kind::pointer;
  }
  return type;
}

void Parser::declare(const Token& title, const Meaning& meaning) {
  const auto [old, fresh] = scopes_.back().emplace(title.text, meaning);
  if (!fresh && std::holds_alternative<Variable>(old->second)) {
    title.place.fail(in_quotes(title.text) + " is already declared in this scope");
  }
  old->second = meaning;
}

// A name in a property is a local of main's outermost block, else a global, else the only local of that name.
void Parser::offer_name(const std::string& text, Var variable, int priority) {
  int& best = priorities_[text];
  if (priority >= best) unit_.names[text] = priority == best ? Var() : variable;
  best = std::max(best, priority);
}

Value Parser::declare_variable(const Token& title, const Specifiers& declared) {
  const auto global = scopes_.front().find(title.text);
  if ((scopes_.size() == 1 || declared.is_extern) && global != scopes_.front().end() &&
      std::holds_alternative<Variable>(global->second)) {
    scopes_.back().emplace(title.text, global->second);
    return std::get<Variable>(global->second).value;
  }
  const Value variable{store_.fresh(Sort::integer, title.text), declared.type};
  declare(title, Variable{variable, declared.is_const});
  if (declared.type.kind != Type::Kind::integer) return variable;
  unit_.variables.push_back(variable);
  offer_name(title.text, variable.term.var(),
             scopes_.size() == 1                          ? 2
             : scopes_.size() == 2 && function_ == "main" ? 3
                                                          : 1);
  return variable;
}

// True if it has a body.
bool Parser::function(const Token& title, Type result) {
  std::vector<std::pair<const Token*, Specifiers>> parameters;
  if (peek().is("void") && peek(1).is(")")) take();
  while (!accept(")")) {
    if (accept("...")) continue;
    if (!starts_type()) fail_expecting("the type of a parameter");
    Specifiers declared = specifiers();
    declared.type = pointers(declared.type);
    const Token* parameter = peek().kind == TokenKind::name ? &take() : nullptr;
    for (; accept("["); expect("]")) declared.type.kind = Type::Kind::pointer;
    parameters.emplace_back(parameter, declared);
    if (!peek().is(")")) expect(",");
  }
  skip_attributes();
  Function& known = unit_.functions.try_emplace(title.text, Function{title, result, {}, {}}).first->second;
  if (!peek().is("{")) return false;
  if (known.body) title.place.fail(in_quotes(title.text) + " is already defined");
  if (scopes_.size() > 1) title.place.unsupported("nested functions are");
  function_ = title.text;
  scopes_.emplace_back();
  known = {title, result, {}, {}};
  for (const auto& [parameter, declared] : parameters) {
    if (parameter == nullptr) title.place.fail("a parameter of " + in_quotes(title.text) + " has no name");
    known.parameters.push_back(declare_variable(*parameter, declared));
  }
  known.body = block();
  known.closing_line = tokens_[next_ - 1].line;
  scopes_.pop_back();
  return true;
}

Statement Parser::declaration() {
  Statement result{StatementKind::block, peek()};
  if (!starts_type() && !peek(1).is("(")) fail_expecting("a declaration");
  const Specifiers common = specifiers();
  while (!accept(";")) {
    Specifiers declared = common;
    declared.type = pointers(common.type);
    if (peek().is("(")) peek().place.unsupported("function pointers are");
    const Token& title = name("a name to declare");
    if (accept("(")) {
      if (function(title, declared.type)) break;
    } else if (peek().is("[")) {
      peek().place.unsupported("arrays are");
    } else if (declared.is_typedef) {
      declare(title, declared.type);
    } else {
      if (declared.type.kind == Type::Kind::pointer) title.place.unsupported("pointers are");
      if (declared.type.kind == Type::Kind::none) title.place.fail("a variable cannot be void");
      Statement one{StatementKind::declaration, title, declare_variable(title, declared)};
      skip_attributes();
      if (accept("=")) one.expression = assignment();
      if (scopes_.size() > 1 && !declared.is_static && !declared.is_extern) {
        result.parts.push_back(std::move(one));
      } else {
        add_global(std::move(one), declared.is_extern);
      }
    }
    if (!peek().is(";") && !accept(",")) fail_expecting("',' or ';'");
  }
  return result;
}

// A global may be declared several times. It starts at 0 unless it has an initialiser or is only ever `extern`.
void Parser::add_global(Statement declared, bool is_extern) {
  const Var variable = declared.variable.term.var();
  if (global_positions_.insert(variable, unit_.globals.size())) {
    unit_.globals.push_back({declared.kind, declared.token, declared.variable});
  }
  std::optional<Expression>& initialiser = unit_.globals[global_positions_.at(variable)].expression;
  if (declared.expression) initialiser = std::move(declared.expression);
  if (!initialiser && !is_extern) initialiser = Expression{.value = {store_.sum(0), {}}};
}

}  // namespace ctlfo::core::ctl::c
