#include "horn/cegar/round_log.hpp"

#include "lia/region/regions.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

RoundLog::RoundLog(Context& context, const System& system)
    : context_(context), system_(system), sink_(std::exchange(context.log_sink, nullptr)) {}

RoundLog::~RoundLog() { context_.log_sink = std::move(sink_); }

std::string RoundLog::name(NodeId node) const {
  const bool is_predicate = node.raw() < system_.predicates.size();
  return is_predicate ? system_.predicates[node].name : "node " + std::to_string(node.raw());
}

void RoundLog::candidate(std::string_view kind, const Game& instance) {
  if (!sink_) return;
  round_ = "cegar: round " + std::to_string(++rounds_) + " for " + name(NodeId(0)) + ", with " + std::string(kind);
  lia::Regions regions(context_);
  for (const NodeId id : instance.nodes.ids()) {
    const Node& node = instance.nodes[id];
    for (std::size_t i = 0; node.owner == Player::prover && i < node.moves.size(); ++i) {
      const Move& move = node.moves[i];
      if (move.target == instance.lost) continue;
      std::string line = "candidate: from " + name(id) + " to ";
      line += move.target == instance.won ? "a win" : name(move.target);
      for (const Term argument : move.arguments) line += " " + smtlib::to_text(context_.store, argument);
      line += " if " + smtlib::to_text(context_.store, regions.simplify(move.guard, {}));
      if (std::exchange(shown_[{id, i}], line) != line) note(line);
    }
  }
}

void RoundLog::counterexample(const Game& instance, Counterexample& found) {
  if (!sink_) return;
  Store& store = context_.store;
  std::string line = "counterexample: start";
  for (std::size_t i = 0; i < found.play.size(); ++i) {
    PlayStep& step = found.play[i];
    if (i == found.cycle_start) line += ", then without a rank";
    if (step.node.raw() >= system_.predicates.size()) continue;
    const auto value = [&](Var parameter) { return smtlib::to_text(store, step.model.constant(parameter, store)); };
    line += ", " + name(step.node) + smtlib::as_list(mapped(instance.nodes[step.node].parameters, value));
  }
  note(found.cycle_start ? line : line + ", and the prover has lost");
}

void RoundLog::learnt(std::string_view what, const IndexVector<NodeId, Formula>& before,
                      const IndexVector<NodeId, Formula>& after) {
  if (!sink_) return;
  for (const NodeId id : system_.predicates.ids()) {
    if (before[id] == after[id]) continue;
    note("learnt: " + std::string(what) + " " + name(id) + " where " + smtlib::to_text(context_.store, after[id]));
  }
}

void RoundLog::note(std::string_view text) {
  if (sink_) round_.append("\n  ").append(text);
}

void RoundLog::end_round() {
  if (sink_) sink_(round_);
}

}  // namespace ctlfo::core::horn
