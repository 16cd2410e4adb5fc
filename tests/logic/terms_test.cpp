#include <gmock/gmock.h>

#include "logic/smtlib/writer.hpp"
#include "logic/walk.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

TEST(Store, GivesEqualMeaningsOneHandle) {
  Workbench bench;
  for (const auto& [a, b] :
       std::vector<std::pair<std::string, std::string>>{{"(< (* 2 x) 5)", "(not (>= x 3))"},
                                                        {"(= (* 2 x) (+ (* 4 y) 1))", "false"},
                                                        {"(and p (and q p))", "(not (or (not q) (not p)))"},
                                                        {"(= (mod (+ x 7) 3) 1)", "((_ divisible 3) (* 2 x))"},
                                                        {"(= (mod x 2) 1)", "(not ((_ divisible 4) (* 2 x)))"},
                                                        {"(div (+ (* 3 x) 4) 3)", "(+ x 1)"},
                                                        {"(ite (not p) r s)", "(ite p s r)"}}) {
    EXPECT_EQ(bench.term(a), bench.term(b)) << a << " and " << b;
  }
  EXPECT_NE(bench.term("(< r 1)"), bench.term("(<= r 1)"));
}

TEST(Store, SubstitutionAgreesWithEvaluation) {
  for_all(150, [](Tape& tape) {
    Workbench bench;
    const std::string text = random_formula(tape, {}, 3);
    const Formula formula = bench.term(text);
    const Vars variables = variables_of(bench.store, formula);
    const bool differs = bench.some_point(1, [&](Model& model) {
      const Terms values = mapped(variables, [&](Var variable) { return model.constant(variable, bench.store); });
      return Substitution(bench.store, variables, values)(formula) != Term::truth(model.holds(formula));
    });
    require(!differs, text);
  });
}

TEST(Writer, WritesWhatReadsBackTheSame) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    const Formula formula = bench.term(random_formula(tape, {.reals = {"r"}}, 4));
    const std::string text = smtlib::to_text(bench.store, formula);
    const Formula again = bench.term(text);
    require(again == formula ||
                !bench.some_point(2, [&](Model& model) { return model.holds(formula) != model.holds(again); }),
            text);
  });
}

TEST(Writer, KeepsSharedTermsShared) {
  Workbench bench;
  Term term = bench.term("x");
  for (int i = 0; i < 100; ++i) term = bench.store.maximum(term, bench.store.sum(Linear(i) - bench.store.linear(term)));
  EXPECT_LT(smtlib::to_text(bench.store, term).size(), 10'000U);
}

TEST(Walks, DoNotRecurseOnDepth) {
  Workbench bench;
  const Var x = bench.variable("x");
  Term term = x;
  for (int i = 0; i < 100'000; ++i) term = bench.store.choice(bench.store.equal(x, i), bench.store.sum(i + 1), term);
  EXPECT_EQ(Substitution(bench.store, std::array{x}, std::array{bench.store.sum(5)})(term), bench.store.sum(6));
  EXPECT_EQ(Model(bench.store).value(term), 1);
}

TEST(Source, DecodesWhatEditorsSave) {
  using namespace std::string_literals;
  for (const std::string& bytes : {"ab\nc\n"s, "\xEF\xBB\xBF\x61\x62\r\nc\r\n"s, "ab\rc\r"s,
                                   "\xFF\xFE\x61\0b\0\n\0c\0\n\0"s, "\xFE\xFF\0a\0b\0\n\0c\0\n"s}) {
    EXPECT_EQ(Source("file", bytes).text(), "ab\nc\n");
  }
}

TEST(Source, PointsAtTheCharacter) {
  const auto fail = [] { Source("file", "first\n\xC3\xA9t\xC3\xA9 here\n").fail(12, "cause"); };
  EXPECT_THAT(fail, ::testing::ThrowsMessage<core::logic::InputError>(
                        "file:2:5: error: cause\n  \xC3\xA9t\xC3\xA9 here\n      ^"));
}

TEST(Budget, AnInnerQuotaCannotOutlastAnOuterOne) {
  Workbench bench;
  Budget& budget = bench.context.budget;
  const auto spin = [&] {
    while (true) budget.charge(1);
  };
  bool went_on = false;
  EXPECT_FALSE(budget.within(1000, [&] {
    EXPECT_FALSE(budget.within(10, spin));
    budget.within(1'000'000, spin);
    went_on = true;
  }));
  EXPECT_FALSE(went_on);
}

}  // namespace
}  // namespace ctlfo::testing
