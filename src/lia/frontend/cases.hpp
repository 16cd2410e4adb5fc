// One hard implication, split into easier ones: by the conjuncts of its conclusion, and by the values of a variable
// that steers its premise, such as the round of a protocol.
//
// Without the second split the solver would learn each case's equalities one conflict at a time. With the value written
// in, they are conjuncts, and are substituted away. It is sound because the premise itself lists the values.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// The number of different subterms.
std::size_t node_count(const Store& store, Term term);

// A model of the premise in which one of the goals is false, if there is one.
std::optional<Model> find_counterexample(Context& context, Formula premise, const Terms& goals);

}  // namespace ctlfo::core::lia
