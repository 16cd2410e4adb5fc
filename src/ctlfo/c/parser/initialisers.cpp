// Initialisers (C11 6.7.9), flattened into the values of an object's parts.
//
// A *path* leads from the object of the innermost braces down to the part that the next value is for. Designators set
// it, and a value that does not fit an aggregate part extends it, since the part's own braces may be left out.
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// Whether one expression initialises all of an object.
bool fills(const Expression& value, const Type* type) {
  if (type->is(TypeKind::array)) return value.is(ExpressionKind::string) && type->target->is(TypeKind::integer);
  return !type->is(TypeKind::record) || value.type->tag == type->tag;
}

}  // namespace

Parser::Cursor Parser::part_at(const Cursor& cursor) {
  if (cursor.type->is(TypeKind::array)) {
    return {cursor.type->target, cursor.bit_offset + 8 * cursor.position * size_of(cursor.type->target).value_or(0)};
  }
  if (!cursor.type->is(TypeKind::record)) return {cursor.type, cursor.bit_offset, 0, cursor.width};
  const Member& member = cursor.type->tag->members[cursor.position];
  return {member.type, cursor.bit_offset + member.bit_offset, 0, member.width};
}

// A union takes one value only.
void Parser::advance(Cursor& cursor) {
  const bool is_union = cursor.type->is(TypeKind::record) && cursor.type->tag->is_union();
  cursor.position = is_union ? cursor.type->tag->members.size() : cursor.position + 1;
}

// Moves past bit-fields without a name, which take no value.
bool Parser::is_exhausted(Cursor& cursor) {
  if (cursor.type->is(TypeKind::array)) return cursor.type->length && cursor.position >= *cursor.type->length;
  if (!cursor.type->is(TypeKind::record)) return cursor.position > 0;
  const std::vector<Member>& members = cursor.type->tag->members;
  while (cursor.position < members.size() && members[cursor.position].width && members[cursor.position].name.empty()) {
    ++cursor.position;
  }
  return cursor.position >= members.size();
}

// Sets the path by `.member` and `[index]`. Returns how many elements before the last gcc's `[1 ... 5]` also covers.
std::uint64_t Parser::designation(std::vector<Cursor>& path) {
  std::uint64_t further = 0;
  path.resize(1);
  for (bool is_first = true; peek().is(".") || peek().is("["); is_first = false) {
    if (!is_first) path.push_back(part_at(path.back()));
    const Token& sign = take();
    if (!path.back().type->is(sign.is("[") ? TypeKind::array : TypeKind::record)) {
      sign.place.fail("this designator does not fit the object");
    }
    if (sign.is("[")) {
      const Integer first = constant();
      const Integer last = accept("...") ? constant() : first;
      expect("]");
      if (first < 0 || last < first || last > 1 << 30) sign.place.fail("this index is outside the array");
      path.back().position = static_cast<std::uint64_t>(last.small());
      further += static_cast<std::uint64_t>((last - first).small());
      continue;
    }
    const Token& title = name("a member");
    const std::vector<std::size_t> positions = path_to_member(*path.back().type->tag, title.text);
    if (positions.empty()) title.place.fail("there is no member " + in_quotes(title.text));
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (i > 0) path.push_back(part_at(path.back()));
      path.back().position = positions[i];
    }
  }
  accept("=");
  return further;
}

void Parser::add_initial_value(const Cursor& part, Node value, Initialiser& values) {
  if (value->type->is(TypeKind::none)) value->place.fail("this expression has no value");
  if (value->type->is(TypeKind::floating) && part.type->is(TypeKind::integer)) {
    value = build_.cast(value->place, part.type, value);
  }
  build_.note_conversion(value, part.type);
  values.push_back({part.bit_offset, part.type, value, part.width});
}

void Parser::list_element(std::vector<Cursor>& path, Initialiser& values) {
  while (path.size() > 1 && is_exhausted(path.back())) {
    path.pop_back();
    advance(path.back());
  }
  if (is_exhausted(path.back())) peek().place.fail("there are more values than the object has parts");
  if (peek().is("{")) {
    braced_list(part_at(path.back()), values);
    return;
  }
  const Node value = assignment();
  while (!fills(*value, part_at(path.back()).type)) {
    budget_.charge(4);
    path.push_back(part_at(path.back()));
    if (is_exhausted(path.back()) || path.size() > max_nesting) value->place.fail("this value does not fit the object");
  }
  add_initial_value(part_at(path.back()), value, values);
}

// The values from `first` on are for the last element of a range. The `further` elements before it get them too.
void Parser::repeat_for_range(std::optional<std::uint64_t> element_size, std::uint64_t further, const Place& place,
                              std::size_t first, Initialiser& values) {
  constexpr std::uint64_t most_values = 10'000;
  const Initialiser last(values.begin() + static_cast<std::ptrdiff_t>(first), values.end());
  const auto is_constant = [](const InitialValue& part) { return part.value->is(ExpressionKind::constant); };
  if (!element_size || further * last.size() > most_values || !all_of(last, is_constant)) {
    const Type* const type = types_.plain_int();
    return values.push_back(
        {0, type, build_.obstacle(place, "a range in an initialiser that is long, nested or not constant is", type)});
  }
  for (std::uint64_t back = 1; back <= further; ++back) {
    for (InitialValue part : last) {
      part.bit_offset -= 8 * *element_size * back;
      values.push_back(part);
    }
  }
}

// Returns the number of elements that the list gives an array.
std::uint64_t Parser::braced_list(const Cursor& object, Initialiser& values) {
  const Nesting nesting = nested();
  expect("{");
  if (peek().kind == TokenKind::string && object.type->is(TypeKind::array) &&
      object.type->target->is(TypeKind::integer)) {
    add_initial_value(object, assignment(), values);
    accept(",");
    expect("}");
    return values.back().value->type->length.value_or(1);
  }
  std::uint64_t length = 0;
  for (std::vector<Cursor> path{object}; !accept("}");) {
    const Place place = peek().place;
    const std::uint64_t further = peek().is(".") || peek().is("[") ? designation(path) : 0;
    const std::size_t first = values.size();
    const bool is_one_index = path.size() == 1 && object.type->is(TypeKind::array);
    list_element(path, values);
    if (further > 0) {
      repeat_for_range(is_one_index ? size_of(object.type->target) : std::nullopt, further, place, first, values);
    }
    length = std::max(length, path.front().position + 1);
    advance(path.back());
    if (!peek().is("}")) expect(",");
  }
  return length;
}

void Parser::initialise(Variable& variable) {
  Initialiser values;
  std::optional<std::uint64_t> length;
  if (peek().is("{")) {
    length = braced_list({variable.type}, values);
  } else {
    const Node value = assignment();
    if (!fills(*value, variable.type)) value->place.fail("this value does not fit the object");
    add_initial_value({variable.type}, value, values);
    length = value->type->length;
  }
  if (variable.type->is(TypeKind::array) && !variable.type->length) {
    variable.type = types_.array_of(variable.type->target, length);
  }
  variable.initialiser = std::move(values);
  variable.is_defined = true;
}

}  // namespace ctlfo::core::ctl::c
