// Programs and properties speak the vocabulary of `logic` without qualification.
#pragma once

#include "logic/context.hpp"
#include "logic/source.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::ctl {
using namespace logic;
}
