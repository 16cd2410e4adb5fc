// Horn clauses over arrays and products, and well-foundedness with several premises.
#include <gmock/gmock.h>

#include "support/formulas.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// A rule over the arrays a and b and the integers i, j and n.
std::string array_rule(const std::string& body, const std::string& head) {
  return text("(assert (forall ((a (Array Int Int)) (b (Array Int Int)) (i Int) (j Int) (n Int)) (=> (and ", body, ") ",
              head, ")))\n");
}

constexpr std::string_view array_predicates =
    "(declare-fun P ((Array Int Int) Int Int) Bool)(declare-fun Q ((Array Int Int) Int Int) Bool)\n";

TEST(HornArrays, ACellThatIsNeverWrittenKeepsItsValue) {
  const auto system = [](const std::string& first_index) {
    return text(array_predicates, array_rule("(= (select a 0) 7) (= i " + first_index + ")", "(P a i n)"),
                array_rule("(P a i n) (< i n)", "(P (store a i 0) (+ i 1) n)"),
                array_rule("(P a i n) (distinct (select a 0) 7)", "false"));
  };
  for (const auto& [first_index, answer] : {std::pair{"1", Answer::sat}, std::pair{"(- 3)", Answer::unsat}}) {
    const Result result = solved(system(first_index));
    EXPECT_EQ(result.answer, answer);
    EXPECT_TRUE(Peer::z3().accepts(result.certificate));
    EXPECT_TRUE(Peer::cvc5().accepts(result.certificate));
  }
}

// The answer, if our own checker and z3 accept its certificate.
Answer certified_answer(const std::string& system) {
  const Result result = solved(system);
  ctlfo::Context context;
  EXPECT_EQ(check_horn(context, {"test.smt2", system}, {"certificate", result.certificate}).answer, result.answer);
  EXPECT_TRUE(Peer::z3().accepts(result.certificate)) << result.certificate;
  return result.answer;
}

std::string filling(const std::string& first_index) {
  return text(array_predicates, array_rule("(= i " + first_index + ")", "(P a i n)"),
              array_rule("(P a i n) (< i n)", "(P (store a i 7) (+ i 1) n)"),
              array_rule("(P a i n) (>= i n) (<= 0 j) (< j n) (distinct (select a j) 7)", "false"));
}

TEST(HornArrays, AnInvariantMaySpeakOfEveryCell) {
  EXPECT_EQ(certified_answer(filling("0")), Answer::sat);
  EXPECT_EQ(certified_answer(filling("1")), Answer::unsat);
}

TEST(HornArrays, TheCheckerTakesAQuantifiedDefinitionAtAnArbitraryCell) {
  const auto checked = [](const std::string& quantifier, const std::string& lowest) {
    ctlfo::Context context;
    const std::string parameters = " ((a (Array Int Int)) (i Int) (n Int)) Bool ";
    const std::string definitions =
        text("(define-fun Q", parameters, "false)(define-fun P", parameters, "(", quantifier,
             " ((k Int)) (=> (and (<= ", lowest, " k) (< k i)) (= (select a k) 7))))");
    return check_horn(context, {"test.smt2", filling("0")}, {"certificate", definitions}).answer;
  };
  EXPECT_EQ(checked("forall", "0"), Answer::sat);
  EXPECT_EQ(checked("forall", "1"), Answer::invalid);
  EXPECT_EQ(checked("forall", "(- 1)"), Answer::invalid);
  EXPECT_EQ(checked("exists", "0"), Answer::invalid);
}

TEST(HornArrays, AQuantifierInsideAConstraintIsRefused) {
  for (const std::string body : {"(forall ((k Int)) (= (select a k) 0))", "(forall ((k Int)) (> (* k k) i))"}) {
    EXPECT_THAT(refusal([&] { solved(text(array_predicates, array_rule(body, "(P a i n)"))); }),
                ::testing::HasSubstr("a quantifier over arrays or products"));
  }
}

// A loop that adds `summand` for each i below n.
std::string summing(const std::string& summand, const std::string& claim) {
  const std::string rule = "(assert (forall ((i Int) (s Int) (n Int) (m Int)) (=> ";
  return text("(declare-fun L (Int Int Int Int) Bool)", rule, "(>= n 0) (L 0 0 n m))))", rule,
              "(and (L i s n m) (< i n)) (L (+ i 1) (+ s ", summand, ") n m))))", rule, "(and (L i s n m) (>= i n)) ",
              claim, ")))");
}

TEST(HornProducts, SumsHavePolynomialInvariants) {
  EXPECT_EQ(certified_answer(summing("m", "(= s (* n m))")), Answer::sat);
  EXPECT_EQ(certified_answer(summing("i", "(= (* 2 s) (* n (- n 1)))")), Answer::sat);
  EXPECT_EQ(certified_answer(summing("(* i i)", "(= (* 6 s) (* n (- n 1) (- (* 2 n) 1)))")), Answer::sat);
  EXPECT_EQ(certified_answer(summing("(* m m)", "(>= s 0)")), Answer::sat);
  EXPECT_EQ(certified_answer(summing("i", "(<= s (* n 2))")), Answer::unsat);
  EXPECT_EQ(certified_answer(summing("(* i m)", "(distinct s 30)")), Answer::unsat);
}

TEST(HornWords, ACounterThatWrapsIsAccelerated) {
  const auto reaching = [](const std::string& target) {
    return text("(declare-fun C (Int) Bool)(assert (C 9))",
                "(assert (forall ((c Int)) (=> (C c) (C (mod (+ c 2) 18446744073709551616)))))",
                "(assert (forall ((c Int)) (=> (C c) (distinct c ", target, "))))");
  };
  EXPECT_EQ(certified_answer(reaching("3")), Answer::unsat);
  EXPECT_EQ(certified_answer(reaching("4")), Answer::sat);
}

// A function calls itself on what `Next` gives, which depends on the sign of its argument.
TEST(HornRecursion, ASidePremiseIsKnownByItsCases) {
  const auto moving = [](const std::string& if_negative) {
    return text("(declare-fun Call (Int) Bool)(declare-fun Next (Int Int) Bool)(declare-wfp R (Int Int) Bool)",
                "(assert (forall ((x Int)) (Call x)))(assert (forall ((x Int)) (=> (> x 9) (Next x (- x 3)))))",
                "(assert (forall ((x Int)) (=> (< x 0) (Next x ", if_negative, "))))",
                "(assert (forall ((x Int) (y Int)) (=> (and (Next x y) (Call x)) (and (Call y) (R x y)))))");
  };
  EXPECT_EQ(certified_answer(moving("(+ x 2)")), Answer::sat);
  EXPECT_EQ(certified_answer(moving("(- x 2)")), Answer::unsat);
}

std::string random_array_system(Tape& tape) {
  const auto index = [&] { return tape.pick({"i", "0", "n", "1", "j", "(+ i 1)"}); };
  const auto number = [&]() -> std::string {
    return tape.one_in(2) ? "(select a " + index() + ")" : tape.pick({"0", "i", "1", "n", "2", "j"});
  };
  const auto condition = [&] {
    const std::string relation = tape.pick({"=", "<", "<=", "distinct"});
    const std::string left = number();
    return text("(", relation, " ", left, " ", number(), ")");
  };
  const auto head = [&] {
    const std::string name = tape.pick({"P", "Q"});
    const std::string place = index();
    const std::string array = tape.one_in(3) ? "a" : text("(store a ", place, " ", number(), ")");
    return text("(", name, " ", array, " ", tape.pick({"i", "(+ i 1)", "(select a i)", "0"}), " n)");
  };
  const std::string start = tape.pick({"(= a ((as const (Array Int Int)) 0))", "(= (select a 0) 0)", "(< 0 n)"});
  std::string system = text(array_predicates, array_rule("(= i 0) " + start, "(P a i n)"));
  for (int count = 1 + tape.below(3); count > 0; --count) {
    std::string body = tape.pick({"(P a i n) ", "(Q a i n) ", "(P a i n) ", "(P a i n) (Q b j n) (= a b) "});
    body += condition();
    system += array_rule(body, head());
  }
  std::string query = tape.pick({"(P a i n) ", "(Q a i n) "});
  for (int count = 1 + tape.below(2); count > 0; --count) query += condition();
  return system + array_rule(query, "false");
}

// z3's Horn solver often gives up on arrays, so every certificate is checked by a peer as well.
TEST(Differential, HornAgreesWithZ3OnArrays) {
  Peer z3 = Peer::z3();
  Peer cvc5 = Peer::cvc5();
  int answered = 0;
  const int cases = for_all(100, [&](Tape& tape) {
    const std::string system = random_array_system(tape);
    const Result result = solved(system, {.timeout_seconds = 1, .certificate = true});
    if (result.answer == Answer::unknown) return;
    ++answered;
    const bool is_accepted = z3.accepts(result.certificate) || cvc5.accepts(result.certificate);
    require(is_accepted, "no peer accepts\n", result.certificate);
    const std::string theirs = z3.ask("(reset)(set-logic HORN)" + system + "(check-sat)").back();
    require(theirs != (result.answer == Answer::sat ? "unsat" : "sat"), "z3 says ", theirs, " to ", system);
  });
  EXPECT_GT(answered, cases * 8 / 10);
}

}  // namespace
}  // namespace ctlfo::testing
