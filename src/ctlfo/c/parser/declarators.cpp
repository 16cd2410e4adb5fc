// Declarators (C11 6.7.6): the name that is declared, if any, and the pointers, arrays and functions around it.
#include "ctlfo/c/parser/keywords.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {

// Tells `(*f)` and `(x)` from the parameters of a function without a name.
bool Parser::starts_nested_declarator() {
  if (!peek().is("(")) return false;
  const std::size_t start = next_;
  take();
  while (keyword_of(peek()) == Keyword::attribute) {
    take();
    skip_parentheses();
  }
  const bool starts_parameters = peek().is(")") || peek().is("...") || starts_type();
  next_ = start;
  return !starts_parameters;
}

// After the opening bracket.
Parser::Derivation Parser::array_suffix() {
  Type array{TypeKind::array};
  while (is_qualifier(keyword_of(peek())) || peek().is("static")) take();
  if (peek().is("*") && peek(1).is("]")) take();
  if (!peek().is("]")) {
    const Node length = assignment();
    if (length->is(ExpressionKind::constant)) {
      if (length->value < 0 || !length->value.is_small()) length->place.fail("an array cannot have this length");
      array.length = static_cast<std::uint64_t>(length->value.small());
    } else {
      if (!length->type->is(TypeKind::integer)) length->place.fail("the length of an array must be an integer");
      Variable& holder =
          unit_.unnamed_variables.emplace_back(Variable{"length", length->place, types_.integer(Rank::int128)});
      holder.initialiser = {{0, holder.type, length}};
      array.variable_length = variable_lengths_.emplace_back(&holder);
    }
  }
  expect("]");
  return {array, {}};
}

// After the opening parenthesis. An old-style list has names alone, whose types come later.
Parser::Derivation Parser::function_suffix() {
  Derivation function{{TypeKind::function}, {}};
  function.type.has_prototype = starts_type() || peek().is("...");
  scopes_.emplace_back();
  while (!accept(")")) {
    if (accept("...")) {
      function.type.is_variadic = true;
    } else if (!function.type.has_prototype) {
      function.parameters.push_back({&name("a parameter"), types_.plain_int()});
      if (peek().kind == TokenKind::name) {
        function.parameters.back().name->place.fail("expected the type of a parameter");
      }
    } else {
      if (!starts_type()) fail_expecting("the type of a parameter");
      const Declarator declared = declarator(specifiers());
      const bool is_lone_void = declared.type->is(TypeKind::none) && function.parameters.empty() && peek().is(")");
      if (is_lone_void) continue;
      const bool decays = declared.type->is(TypeKind::array) || declared.type->is(TypeKind::function);
      function.parameters.push_back({declared.name, decays ? types_.decayed(declared.type) : declared.type});
      function.type.parameters.push_back(types_.decayed(declared.type));
      // A later parameter's type may mention this one. It is no variable of the program.
      if (declared.name != nullptr) {
        Parameter& parameter = function.parameters.back();
        parameter.in_prototype =
            &unit_.unnamed_variables.emplace_back(Variable{declared.name->text, declared.name->place, parameter.type});
        declare(*declared.name, parameter.in_prototype);
      }
    }
    if (!peek().is(")")) expect(",");
  }
  scopes_.pop_back();
  return function;
}

// In the order in which they apply to the type of the specifiers: `*(*f)[3]` is a pointer, an array, and a pointer.
std::vector<Parser::Derivation> Parser::derivations(Declarator& declared) {
  const Nesting nesting = nested();
  std::vector<Derivation> result;
  for (read_attributes(declared.attributes); peek().is("*") || (!result.empty() && is_qualifier(keyword_of(peek())));
       read_attributes(declared.attributes)) {
    const Token& token = take();
    if (token.is("*")) result.push_back({*types_.pointer_to(nullptr), {}});
    if (keyword_of(token) == Keyword::constant) result.back().type.is_const = true;
    if (keyword_of(token) == Keyword::changing) result.back().type.is_volatile = true;
  }
  std::vector<Derivation> inner;
  if (starts_nested_declarator()) {
    take();
    inner = derivations(declared);
    expect(")");
  } else if (peek().kind == TokenKind::name && keyword_of(peek()) != Keyword::statement) {
    declared.name = &take();
  }
  const auto pointers = static_cast<std::ptrdiff_t>(result.size());
  while (peek().is("[") || peek().is("(")) result.push_back(take().is("[") ? array_suffix() : function_suffix());
  std::reverse(result.begin() + pointers, result.end());
  budget_.retain(2 * result.size() * sizeof(Type));
  return joined(std::move(result), inner);
}

Parser::Declarator Parser::declarator(const Specifiers& base) {
  if (base.type == nullptr) fail_expecting("a variable with an initialiser after '__auto_type'");
  Declarator declared{nullptr, base.type, {}, base.attributes};
  std::vector<Derivation> steps = derivations(declared);
  if (is_asm(peek()) && peek(1).is("(")) {
    declared.attributes.obstacle = {take().place, "another name for the assembler is"};
    skip_parentheses();
  }
  read_attributes(declared.attributes);
  declared.type = with_attributes(declared.type, declared.attributes);
  for (Derivation& step : steps) {
    step.type.target = declared.type;
    declared.type = types_.add(std::move(step.type));
    declared.parameters = std::move(step.parameters);
  }
  return declared;
}

const Type* Parser::type_name() {
  if (!starts_type()) fail_expecting("a type");
  const std::size_t lengths = variable_lengths_.size();
  const Declarator declared = declarator(specifiers());
  if (declared.name != nullptr) declared.name->place.fail("expected a type without a name");
  // No declaration computes these lengths, so each use of the type does.
  variable_lengths_.resize(lengths);
  return declared.type;
}

}  // namespace ctlfo::core::ctl::c
