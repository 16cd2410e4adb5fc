#include "support/tape.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <chrono>
#include <cstdlib>
#include <optional>
#include <random>

namespace ctlfo::testing {
namespace {

int from_environment(const char* name, int fallback) {
  const char* const value = std::getenv(name);
  return value == nullptr ? fallback : std::stoi(value);
}

}  // namespace

Tape Tape::stretched(std::size_t size) {
  std::seed_seq seed{below(256), below(256), below(256), below(256)};
  std::mt19937 random(seed);
  std::vector<std::uint8_t> bytes(size);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return Tape(std::move(bytes));
}

int for_all(int cases, const std::function<void(Tape&)>& property) {
  constexpr std::size_t tape_length = 400;
  rc::detail::TestParams parameters;
  parameters.seed = static_cast<std::uint64_t>(from_environment("CTLFO_SEED", 1));
  parameters.maxSuccess = from_environment("CTLFO_CASES", cases);
  const auto tapes = rc::gen::container<std::vector<std::uint8_t>>(
      tape_length, rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>()));
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::seconds time_to_shrink(20);
  std::optional<Clock::time_point> first_failure;
  std::string smallest;
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable(
      [&] {
        Tape tape(*tapes);
        if (first_failure && Clock::now() - *first_failure > time_to_shrink) return;
        try {
          property(tape);
        } catch (const std::exception& failure) {
          smallest = failure.what();
          if (!first_failure) first_failure = Clock::now();
          throw;
        }
      },
      rc::detail::TestMetadata(), parameters, silent);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << "seed " << parameters.seed << ": " << smallest;
  return parameters.maxSuccess;
}

}  // namespace ctlfo::testing
