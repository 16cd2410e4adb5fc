#include "cli/small_blocks.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <mutex>
#include <new>
#include <utility>

namespace ctlfo::cli {
namespace {

constexpr std::size_t granule = 16;
constexpr std::size_t size_classes = 17;     // class k has blocks of k granules
constexpr std::size_t slab_bytes = 8 << 10;  // all blocks of a slab have one size
constexpr std::size_t most_slabs = 1 << 17;
constexpr int long_list = 4096;

struct FreeBlock {
  FreeBlock* next;
  FreeBlock* next_list;  // of the first block of a list in the depot
};

struct FreeList {
  FreeBlock* first = nullptr;
  int growth = 0;  // since it was last empty
};

// `operator new` can have no state but global one.
std::byte* region = nullptr;
std::size_t region_bytes = 0;
std::array<std::uint8_t, most_slabs> class_of_slab;
std::mutex depot_mutex;  // for the next two
std::size_t used_slabs = 0;
std::array<FreeBlock*, size_classes> depot;
constinit thread_local std::array<FreeList, size_classes> free_lists;

bool is_small(std::size_t bytes) { return bytes > 0 && bytes <= (size_classes - 1) * granule; }
std::size_t class_of(std::size_t bytes) { return (bytes + granule - 1) / granule; }

[[gnu::noinline]] void move_to_depot(std::size_t size_class) {
  FreeBlock* const list = std::exchange(free_lists[size_class], {}).first;
  if (list == nullptr) return;
  const std::lock_guard lock(depot_mutex);
  list->next_list = std::exchange(depot[size_class], list);
}

struct ThreadEnd {
  ThreadEnd() = default;
  ThreadEnd(const ThreadEnd&) = delete;
  ThreadEnd& operator=(const ThreadEnd&) = delete;
  ~ThreadEnd() {
    for (std::size_t size_class = 0; size_class < size_classes; ++size_class) move_to_depot(size_class);
  }
};

// From the depot, or else from a new slab.
[[gnu::noinline]] FreeBlock* new_list(std::size_t size_class) {
  static thread_local const ThreadEnd thread_end;
  const std::lock_guard lock(depot_mutex);
  if (depot[size_class] != nullptr) return std::exchange(depot[size_class], depot[size_class]->next_list);
  if ((used_slabs + 1) * slab_bytes > region_bytes) return nullptr;
  class_of_slab[used_slabs] = static_cast<std::uint8_t>(size_class);
  std::byte* const slab = region + used_slabs++ * slab_bytes;
  const std::size_t block_bytes = size_class * granule;
  FreeBlock* list = nullptr;
  for (std::size_t block = slab_bytes / block_bytes; block-- > 0;) {
    list = new (slab + block * block_bytes) FreeBlock{list, nullptr};
  }
  return list;
}

}  // namespace

void provide_small_blocks(std::byte* start, std::size_t bytes) {
  region = start;
  region_bytes = std::min(bytes, most_slabs * slab_bytes);
}

void* take_listed_block(std::size_t bytes) noexcept {
  if (!is_small(bytes)) return nullptr;
  FreeList& list = free_lists[class_of(bytes)];
  if (list.first == nullptr) return nullptr;
  --list.growth;
  __builtin_prefetch(list.first->next);
  return std::exchange(list.first, list.first->next);
}

void* take_small_block(std::size_t bytes) noexcept {
  if (!is_small(bytes)) return nullptr;
  if (FreeList& list = free_lists[class_of(bytes)]; list.first == nullptr) list = {new_list(class_of(bytes)), 0};
  return take_listed_block(bytes);
}

bool give_back_small_block(void* memory) noexcept {
  const std::size_t offset = std::bit_cast<std::uintptr_t>(memory) - std::bit_cast<std::uintptr_t>(region);
  if (offset >= region_bytes) return false;
  const std::size_t size_class = class_of_slab[offset / slab_bytes];
  FreeList& list = free_lists[size_class];
  list.first = new (memory) FreeBlock{list.first, nullptr};
  if (++list.growth > long_list) move_to_depot(size_class);
  return true;
}

}  // namespace ctlfo::cli
