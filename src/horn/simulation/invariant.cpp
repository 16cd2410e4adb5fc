#include "horn/simulation/invariant.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn::simulation {

Invariant::Invariant(Simulator& simulator, const Roles& roles, const Vars& parameters,
                     const std::vector<Values>& samples, const Terms& guard_atoms)
    : simulator_(simulator),
      store_(simulator.context().store),
      parameters_(parameters),
      samples_(samples),
      samples_read_(samples.size()),
      vocabulary_(store_, roles, parameters, samples, guard_atoms),
      solver_(simulator.context()) {
  for (const Formula range : vocabulary_.ranges()) add(range, always);
}

void Invariant::add(Formula lemma, Formula purpose) {
  if (!purposes_.insert(lemma, purpose)) return;
  lemmas_.push_back(lemma);
  solver_.add(lemma);
}

std::optional<Formula> Invariant::first_broken(const Values& position) {
  const auto broken = std::ranges::find_if(lemmas_, [&](Formula lemma) { return !vocabulary_.holds(lemma, position); });
  return broken == lemmas_.end() ? std::nullopt : std::optional(*broken);
}

std::optional<Model> Invariant::find(Formula formula) {
  if (formula.is_false() || impossible_.contains(formula)) return std::nullopt;
  if (solver_.check(conjuncts_of(store_, formula))) return solver_.model();
  impossible_.insert(formula);
  return std::nullopt;
}

std::optional<Model> Invariant::find_sample(const Terms& reason, Formula formula) {
  const auto sets = mapped(reason, [&](Formula conjunct) { return &vocabulary_.where(conjunct); });
  const std::optional<std::size_t> sample = first_in_all(sets, samples_.size());
  if (!sample) return std::nullopt;
  return find_model(simulator_.context(),
                    store_.both(store_.all(simulator_.fixing(parameters_, samples_[*sample])), formula));
}

bool Invariant::exclude(const Values& position, const Terms& reason, Evidence evidence, Formula purpose) {
  const std::optional<Formula> lemma = conjecture(store_, vocabulary_, position, reason, evidence);
  if (!lemma || has(*lemma)) return false;
  simulator_.context().log([&] { return "  lemma " + smtlib::to_text(store_, *lemma); });
  add(*lemma, has(purpose) ? purpose : always);
  return true;
}

void Invariant::weaken() {
  const auto fresh = std::span(samples_).subspan(std::exchange(samples_read_, samples_.size()));
  const auto stands = [&](Formula lemma) {
    if (all_of(fresh, [&](const Values& sample) { return vocabulary_.holds(lemma, sample); })) return true;
    simulator_.context().log([&] { return "  refuted " + smtlib::to_text(store_, lemma); });
    return false;
  };
  const IndexSet<Formula> standing = set_of(filtered(lemmas_, stands));
  if (standing.size() == lemmas_.size()) return;
  lemmas_.clear();
  impossible_.clear();
  solver_.clear();
  // A lemma comes after its purpose.
  for (const auto& [lemma, purpose] : std::exchange(purposes_, {})) {
    if (standing.contains(lemma) && (purpose.is_true() || has(purpose))) add(lemma, purpose);
  }
}

}  // namespace ctlfo::core::horn::simulation
