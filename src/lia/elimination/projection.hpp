// Model-based projection (Komuravelli, Gurfinkel and Chaki, 2014; Bjørner and Janota, 2015), exact over the integers.
//
// Where eliminating a variable outright is exact and small, that is done, since one large piece serves a fixpoint
// better than the several that the model would split it into. Otherwise the model picks the deciding bound.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

struct Projection {
  // Literals without the eliminated variables. They hold in the model, and imply the formula at the witnesses.
  Terms literals;
  // For each eliminated variable, a term over the remaining ones.
  Terms witnesses;
};

// The formula must hold in the model. Over all its models, only finitely many projections arise, unless it has arrays.
// With those there are no witnesses.
Terms project(Context& context, Formula formula, std::span<const Var> eliminated, Model& model);
Projection project_with_witnesses(Context& context, Formula formula, std::span<const Var> eliminated, Model& model);

}  // namespace ctlfo::core::lia
