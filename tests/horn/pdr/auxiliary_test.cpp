#include "horn/pdr/auxiliary.hpp"

#include <gtest/gtest.h>

#include "horn/pdr/lemma_board.hpp"
#include "lia/frontend/cases.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

// In round 0 a value is sent, in round 1 it is relayed, and then nothing changes.
std::string relay_in_rounds(const std::string& relayed) {
  const std::string variables = "(round Real) (value Real) (sent Real) (got Real)";
  return text("(declare-fun S (Real Real Real Real) Bool)",
              "(assert (forall ((value Real)) (=> (> value 0.0) (S 0.0 value 0.0 0.0))))", "(assert (forall (",
              variables, " (next Real) (sent2 Real) (got2 Real)) (=> (and (S round value sent got) (or",
              "(and (= round 0.0) (= next 1.0) (= sent2 value) (= got2 got))",
              "(and (= round 1.0) (= next 2.0) (= sent2 sent) (= got2 ", relayed, "))",
              "(and (= round 2.0) (= next 2.0) (= sent2 sent) (= got2 got)))) (S next value sent2 got2))))",
              "(assert (forall (", variables,
              ") (=> (and (S round value sent got) (>= round 2.0) (<= got 0.0)) false)))");
}

TEST(AuxiliaryInvariants, FollowASystemThroughItsRounds) {
  SystemBench safe(relay_in_rounds("sent"));
  EXPECT_EQ(safe.verdict(horn::Safety(horn::guess_invariant(safe.context, safe.rules()).value())), "sat");
  SystemBench unsafe(relay_in_rounds("(- sent 1.0)"));
  EXPECT_FALSE(horn::guess_invariant(unsafe.context, unsafe.rules()).has_value());
}

TEST(Cases, ACounterexampleIsFoundExactlyIfThereIsOne) {
  for_all(300, [](Tape& tape) {
    Workbench bench;
    const auto formula = [&] { return random_formula(tape, {}, 2); };
    const std::string premise = text("(and (or (= x 0) (= x 1) (= x 2)) ", in_box(2),
                                     " (=> (= x 1) (and (= y (+ z 1)) ", formula(), ")) (=> (= x 2) ", formula(), "))");
    const Terms goals{bench.term(formula()), bench.term(formula())};
    const Formula violation = bench.store.both(bench.term(premise), !bench.store.all(goals));
    std::optional<Model> found = horn::find_counterexample(bench.context, bench.term(premise), goals);
    require(found.has_value() == bench.some_point(2, [&](Model& model) { return model.holds(violation); }), premise);
    require(!found || found->holds(violation), premise);
  });
}

TEST(LemmaBoard, CarriesLemmasToTheOtherStoresOnly) {
  Workbench first;
  horn::Rules rules;
  const PredicateId predicate = rules.parameters.add({first.variable("x"), first.variable("r"), first.variable("p")});
  Workbench second;
  second.term("(< y z w)");
  horn::LemmaBoard board;
  horn::LemmaBoard::Member author(board, first.store, rules);
  horn::LemmaBoard::Member reader(board, second.store, rules);
  const std::string cube = "(and (not p) (> x 3) (< r (* 2.5 x)))";
  author.post({predicate, conjuncts_of(first.store, first.term(cube)), 4});
  author.post({predicate, {first.term("(= (mod x 3) 0)")}, 4});
  EXPECT_TRUE(author.news().empty());
  const auto news = reader.news();
  ASSERT_EQ(news.size(), 1U);
  EXPECT_EQ(second.store.all(news[0].blocked), second.term(cube));
  EXPECT_TRUE(reader.news().empty());
}

}  // namespace
}  // namespace ctlfo::testing
