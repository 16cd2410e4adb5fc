#include "ctlfo/explain/variant.hpp"

#include "ctlfo/verification/verification.hpp"

namespace ctlfo::core::ctl {

Variant::Variant(Question original, Context& context) : question(std::move(original)), context_(context) {
  question.graph.move_to(context.store);
}

bool Variant::is_proved(Property property, std::uint64_t quota) { return is_solved(generate_proof, property, quota); }
bool Variant::is_refuted(Property property, std::uint64_t quota) {
  return is_solved(generate_refutation, property, quota);
}

bool Variant::is_solved(Generate generate, Property property, std::uint64_t quota) {
  bool proved = false;
  context_.budget.within(quota, [&] {
    const Property goal = question.goal(property);
    const horn::System system = generate(context_.store, question.program, question.graph, goal).system;
    if (horn::has_arrays_or_products(context_.store, system)) return;
    const horn::Finding finding = horn::checked(context_, system, horn::solve_by_fixpoints(context_, system));
    proved = std::holds_alternative<horn::Solution>(finding);
  });
  return proved;
}

}  // namespace ctlfo::core::ctl
