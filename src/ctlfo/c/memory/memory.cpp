#include "ctlfo/c/memory/memory.hpp"

namespace ctlfo::core::ctl::c {

Term Memory::placeholder(Store& store, Placeholder meaning) {
  const bool is_condition = std::holds_alternative<IsValid>(meaning) || std::holds_alternative<IsFreeable>(meaning) ||
                            std::holds_alternative<HeapMayBeReachable>(meaning);
  const Var variable = store.fresh(is_condition ? Sort::boolean : Sort::integer);
  store.budget().retain(2 * sizeof(Placeholder));
  placeholders.insert(variable, std::move(meaning));
  return variable;
}

Terms Memory::operands_of(const Placeholder& meaning) {
  return std::visit(Overloaded{[](const Load& load) {
                                 return Terms{load.access.address, load.access.is_evaluated};
                               },
                               [](const IsValid& test) { return Terms{test.access.address}; },
                               [](const Window& window) { return Terms{window.address}; },
                               [](const SizeOfBlock& size) { return Terms{size.pointer}; },
                               [](const IsFreeable& test) { return Terms{test.pointer}; },
                               [](const AsInteger& cast) { return Terms{cast.pointer}; },
                               [](const AsPointer& cast) { return Terms{cast.number}; },
                               [](const auto& /*constant*/) { return Terms(); }},
                    meaning);
}

Terms Memory::operands_of(const Effect& effect) {
  return std::visit(Overloaded{[](const Write& write) {
                                 return Terms{write.access.address, write.value};
                               },
                               [](const Allocate& allocation) { return Terms{allocation.bytes}; },
                               [](const Release& release) { return Terms{release.pointer}; },
                               [](const Reset& /*reset*/) { return Terms(); }},
                    effect);
}

bool Memory::has_placeholder(const Store& store, Term term) const {
  return any_of(variables_of(store, term), [&](Var variable) { return placeholders.contains(variable); });
}

}  // namespace ctlfo::core::ctl::c
