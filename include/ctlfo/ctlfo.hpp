// The C++ interface of ctlfo, at three levels. docs/library.md is its guide.
#pragma once

#include "ctlfo/horn.hpp"
#include "ctlfo/solver.hpp"
#include "ctlfo/verifier.hpp"
