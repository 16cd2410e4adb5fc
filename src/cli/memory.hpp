// The memory of the process, which the library must leave alone but the executable owns.
#pragma once

#include <ctlfo/ctlfo.hpp>

namespace ctlfo::cli {

// Puts all but the start of the heap on huge pages, where the system has them, which spares a long run its page faults.
void prepare_heap();
// Lets threads that take turns share that heap. Threads that run at once would wait for its lock.
void share_heap();

// The library estimates its memory. This also holds a job to its limit by what the process really has: the
// job is stopped when that is too much, and so is a large allocation that would make it too much.
void watch_memory(Options& options);

}  // namespace ctlfo::cli
