// A theory of its own, added from outside, with a sort and an operator of its own.
#include <gtest/gtest.h>

#include "lia/core/core.hpp"
#include "logic/smtlib/writer.hpp"
#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

namespace lia = core::lia;

// Of the atoms `(holds TOKEN)`, at most one is true.
class OneToken : public lia::Theory {
 public:
  OneToken(lia::Core& core, lia::TheoryId /*id*/) : core_(core) {}

  bool owns(Formula atom) const override { return core_.context().store.kind(atom) == Kind::operation; }
  Formula rewrite(Formula atom) override { return atom; }
  lia::Literal literal_for(Formula atom) override {
    const auto [known, is_new] = literals_.try_emplace(atom.positive());
    if (is_new) known->second = core_.sat().add_proposition();
    return known->second.negated_if(atom.negated());
  }
  void clear() override { literals_.clear(); }

  void start_search() override {}
  bool propagate(std::span<const lia::Literal> /*assigned*/) override { return complete() == Completion::consistent; }
  Completion complete() override {
    held_.clear();
    for (const auto& [atom, literal] : literals_) {
      if (held_.size() < 2 && core_.sat().value(literal) == lia::Truth::yes) held_.push_back(literal);
    }
    return held_.size() < 2 ? Completion::consistent : Completion::conflict;
  }
  std::span<const lia::Literal> conflict() const override { return held_; }
  std::span<const lia::Literal> antecedents(lia::Justification /*justification*/) const override { return {}; }
  lia::Truth cheap_value(lia::Proposition /*proposition*/) const override { return lia::Truth::open; }
  void open_level() override {}
  void backtrack(std::size_t /*level*/) override {}
  void add_values(Model& /*model*/) const override {}

 private:
  lia::Core& core_;
  std::map<Formula, lia::Literal> literals_;
  lia::Literals held_;
};

TEST(Core, TakesANewTheoryThroughItsInterface) {
  Workbench bench;
  Store& store = bench.store;
  const Sort token = store.sorts().make({"Token", {}, {}});
  const OperatorId holds = store.declare({"holds", {token}, Sort::boolean});
  const auto held = [&](const char* name) { return store.operate(holds, std::array{Term(store.fresh(token, name))}); };
  const Formula a = held("a");
  const Formula b = held("b");
  const Formula c = held("c");
  EXPECT_EQ(smtlib::to_text(store, a), "(holds a)");

  lia::Core core(bench.context);
  core.add_theory<OneToken>();
  core.require(lia::Literal(), store.both(store.either(a, b), store.either(b, c)));
  const lia::Literal without_b = core.literal(!b);
  EXPECT_TRUE(core.solve({}));
  core.sat().undo_decisions();
  EXPECT_FALSE(core.solve(std::array{without_b}));
}

TEST(Sorts, AreEqualExactlyWhenTheirStructureIs) {
  Sorts sorts;
  const Sort byte = sorts.make({"BitVec", {8}, {}});
  const Sort memory = sorts.make({"Array", {}, {Sort::integer, byte}});
  EXPECT_EQ(sorts.make({"BitVec", {8}, {}}), byte);
  EXPECT_NE(sorts.make({"BitVec", {16}, {}}), byte);
  EXPECT_EQ(sorts.text(memory), "(Array Int (_ BitVec 8))");
  EXPECT_FALSE(byte.is_numeric());
  EXPECT_FALSE(Sort::integer.fits(byte));
}

}  // namespace
}  // namespace ctlfo::testing
