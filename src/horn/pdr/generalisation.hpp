// Making a blocked cube larger, so that its lemma says more.
#pragma once

#include "horn/pdr/frames.hpp"

namespace ctlfo::core::horn {

// Must directly follow the check that blocked `cube` at `level`. The result contains it, and is blocked there too.
Cube generalise(Frames& frames, Store& store, PredicateId predicate, const Cube& cube, Level level, bool interpolate);

// Global guidance looks at the lemmas that differ from a new one in their numbers only.

// A cube that contains all those that differ only in their constants, if the constants move together.
std::optional<Cube> subsume(Context& context, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked);
// The obligation without the one literal that lemma after lemma has blocked at ever other constants.
std::optional<Cube> conjecture(const Store& store, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked,
                               const Cube& obligation);
// A part of the obligation that does not relate the variables whose coefficients keep changing from lemma to lemma.
std::optional<Cube> concretise(Context& context, const std::vector<Frames::Lemma>& lemmas, const Cube& blocked,
                               const Cube& obligation, Level level);

}  // namespace ctlfo::core::horn
