// Linear lemmas about products and quotients, which exclude a model that gives one a wrong value: incremental
// linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani, 2018). No number of them need be enough.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

// Operations are opaque in the model. None if the product or quotient has its true value there.
Terms check_product(Store& store, Term product, Model& model);
// Lemmas that compare two products, which no number of tangents could replace: i = n gives i * i = n * n.
Terms check_order_of_products(Store& store, const Terms& products, Model& model);
// That p = 0 gives v p = 0, for each equality among the terms and each factor v for which v p has no new product.
Terms multiples_of_equalities(Store& store, const Terms& terms);
Terms check_quotient(Store& store, Term quotient, Model& model);

}  // namespace ctlfo::core::lia
