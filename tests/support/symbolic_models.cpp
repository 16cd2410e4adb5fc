#include "support/symbolic_models.hpp"

#include <algorithm>

namespace ctlfo::testing {
namespace {

constexpr std::array variable_names{"b", "n", "e"};
constexpr int code_of_p = 7;

std::vector<int> type_of(std::size_t which) {
  return std::array{std::vector{0, 1}, std::vector{0, 1, 2}, std::vector{1, code_of_p, code_of_p + 1}}.at(which);
}

ModelExpression literal(std::size_t which, int value) {
  const auto constant = [value](const Situation& /*any*/) { return value; };
  if (which == 0) return {value == 1 ? "TRUE" : "FALSE", value == 1 ? "true" : "false", constant};
  const std::string digits = std::to_string(value);
  return {value < code_of_p ? digits : std::string(1, static_cast<char>('p' + value - code_of_p)), digits, constant};
}

ModelExpression applied(const std::string& smv, const std::string& smt, const ModelExpression& a,
                        const ModelExpression& b, const std::function<int(int, int)>& function) {
  return {text("(", a.smv, " ", smv, " ", b.smv, ")"), text("(", smt, " ", a.smt, " ", b.smt, ")"),
          [=, left = a.value, right = b.value](const Situation& s) { return function(left(s), right(s)); }};
}

ModelExpression conditional(const ModelExpression& c, const ModelExpression& a, const ModelExpression& b,
                            bool as_case) {
  return {as_case ? text("case ", c.smv, " : ", a.smv, "; !", c.smv, " : ", b.smv, "; esac")
                  : text("(", c.smv, " ? ", a.smv, " : ", b.smv, ")"),
          text("(ite ", c.smt, " ", a.smt, " ", b.smt, ")"),
          [=](const Situation& s) { return c.value(s) != 0 ? a.value(s) : b.value(s); }};
}

std::string in_types(const std::string& suffix) {
  return text("(<= 0 b", suffix, " 1) (<= 0 n", suffix, " 2) (or (= e", suffix, " 1) (<= 7 e", suffix, " 8))");
}

}  // namespace

ModelExpression RandomModel::variable(std::size_t which, Scope scope) {
  const bool is_next = scope.has_next && tape_.one_in(2);
  const std::string name = variable_names.at(which);
  const std::string symbol = name + (is_next ? "1" : "");
  return {is_next ? "next(" + name + ")" : name, which == 0 ? "(= " + symbol + " 1)" : symbol,
          [=](const Situation& s) { return (is_next ? s.next : s.now).at(which); }};
}

ModelExpression RandomModel::boolean(int depth, Scope scope) {
  const int kind = tape_.below(depth == 0 ? 4 : 12);
  if (kind == 0) return variable(0, scope);
  if (kind == 1 && scope.has_input) return {"i", "(= i 1)", [](const Situation& s) { return s.input; }};
  if (kind <= 2) {
    const ModelExpression left = variable(2, scope);
    return applied("=", "=", left, tape_.one_in(3) ? number(0, scope) : literal(2, tape_.pick(type_of(2))),
                   std::equal_to());
  }
  if (kind <= 5) {
    const ModelExpression left = number(depth / 2 + 1, scope);
    const ModelExpression right = number(0, scope);
    if (kind == 3) return applied("<", "<", left, right, std::less());
    return kind == 4 ? applied(">=", ">=", left, right, std::greater_equal())
                     : applied("!=", "distinct", left, right, std::not_equal_to());
  }
  const ModelExpression a = boolean(depth - 1, scope);
  if (kind == 6) return {"(!" + a.smv + ")", "(not " + a.smt + ")", [a](const Situation& s) { return 1 - a.value(s); }};
  const ModelExpression b = boolean(depth - 1, scope);
  if (kind == 7) return applied("&", "and", a, b, std::logical_and());
  if (kind == 8) return applied("|", "or", a, b, std::logical_or());
  if (kind == 9) return applied("->", "=>", a, b, std::less_equal());
  return kind == 10 ? applied("xor", "xor", a, b, std::not_equal_to()) : applied("<->", "=", a, b, std::equal_to());
}

ModelExpression RandomModel::number(int depth, Scope scope) {
  const int kind = tape_.below(depth == 0 ? 2 : 8);
  if (kind == 0) return variable(1, scope);
  if (kind == 1) return literal(1, tape_.below(3));
  const ModelExpression a = number(0, scope);
  const ModelExpression b = number(0, scope);
  const ModelExpression difference = applied("-", "-", a, b, std::minus());
  const std::string half =
      text("(ite (< ", difference.smt, " 0) (- (div (- ", difference.smt, ") 2)) (div ", difference.smt, " 2))");
  switch (kind) {
    case 2: return applied("+", "+", a, b, std::plus());
    case 3: return {"(" + difference.smv + " / 2)", half, [=](const Situation& s) { return difference.value(s) / 2; }};
    case 4:
      return {"(" + difference.smv + " mod 2)", text("(- ", difference.smt, " (* 2 ", half, "))"),
              [=](const Situation& s) { return difference.value(s) % 2; }};
    case 5:
      return {text("(", a.smv, " * ", b.smv, ")"),
              text("(ite (= ", a.smt, " 0) 0 (ite (= ", a.smt, " 1) ", b.smt, " (* 2 ", b.smt, ")))"),
              [=](const Situation& s) { return a.value(s) * b.value(s); }};
    case 6:
      return {text("abs", difference.smv), "(abs " + difference.smt + ")",
              [=](const Situation& s) { return std::abs(difference.value(s)); }};
    default: return conditional(boolean(0, scope), a, b, false);
  }
}

ModelExpression RandomModel::within_type(std::size_t which, Scope scope) {
  if (tape_.one_in(3)) return literal(which, tape_.pick(type_of(which)));
  if (which == 0) return boolean(1, scope);
  if (which == 2) return variable(2, scope);
  const ModelExpression sum = applied("+", "+", variable(1, scope), literal(1, tape_.below(3)), std::plus());
  return applied("mod", "mod", sum, literal(1, 3), std::modulus());
}

RandomModel::Choice RandomModel::choice(std::size_t which, int depth, Scope scope) {
  const int kind = depth == 0 ? 0 : tape_.below(5);
  if (kind == 0) {
    const ModelExpression one = within_type(which, scope);
    return {one.smv, [one](const Situation& s) { return std::vector{one.value(s)}; }};
  }
  if (kind == 1 && which == 1) return {"(1..2)", [](const Situation& /*any*/) { return std::vector{1, 2}; }};
  const Choice a = choice(which, depth - 1, scope);
  const Choice b = choice(which, depth - 1, scope);
  if (kind <= 2) {
    return {kind == 1 ? text("{", a.smv, ", ", b.smv, "}") : text("(", a.smv, " union ", b.smv, ")"),
            [=](const Situation& s) {
              std::vector<int> values = a.values(s);
              for (const int value : b.values(s)) values.push_back(value);
              return values;
            }};
  }
  const ModelExpression c = boolean(1, scope);
  return {conditional(c, {a.smv}, {b.smv}, kind == 3).smv,
          [=](const Situation& s) { return (c.value(s) != 0 ? a : b).values(s); }};
}

RandomModel::RandomModel(Tape& tape, bool is_plain) : tape_(tape), initial_(literal(0, 1)), transition_(literal(0, 1)) {
  if (tape.one_in(2)) initial_ = condition();
  for (int parts = is_plain ? 1 + tape.below(3) : tape.below(4) / 2; parts > 0; --parts) {
    const std::size_t which = static_cast<std::size_t>(tape.below(3));
    const ModelExpression target = variable(which, {false, true});
    const ModelExpression equation = applied("=", "=", target, within_type(which, {true, false}), std::equal_to());
    transition_ =
        applied("&", "and", transition_, applied("|", "or", equation, boolean(1, {true, true}), std::logical_or()),
                std::logical_and());
  }
  has_processes_ = !is_plain && tape.one_in(3);
  is_other_fair_ = has_processes_ && tape.one_in(2);
  // Values of the first state mention no variable that is assigned too, so that there is no circle.
  const std::size_t derived = is_plain ? 3 : static_cast<std::size_t>(tape.below(6));
  for (std::size_t which = 0; which < 3 && !is_plain; ++which) {
    if (which == derived) {
      const ModelExpression other =
          which == 0 ? applied("<", "<", variable(1, {}), literal(1, 2), std::less()) : variable(0, {});
      const ModelExpression value =
          conditional(other, literal(which, type_of(which)[0]), literal(which, type_of(which)[1]), true);
      const bool is_set = tape.one_in(2);
      const ModelExpression last = literal(which, type_of(which).back());
      constant_values_.at(which) = {is_set ? text("{", value.smv, ", ", last.smv, "}") : value.smv,
                                    [=](const Situation& s) {
                                      return std::vector{value.value(s), (is_set ? last : value).value(s)};
                                    }};
      continue;
    }
    const ModelExpression first = literal(which, tape.pick(type_of(which)));
    if (!tape.one_in(3)) {
      first_values_.at(which) = {first.smv, [=](const Situation& s) { return std::vector{first.value(s)}; }};
    }
    for (std::size_t process = 0; process < (has_processes_ ? 2 : 1); ++process) {
      if (!tape.one_in(4)) next_values_.at(process).at(which) = choice(which, 2, {true, false});
    }
  }
  if (!is_plain && tape.one_in(5)) invariant_ = condition();
  if (!is_plain && tape.one_in(3)) justice_.push_back(condition(true));
  if (!is_plain && tape.one_in(6)) compassion_.push_back({condition(), condition()});
  list_nodes();
}

bool RandomModel::is_state(const Valuation& values) const {
  for (std::size_t which = 0; which < 3; ++which) {
    const std::optional<Choice>& assigned = constant_values_.at(which);
    if (assigned && std::ranges::count(assigned->values({values}), values.at(which)) == 0) return false;
  }
  return !invariant_ || invariant_->value({values}) != 0;
}

bool RandomModel::is_initial(std::size_t node) const {
  const Situation& first = nodes_[node];
  for (std::size_t which = 0; which < 3; ++which) {
    const std::optional<Choice>& assigned = first_values_.at(which);
    if (assigned && assigned->values(first)[0] != first.now.at(which)) return false;
  }
  return initial_.value(first) != 0;
}

bool RandomModel::is_step(const Situation& step) const {
  const auto process = static_cast<std::size_t>(step.process);
  for (std::size_t which = 0; which < 3; ++which) {
    const std::optional<Choice>& own = next_values_.at(process).at(which);
    if (own && std::ranges::count(own->values(step), step.next.at(which)) == 0) return false;
    if (!own && next_values_.at(1 - process).at(which) && step.next.at(which) != step.now.at(which)) return false;
  }
  return transition_.value(step) != 0;
}

void RandomModel::list_nodes() {
  for (int number = 0; number < (has_processes_ ? 72 : 36); ++number) {
    const Valuation values{number % 2, number / 2 % 3, type_of(2)[static_cast<std::size_t>(number / 6 % 3)]};
    if (is_state(values)) nodes_.push_back({values, number / 18 % 2, number / 36});
  }
  for (const Situation& from : nodes_) {
    std::vector<std::size_t>& successors = graph_.successors.emplace_back();
    for (std::size_t to = 0; to < nodes_.size(); ++to) {
      if (is_step({from.now, from.input, from.process, nodes_[to].now})) successors.push_back(to);
    }
  }
  const auto set_of = [&](const ModelExpression& formula) {
    return graph_.where([&](std::size_t node) { return formula.value(nodes_[node]) != 0; });
  };
  for (const ModelExpression& recurring : justice_) graph_.justice.push_back(set_of(recurring));
  for (const auto& [request, answer] : compassion_) graph_.compassion.emplace_back(set_of(request), set_of(answer));
  if (is_other_fair_) {
    graph_.justice.push_back(graph_.where([&](std::size_t node) { return nodes_[node].process == 1; }));
  }
}

std::string RandomModel::smv() const {
  const auto assignments = [](const auto& values, const std::string& opening, const std::string& closing) {
    std::string section = "ASSIGN\n";
    for (std::size_t which = 0; which < 3; ++which) {
      if (values.at(which)) {
        section += text("  ", opening, variable_names.at(which), closing, " := ", values.at(which)->smv, ";\n");
      }
    }
    return section;
  };
  std::string model = text("MODULE helper(b, n, e, i)\n", assignments(next_values_[1], "next(", ")"),
                           is_other_fair_ ? "FAIRNESS running\n" : "");
  model += "MODULE main\nVAR b : boolean; n : 0..2; e : {p, q, 1};\n";
  model += text(has_processes_ ? "other : process helper(b, n, e, i);\n" : "", "IVAR i : boolean;\n");
  model += assignments(first_values_, "init(", ")") + assignments(next_values_[0], "next(", ")") +
           assignments(constant_values_, "", "");
  model += text("INIT ", initial_.smv, "\nTRANS ", transition_.smv, "\n",
                invariant_ ? "INVAR " + invariant_->smv + "\n" : "");
  for (const ModelExpression& recurring : justice_) model += "JUSTICE " + recurring.smv + "\n";
  for (const auto& [request, answer] : compassion_) model += text("COMPASSION (", request.smv, ", ", answer.smv, ")\n");
  return model;
}

std::string RandomModel::vmt() const {
  std::string model = "(declare-const i Int)\n";
  for (const std::string name : variable_names) {
    model += text("(declare-const ", name, " Int) (define-fun .", name, " () Int (! ", name, " :next ", name, "1))\n");
  }
  return model + text("(define-fun .init () Bool (! (and ", in_types(""), " ", initial_.smt, ") :init true))\n",
                      "(define-fun .trans () Bool (! (and ", in_types("1"), " ", transition_.smt, ") :trans true))\n");
}

std::string RandomModel::ari() const {
  return text("(format LCTRS) (theory Ints) (fun start Int) (fun f (-> Int Int Int Int)) (entrypoint start)\n",
              "(rule start (f b n e) :guard (and ", in_types(""), " ", initial_.smt, "))\n",
              "(rule (f b n e) (f b1 n1 e1) :guard (exists ((i Int)) (and ", in_types("1"), " ", transition_.smt,
              ")))\n");
}

}  // namespace ctlfo::testing
