// Guesses a lemma that excludes an unwanted position and holds in all samples.
//
// This is backward reachability in which samples vet each generalisation (Conchon, Goel, Krstić, Mebsout and Zaïdi,
// 2013). Lemmas about one or two processes are short, so short clauses are tried first, over the variables that
// make the position unwanted. A guess need not be true: the engine proves what it keeps.
//
// The *surprise* of a clause is the number of samples that would refute it if its literals were independent. A clause
// with little surprise may hold in the samples by mere chance.
#pragma once

#include "horn/simulation/vocabulary.hpp"

namespace ctlfo::core::horn::simulation {

// What a lemma needs beyond holding in the samples.
enum class Evidence {
  any,         // surprise, if it is long
  surprising,  // to be short, and surprise
};

// `reason` are conjuncts that hold at the position and make it unwanted. Nothing if the position looks reachable.
std::optional<Formula> conjecture(Store& store, Vocabulary& vocabulary, const Values& position, const Terms& reason,
                                  Evidence evidence);

}  // namespace ctlfo::core::horn::simulation
