#include "support/formulas.hpp"

namespace ctlfo::testing {
namespace {

std::string random_real_term(Tape& tape, const Vocabulary& words) {
  std::string sum = text("(+ (/ ", tape.below(7), ".0 ", 1 + tape.below(3), ".0)");
  for (const std::string& name : words.reals) {
    sum += text(" (* (to_real ", numeral(tape.around_zero(words.largest_coefficient)), ") ", name, ")");
  }
  if (!words.integers.empty() && tape.one_in(2)) sum += " (to_real " + random_integer_term(tape, words, 0) + ")";
  return sum + ")";
}

std::string random_atom(Tape& tape, const Vocabulary& words, int depth) {
  if (!words.booleans.empty() && tape.one_in(8)) return tape.pick(words.booleans);
  const std::string relation = tape.pick({"<=", "=", "<", ">=", ">", "distinct"});
  if (!words.reals.empty() && (words.integers.empty() || tape.one_in(2))) {
    return "(" + relation + " " + random_real_term(tape, words) + " 0.0)";
  }
  const std::string left = random_integer_term(tape, words, depth);
  return text("(", relation, " ", left, " ", numeral(tape.around_zero(6)), ")");
}

}  // namespace

Workbench::Workbench() {
  const Source source("declarations", std::string(declarations));
  smtlib::SexprReader commands(source, context.budget);
  while (const auto command = commands.next()) reader_.declare((*command)[1], reader_.read_sort((*command)[2]));
}

Term Workbench::term(const std::string& text) {
  const Source source("term", "(assert " + text + ")");
  smtlib::SexprReader commands(source, context.budget);
  return reader_.read_term(commands.next().value()[1]).term;
}

bool Workbench::some_point(int size, const std::function<bool(Model&)>& visit) {
  const std::array integers{variable("x"), variable("y"), variable("z")};
  const std::array booleans{variable("p"), variable("q")};
  const int width = 2 * size + 1;
  for (int code = 0; code < 4 * width * width * width; ++code) {
    Model model(store);
    int rest = code;
    for (const Var flag : booleans) model.set(flag, std::exchange(rest, rest / 2) % 2);
    for (const Var number : integers) model.set(number, std::exchange(rest, rest / width) % width - size);
    if (visit(model)) return true;
  }
  return false;
}

std::string numeral(int value) { return value < 0 ? text("(- ", -value, ")") : text(value); }

std::string random_integer_term(Tape& tape, const Vocabulary& words, int depth) {
  const int shape = depth == 0 ? 0 : tape.below(10);
  if (shape == 7) {
    const std::string condition = random_formula(tape, words, 0);
    const std::string then = random_integer_term(tape, words, depth - 1);
    return "(ite " + condition + " " + then + " " + random_integer_term(tape, words, depth - 1) + ")";
  }
  if (shape > 7 && words.divisions) {
    const std::string dividend = random_integer_term(tape, words, depth - 1);
    return text(shape == 8 ? "(div " : "(mod ", dividend, " ", numeral(tape.pick(std::array{2, 3, 4, -3})), ")");
  }
  std::string sum = "(+ 0";
  for (int count = 1 + tape.below(3); count > 0; --count) {
    const int coefficient = tape.one_in(2) ? tape.around_zero(words.largest_coefficient) : 1;
    sum += text(" (* ", numeral(coefficient), " ", tape.pick(words.integers), ")");
  }
  return sum + ")";
}

std::string random_formula(Tape& tape, const Vocabulary& words, int depth) {
  if (depth == 0 || tape.below(5) == 0) return random_atom(tape, words, std::min(depth + 1, tape.below(3)));
  if (words.quantifiers && tape.one_in(4)) {
    const bool real = words.integers.empty();
    const std::string binder = "(" + tape.pick({"exists", "forall"}) + " ((";
    const std::string name = tape.pick(real ? words.reals : words.integers);
    return binder + name + (real ? " Real)) " : " Int)) ") + random_formula(tape, words, depth - 1) + ")";
  }
  const std::string connective = tape.pick({"and", "or", "and", "and", "=>", "not", "=", "xor", "ite"});
  std::string formula = "(" + connective;
  for (int count = connective == "not" ? 1 : connective == "ite" ? 3 : 2; count > 0; --count) {
    formula += " " + random_formula(tape, words, depth - 1);
  }
  return formula + ")";
}

std::string in_box(int size) {
  return text("(and (<= (- ", size, ") x ", size, ") (<= (- ", size, ") y ", size, ") (<= (- ", size, ") z ", size,
              "))");
}

}  // namespace ctlfo::testing
