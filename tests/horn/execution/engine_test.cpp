#include <gtest/gtest.h>

#include "support/c_programs.hpp"

namespace ctlfo::testing {
namespace {

Answer by_execution(const std::string& program, const std::string& property) {
  Options options = test_options();
  options.engine = Engine::execution;
  return verified({.program = {"a.c", program}, .property = property}, options).answer;
}

TEST(Execution, FollowsALongPathToItsEnd) {
  const std::string program = "int x = 1; int main() { while (x < 1000000) x = 2 * x; }";
  EXPECT_EQ(by_execution(program, "AG(x != 1048576)"), Answer::fails);
  EXPECT_EQ(by_execution(program, "AG(x != 1048575)"), Answer::holds);
}

TEST(Execution, APathThatComesBackIsEndless) {
  EXPECT_EQ(by_execution("int x = 1; int main() { while (x > 0) x = 3 - x; }", "AF terminated"), Answer::fails);
  EXPECT_NE(by_execution("int x = 9; int main() { while (x > 0) x--; }", "AF terminated"), Answer::fails);
}

TEST(Execution, FindsAFailureAfterADeepRecursion) {
  const std::string count = "int r; int count(int n) { return n <= 0 ? 0 : count(n - 1) + 1; }";
  EXPECT_EQ(by_execution(count + "int main() { r = count(?); }", "AG(r != 60)"), Answer::fails);
}

}  // namespace
}  // namespace ctlfo::testing
