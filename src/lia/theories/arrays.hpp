// Checks a model against the laws of arrays, and gives the arrays values (Brummayer and Biere, 2009).
//
// The arrays of one sort are the nodes of a graph. An edge joins two that are equal in the model, and a `store` with
// the array that it writes to. Along an edge both have the same element at every index but the written one. So each
// read is carried as far as it goes, and two reads that meet with the same index must have the same element. If they do
// not, that is the lemma: the conditions of the edges between them, and equal indices, imply equal elements.
#pragma once

#include <functional>

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// `value` gives any term its value, also those arrays whose sorts come earlier. Returns lemmas that the model violates.
// If there are none, each of `terms` that has this sort has been added to `values`.
Terms check_arrays(Store& store, Sort sort, const Terms& terms, const std::function<Rational(Term)>& value,
                   IndexMap<Term, Rational>& values);

}  // namespace ctlfo::core::lia
