#include <gmpxx.h>
#include <gtest/gtest.h>

#include "logic/budget.hpp"
#include "logic/rational.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

using core::logic::Integer;
using core::logic::Rational;

// Near the sizes at which the representation, or the path through the arithmetic, changes.
mpz_class near_boundary(Tape& tape) {
  const mpz_class power =
      mpz_class(1) << tape.pick(std::array{0U, 3U, 15U, 30U, 31U, 32U, 61U, 62U, 63U, 64U, 125U, 128U});
  const int sign = tape.one_in(2) ? -1 : 1;
  return power * sign + tape.around_zero(3);
}

Integer ours(const mpz_class& value) { return Integer::parse(mpz_class(abs(value)).get_str()) * sgn(value); }

void expect_same(const Integer& actual, const mpz_class& expected, const char* what) {
  require(
      actual.to_string() == expected.get_str() && actual == ours(expected) && actual.hash() == ours(expected).hash(),
      what, " gave ", actual.to_string(), ", not ", expected);
}

TEST(Integer, AgreesWithGmpAtTheWordBoundary) {
  for_all(4000, [](Tape& tape) {
    const mpz_class a = near_boundary(tape);
    const mpz_class b = near_boundary(tape);
    expect_same(ours(a) + ours(b), a + b, "+");
    expect_same(ours(a) - ours(b), a - b, "-");
    expect_same(ours(a) * ours(b), a * b, "*");
    expect_same(-ours(a), -a, "negation");
    expect_same(gcd(ours(a), ours(b)), gcd(a, b), "gcd");
    require((ours(a) < ours(b)) == (a < b) && ours(a).sign() == sgn(a), "comparison of ", a, " and ", b);
    if (b == 0) return;
    mpz_class floored;
    mpz_fdiv_q(floored.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    expect_same(ours(a) / ours(b), a / b, "/");
    expect_same(ours(a) % ours(b), a % b, "%");
    expect_same(floor_div(ours(a), ours(b)), floored, "floor_div");
  });
}

TEST(Integer, AgreesWithGmpOnLongNumbers) {
  for_all(200, [](Tape& tape) {
    gmp_randclass random(gmp_randinit_default);
    random.seed(tape.below(256));
    const auto draw = [&]() -> mpz_class {
      const mpz_class digits = random.get_z_bits(tape.pick(std::array{64U, 130U, 1100U, 16380U, 16390U, 40000U})) + 1;
      return (tape.one_in(2) ? -digits : digits) << tape.pick(std::array{0U, 1U, 64U});
    };
    const mpz_class common = tape.one_in(2) ? draw() : mpz_class(1);
    const mpz_class a = draw() * common;
    const mpz_class b = draw() * common;
    expect_same(ours(a) * ours(b), a * b, "*");
    expect_same(ours(a) / ours(b), a / b, "/");
    expect_same(ours(a) % ours(b), a % b, "%");
    expect_same(gcd(ours(a), ours(b)), gcd(a, b), "gcd");
  });
}

// GMP aborts the process when its allocator fails, so it must never be asked.
TEST(Integer, NeverUsesGmpsAllocator) {
  static int allocations = 0;
  const auto allocate = [](std::size_t bytes) {
    ++allocations;
    return std::malloc(bytes);
  };
  mp_set_memory_functions(allocate, nullptr, nullptr);
  for (Integer a = Integer::parse("123456789123456789123456789"); a.words() < 4000; a = a * a + 1) {
    const Integer b = a * (a + 2) / 7;
    EXPECT_EQ(b / a * a + b % a, b);
    EXPECT_EQ(a % gcd(a, b), 0);
    EXPECT_EQ(Integer::parse(b.to_string()), b);
  }
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  EXPECT_EQ(allocations, 0);
}

TEST(Rational, AgreesWithGmpAtTheWordBoundary) {
  for_all(4000, [](Tape& tape) {
    const auto draw = [&] {
      const mpz_class numerator = near_boundary(tape);
      const mpz_class denominator = tape.one_in(3) ? mpz_class(1) : near_boundary(tape);
      mpq_class value(numerator, denominator == 0 ? mpz_class(1) : denominator);
      const Rational own(ours(value.get_num()), ours(value.get_den()));
      value.canonicalize();
      return std::pair(own, value);
    };
    const auto [x, a] = draw();
    const auto [y, b] = draw();
    const auto same = [](const Rational& actual, const mpq_class& expected) {
      require(actual.to_string() == expected.get_str(), actual.to_string(), " is not ", expected);
    };
    same(x + y, a + b);
    same(x - y, a - b);
    same(x * y, a * b);
    if (b != 0) same(x / y, a / b);
    Rational sum = x;
    sum.add_product(y.numerator(), x);
    same(sum, a + b.get_num() * a);
    require((x < y) == (a < b) && Rational(x.floor()) <= x && x < Rational(x.floor() + 1), "order of ", a, " and ", b);
  });
}

TEST(Integer, RefusesToGrowBeyondItsLimit) {
  const auto square_for_ever = [] {
    for (Integer value = 3;;) value *= value;
  };
  EXPECT_THROW(square_for_ever(), core::logic::Interruption);
}

}  // namespace
}  // namespace ctlfo::testing
