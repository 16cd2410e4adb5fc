// Quantifier elimination and Skolem functions, by enumerating model-based projections.
#pragma once

#include "lia/layer.hpp"

namespace ctlfo::core::lia {

// A formula without the variables that is equivalent to `exists variables. body`. The body has no quantifiers.
Formula eliminate_exists(Context& context, std::span<const Var> variables, Formula body);
Formula eliminate_quantifiers(Context& context, Formula formula);

// Terms for `variables`, over the other variables, that make `goal` true wherever `premise` is. Nothing if there are
// none. The premise must not mention the variables.
std::optional<Terms> skolem_terms(Context& context, Formula premise, std::span<const Var> variables, Formula goal);

}  // namespace ctlfo::core::lia
