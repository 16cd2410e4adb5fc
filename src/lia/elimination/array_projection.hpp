// The part of model-based projection that concerns arrays (Komuravelli, Bjørner, Gurfinkel and McMillan, 2015).
//
// An equation that defines an array is solved for it. An array that is only read is replaced by one variable for each
// index that the model tells apart. A variable that is still inside an operation after that is replaced by a term that
// has its value in the model. That last step is what can make projections infinitely many.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// Literals that hold in the model, and imply that the formula holds for some values of `eliminated`. Variables are
// added to that, and to the model. In the literals, none of them is an array or stands inside an operation.
Terms project_arrays(Store& store, Formula formula, IndexSet<Var>& eliminated, Model& model);

}  // namespace ctlfo::core::lia
