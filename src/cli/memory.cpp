#include "cli/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <new>

#if __has_include(<malloc.h>)
#include <malloc.h>
#include <algorithm>
#endif

namespace ctlfo::cli {
namespace {

// 0 where the system does not tell.
std::size_t resident_bytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
}

}  // namespace

#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33 && defined(MADV_HUGEPAGE)

// The heap takes its address space at once, since advice does not extend to what is added later. A filler, which is
// never touched or freed, uses up what lies before the first huge page.
void prepare_heap() {
  constexpr std::size_t huge_page = 2 << 20;
  constexpr int step = 4 << 20;
  rlim_t reserve = 1 << 30;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit cap{}; ::getrlimit(resource, &cap) == 0) reserve = std::min(reserve, cap.rlim_cur / 8);
  }
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_TOP_PAD, static_cast<int>(reserve));
  char* const old_end = static_cast<char*>(::sbrk(0));
  char* const start = old_end + (huge_page - std::bit_cast<std::uintptr_t>(old_end) % huge_page);
  const std::size_t spare = mallinfo2().keepcost;
  static const void* volatile filler = std::malloc(spare + static_cast<std::size_t>(start - old_end) - 64);
  char* const end = static_cast<char*>(::sbrk(0));
  if (filler != nullptr && end > start) ::madvise(start, static_cast<std::size_t>(end - start), MADV_HUGEPAGE);
  mallopt(M_TOP_PAD, step);
}

void share_heap() { mallopt(M_ARENA_MAX, 1); }

#else

void prepare_heap() {}
void share_heap() {}

#endif

void watch_memory(Options& options) {
  if (!options.memory_mib) return;
  options.progress_interval_seconds = 0.005;
  options.progress = [show = options.progress, before = resident_bytes(),
                      limit = *options.memory_mib](const Progress& progress) {
    if (const std::size_t now = resident_bytes(); now > before && (now - before) >> 20 >= limit) throw std::bad_alloc();
    if (show) show(progress);
  };
}

}  // namespace ctlfo::cli
