// What looks like a call but takes a type, or leaves an operand unevaluated: `_Generic`, and gcc's built-ins of that
// kind.
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {

Parser::Node Parser::generic_selection() {
  const Node control = assignment();
  const Type* const type = types_.decayed(control->type);
  Node matching = nullptr;
  Node otherwise = nullptr;
  while (accept(",")) {
    const bool is_default = accept("default");
    const bool matches = !is_default && are_compatible(type, type_name());
    expect(":");
    const Node value = assignment();
    if (matches) matching = value;
    if (is_default) otherwise = value;
  }
  if (matching == nullptr && otherwise == nullptr) control->place.fail("'_Generic' has no case for this type");
  return matching != nullptr ? matching : otherwise;
}

Parser::Node Parser::offset_of(Place place) {
  Cursor part{type_name()};
  if (!size_of(part.type)) place.fail("'offsetof' needs a complete type");
  expect(",");
  do {
    const Token& title = name("the name of a member");
    const auto path =
        part.type->is(TypeKind::record) ? path_to_member(*part.type->tag, title.text) : std::vector<std::size_t>();
    if (path.empty()) title.place.fail("there is no member " + in_quotes(title.text));
    for (const std::size_t position : path) part = part_at({part.type, part.bit_offset, position});
    for (; part.type->is(TypeKind::array) && accept("["); expect("]")) {
      const Integer index = constant();
      if (index < 0 || index > 1 << 30) title.place.fail("this index is outside the array");
      part = part_at({part.type, part.bit_offset, static_cast<std::uint64_t>(index.small())});
    }
  } while (accept("."));
  return build_.constant(place, static_cast<std::int64_t>(part.bit_offset / 8), types_.size_type());
}

// Null, with nothing read, if the next name is none of these.
Parser::Node Parser::extension() {
  if (!is_among(peek().text, {"_Generic", "__builtin_offsetof", "__builtin_va_arg", "__builtin_constant_p",
                              "__builtin_types_compatible_p", "__builtin_choose_expr"})) {
    return nullptr;
  }
  const Token& word = take();
  const auto truth = [&](bool value) { return build_.constant(word.place, value ? 1 : 0, types_.plain_int()); };
  Node result = nullptr;
  expect("(");
  if (word.is("_Generic")) {
    result = generic_selection();
  } else if (word.is("__builtin_offsetof")) {
    result = offset_of(word.place);
  } else if (word.is("__builtin_va_arg")) {
    assignment();
    expect(",");
    result = build_.obstacle(word.place, "variable arguments are", type_name());
  } else if (word.is("__builtin_constant_p")) {
    result = truth(assignment()->is(ExpressionKind::constant));
  } else if (word.is("__builtin_types_compatible_p")) {
    const Type* const first = types_.qualified(type_name(), false, false);
    expect(",");
    result = truth(are_compatible(first, types_.qualified(type_name(), false, false)));
  } else {
    const bool takes_first = !constant().is_zero();
    expect(",");
    const Node first = assignment();
    expect(",");
    const Node second = assignment();
    result = takes_first ? first : second;
  }
  expect(")");
  return result;
}

}  // namespace ctlfo::core::ctl::c
