// The Horn engines speak the vocabulary of `logic` and `lia` without qualification.
#pragma once

#include "lia/layer.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::horn {
using namespace lia;
}
