// Formulas for the tests of the inner layers: read from SMT-LIB, made at random, and evaluated by enumeration.
#pragma once

#include "logic/context.hpp"
#include "logic/model.hpp"
#include "logic/smtlib/term_reader.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {

using namespace core::logic;

// Integers x, y, z, w; reals r, s; Booleans p, q.
inline constexpr std::string_view declarations =
    "(declare-const x Int)(declare-const y Int)(declare-const z Int)(declare-const w Int)"
    "(declare-const r Real)(declare-const s Real)(declare-const p Bool)(declare-const q Bool)";

class Workbench {
 public:
  Workbench();

  Term term(const std::string& text);
  Var variable(const std::string& name) { return term(name).var(); }
  // Whether `visit` is true for some values of x, y, z in [-size, size] and of p and q.
  bool some_point(int size, const std::function<bool(Model&)>& visit);

  Limits limits;
  Context context{limits};
  Store& store = context.store;

 private:
  smtlib::TermReader reader_{store};
};

struct Vocabulary {
  std::vector<std::string> integers{"x", "y", "z"};
  std::vector<std::string> reals;
  std::vector<std::string> booleans{"p", "q"};
  int largest_coefficient = 3;
  bool quantifiers = false;
  bool divisions = true;
};

std::string numeral(int value);
std::string random_integer_term(Tape& tape, const Vocabulary& words, int depth);
std::string random_formula(Tape& tape, const Vocabulary& words, int depth);
// That x, y and z are in [-size, size].
std::string in_box(int size);

}  // namespace ctlfo::testing
