#include "horn/pdr/pdr.hpp"

#include <set>

#include "horn/pdr/generalisation.hpp"
#include "horn/pdr/lemma_board.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {
namespace {

class Pdr {
 public:
  Pdr(Context& context, const Rules& rules, const Interpretation& known, PdrOptions options)
      : context_(context), store_(context.store), options_(options), frames_(context, rules, known) {
    if (options.board != nullptr) board_.emplace(*options.board, store_, rules);
  }

  Safety run() {
    for (;; ++bound_) {
      context_.log([&] { return "pdr: level " + std::to_string(bound_); });
      if (!block_goal()) return frames_.trace();
      if (propagate()) return frames_.invariant();
    }
  }

 private:
  using ObligationId = Index<struct ObligationTag>;
  // A cube to be shown underivable at a level. One that guidance made up leads to no query if it is derivable, and
  // its descendants share a limited number of steps.
  struct Obligation {
    PredicateId predicate;
    Cube cube;
    Level level = 0;
    ObligationId guess;  // the made-up ancestor, if any
    int steps_left = 0;
    bool closed = false;
  };

  void enqueue(ObligationId id) {
    queue_.emplace(obligations_[id].level, std::numeric_limits<std::uint32_t>::max() - id.raw(), id);
  }

  bool block_goal() {
    obligations_.clear();
    queue_.clear();
    const ObligationId root = obligations_.add({frames_.goal(), {}, bound_});
    enqueue(root);
    while (!queue_.empty() && obligations_[root].level == bound_) {
      const ObligationId id = std::get<ObligationId>(*queue_.begin());
      queue_.erase(queue_.begin());
      adopt_lemmas();
      if (!obligations_[id].closed) discharge(id);
      if (obligations_[root].closed) return false;
    }
    return true;
  }

  void adopt_lemmas() {
    if (!board_) return;
    for (const auto& [predicate, blocked, found_at] : board_->news()) {
      const Level level = std::min(found_at, bound_);
      if (frames_.blocked_until(predicate, blocked) >= level || !frames_.blocks(predicate, blocked, level)) continue;
      add_lemma(predicate, blocked, level);
    }
  }

  void discharge(ObligationId id) {
    const Obligation obligation = obligations_[id];
    if (obligation.guess.valid() && --obligations_[obligation.guess].steps_left < 0) return;
    if (const auto until = frames_.blocked_until(obligation.predicate, obligation.cube); until >= obligation.level) {
      return raise(id, *until);
    }
    Frames::Expansion expansion = frames_.expand(obligation.predicate, obligation.cube, obligation.level);
    if (auto* predecessor = std::get_if<Frames::Predecessor>(&expansion)) {
      enqueue(id);
      enqueue(obligations_.add(
          {predecessor->predicate, std::move(predecessor->cube), obligation.level - 1, obligation.guess}));
    } else if (std::holds_alternative<Frames::Reached>(expansion)) {
      obligations_[id].closed = true;
    } else {
      raise(id, learn(obligation));
    }
  }

  // An obligation that is blocked for now comes back one level higher, which finds derivations beyond the bound.
  void raise(ObligationId id, Level blocked_until) {
    obligations_[id].level = std::min(blocked_until, bound_) + 1;
    if (blocked_until < bound_) enqueue(id);
  }

  Level add_lemma(PredicateId predicate, const Cube& blocked, Level level) {
    while (level < bound_ && frames_.blocks(predicate, blocked, level + 1)) ++level;
    context_.log([&] {
      return "  lemma " + std::to_string(predicate.raw()) + "@" + std::to_string(level) + ": " +
             smtlib::to_text(store_, !store_.all(blocked));
    });
    frames_.add_lemma(predicate, blocked, level);
    return level;
  }

  Level learn(const Obligation& obligation) {
    const Cube blocked =
        generalise(frames_, store_, obligation.predicate, obligation.cube, obligation.level, options_.interpolate);
    const Level level = add_lemma(obligation.predicate, blocked, obligation.level);
    if (board_ && obligation.predicate != frames_.goal()) board_->post({obligation.predicate, blocked, level});
    if (options_.global_guidance && !obligation.guess.valid()) guide(obligation, blocked, level);
    return level;
  }

  void guide(const Obligation& obligation, const Cube& blocked, Level level) {
    const auto steps_per_guess = static_cast<int>(context_.option(Option::pdr_steps_per_guess));
    const std::size_t guesses_per_pattern = context_.option(Option::pdr_guesses_per_pattern);
    const auto& lemmas = frames_.lemmas(obligation.predicate);
    std::optional<Cube> guess = subsume(context_, lemmas, blocked);
    if (!guess) guess = conjecture(store_, lemmas, blocked, obligation.cube);
    if (!guess) guess = concretise(context_, lemmas, blocked, obligation.cube, level);
    if (!guess) return;
    Terms pattern = mapped(
        blocked, [&](Formula literal) { return store_.is_comparison(literal) ? store_.child(literal) : literal; });
    std::sort(pattern.begin(), pattern.end());
    // Guessing about one pattern goes on at every power of two only, once it has failed to end it.
    const unsigned attempts = ++guesses_[{obligation.predicate, pattern}];
    if (attempts > guesses_per_pattern && (attempts & (attempts - 1)) != 0) return;
    const ObligationId id = obligations_.add(
        {obligation.predicate, std::move(*guess), level, ObligationId(obligations_.size()), steps_per_guess});
    enqueue(id);
  }

  // True when some level has no lemmas left, and the goal is blocked above it.
  bool propagate() {
    for (Level level = 0; level <= bound_; ++level) {
      bool empty = true;
      for (const PredicateId predicate : frames_.predicates()) {
        for (std::size_t i = 0; i < frames_.lemmas(predicate).size(); ++i) {
          const Frames::Lemma& lemma = frames_.lemmas(predicate)[i];
          if (!lemma.subsumed && lemma.level == level) empty = frames_.push(predicate, i) && empty;
        }
        context_.budget.charge(1 + frames_.lemmas(predicate).size() / 4);
      }
      if (empty) {
        frames_.promote(level);
        return true;
      }
    }
    return false;
  }

  Context& context_;
  Store& store_;
  PdrOptions options_;
  Frames frames_;
  std::optional<LemmaBoard::Member> board_;
  Level bound_ = 0;
  IndexVector<ObligationId, Obligation> obligations_;
  std::set<std::tuple<Level, std::uint32_t, ObligationId>> queue_;  // lowest level first, then newest
  std::map<std::pair<PredicateId, Terms>, unsigned> guesses_;
};

}  // namespace

Safety solve_by_pdr(Context& context, const Rules& rules, const Interpretation& known, PdrOptions options) {
  return Pdr(context, rules, known, options).run();
}

}  // namespace ctlfo::core::horn
