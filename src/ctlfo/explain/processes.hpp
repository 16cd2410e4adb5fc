// Which process each action of a model belongs to. A model does not declare its processes, so the names decide:
//
//   in SMV                  each action is a process
//   enter[2], leave[2]      the first index is the process
//   left_ask, left_leave    so is the first word, if three in four actions share theirs with another
#pragma once

#include "ctlfo/program/program.hpp"

namespace ctlfo::core::ctl {

struct Processes {
  std::vector<std::string> names;  // none, or at least two
  IndexVector<ActionId, std::optional<std::size_t>> owners;
};

Processes processes_of(const Program& program);

}  // namespace ctlfo::core::ctl
