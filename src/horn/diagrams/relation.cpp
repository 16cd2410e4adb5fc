#include "horn/diagrams/relation.hpp"

namespace ctlfo::core::horn::diagrams {

Relation::Relation(Store& store, Diagrams& diagrams, Encoding& encoding, const Node& source, const Move& move,
                   const Node& target)
    : diagrams_(diagrams), cluster_size_(store.budget().option(Option::diagram_cluster)) {
  for (const Var choice : move.choices) {
    if (encoding.has(choice)) guard_.push_back(encoding.is_valid(choice, Time::now));
  }
  for (const Formula conjunct : conjuncts_of(store, move.guard)) guard_.push_back(encoding.diagram_of(conjunct));
  std::vector<Diagram> parts = guard_;
  Vars changed;
  IndexSet<Var> kept;
  for (std::size_t i = 0; i < move.arguments.size(); ++i) {
    const Var parameter = target.parameters[i];
    if (move.arguments[i] == parameter && contains(source.parameters, parameter)) {
      kept.insert(parameter);
      continue;
    }
    changed.push_back(parameter);
    parts.push_back(encoding.becomes(parameter, move.arguments[i]));
    if (store.is_boolean(parameter)) continue;
    const Diagram next_levels = encoding.set_of_levels({parameter}, Time::next);
    Diagram leaves_domain = !diagrams.exists(next_levels, parts.back());
    const Vars mentioned = filtered(variables_of(store, move.arguments[i]), [&](Var v) { return encoding.has(v); });
    for (const Var variable : mentioned) leaves_domain = leaves_domain & encoding.is_valid(variable, Time::now);
    if (!leaves_domain.is_false()) escapes_.push_back(leaves_domain);
  }
  clusters_for_preimage_ = clusters_ = clustered(parts);
  changed_now_ = encoding.set_of_levels(changed, Time::now);
  changed_next_ = encoding.set_of_levels(changed, Time::next);
  const Vars choices = filtered(move.choices, [&](Var choice) { return encoding.has(choice); });
  const Vars dropped = filtered(source.parameters, [&](Var parameter) { return !kept.contains(parameter); });
  gone_after_ = encoding.levels_of(joined(dropped, choices), Time::now);
  gone_before_ = joined(encoding.levels_of(changed, Time::next), encoding.levels_of(choices, Time::now));
  forward_ = schedule_for(clusters_, gone_after_);
  backward_ = schedule_for(clusters_, gone_before_);
}

// In the order of their last levels, so that parts about the same variables are joined.
std::vector<Diagram> Relation::clustered(const std::vector<Diagram>& parts) const {
  std::vector<std::pair<Level, Diagram>> ordered;
  for (const Diagram& part : parts) {
    std::vector<Level> levels = diagrams_.support(part);
    const std::vector<Level> next = filtered(levels, [](Level level) { return level % 2 == 1; });
    if (!part.is_true()) ordered.emplace_back(levels.empty() ? 0 : (next.empty() ? levels : next).back(), part);
  }
  std::ranges::stable_sort(ordered, {}, &std::pair<Level, Diagram>::first);
  std::vector<Diagram> clusters;
  for (const auto& [level, part] : ordered) {
    const bool may_fit = !clusters.empty() && diagrams_.size(clusters.back()) + diagrams_.size(part) <= cluster_size_;
    const Diagram both = may_fit ? clusters.back() & part : Diagram();
    if (may_fit && diagrams_.size(both) <= cluster_size_) {
      clusters.back() = both;
    } else {
      clusters.push_back(part);
    }
  }
  return clusters;
}

Relation::Schedule Relation::schedule_for(const std::vector<Diagram>& clusters,
                                          const std::vector<Level>& quantified) const {
  std::map<Level, std::size_t> last_use;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    for (const Level level : diagrams_.support(clusters[i])) last_use[level] = i + 1;
  }
  std::vector<std::vector<Level>> groups(clusters.size() + 1);
  for (const Level level : quantified) groups[last_use[level]].push_back(level);
  return mapped(groups, [&](const std::vector<Level>& group) { return diagrams_.levels(group); });
}

Diagram Relation::product(Diagram positions, const std::vector<Diagram>& clusters, const Schedule& schedule) const {
  positions = diagrams_.exists(schedule[0], positions);
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    positions = diagrams_.exists(schedule[i + 1], positions, clusters[i]);
  }
  return positions;
}

Diagram Relation::image(const Diagram& positions) const {
  return diagrams_.to_twins(changed_next_, product(positions, clusters_, forward_));
}

Diagram Relation::preimage(const Diagram& positions) const {
  return product(diagrams_.to_twins(changed_now_, positions), clusters_for_preimage_, backward_);
}

bool Relation::can_escape(const Diagram& positions) const {
  if (escapes_.empty()) return false;
  const std::vector<Diagram> clusters = clustered(guard_);
  const Schedule schedule = schedule_for(clusters, joined(gone_after_, gone_before_));
  return any_of(escapes_,
                [&](const Diagram& escape) { return !product(positions & escape, clusters, schedule).is_false(); });
}

void Relation::care_only_for(const Diagram& positions) {
  clusters_for_preimage_ =
      mapped(clusters_, [&](const Diagram& cluster) { return diagrams_.restricted(cluster, positions); });
  backward_ = schedule_for(clusters_for_preimage_, gone_before_);
}

}  // namespace ctlfo::core::horn::diagrams
