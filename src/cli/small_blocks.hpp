// Memory for small objects. Most of what a job allocates is short lists of terms, and malloc would take a fifth of its
// time for those.
//
// A block has one of a few sizes, and no header: its address tells its size. Each thread keeps a list of free blocks
// for each size. A list that grows long, or whose thread ends, goes to a depot from which all threads take.
#pragma once

#include <cstddef>

namespace ctlfo::cli {

// Hands over untouched memory for good. Call it once, before there is a second thread.
void provide_small_blocks(std::byte* start, std::size_t bytes);
// Null if that is too large, or the memory is used up.
void* take_small_block(std::size_t bytes) noexcept;
// The same, but null also if the thread has no block of that size at hand. It calls nothing, and so is quicker.
void* take_listed_block(std::size_t bytes) noexcept;
// False if it is no small block.
bool give_back_small_block(void* memory) noexcept;

}  // namespace ctlfo::cli
