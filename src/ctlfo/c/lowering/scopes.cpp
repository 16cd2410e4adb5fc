// The lives of objects. One on the stack is created when control enters its scope and released when it leaves, by
// whatever way. An array of variable length is created at its declaration.
#include "ctlfo/c/lowering/lowering.hpp"

namespace ctlfo::core::ctl::c {

bool Lowering::is_in_memory(const Variable& variable) { return variable.type->is_aggregate() || variable.is_addressed; }

// Whether its initialiser may leave parts of it out.
bool Lowering::is_zeroed_first(const Variable& variable) {
  if (!variable.initialiser) return variable.is_static;
  const Initialiser& parts = *variable.initialiser;
  const bool is_whole = parts.size() == 1 && !parts[0].type->is(TypeKind::array) &&
                        parts[0].type->kind == variable.type->kind && parts[0].type->tag == variable.type->tag;
  return !is_whole && !variable.type->is_scalar();
}

ObjectId Lowering::object_of(const Variable& variable) {
  if (const auto known = objects_.find(&variable); known != objects_.end()) return known->second;
  Object object{std::string(variable.name), variable.place, Storage::stack, variable.type, size_of(variable.type)};
  const bool lasts_with_main = variable.function == unit_.main && variable.is_outermost && object.size;
  if (lasts_with_main) object.storage = Storage::of_main;
  if (variable.is_static) object.storage = Storage::global;
  if (object.storage == Storage::stack) object.address = temporary(address_type(), "&" + object.name).term.var();
  object.starts_zeroed = is_zeroed_first(variable);
  if (variable.type->is_scalar() && variables_.contains(&variable)) object.plain = variables_.at(&variable).term.var();
  const bool is_static_literal = variable.is_static && !variable.is_mentioned && variable.is_addressed;
  if (is_static_literal) static_literals_.emplace_back(&variable);
  return objects_[&variable] = memory_.objects.add(std::move(object));
}

Term Lowering::address_of(const Variable& variable) {
  const ObjectId object = object_of(variable);
  const Var pointer = memory_.objects[object].address;
  return pointer.valid() ? Term(pointer) : memory_.placeholder(store_, AddressOf{object});
}

Term Lowering::address_of_text(const Expression& text) {
  constexpr std::size_t shown_characters = 12;
  const auto [known, is_new] = texts_.try_emplace(&text, ObjectId(memory_.objects.size()));
  if (is_new) {
    std::string name(text.text.substr(0, shown_characters));
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c) && c != ' '; }, '.');
    memory_.objects.add({"'" + name + "'", text.place, Storage::global, text.type, size_of(text.type)});
    static_literals_.emplace_back(&text);
  }
  return memory_.placeholder(store_, AddressOf{known->second});
}

// For a structure that an expression has as its value. It is never released.
Value Lowering::temporary_object(const Type* type, const Place& place) {
  const std::optional<std::uint64_t> size = size_of(type);
  if (!size) place.fail("this value has an incomplete type");
  const Value pointer = temporary(address_type());
  const ObjectId object = memory_.objects.add({.name = "result",
                                               .place = place,
                                               .storage = Storage::stack,
                                               .type = type,
                                               .size = size,
                                               .address = pointer.term.var()});
  allocate(object, pointer.term.var(), store_.sum(Integer(static_cast<std::int64_t>(*size))));
  return pointer;
}

void Lowering::allocate(ObjectId object, Var pointer, Term bytes) {
  memory_.objects[object].is_in_procedure = memory_.objects[object].is_in_procedure || is_in_procedure_;
  flow_.assign_silently({}, {Allocate{object, pointer, bytes}});
}

void Lowering::enter(const Statement& scope) {
  assert(frames_.back().scope == scope.outer_scope);
  frames_.back().scope = &scope;
  for (const Variable* variable : scope.locals) {
    if (!is_in_memory(*variable)) continue;
    const ObjectId id = object_of(*variable);
    const Object object = memory_.objects[id];
    if (!object.address.valid()) continue;
    if (object.size) {
      allocate(id, object.address, store_.sum(Integer(static_cast<std::int64_t>(*object.size))));
    } else {
      flow_.assign_silently({{object.address, store_.sum(0)}});
    }
  }
}

// What `main` has in its outermost block lasts as long as the program.
void Lowering::leave_scope() {
  const Statement& scope = *frames_.back().scope;
  frames_.back().scope = scope.outer_scope;
  if (&scope == unit_.main->body) return;
  std::vector<Effect> releases;
  for (const Variable* variable : scope.locals) {
    if (is_in_memory(*variable)) releases.emplace_back(Release{address_of(*variable)});
  }
  flow_.assign_silently({}, std::move(releases));
}

void Lowering::change_scope(const Statement* wanted) {
  std::vector<const Statement*> around;
  for (const Statement* scope = wanted; scope != nullptr; scope = scope->outer_scope) around.push_back(scope);
  store_.budget().charge(around.size());
  while (frames_.back().scope != nullptr && !contains(around, frames_.back().scope)) leave_scope();
  around.erase(std::ranges::find(around, frames_.back().scope), around.end());
  for (auto scope = around.rbegin(); scope != around.rend(); ++scope) enter(**scope);
}

// The text goes on in the scope of the jump, at a location that nothing reaches.
void Lowering::jump(const Jump& to) {
  const Statement* const own = frames_.back().scope;
  change_scope(to.scope);
  leave_for(to.target);
  frames_.back().scope = own;
}

}  // namespace ctlfo::core::ctl::c
