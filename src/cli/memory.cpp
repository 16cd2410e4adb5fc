#include "cli/memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "cli/small_blocks.hpp"

namespace ctlfo::cli {
namespace {

// `operator new` can learn of the limit only through a global.
std::atomic<std::size_t> resident_limit = std::numeric_limits<std::size_t>::max();

// 0 where the system does not tell. It allocates nothing.
std::size_t resident_bytes() {
  static const int descriptor = ::open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (::pread(descriptor, text.data(), text.size() - 1, 0) <= 0) return 0;
  const char* const second_number = std::strchr(text.data(), ' ');
  return second_number == nullptr ? 0 : std::strtoull(second_number, nullptr, 10) * ::sysconf(_SC_PAGESIZE);
}

void require_room(std::size_t bytes) {
  const std::size_t limit = resident_limit.load(std::memory_order_relaxed);
  if (limit != std::numeric_limits<std::size_t>::max() && (bytes > limit || resident_bytes() > limit - bytes)) {
    throw std::bad_alloc();
  }
}

}  // namespace

#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33 && defined(MADV_HUGEPAGE)

namespace {

// A short run does not get beyond the first part. In a virtual machine, a huge page that the host has taken back costs
// more than such a run does, while small pages are seldom taken back.
void advise_on_pages(std::byte* start, std::byte* end) {
  constexpr std::ptrdiff_t huge_page = 2 << 20;
  constexpr std::ptrdiff_t first_part = 2 << 20;
  if (end - start < first_part + 2 * huge_page) return;
#ifdef MADV_POPULATE_WRITE
  // Every run uses the first few pages, and one call is cheaper than a fault for each.
  constexpr std::size_t always_used = 192 << 10;
  ::madvise(start + (-std::bit_cast<std::intptr_t>(start) & (::getpagesize() - 1)), always_used, MADV_POPULATE_WRITE);
#endif
  std::byte* const first = start + first_part + (-std::bit_cast<std::intptr_t>(start) & (huge_page - 1));
  ::madvise(first, static_cast<std::size_t>(end - first), MADV_HUGEPAGE);
}

}  // namespace

// The heap takes its address space at once, since advice does not extend to what is added later. Its first half is for
// the small blocks.
void prepare_heap() {
  constexpr int step = 4 << 20;
  rlim_t reserve = 1 << 30;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit cap{}; ::getrlimit(resource, &cap) == 0) reserve = std::min(reserve, cap.rlim_cur / 8);
  }
  const std::size_t half = reserve / 2;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_TOP_PAD, static_cast<int>(half));
  static auto* const small_blocks = static_cast<std::byte*>(std::malloc(half));
  mallopt(M_TOP_PAD, step);
  if (small_blocks == nullptr) return;
  provide_small_blocks(small_blocks, half);
  advise_on_pages(small_blocks, small_blocks + half);
  advise_on_pages(small_blocks + half, static_cast<std::byte*>(::sbrk(0)));
}

void share_heap() { mallopt(M_ARENA_MAX, 1); }

#else

void prepare_heap() {}
void share_heap() {}

#endif

void watch_memory(Options& options) {
  if (!options.memory_mib) return;
  constexpr std::size_t most_mib = std::size_t{1} << 40;
  // The process has a few MiB before it does anything. A limit that is hardly more leaves half of itself for the job.
  const std::size_t limit = std::min(*options.memory_mib, most_mib) << 20;
  resident_limit = std::max(limit, resident_bytes() + std::max<std::size_t>(limit / 2, 1 << 20));
  options.progress_interval_seconds = 0.0005;
  options.progress = [show = options.progress](const Progress& progress) {
    require_room(0);
    if (show) show(progress);
  };
}

}  // namespace ctlfo::cli

// The sanitizers have their own.
#ifndef CTLFO_SANITIZED
namespace ctlfo::cli {
namespace {

// A table that doubles can pass the limit by far between two polls.
[[gnu::noinline]] void* take_new_memory(std::size_t bytes) {
  constexpr std::size_t large = 1 << 18;
  if (void* const block = take_small_block(bytes)) return block;
  if (bytes >= large) require_room(bytes);
  void* const memory = std::malloc(std::max<std::size_t>(bytes, 1));
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace
}  // namespace ctlfo::cli

[[gnu::noinline, gnu::flatten]] void* operator new(std::size_t bytes) {
  void* const block = ctlfo::cli::take_listed_block(bytes);
  return block != nullptr ? block : ctlfo::cli::take_new_memory(bytes);
}

[[gnu::noinline, gnu::flatten]] void operator delete(void* memory) noexcept {
  if (!ctlfo::cli::give_back_small_block(memory)) std::free(memory);
}

[[gnu::noinline, gnu::flatten]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  if (!ctlfo::cli::give_back_small_block(memory)) std::free(memory);
}
#endif
