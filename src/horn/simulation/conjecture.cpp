#include "horn/simulation/conjecture.hpp"

namespace ctlfo::core::horn::simulation {
namespace {

// It is false at the unwanted position.
struct Candidate {
  Formula literal;
  std::span<const std::uint64_t> holds_in;
  double share_false = 1;  // of the samples
  bool is_about_control = false;
};
using Candidates = std::vector<const Candidate*>;

class Conjecturer {
 public:
  Conjecturer(Store& store, Vocabulary& vocabulary, const Values& position, const Terms& reason)
      : store_(store),
        vocabulary_(vocabulary),
        position_(position),
        reason_(reason),
        is_relevant_(set_of(variables_of(store, reason))) {}

  std::optional<Formula> run(Evidence evidence) {
    const auto high_surprise = static_cast<double>(store_.budget().option(Option::simulation_surprise));
    const double some_surprise = evidence == Evidence::any ? 0 : high_surprise;
    const Candidates relevant = literals(true);
    if (find_equation(false) || find_single(relevant) || find_single(literals(false))) return best_;
    if (find_pair(relevant, some_surprise) || find_triple(relevant, some_surprise) || find_equation(true)) return best_;
    if (find_pair(joined(relevant, literals(false)), high_surprise)) return best_;
    return evidence == Evidence::any && find_long(relevant, high_surprise) ? best_ : std::nullopt;
  }

 private:
  const Candidate* candidate(Formula literal, bool is_about_control) {
    const SampleSet& holds_in = vocabulary_.where(literal);
    const double share_true = static_cast<double>(holds_in.size) / static_cast<double>(vocabulary_.sample_count());
    return &candidates_.emplace_back(Candidate{literal, holds_in.words, 1 - share_true, is_about_control});
  }

  // Those over the variables of the reason alone, or the others.
  Candidates literals(bool are_relevant) {
    Candidates result;
    store_.budget().charge(vocabulary_.atoms().size());
    for (const Vocabulary::Atom& atom : vocabulary_.atoms()) {
      if (all_of(atom.variables, [&](Var each) { return is_relevant_.contains(each); }) != are_relevant) continue;
      const Formula literal = atom.formula.negated_if(vocabulary_.holds(atom.formula, position_));
      result.push_back(candidate(literal, atom.is_about_control));
    }
    return result;
  }

  static bool hold_in_all_samples(std::span<const Candidate* const> clause) {
    double shares = 0;
    for (const Candidate* const each : clause) shares += 1 - each->share_false;
    constexpr double rounding = 1e-9;
    if (shares < 1 - rounding) return false;
    for (std::size_t i = 0; i < clause[0]->holds_in.size(); ++i) {
      std::uint64_t word = 0;
      for (const Candidate* const each : clause) word |= each->holds_in[i];
      if (~word != 0) return false;
    }
    return true;
  }

  // Keeps the clause if it is the most surprising so far.
  void offer(std::span<const Candidate* const> clause, double least_surprise) {
    if (!hold_in_all_samples(clause)) return;
    auto surprise = static_cast<double>(vocabulary_.sample_count());
    for (const Candidate* const each : clause) surprise *= each->share_false;
    if (surprise < least_surprise || (best_ && surprise <= best_surprise_)) return;
    best_ = store_.any(mapped(clause, [](const Candidate* each) { return each->literal; }));
    best_surprise_ = surprise;
  }

  // Equations that count control values are the last resort but one, since the solver finds them hard.
  bool find_equation(bool may_count) {
    for (const Formula equation : vocabulary_.equations()) {
      const bool is_relevant = any_of(variables_of(store_, equation), [&](Var v) { return is_relevant_.contains(v); });
      if (!is_relevant || store_.has(equation, Feature::choice) != may_count) continue;
      if (!vocabulary_.holds(equation, position_)) offer(std::array{candidate(equation, false)}, 0);
    }
    return best_.has_value();
  }

  bool find_single(const Candidates& given) {
    for (const Candidate* const each : given) offer(std::array{each}, 0);
    return best_.has_value();
  }

  // A literal that holds in all samples is a lemma by itself, and has no place in a longer one.
  static Candidates contingent(const Candidates& given) {
    return filtered(given, [](const Candidate* each) { return each->share_false > 0 && each->share_false < 1; });
  }

  bool find_pair(const Candidates& given, double least_surprise) {
    const Candidates parts = contingent(given);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      store_.budget().charge(i);
      for (std::size_t j = 0; j < i; ++j) offer(std::array{parts[i], parts[j]}, least_surprise);
    }
    return best_.has_value();
  }

  // Two literals on control and any third, as in "if both wait, their tickets differ".
  bool find_triple(const Candidates& given, double least_surprise) {
    const Candidates thirds = contingent(given);
    const Candidates control = filtered(thirds, [](const Candidate* each) { return each->is_about_control; });
    for (std::size_t i = 0; i < control.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        store_.budget().charge(thirds.size() / 2);
        for (const Candidate* const third : thirds) offer(std::array{control[i], control[j], third}, least_surprise);
      }
    }
    return best_.has_value();
  }

  // Starts from all literals, and leaves out what it can. The weakest go first, so that a strong clause remains.
  bool find_long(Candidates clause, double least_surprise) {
    for (const Formula conjunct : reason_) clause.push_back(candidate(!conjunct, false));
    if (clause.empty() || !hold_in_all_samples(clause)) return false;
    std::ranges::stable_sort(clause, std::greater(), [](const Candidate* each) { return each->share_false; });
    for (std::size_t i = clause.size(); i-- > 0 && clause.size() > 1;) {
      store_.budget().charge(clause.size() * clause[0]->holds_in.size() / 8);
      const auto place = [&] { return clause.begin() + static_cast<std::ptrdiff_t>(i); };
      const Candidate* const left_out = clause[i];
      clause.erase(place());
      if (!hold_in_all_samples(clause)) clause.insert(place(), left_out);
    }
    offer(clause, least_surprise);
    return best_.has_value();
  }

  Store& store_;
  Vocabulary& vocabulary_;
  const Values& position_;
  const Terms& reason_;
  IndexSet<Var> is_relevant_;
  std::deque<Candidate> candidates_;
  std::optional<Formula> best_;
  double best_surprise_ = 0;
};

}  // namespace

std::optional<Formula> conjecture(Store& store, Vocabulary& vocabulary, const Values& position, const Terms& reason,
                                  Evidence evidence) {
  const bool seems_unreachable = vocabulary.sample_count() == 0;
  return seems_unreachable ? never : Conjecturer(store, vocabulary, position, reason).run(evidence);
}

}  // namespace ctlfo::core::horn::simulation
