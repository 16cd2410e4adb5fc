// Where instances of PDR on the same rules, each on a thread and in a store of its own, leave lemmas for each other.
//
// A lemma from the board is only a suggestion. Whoever takes it proves it in its own frames first, which costs one
// query in place of the many that found it. So nothing on the board can make an answer wrong.
#pragma once

#include <mutex>

#include "horn/pdr/samples.hpp"

namespace ctlfo::core::horn {

class LemmaBoard {
 public:
  struct Lemma {
    PredicateId predicate;
    Cube blocked;
    Level level = 0;
  };

  // One instance's view of the board.
  class Member {
   public:
    Member(LemmaBoard& board, Store& store, const Rules& rules) : board_(board), store_(store), rules_(rules) {}

    // A lemma is left out if it has more than comparisons of sums of parameters, and Boolean parameters.
    void post(const Lemma& lemma);
    // What the others have posted since the last call.
    std::vector<Lemma> news();

   private:
    LemmaBoard& board_;
    Store& store_;
    const Rules& rules_;
    std::size_t read_ = 0;
  };

 private:
  // A literal without handles into any store. Parameters go by their positions.
  struct Literal {
    Kind kind = Kind::variable;
    bool is_negated = false;
    std::vector<std::pair<std::size_t, Rational>> form;  // of a Boolean, that parameter alone
    Rational constant;
  };
  struct Note {
    const Member* author = nullptr;
    PredicateId predicate;
    std::vector<Literal> literals;
    Level level = 0;
  };

  std::mutex mutex_;
  std::vector<Note> notes_;
};

}  // namespace ctlfo::core::horn
