// Whatever was a choice is written in a certificate, and only checked.
#include <gtest/gtest.h>

#include "horn/certificate/verdict.hpp"
#include "horn/scheduling/solve.hpp"
#include "support/systems.hpp"

namespace ctlfo::testing {
namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  require(at != std::string::npos, from, " is not in\n", text);
  return text.replace(at, from.size(), to);
}

std::optional<std::string> flaw_of(SystemBench& bench, const std::string& certificate) {
  const Source source("proof", certificate);
  const horn::CertificateReader reader(bench.context, source);
  const auto flaw_as = reader.heading().claim == "unsat" ? horn::flaw_as_refutation : horn::flaw_as_solution;
  return flaw_as(bench.context, bench.system, reader);
}

const std::string heading = "(set-info :ctlfo-certificate 2)(set-info :ctlfo-answer sat)";

TEST(CertificateFormat, ArgumentsAreMatchedByName) {
  SystemBench bench(
      "(declare-fun P (Int) Bool)(assert (forall ((a Int) (b Int)) (exists ((c Int)) (and (> c (- a b)) (P c)))))");
  const std::string start = heading + "(define-fun P ((n Int)) Bool true)(define-fun witness!assertion1!c ";
  EXPECT_EQ(flaw_of(bench, start + "((a Int) (b Int)) Int (+ 1 (- a b)))"), std::nullopt);
  EXPECT_EQ(flaw_of(bench, start + "((b Int) (a Int)) Int (+ 1 (- a b)))"), std::nullopt);
  EXPECT_EQ(flaw_of(bench, start + "((b Int) (gone Int) (a Int)) Int (+ 1 (- a b)))"), std::nullopt);
  EXPECT_NE(flaw_of(bench, start + "((b Int) (a Int)) Int (+ 1 (- b a)))"), std::nullopt);
  EXPECT_EQ(flaw_of(bench, heading + "(define-fun P ((n Int)) Bool true)"),
            "the certificate does not define 'witness!assertion1!c' with the right arguments");
}

TEST(CertificateFormat, AnAssertionThatTheSimplifierDropsKeepsItsNumber) {
  SystemBench bench(over_x({"(=> (< x x) (P x))", "(P 1)", "(=> (P x) (> x 1))"}));
  const std::string start = "(set-info :ctlfo-certificate 2)(set-info :ctlfo-answer unsat)";
  const std::string steps = R"((set-info :ctlfo-step "assertion2")(set-info :ctlfo-step "assertion3"))";
  EXPECT_EQ(flaw_of(bench, start + steps + "(define-fun step2!value!x () Int 1)"), std::nullopt);
  EXPECT_NE(flaw_of(bench, start + steps + "(define-fun step2!value!x () Int 0)"), std::nullopt);
}

TEST(CertificateFormat, TheAnchorsOfADualAreDeclaredAndChecked) {
  SystemBench bench(over_x({"(P 0)", "(=> (P x) (and (P (+ x 1)) (R x (+ x 1))))"}));
  const horn::Finding finding = horn::refute_by_fixpoints(bench.context, bench.system);
  horn::Finding complete = horn::checked(bench.context, bench.system, finding);
  const std::string certificate = horn::certificate_for(bench.context, bench.system, complete);
  EXPECT_EQ(flaw_of(bench, certificate), std::nullopt);
  EXPECT_NE(flaw_of(bench, replaced(certificate, "anchor!P!R!1", "other")), std::nullopt);

  // The same declaration proves nothing of atoms that form no chain.
  SystemBench unchained(over_x({"(P 0)", "(=> (P x) (and (P (+ x 1)) (R (- x) (- x 1))))"}));
  EXPECT_NE(flaw_of(unchained, certificate), std::nullopt);
}

TEST(CertificateFormat, AnAnchorCannotAssumeAFlag) {
  SystemBench bench(over_x({"(P 0)", "(=> (P x) (P (+ x 1)))", "(=> (and (P x) (< x 0)) (R x (+ x 1)))"}));
  horn::Game game = horn::game_of(bench.context, bench.system).value();
  const Vars& parameters = game.nodes[PredicateId(0)].parameters;
  const Formula is_negative = bench.store.negative(parameters[0]);
  horn::label_moves(bench.store, bench.system, game,
                    {{PredicateId(0), parameters, PredicateId(2), true, as_terms(parameters), is_negative}});
  const auto loops = [](const horn::Move& move) { return move.target == PredicateId(0); };
  EXPECT_EQ(filtered(game.nodes[PredicateId(0)].moves, loops).at(0).progress, horn::Progress::strict);
}

TEST(CertificateFormat, ASubtermOfManyDefinitionsIsWrittenOnce) {
  constexpr int predicates = 30;
  std::string declared;
  for (int i = 0; i < predicates; ++i) declared += text("(declare-fun P", i, " (Int) Bool)(assert (P", i, " ", i, "))");
  SystemBench bench(declared);
  horn::Solution solution(bench.system);
  const Var x = bench.system.predicates[PredicateId(0)].parameters[0];
  Terms others;
  for (int i = 0; i < 40; ++i) others.push_back(!bench.store.equal(x, 777'000 + 2 * i));
  for (const PredicateId id : bench.system.predicates.ids()) {
    solution.definitions[id] =
        bench.store.either(bench.store.equal(x, -1 - static_cast<int>(id.raw())), bench.store.all(others));
  }
  const std::string certificate = horn::write_certificate(bench.store, bench.system, solution, {"sat", std::nullopt});
  EXPECT_EQ(certificate.find("777002"), certificate.rfind("777002"));
  EXPECT_EQ(flaw_of(bench, certificate), std::nullopt);
}

}  // namespace
}  // namespace ctlfo::testing
