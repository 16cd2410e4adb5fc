// The parts of memory that the question names, such as `queue.slots[i]` and `*p`. They are found in its text before it
// is parsed, because what is read decides how memory is laid out. The parser then looks each up by its *shape*, which
// is its text without the indices.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {
namespace {

void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

std::string_view take_word(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && (is_letter(text[length]) || is_digit(text[length]))) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

void skip_brackets(std::string_view& text) {
  std::size_t depth = 0;
  do {
    if (text[0] == '[') ++depth;
    if (text[0] == ']') --depth;
    text.remove_prefix(1);
  } while (depth > 0 && !text.empty());
}

}  // namespace

void Lowering::offer(const std::string& shape, const Vars& indices, const Lvalue& part) {
  if (part.variable) return;
  const auto [entry, is_new] = program_.designators.try_emplace(shape, Designator{indices, std::nullopt});
  if (!is_new || !part.type->is_scalar()) return;
  memory_.observed.push_back(read(part).term);
  designators_.push_back(&entry->second);
}

// Nothing if the text does not go on with a selector that fits.
std::optional<Lowering::Lvalue> Lowering::follow_selector(std::string_view& rest, const Lvalue& whole,
                                                          std::string& shape, Vars& indices) {
  skip_blanks(rest);
  const bool is_pointer = whole.type->is(TypeKind::pointer);
  if (rest.starts_with('[') && (is_pointer || whole.type->is(TypeKind::array))) {
    const std::optional<std::uint64_t> size = size_of(whole.type->target);
    if (!size) return std::nullopt;
    skip_brackets(rest);
    shape += "[]";
    indices.push_back(store_.fresh(Sort::integer, "index"));
    const Linear address =
        store_.linear(read(whole).term) + Linear(indices.back()) * Integer(static_cast<std::int64_t>(*size));
    return Lvalue{whole.type->target, whole.place, std::nullopt, store_.sum(address)};
  }
  const std::string_view sign = is_pointer ? "->" : ".";
  const Type* const record = is_pointer ? whole.type->target : whole.type;
  if (!rest.starts_with(sign) || !record->is(TypeKind::record)) return std::nullopt;
  rest.remove_prefix(sign.size());
  const std::string_view name = take_word(rest);
  const std::vector<std::size_t> path = path_to_member(*record->tag, name);
  if (name.empty() || path.empty()) return std::nullopt;
  shape.append(sign).append(name);
  Lvalue part = is_pointer ? Lvalue{record, whole.place, std::nullopt, read(whole).term} : whole;
  for (const std::size_t position : path) part = member_of(part, part.type->tag->members[position]);
  return part;
}

// A `*` before a pointer may also be a product's, which does no harm.
void Lowering::observe(std::string_view text) {
  is_observing_ = true;
  for (std::size_t stars = 0; !text.empty();) {
    store_.budget().charge(2);
    const std::string_view name = take_word(text);
    if (name.empty()) {
      if (text[0] != ' ') stars = text[0] == '*' ? stars + 1 : 0;
      text.remove_prefix(1);
      continue;
    }
    const std::size_t dereferences = std::exchange(stars, 0);
    const auto root = named_.find(name);
    if (root == named_.end() || root->second == nullptr) continue;
    const Variable& variable = *root->second;
    if (!variable.type->is(TypeKind::integer)) set_with_memory_.insert(&variable);
    std::string shape(name);
    Vars indices;
    std::string_view rest = text;
    Lvalue part = lvalue_of(variable, variable.place);
    for (std::optional<Lvalue> next = part; next; next = follow_selector(rest, part, shape, indices)) {
      part = *next;
      offer(shape, indices, part);
    }
    for (std::size_t i = 0; i < dereferences && (part.type->is(TypeKind::pointer) || part.type->is(TypeKind::array));
         ++i) {
      part = {part.type->target, part.place, std::nullopt, read(part).term};
      offer(shape.insert(0, "*"), indices, part);
    }
  }
  is_observing_ = false;
}

}  // namespace ctlfo::core::ctl::c
