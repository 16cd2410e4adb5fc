// Functions, arrays, products and objectives, through scripts.
#include <gmock/gmock.h>

#include "support/formulas.hpp"
#include "support/jobs.hpp"
#include "support/peer.hpp"

namespace ctlfo::testing {
namespace {

const std::string theory_declarations =
    std::string(declarations) +
    "(declare-sort U 0)(declare-const u U)(declare-const v U)(declare-const t U)"
    "(declare-fun f (Int) Int)(declare-fun g (Int Int) Int)(declare-fun h (U) U)(declare-fun size (U) Int)"
    "(declare-fun item (Int) U)(declare-fun fits (U Bool) Bool)(declare-fun total ((Array Int Int)) Int)"
    "(declare-const a (Array Int Int))(declare-const b (Array Int Int))(declare-const c (Array Int Int))"
    "(declare-const flags (Array Int Bool))(declare-const owners (Array U Int))"
    "(declare-const m (Array Int (Array Int Int)))(declare-const n (Array Int (Array Int Int)))";

std::string answers(const std::string& commands) { return responses(theory_declarations + commands); }
std::string decided(const std::string& formula) { return answers("(assert " + formula + ")(check-sat)"); }

TEST(Theories, EqualArgumentsGiveEqualResults) {
  EXPECT_EQ(decided("(and (<= x y) (<= y x) (distinct (f x) (f y)))"), "unsat\n");
  EXPECT_EQ(decided("(and (<= x y) (distinct (f x) (f y)))"), "sat\n");
  EXPECT_EQ(decided("(and (= (h (h (h u))) u) (= (h (h u)) u) (distinct (h u) u))"), "unsat\n");
}

TEST(Theories, ArraysWithEqualElementsAreEqual) {
  EXPECT_EQ(decided("(distinct a (store a x (select a x)))"), "unsat\n");
  EXPECT_EQ(decided("(distinct (total a) (total (store a x (select a x))))"), "unsat\n");
  EXPECT_EQ(decided("(distinct (store (store a x 1) y 2) (store (store a y 2) x 1))"), "sat\n");
}

TEST(Theories, ConstantArraysDifferBeyondAllWrites) {
  EXPECT_EQ(decided("(= (store ((as const (Array Int Int)) 0) x 1) (store ((as const (Array Int Int)) 1) y 0))"),
            "unsat\n");
}

TEST(Theories, ProductsAreDecidedOrUnknown) {
  EXPECT_EQ(answers("(assert (and (= (* x y) 35) (< 1 x y)))(check-sat)(get-value (x y))"), "sat\n((x 5)\n (y 7))\n");
  EXPECT_EQ(decided("(and (<= x y) (<= y x) (distinct (* x x z) (* y y z)))"), "unsat\n");
  EXPECT_EQ(decided("(< (* x x) 0)"), "unsat\n");
  EXPECT_EQ(decided("(and (> y 0) (>= (mod x y) y))"), "unsat\n");
  EXPECT_THAT(decided("(= (* r r) 2)"), ::testing::StartsWith("unknown"));
}

TEST(Theories, OptimaAreReachedStrictOrUnbounded) {
  const auto optimum = [](const std::string& commands) { return answers(commands + "(check-sat)(get-objectives)"); };
  EXPECT_EQ(optimum("(assert (< (* 2 x) 9))(maximize x)"), "sat\n(objectives\n (x 4)\n)\n");
  EXPECT_THAT(optimum("(assert (< r 3))(maximize r)"), ::testing::HasSubstr("epsilon"));
  EXPECT_THAT(optimum("(maximize x)"), ::testing::HasSubstr("(x oo)"));
  EXPECT_EQ(optimum("(assert (xor p q))(assert-soft p :weight 3)(assert-soft q :weight 2)"),
            "sat\n(objectives\n ( 2)\n)\n");
}

struct Theories {
  bool functions = false;
  bool arrays = false;
  bool products = false;
};

// Terms of each sort over `theory_declarations`. Few names and small numbers make terms meet often.
class RandomTerms {
 public:
  RandomTerms(Tape& tape, Theories theories) : tape_(tape), has_(theories) {}

  std::string formula(int depth) {
    const int below = depth - 1;
    const int kind = tape_.below(depth <= 0 ? 6 : 9);
    if (kind == 6) return call("not", {formula(below)});
    if (kind > 6) return call(tape_.pick({"or", "and", "=>", "="}), {formula(below), formula(below)});
    const std::string same = tape_.pick({"=", "distinct"});
    if (kind == 1 && has_.functions) return call(same, {element(2), element(2)});
    if (kind == 2 && has_.functions) return call("fits", {element(1), tape_.pick({"p", "q", "true", "(< x y)"})});
    if (kind == 3 && has_.arrays) return call(same, {array(2), array(2)});
    if (kind == 4 && has_.arrays && tape_.one_in(2)) return call(same, {matrix(1), matrix(1)});
    if (kind == 4 && has_.arrays) return call("select", {call("store", {"flags", integer(0), "p"}), integer(0)});
    return call(tape_.pick({"=", "<", "<=", "distinct"}), {integer(2), integer(2)});
  }

 private:
  static std::string call(std::string name, std::initializer_list<std::string> arguments) {
    for (const std::string& argument : arguments) name += " " + argument;
    return "(" + name + ")";
  }

  std::string integer(int depth) {
    const int below = depth - 1;
    const int kind = depth <= 0 ? 0 : tape_.below(10);
    if (kind == 1) return call(tape_.pick({"+", "-"}), {integer(below), integer(below)});
    if (kind == 2 && has_.functions) return call("f", {integer(below)});
    if (kind == 3 && has_.functions) {
      return tape_.one_in(2) ? call("g", {integer(below), integer(below)}) : call("size", {element(below)});
    }
    if ((kind == 4 || kind == 5) && has_.arrays) return call("select", {array(depth), integer(below)});
    if (kind == 6 && has_.arrays && has_.functions) {
      return tape_.one_in(2) ? call("total", {array(below)})
                             : call("select", {call("store", {"owners", element(0), integer(0)}), element(below)});
    }
    if ((kind == 7 || kind == 8) && has_.products) return call("*", {integer(below), integer(0)});
    if (kind == 9 && has_.products) {
      return call(tape_.pick({"div", "mod"}), {integer(below), tape_.pick({"x", "y", "(+ z 1)"})});
    }
    return tape_.one_in(3) ? numeral(tape_.around_zero(2)) : tape_.pick({"x", "y", "z"});
  }

  std::string element(int depth) {
    const int kind = depth <= 0 ? 0 : tape_.below(6);
    if (kind == 2 || kind == 3) return call("h", {element(depth - 1)});
    if (kind == 4) return call("item", {integer(depth - 1)});
    if (kind == 5) return call("ite", {"p", element(depth - 1), element(depth - 1)});
    return tape_.pick({"u", "v", "t"});
  }

  std::string array(int depth) {
    const int kind = depth <= 0 ? 0 : tape_.below(8);
    if (kind >= 2 && kind <= 4) return call("store", {array(depth - 1), integer(0), integer(depth - 1)});
    if (kind == 5) return call("(as const (Array Int Int))", {tape_.pick({"0", "1"})});
    if (kind == 6) return call("select", {matrix(depth - 1), integer(0)});
    if (kind == 7) return call("ite", {"q", array(depth - 1), array(depth - 1)});
    return tape_.pick({"a", "b", "c"});
  }

  std::string matrix(int depth) {
    if (depth <= 0 || tape_.one_in(3)) return tape_.pick({"m", "n"});
    return call("store", {matrix(depth - 1), integer(0), array(1)});
  }

  Tape& tape_;
  Theories has_;
};

// cvc5 gets one script in ten, and those that z3 leaves open, but none with constant arrays, at which it may exit.
TEST(Differential, SmtTheoriesAgreeWithZ3AndCvc5) {
  Peer z3 = Peer::z3();
  Peer cvc5 = Peer::cvc5();
  z3.ask(theory_declarations);
  cvc5.ask(theory_declarations);
  int compared = 0;
  const int cases = for_all(1000, [&](Tape& tape) {
    const std::array<Theories, 5> logics{{{.functions = true},
                                          {.arrays = true},
                                          {.functions = true, .arrays = true},
                                          {.products = true},
                                          {.functions = true, .arrays = true, .products = true}}};
    const Theories theories = tape.pick(logics);
    RandomTerms terms(tape, theories);
    std::string script;
    for (int count = 2 + tape.below(8); count > 0; --count) script += "(assert " + terms.formula(1) + ")";
    const std::string ours = answers(script + "(check-sat)");
    if (theories.products && ours == "unknown\n") return;
    require(ours == "sat\n" || ours == "unsat\n", ours, script);
    const std::string query = "(push 1)" + script + "(check-sat)(pop 1)";
    const auto is_answer = [](const std::string& line) { return line == "sat" || line == "unsat"; };
    std::vector<std::string> theirs = z3.ask(query);
    const bool suits_cvc5 = script.find("as const") == std::string::npos;
    if (suits_cvc5 && (!is_answer(theirs.at(0)) || tape.one_in(10))) theirs.push_back(cvc5.ask(query).at(0));
    std::erase_if(theirs, [&](const std::string& line) { return !is_answer(line); });
    compared += theirs.empty() ? 0 : 1;
    for (const std::string& answer : theirs) require(answer + "\n" == ours, "a peer says ", answer, " to ", script);
  });
  EXPECT_GT(compared, cases * 95 / 100);
}

// An optimum is right if it can be reached and not be passed, which the peers decide without optimising.
TEST(Differential, SmtOptimaAgreeWithZ3AndCvc5) {
  Peer z3 = Peer::z3();
  Peer cvc5 = Peer::cvc5();
  z3.ask(std::string(declarations));
  cvc5.ask(std::string(declarations));
  int finite = 0;
  const int cases = for_all(300, [&](Tape& tape) {
    const Vocabulary words{.divisions = false};
    const std::string given =
        text("(assert ", tape.one_in(4) ? "true" : in_box(6), ")(assert ", random_formula(tape, words, 3), ")");
    std::string objective;
    std::string cost = "(+ 0";
    if (tape.one_in(2)) {
      cost = random_integer_term(tape, words, 2);
      objective = "(minimize " + cost + ")";
    } else {
      for (int count = 1 + tape.below(4); count > 0; --count) {
        const std::string wish = random_formula(tape, words, 1);
        const int weight = 1 + tape.below(5);
        objective += text("(assert-soft ", wish, " :weight ", weight, ")");
        cost += text(" (ite ", wish, " 0 ", weight, ")");
      }
      cost += ")";
    }
    Peer& peer = tape.one_in(10) ? cvc5 : z3;
    const auto expect = [&](const std::string& claim, const std::string& refuted) {
      const std::string query = text("(push 1)", given, "(assert ", claim, ")(check-sat)(pop 1)");
      require(peer.ask(query).at(0) != refuted, "a peer says ", refuted, " to ", query, " against ", objective);
    };
    const std::string ours = answers(text(given, objective, "(check-sat)(get-objectives)"));
    if (ours.starts_with("unsat")) return expect("true", "sat");
    require(ours.starts_with("sat\n(objectives"), ours, given, objective);
    if (ours.find("oo)") != std::string::npos) return expect("(< " + cost + " (- 1000000))", "unsat");
    const std::string line = ours.substr(0, ours.rfind(")\n)"));
    const std::string least = line.substr(line.ends_with(')') ? line.rfind('(') : line.rfind(' ') + 1);
    expect(text("(= ", cost, " ", least, ")"), "unsat");
    expect(text("(< ", cost, " ", least, ")"), "sat");
    ++finite;
  });
  EXPECT_GT(finite, cases / 2);
}

}  // namespace
}  // namespace ctlfo::testing
