// Two levels of assertion. `assert` is for what costs about as much as the code around it, and is on in the debug and
// sanitized builds. `CTLFO_EXPENSIVE_ASSERT` is for what walks a whole structure or asks a solver, and needs the CMake
// option CTLFO_EXPENSIVE_ASSERTIONS too. Either may charge the budget, so neither build takes the same turns as a
// release.
#pragma once

#include <cassert>

#ifdef CTLFO_EXPENSIVE_ASSERTIONS
#define CTLFO_EXPENSIVE_ASSERT(...) assert((__VA_ARGS__))
#else
// The condition is still compiled, so that it cannot go stale.
#define CTLFO_EXPENSIVE_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#endif
