#include "horn/pdr/samples.hpp"

namespace ctlfo::core::horn {

void Samples::add(PredicateId predicate, Sample sample) {
  const std::size_t most_kept = budget_.option(Option::pdr_samples);
  recent_[predicate].push_front(std::make_shared<Sample>(std::move(sample)));
  if (recent_[predicate].size() > most_kept) recent_[predicate].pop_back();
}

bool Samples::lies_in(Model& state, const Cube& cube) {
  budget_.charge(3);
  return all_of(cube, [&](Formula literal) { return state.holds(literal); });
}

bool Samples::applies(Sample& sample, Level level) {
  return std::ranges::all_of(sample.premises, [&](Sample::Premise& premise) {
    const auto& news = news_[premise.predicate];
    for (; premise.lowest < level && premise.unread < news.size(); ++premise.unread) {
      const auto& [blocked, until] = news[premise.unread];
      if (until >= premise.lowest && lies_in(premise.state, blocked)) premise.lowest = std::min(until, forever - 1) + 1;
    }
    return premise.lowest < level;
  });
}

bool Samples::find(PredicateId predicate, const Cube& cube, Level level, bool inductively) {
  auto& recent = recent_[predicate];
  const auto found = std::ranges::find_if(recent, [&](const std::shared_ptr<Sample>& sample) {
    const auto is_inside = [&](Sample::Premise& premise) {
      return inductively && premise.predicate == predicate && lies_in(premise.state, cube);
    };
    return lies_in(sample->conclusion, cube) && std::ranges::none_of(sample->premises, is_inside) &&
           applies(*sample, level);
  });
  if (found == recent.end()) return false;
  std::rotate(recent.begin(), found, found + 1);
  return true;
}

}  // namespace ctlfo::core::horn
