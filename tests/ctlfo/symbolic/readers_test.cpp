// SMV, VMT and ARI, construct by construct. differential_test.cpp has their semantics at large.
#include <gmock/gmock.h>

#include "support/jobs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Text main_module(const std::string& body) { return {"a.smv", "MODULE main\n" + body}; }
Answer answer_of(const std::string& body) { return verified({main_module(body)}).answer; }
std::string error_in(const Text& file, const std::string& property = "true") {
  return refusal([&] { verified({file, property}); });
}

TEST(Smv, HasThePrecedencesOfNuSmv) {
  for (const char* truth :
       {"2 + 3 * 4 = 14", "10 - 3 - 2 = 5", "-7 / 2 = -3 & -7 mod 2 = -1 & 7 mod -2 = 1", "FALSE -> FALSE -> FALSE",
        "TRUE | FALSE & FALSE", "!(TRUE | TRUE xor TRUE)", "FALSE -> FALSE <-> FALSE", "(TRUE ? 1 : FALSE ? 2 : 3) = 1",
        "1 in 0 union 1 = TRUE", "3 in 1 + 1 .. 4", "!(2.5 in 1..3) & 2.0 in 1..3",
        "{1, 2} in 0..3 & !(0..3 in {1, 2})", "7 / 2.0 = 3.5 & f'1/4 = 25e-2",
        "floor(-0.5) = -1 & count(TRUE, FALSE, TRUE) = 2", "[4, 5, 6][1] = 5"}) {
    EXPECT_EQ(answer_of(text("INVARSPEC ", truth)), Answer::holds) << truth;
    EXPECT_EQ(answer_of(text("INVARSPEC !(", truth, ")")), Answer::fails) << truth;
  }
  const std::string counter = "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := min(x + 1, 3);";
  EXPECT_EQ(answer_of(counter + "SPEC AF x = 1 & x = 0"), Answer::holds);
  EXPECT_EQ(answer_of(counter + "SPEC A [x < 2 BU 2..2 x = 2] & !EBF 0..2 x = 3 & ABF 3..3 x = 3"), Answer::holds);
  EXPECT_EQ(answer_of(counter + "LTLSPEC G [1, 2] x in 1..2 & X X (O [2, 2] x = 0 & H [0, 1] x > 0)"), Answer::holds);
  EXPECT_EQ(answer_of(counter + "LTLSPEC F [0, 2] x = 3"), Answer::fails);
  EXPECT_EQ(answer_of(counter + "INVARSPEC next(x) >= x"), Answer::holds);
  EXPECT_EQ(answer_of(counter + "INVARSPEC next(x) > x"), Answer::fails);
}

TEST(Smv, ResolvesNamesThroughModulesArraysAndParameters) {
  EXPECT_EQ(answer_of("DEFINE last := 2; VAR cells : array 1..last of cell(self, bits); bits : array 0..1 of boolean;"
                      "k : 0..1; pc.0 : boolean; \"odd name\" : boolean; ASSIGN bits := [TRUE, cells[2].v < 2];"
                      "ISA extra SPEC AG (bits[k] -> k = 0 | cells[last].low) & AG both\n"
                      "MODULE extra DEFINE both := cells[1].owner.bits[0];\n"
                      "MODULE cell(owner, flags) VAR v : 0..3; DEFINE low := v < 2 & flags[0];"),
            Answer::holds);
  const std::string bounded = "VAR a : m(1); b : m(2); MODULE m(top) VAR v : 0..top; SPEC AG v <= ";
  EXPECT_EQ(answer_of(bounded + "2"), Answer::holds);
  EXPECT_EQ(answer_of(bounded + "1"), Answer::fails);
  EXPECT_EQ(answer_of("FROZENVAR c : 0..9; VAR x : integer; ASSIGN init(x) := c; next(x) := x; INVARSPEC x = c"),
            Answer::holds);
}

TEST(Smv, ReadsALongChainOfDefinitionsInAnyOrder) {
  std::string chain = "VAR d0 : 0..1; DEFINE\n";
  for (int i = 5000; i > 0; --i) chain += text("d", i, " := d", i - 1, " + 1;\n");
  EXPECT_EQ(answer_of(chain + "INVARSPEC d5000 >= 5000"), Answer::holds);
  EXPECT_THAT(error_in(main_module("DEFINE d0 := d5000;" + chain.substr(chain.find("d5000")))),
              HasSubstr("in a circle"));
}

TEST(Smv, ComputesWithWordsAsTheMachineDoes) {
  for_all(60, [](Tape& tape) {
    const bool is_signed = tape.one_in(2);
    const auto wrapped = [&](int value) { return (value & 31) - (is_signed && (value & 16) != 0 ? 32 : 0); };
    const int a = wrapped(tape.below(32));
    const int b = wrapped(1 + tape.below(31));
    const int places = tape.below(6);
    const std::vector<std::pair<std::string, int>> cases{{"a + b", a + b},
                                                         {"a - b", a - b},
                                                         {"a * b", a * b},
                                                         {"a / d", a / b},
                                                         {"a mod d", a % b},
                                                         {"-a", -a},
                                                         {"!a", ~a},
                                                         {"a & b", a & b},
                                                         {"a xor b", a ^ b},
                                                         {text("a << ", places), a * (1 << places)},
                                                         {text("a >> 0ud3_", places), a >> places},
                                                         {"a < b ? a : b", std::min(a, b)},
                                                         {"resize(extend(a, 3), 5)", a}};
    const auto [expression, value] = tape.pick(cases);
    const std::string type = is_signed ? "signed" : "unsigned";
    const auto constant = [&](int number) { return text(is_signed ? "s" : "u", "wconst(", number, ", 5)"); };
    const std::string model = text("VAR a : ", type, " word[5]; b : ", type, " word[5]; DEFINE d := ", constant(b),
                                   "; INIT a = ", constant(a), " & b = d SPEC toint(", expression,
                                   ") = ", wrapped(value), " & a[4:3] :: a[2:0] = unsigned(a)");
    require(answer_of(model) == Answer::holds, model);
  });
  EXPECT_EQ(answer_of("INVARSPEC 0h_ff = 0ub8_1111_1111 & toint(0sb4_1111) = -1 & unsigned word[4](-1) = 0ud4_15"),
            Answer::holds);
}

TEST(Smv, RefusesWhatNuSmvRefuses) {
  for (const auto& [body, message] : std::vector<std::pair<std::string, std::string>>{
           {"VAR x : 0..3; ASSIGN next(x) := x + 1;",
            "a.smv:2:27: error: 'x' can be assigned a value outside its type"},
           {"VAR x : {a, b}; y : {b, c}; ASSIGN init(x) := y;", "outside its type"},
           {"VAR x : 0..3; ASSIGN next(x) := case x < 3 : x + 1; esac;", "not exhaustive"},
           {"VAR x : 0..3; ASSIGN next(x) := 0; next(x) := 1;", "already assigned on line 2"},
           {"VAR x : 0..3; ASSIGN init(x) := 0; x := 1;", "already assigned"},
           {"VAR x : 0..3; y : 0..3; ASSIGN next(x) := next(y); next(y) := next(x);", "in a circle"},
           {"VAR x : 0..3; y : 0..3; ASSIGN init(x) := y; y := x;", "in a circle"},
           {"DEFINE a := b; b := !a;", "in a circle"},
           {"VAR x : boolean; ASSIGN init(x) := 0;", "expected a Boolean, not an integer"},
           {"VAR x : 0..3; INIT 6 / x = 2", "the divisor can be zero"},
           {"VAR a : array 0..1 of boolean; i : 0..2; INIT a[i]", "outside the array"},
           {"VAR x : 0..3; INIT x-1 = 0", "write spaces around"},
           {"VAR x : 0..3; INIT next(x) = 0", "INIT cannot depend on 'next'"},
           {"VAR x : 0..3; TRANS next(next(x)) = 0", "cannot be nested"},
           {"IVAR i : boolean; SPEC AG i", "CTL cannot depend on the input 'i'"},
           {"VAR x : boolean; SPEC G x", "belongs in an LTLSPEC"},
           {"VAR x : {on, off}; on : boolean; INIT on", "ambiguous"},
           {"VAR x : integer; y : integer; INIT x * y = 2", "a product of variables"},
           {"VAR m : main;", "contains itself"},
           {"VAR speed : 0..3; INIT sped = 0", "did you mean 'speed'?"},
           {"FUN f : integer -> integer;", "'FUN' is not supported"}}) {
    EXPECT_THAT(error_in(main_module(body)), HasSubstr(message)) << body;
  }
  EXPECT_EQ(answer_of("VAR x : 0..3; INVARSPEC case x != 0 : 6 / x; TRUE : 2; esac >= 2"), Answer::holds);
}

TEST(Smv, NumbersAllSpecificationsAndRefusesOnlyThoseItLacks) {
  Task task{main_module(
      "VAR x : boolean; PSLSPEC always {x; x} |=> x; SPEC NAME free := EX x COMPUTE MIN [x, !x] LTLSPEC G x")};
  ctlfo::Context context;
  EXPECT_THAT(property_names(context, task), ElementsAre(HasSubstr("PSLSPEC"), "free", HasSubstr("COMPUTE"), "G x"));
  EXPECT_THAT(refusal([&] { verified(task); }), HasSubstr("the file has 4 properties"));
  EXPECT_EQ(verified({task.program, "free"}).answer, Answer::holds);
  task.specification = 3;
  EXPECT_EQ(verified(task).answer, Answer::fails);
  task.specification = 2;
  EXPECT_THAT(refusal([&] { verified(task); }), HasSubstr("COMPUTE is not supported"));
  task.specification = 4;
  EXPECT_THAT(refusal([&] { verified(task); }), HasSubstr("there is no property number 4"));
}

TEST(Smv, WarnsOfAStateWithoutASuccessor) {
  const std::string model = "VAR x : 0..2; INIT x = 0 TRANS x = 0 & next(x) < 2 ";
  const Result result = verified({main_module(model + "SPEC AG x = 0")});
  EXPECT_EQ(result.answer, Answer::holds);
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("a state without a successor")));
  EXPECT_EQ(answer_of(model + "INVARSPEC x = 0"), Answer::fails);
}

TEST(Smv, SpeaksInTheModelsOwnNames) {
  const Text model = main_module(
      "IVAR press : boolean; VAR p : array 0..1 of lamp(press); w : word[4]; lit : boolean;"
      "ASSIGN lit := p[1].is-on = on; init(w) := 0ud4_9; next(w) := w + 0ud4_1;\n"
      "MODULE lamp(i) VAR is-on : {off, on}; ASSIGN init(is-on) := off; next(is-on) := i ? on : off;");
  const std::vector<TraceEntry> run = verified({model, "AX(p[1].is-on = off || w = 9)"}).explanation.trace;
  const auto is = [](const char* name, const char* value) { return ::testing::FieldsAre(name, value); };
  ASSERT_GE(run.size(), 2U);
  EXPECT_THAT(run[0].changes, ::testing::IsSupersetOf({is("p[1].is-on", "off"), is("w", "9"), is("lit", "FALSE")}));
  EXPECT_THAT(run[1].changes, ::testing::IsSupersetOf({is("p[1].is-on", "on"), is("w", "10"), is("lit", "TRUE")}));
  EXPECT_THAT(run[1].inputs, Contains(is("press", "TRUE")));

  const Text modes = main_module("VAR m : {idle, busy, broken}; ASSIGN next(m) := m = busy ? broken : m;");
  ctlfo::Context context;
  EXPECT_EQ(infer(context, {modes, "AG(m != broken)"}).condition, "m = idle");
  Task hinted{modes, "m = idle -> AG(m = idle)"};
  hinted.hints = {"state: m = idle || m = busy || m = broken"};
  EXPECT_THAT(verified(hinted).warnings, ElementsAre());
}

TEST(Vmt, RefusesWhatItCannotRead) {
  const std::string start = "(declare-const x Int) (define-fun .x () Int (! x :next x1))";
  for (const auto& [rest, message] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (> x 0))", "an assertion has no meaning"},
           {"(define-fun i () Bool (! (> x1 0) :init true))", "has the next value 'x1'"},
           {"(define-fun i () Bool (! (> x 0) :fairness true))", "':fairness' is not supported"},
           {"(define-fun i () Bool (! (ltl.G (> x 0)) :init true))", "belongs in an ':ltl-property'"},
           {"(define-fun t () Bool (! (= x1 (* x x)) :trans true))", "a product of variables"},
           {"(define-fun f ((y Int)) Bool (! (> y 0) :init true))", "cannot depend on a parameter"},
           {"(declare-const y Int) (define-fun .y () Int (! y :next x1))", "already part of a ':next'"},
           {"(declare-fun f (Int) Int)", "a function with arguments"}}) {
    EXPECT_THAT(error_in({"a.smt2", start + rest}), HasSubstr(message)) << rest;
  }
}

TEST(Ari, RefusesWhatItCannotRead) {
  const std::string start = "(format LCTRS) (theory Ints) (fun f (-> Int Int)) (entrypoint f)";
  for (const auto& [rest, message] :
       std::vector<std::pair<std::string, std::string>>{{"(rule (f x) (f (f x)))", "a function symbol inside a term"},
                                                        {"(rule (f (+ x 1)) (f x))", "a variable or a number"},
                                                        {"(rule (f x) (g x))", "there is no function 'g'"},
                                                        {"(rule (f x) (f x x))", "takes 1 argument"},
                                                        {"(rule (f x) (f (div 6 x)))", "division by a variable"},
                                                        {"(fun g (-> Bool Int))", "only arguments of sort Int"}}) {
    EXPECT_THAT(error_in({"a.ari", start + rest}), HasSubstr(message)) << rest;
  }
  EXPECT_THAT(error_in({"a.ari", "(format TRS)"}), HasSubstr("only the format LCTRS"));
}

TEST(Ari, ApproximatesProductsAndEliminatesUniversalQuantifiers) {
  const auto answer_with = [](const std::string& rule) {
    return verified({{"a.ari", "(format LCTRS) (theory Ints) (fun f (-> Int Int Int)) (entrypoint f)" + rule},
                     "AF terminated"})
        .answer;
  };
  EXPECT_EQ(answer_with("(rule (f x n) (f y n) :guard (and (< 1 x n) (= y (* x x))))"), Answer::holds);
  EXPECT_EQ(answer_with("(rule (f x n) (f y n) :guard (and (< 0 x n) (= y (* x x))))"), Answer::fails);
  EXPECT_EQ(answer_with("(rule (f x n) (f (- x 1) n) :guard (forall ((k Int)) (distinct x (* 2 k))))"), Answer::holds);
}

}  // namespace
}  // namespace ctlfo::testing
