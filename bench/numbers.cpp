// One multiplication and one addition of word-sized rationals, beside GMP's. The argument is the percentage of
// operands that are fractions.
#include <gmp.h>

#include "workload.hpp"

namespace ctlfo::bench {
namespace {

constexpr std::size_t operand_count = 1024;

std::vector<std::pair<int, int>> operands(std::int64_t fractions) {
  Numbers numbers;
  std::vector<std::pair<int, int>> values(operand_count + 2);
  for (auto& [numerator, denominator] : values) {
    numerator = numbers.nonzero(1000);
    denominator = numbers.below(100) < fractions ? 2 + numbers.below(15) : 1;
  }
  return values;
}

void rational_ctlfo(benchmark::State& state) {
  std::vector<logic::Rational> values;
  for (const auto& [numerator, denominator] : operands(state.range(0))) values.emplace_back(numerator, denominator);
  std::size_t spills = 0;
  while (state.KeepRunningBatch(operand_count)) {
    for (std::size_t i = 0; i < operand_count; ++i) {
      logic::Rational result = values[i] * values[i + 1] + values[i + 2];
      spills += result.is_small() ? 0 : 1;
      benchmark::DoNotOptimize(result);
    }
  }
  state.counters["spills"] = static_cast<double>(spills);
}

void rational_mpq(benchmark::State& state) {
  std::vector<__mpq_struct> values;
  for (const auto& [numerator, denominator] : operands(state.range(0))) {
    mpq_init(&values.emplace_back());
    mpq_set_si(&values.back(), numerator, static_cast<unsigned>(denominator));
    mpq_canonicalize(&values.back());
  }
  mpq_init(&values.emplace_back());
  while (state.KeepRunningBatch(operand_count)) {
    for (std::size_t i = 0; i < operand_count; ++i) {
      mpq_mul(&values.back(), &values[i], &values[i + 1]);
      mpq_add(&values.back(), &values.back(), &values[i + 2]);
    }
  }
  for (__mpq_struct& value : values) mpq_clear(&value);
}

BENCHMARK(rational_ctlfo)->Arg(0)->Arg(10)->Arg(100);
BENCHMARK(rational_mpq)->Arg(0)->Arg(10)->Arg(100);

}  // namespace
}  // namespace ctlfo::bench
