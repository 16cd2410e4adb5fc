#include <gmock/gmock.h>

#include "support/c_programs.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;

// The error that reading the declarations gives, if any.
std::string error_in(const std::string& declarations, DataModel model = DataModel::lp64) {
  return refusal([&] { c_claim(declarations, "", model); });
}

std::string claim(const std::string& condition) { return "_Static_assert(" + condition + ", \"\");"; }

TEST(Parser, ReadsWhatIsNeverUsedWithoutRefusingIt) {
  EXPECT_EQ(
      error_in("struct node { struct node *next; union { int i; float f; }; unsigned low : 3, : 0; char rest[]; };"
               "void (*signal(int, void (*)(int)))(int); typedef int row[3], (*table)[4]; _Complex double z;"
               "int old(a, b) char *a; { return a[b]; } static inline __attribute__((unused)) long twice(long n) {"
               "  __label__ out; __auto_type m = n; typeof(m) v[n]; void *p = &&out; goto *p; out: __asm__(\"nop\");"
               "  return ((struct node){.i = 1, .low = 2}).i ?: _Generic(n, long: 1, default: 2); }"),
      "no error");
}

TEST(Parser, GivesLiteralsTheirTypes) {
  const auto has_type = [](const std::string& literal, const std::string& type) {
    return claim("_Generic(" + literal + ", " + type + ": 1, default: 0)");
  };
  EXPECT_EQ(error_in(has_type("0xFFFFFFFF", "unsigned") + has_type("4294967295", "long") + has_type("'a'", "int") +
                     has_type("1u + 1l", "long") + has_type("(char)1 << 1l", "int") +
                     has_type("1 ? 1 : 1ul", "unsigned long")),
            "no error");
  EXPECT_EQ(error_in(has_type("4294967295", "long long") + has_type("1u + 1l", "unsigned long"), DataModel::ilp32),
            "no error");
  EXPECT_EQ(error_in(has_type("0xFFFFFFFF", "long") + claim("99999999999999999999999 > 1ul"), DataModel::unbounded),
            "no error");
  EXPECT_EQ(error_in(claim(
                "'\\377' == -1 && 'ab' == 0x6162 && L'\\u00e9' == 233 && sizeof u\"ab\" == 6 && (int)1e3 == 1000")),
            "no error");
}

TEST(Parser, CountsTheElementsOfAnInitialiser) {
  EXPECT_EQ(
      error_in("struct p { int x, y[2]; }; struct p a[] = {1, 2, 3, 4}; int b[] = {[5] = 1, 2}; char c[] = {\"ab\"};"
               "char d[][3] = {\"ab\", \"c\"};" +
               claim("sizeof a == 24 && sizeof b == 28 && sizeof c == 3 && sizeof d == 6")),
      "no error");
}

TEST(Parser, ObeysAttributesAndPragmasThatChangeATypesSize) {
  EXPECT_EQ(error_in("typedef unsigned byte __attribute__((mode(QI))); enum __attribute__((packed)) e { one };"
                     "struct __attribute__((packed)) a { char c; long l; };\n#pragma pack(push, 2)\nstruct b { char c; "
                     "long l; };\n"
                     "#pragma pack(pop)\nstruct c { char c; _Alignas(16) char d; };" +
                     claim("(byte)256 == 0 && sizeof(enum e) == 1 && sizeof(struct a) == 9 && sizeof(struct b) == 10 "
                           "&& sizeof(struct c) == 32")),
            "no error");
}

TEST(Parser, RefusesWhatIsNotC) {
  for (const auto& [declarations, message] :
       std::vector<std::pair<std::string, std::string>>{{claim("1 == 2"), "static assertion fails"},
                                                        {"int x; long x;", "another type"},
                                                        {"int x = 1; int x = 2;", "already defined"},
                                                        {"struct s { int a; } v = {.b = 1};", "no member 'b'"},
                                                        {"int a[1] = {1, 2};", "more values"},
                                                        {"int f(void) { 1 = 2; }", "cannot be assigned"},
                                                        {"struct s { struct s { int a; } b; };", "inside itself"},
                                                        {"int x = 18446744073709551616;", "too large"}}) {
    EXPECT_THAT(error_in(declarations), ::testing::HasSubstr(message));
  }
}

TEST(Parser, WarnsWhereTheUnboundedModelDepartsFromTheCompiler) {
  const auto warnings = [](const std::string& body, DataModel model = DataModel::unbounded) {
    return c_assertions("enum e { a, b }; int main(void) { long n = 5; enum e c = a;\n" + body + " assert(1); }", model)
        .warnings;
  };
  EXPECT_THAT(warnings("n = 0xFFFFFFFF;"), Contains(::testing::HasSubstr("a.c:2: this literal is signed")));
  EXPECT_THAT(warnings("int i = n;"), Contains(::testing::HasSubstr("gcc narrows it")));
  EXPECT_THAT(warnings("n = c - 1;"), Contains(::testing::HasSubstr("this enumeration is signed")));
  EXPECT_THAT(warnings("int i = 5L; n = c == b;"), IsEmpty());
  EXPECT_THAT(warnings("int i = n + 0xFFFFFFFF;", DataModel::lp64), IsEmpty());
}

}  // namespace
}  // namespace ctlfo::testing
