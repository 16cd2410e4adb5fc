// The decision engine speaks the vocabulary of `logic` without qualification.
#pragma once

#include "logic/context.hpp"
#include "logic/index_map.hpp"
#include "logic/sequence.hpp"

namespace ctlfo::core::lia {
using namespace logic;
}
