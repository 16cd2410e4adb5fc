#include <gmock/gmock.h>

#include "support/c_programs.hpp"

namespace ctlfo::testing {
namespace {

Answer safety_of(const std::string& body, DataModel model = DataModel::unbounded) {
  const std::string program = "#include <stdlib.h>\n#include <string.h>\nint main(void) {\n" + body + "\n}";
  return verified({.program = {"a.c", program}, .data_model = model, .memory_safety = true}).answer;
}

Answer overflow_of(const std::string& body) {
  return verified({.program = {"a.c", "int main(void) {\n" + body + "\n}"}, .overflow = true}).answer;
}

// For questions that no engine can decide, and that none must get wrong.
Answer answer_in_a_moment(const Task& task) {
  Options options = test_options();
  options.timeout_seconds = 0.5;
  return verified(task, options).answer;
}

TEST(CMemory, ABlockOfAnySizeIsUsedSafelyOrNot) {
  const std::string block = "int n = rand(); if (n < 1) return 0; int *a = malloc(n * sizeof(int));\n";
  for (const auto& [faulty, mended] : std::vector<std::pair<std::string, std::string>>{
           {"for (int i = 0; i <= n; i++) a[i] = i;", "for (int i = 0; i < n; i++) a[i] = i;"},
           {"for (int *p = a; p <= a + n; p++) *p = 0;", "for (int *p = a; p < a + n; p++) *p = 0;"},
           {"a[0] = 1; free(a); return a[0];", "a[0] = 1; int x = a[0]; free(a); return x;"},
           {"if (n > 5) free(a); free(a);", "if (n > 5) { free(a); a = 0; } free(a);"},
           {"free(a + 1);", "free(a + 1 - 1);"},
           {"int *p = n > 3 ? a : 0; *p = 1;", "int *p = n > 3 ? a : 0; if (p) *p = 1;"},
           {"int *p = n > 3 ? a : 0; return *p && p;", "int *p = n > 3 ? a : 0; return p && *p;"}}) {
    for (const DataModel model : {DataModel::unbounded, DataModel::lp64}) {
      EXPECT_EQ(safety_of(block + faulty, model), Answer::fails) << faulty;
      EXPECT_EQ(safety_of(block + mended, model), Answer::holds) << mended;
    }
  }
}

TEST(CMemory, AnObjectOnTheStackLivesAsLongAsItsScope) {
  EXPECT_EQ(safety_of("int *p; { int x; p = &x; } *p = 1;"), Answer::fails);
  EXPECT_EQ(safety_of("int *p; for (int i = 0; i < 2; i++) { int a[2]; if (i == 0) p = a; else *p = 1; }"),
            Answer::fails);
  EXPECT_EQ(safety_of("int *p; while (1) { int x; p = &x; break; } *p = 1;"), Answer::fails);
  EXPECT_EQ(safety_of("goto in; { int a[2]; in: a[1] = 1; int *p = a; *p = 2; }"), Answer::holds);
  EXPECT_EQ(safety_of("int x; free(&x);"), Answer::fails);
  EXPECT_EQ(safety_of("char s[3]; strcpy(s, \"abc\");"), Answer::fails);
  EXPECT_EQ(safety_of("char s[4]; strcpy(s, \"abc\"); printf(\"%s\", s);"), Answer::holds);
  EXPECT_EQ(safety_of("char s[3] = \"abc\"; printf(\"%d %s\", 1, s);"), Answer::fails);
}

TEST(CMemory, NoAnswerRestsOnTheValueOfAnInvalidRead) {
  for (const char* body :
       {"static int a[2]; int i = 5; assert(a[i] == 0);", "int *p = malloc(4); *p = 1; free(p); assert(*p == 1);"}) {
    EXPECT_EQ(answer_in_a_moment({.program = {"a.c", std::string("int main() {") + body + "}"}, .assertions = true}),
              Answer::unknown)
        << body;
  }
}

TEST(CMemory, AWriteChangesOnlyTheObjectThatItHits) {
  // `many` is kept in an array, and `few` in variables.
  const std::string start =
      "int many[100], few[2]; int main() { int i = rand(); if (i < 2 || i > 99) return 0; many[i] = few[i % 2] = 3;\n"
      "int *p = rand() ? &many[1] : &few[1]; int old = few[1]; *p = 7;\n";
  for (const auto& [claim, answer] : {std::pair("p == &many[1] ? few[1] == old : many[1] == 0", Answer::holds),
                                      std::pair("many[1] == 7", Answer::fails)}) {
    EXPECT_EQ(verified({.program = {"a.c", start + "assert(" + claim + "); }"}, .assertions = true}).answer, answer);
  }
}

TEST(CMemory, FreshMemoryIsArbitraryWithinItsType) {
  EXPECT_EQ(c_claim("", "unsigned char a[100]; int i = rand() % 100; assert(a[i] < 256);"), Answer::holds);
  EXPECT_EQ(c_claim("", "unsigned char a[100]; int i = rand() % 100; assert(a[i] < 255);"), Answer::fails);
  EXPECT_EQ(
      c_claim("",
              "for (int k = 0; k < 2; k++) { int *p = malloc(400); int i = rand() % 100; assert(k == 0 || p[i] == 1);"
              "memset(p, 0, 400); p[i] = 1; free(p); }"),
      Answer::fails);
  EXPECT_EQ(c_claim("", "int *p = calloc(rand() + 1, sizeof(int)); assert(*p == 0);"), Answer::holds);
}

TEST(CMemory, LeaksAreAskedByThePropertyFile) {
  const auto answer = [](const std::string& program) {
    const std::string checks =
        "CHECK( init(main()), LTL(G valid-free) )\r\nCHECK( init(main()), LTL(G valid-deref) )\n"
        "CHECK( init(main()), LTL(G valid-memtrack) )\n\n";
    return answer_in_a_moment({.program = {"a.c", program}, .property_file = Text{"safety.prp", checks}});
  };
  EXPECT_EQ(answer("int main() { int *p = malloc(4); if (rand()) free(p); }"), Answer::fails);
  EXPECT_EQ(answer("int main() { for (int i = 0; i < 9; i++) free(malloc(4)); }"), Answer::holds);
  EXPECT_EQ(answer("int *kept; int main() { kept = malloc(4); }"), Answer::unknown);
  EXPECT_EQ(answer("int main() { while (1) malloc(4); }"), Answer::unknown);
}

TEST(CMemory, APropertyFileCountsOnlyItsOwnFunction) {
  const Text file{"call.prp", "CHECK( init(main()), LTL(G ! call(reach_error())) )"};
  EXPECT_EQ(verified({.program = {"a.c", "int main() { assert(0); reach_error(); }"}, .property_file = file}).answer,
            Answer::holds);
  EXPECT_EQ(verified({.program = {"a.c", "int main() { assert(1); reach_error(); }"}, .property_file = file}).answer,
            Answer::fails);
  EXPECT_THAT(refusal([] {
                verified({.program = {"a.c", "int main() {}"},
                          .property_file = Text{"r.prp", "\nCHECK( init(main()), LTL(G ! data-race) )"}});
              }),
              ::testing::HasSubstr("r.prp:2:1: error: this property is not supported"));
}

TEST(CMemory, OverflowIsOfSignedOperationsThatAreEvaluated) {
  for (const char* body :
       {"int x = ?; x++;", "int x = ?; if (x < 0) x = -x;", "int x = ?; return x / -1;", "return 2147483647 + 1 - 5;",
        "int x = 1; x <<= 31;", "int x = 65536, y = x; return x * y;", "int a[1] = {2147483647}; a[0] + 1;"}) {
    EXPECT_EQ(overflow_of(body), Answer::fails) << body;
  }
  for (const char* body : {"int x = ?; return x < 100 && x + 1 > 0;", "unsigned u = -1; u++;", "short s = 32767; s++;",
                           "int x = ?; long y = x + 1L;", "int x = ?; return x == 2147483647 ? 0 : x + 1;"}) {
    EXPECT_EQ(overflow_of(body), Answer::holds) << body;
  }
}

TEST(CMemory, APropertyNamesPartsOfMemory) {
  const std::string program =
      "struct queue { int head; int slots[3]; struct queue *next; } q, *p = &q; int n, *r = &n, many[1000];"
      "int main() { q.head = 2; p->slots[1] = 7; *r = 4; many[5] = 1; }";
  EXPECT_EQ(c_answer(program, "q.head = 0 && AF(p->head = 2 && q.slots[1] = 7 && *r = 4 && n = 4 && q.next = NULL)"),
            Answer::holds);
  EXPECT_EQ(c_answer(program, "forall i. 0 <= i && i < 3 -> AG(q.slots[i] <= 7)"), Answer::holds);
  EXPECT_EQ(c_answer(program, "forall i. 0 <= i && i < 1000 -> AG(many[i] <= 1)"), Answer::holds);
  EXPECT_EQ(c_answer(program, "AG(many[5] = 0)"), Answer::fails);
  EXPECT_EQ(c_answer(program, "AG(p != 0->2 * *r <= 8)"), Answer::holds);
  EXPECT_THAT(refusal([&] { c_answer(program, "q.slots = 1"); }), ::testing::HasSubstr("name one of its parts"));
  EXPECT_THAT(refusal([&] { c_answer(program, "q.tail = 1"); }), ::testing::HasSubstr("no variable 'q.tail'"));
}

TEST(CMemory, LongLoopsOverArraysAreProvedAndRefuted) {
  const std::string fill =
      "int a[100000], b[100000]; for (int i = 0; i < 100000; i++) a[i] = 2 * i;"
      "for (int i = 0; i < 100000; i++) b[i] = a[i];";
  EXPECT_EQ(c_claim("", fill + "for (int i = 0; i < 100000; i++) assert(b[i] == 2 * i);"), Answer::holds);
  EXPECT_EQ(c_claim("", fill + "for (int i = 0; i < 100000; i++) assert(b[i] == i);"), Answer::fails);
}

TEST(CMemory, AScanEndsAtTheEndOfItsString) {
  const std::string start = "int main() { int n = rand() + 1; char *s = malloc(n); s[n - 1] = 0; ";
  EXPECT_EQ(c_answer(start + "while (*s) s++; }", "AF terminated"), Answer::holds);
  EXPECT_EQ(c_answer(start + "while (*s) if (*s != ':') s++; }", "AF terminated"), Answer::fails);
}

TEST(CCalls, RecursionIsProvedAndRefuted) {
  const std::string sum = "int calls; int sum(int n) { calls++; return n <= 0 ? 0 : 2 + sum(n - 1); }";
  EXPECT_EQ(c_claim(sum, "int n = rand(); assert(sum(n) == 2 * n && calls == n + 1);"), Answer::holds);
  EXPECT_EQ(c_claim(sum, "assert(sum(rand()) != 60);"), Answer::fails);
  EXPECT_EQ(c_answer(sum + "int main() { sum(?); }", "AF terminated"), Answer::holds);
  EXPECT_EQ(c_answer("int f(int n) { return n == 0 ? 0 : f(n - 2); } int main() { f(rand()); }", "AF terminated"),
            Answer::fails);
  EXPECT_EQ(c_answer(sum + "int main() { while (sum(2) == 4) calls = 0; }", "AF terminated"), Answer::fails);
  EXPECT_EQ(c_answer(sum + "int main() { sum(3); }", "AG(calls <= 4)"), Answer::holds);
  EXPECT_EQ(c_answer(sum + "int main() { sum(3); }", "AG(calls <= 3)"), Answer::fails);
  EXPECT_THAT(refusal([&] { c_answer(sum + "int main() { sum(3); }", "AF(calls = 4)"); }),
              ::testing::HasSubstr("'sum' is recursive"));
}

TEST(CCalls, CallsThatWouldExplodeGetSummaries) {
  std::string functions = "int f0(int x) { return x < 0 ? 0 : x; }";
  for (int i = 1; i <= 40; ++i) {
    const std::string inner = "f" + std::to_string(i - 1);
    functions += "int f" + std::to_string(i) + "(int x) { return " + inner + "(" + inner + "(x)); }";
  }
  EXPECT_EQ(c_claim(functions, "assert(f40(?) >= 0);"), Answer::holds);
}

TEST(CCalls, ProductsAndBitsHaveTheirTrueValues) {
  EXPECT_EQ(c_claim("", "int x = ?, y = ?; assert(x < 2 || y < 2 || x * y != 391);"), Answer::fails);
  EXPECT_EQ(c_claim("", "unsigned x = ?, y = ?; assert((x & y) <= x && (x | y) >= y);"), Answer::holds);
  EXPECT_EQ(c_claim("", "int z = ?, x = 1, y = z; while (?) { x = x * z + 1; y = y * z; } assert(x * z - x == y - 1);"),
            Answer::holds);
}

}  // namespace
}  // namespace ctlfo::testing
