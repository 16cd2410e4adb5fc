#include "horn/pdr/lemma_board.hpp"

namespace ctlfo::core::horn {

void LemmaBoard::Member::post(const Lemma& lemma) {
  const Vars& parameters = rules_.parameters[lemma.predicate];
  Note note{this, lemma.predicate, {}, lemma.level};
  for (const Formula each : lemma.blocked) {
    const bool is_comparison = store_.is_comparison(each);
    Literal& literal = note.literals.emplace_back(Literal{store_.kind(each), each.negated(), {}, {}});
    if (is_comparison) literal.constant = store_.constant(each);
    const Linear form = is_comparison ? store_.linear(store_.child(each)) : Linear(each.var());
    for (const auto& [variable, coefficient] : form.monomials()) {
      const auto found = std::ranges::find(parameters, variable);
      if (found == parameters.end()) return;
      literal.form.emplace_back(found - parameters.begin(), coefficient);
    }
  }
  const std::lock_guard lock(board_.mutex_);
  board_.notes_.push_back(std::move(note));
}

std::vector<LemmaBoard::Lemma> LemmaBoard::Member::news() {
  // They are copied first: making terms may suspend this thread, which must not hold the lock then.
  std::unique_lock lock(board_.mutex_);
  const auto unread = std::span(board_.notes_).subspan(std::exchange(read_, board_.notes_.size()));
  const std::vector<Note> notes = filtered(unread, [&](const Note& note) { return note.author != this; });
  lock.unlock();
  return mapped(notes, [&](const Note& note) {
    const Vars& parameters = rules_.parameters[note.predicate];
    const auto formula_of = [&](const Literal& literal) {
      if (literal.kind == Kind::variable) {
        return Term(parameters.at(literal.form[0].first)).negated_if(literal.is_negated);
      }
      Linear difference = -literal.constant;
      for (const auto& [position, coefficient] : literal.form) difference.add(parameters.at(position), coefficient);
      return store_.compare(literal.kind, difference).negated_if(literal.is_negated);
    };
    Cube blocked = mapped(note.literals, formula_of);
    std::ranges::sort(blocked);
    return Lemma{note.predicate, std::move(blocked), note.level};
  });
}

}  // namespace ctlfo::core::horn
