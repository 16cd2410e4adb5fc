#include "support/programs.hpp"

#include <algorithm>

namespace ctlfo::testing {
namespace {

using Formula = FiniteTask::Formula;
using Values = std::array<int, 4>;
constexpr int range = FiniteTask::range;
constexpr int state_count = FiniteTask::locations * range * range;

FiniteTask::Operand random_operand(Tape& tape, int names) {
  const int name = tape.below(names + 1) - 1;
  return {name, name < 0 ? tape.below(range) : tape.around_zero(1)};
}

FiniteTask::Comparison random_comparison(Tape& tape, int names) {
  return {tape.below(2), tape.pick({">=", "<=", "=", "!=", "<", ">"}), random_operand(tape, names)};
}

Formula random_property(Tape& tape, int depth, int names) {
  if (depth == 0 || tape.below(8) == 0) {
    return {tape.pick({"atom", "atom", "atom", "atom", "at", "terminated"}),
            random_comparison(tape, names),
            tape.below(FiniteTask::locations),
            {}};
  }
  Formula formula{tape.pick({"AG", "EF", "AF", "EG", "AX", "EX", "!", "forall", "exists", "AU", "EU", "AW", "EW", "&&",
                             "||", "->", "<->"}),
                  {},
                  std::min(names, 3),
                  {}};
  const bool quantifier = formula.op == "forall" || formula.op == "exists";
  const bool binary = formula.op.find_first_of("UW&|>") != std::string::npos;
  for (int count = binary ? 2 : 1; count > 0; --count) {
    formula.operands.push_back(random_property(tape, depth - 1, quantifier ? formula.name + 1 : names));
  }
  return formula;
}

std::string name_text(int name, Disguise disguise) {
  return (disguise.renamed ? std::array{"U", "x.0!old", "A", "mod"} : std::array{"a", "b", "j", "k"})
      .at(static_cast<std::size_t>(name));
}

std::string operand_text(FiniteTask::Operand operand, Disguise disguise) {
  return text(operand.name >= 0  ? name_text(operand.name, disguise)
              : disguise.shifted ? "36893488147419103232"
                                 : "0",
              " + ", operand.offset);
}

std::string comparison_text(const FiniteTask::Comparison& comparison, Disguise disguise) {
  return name_text(comparison.name, disguise) + " " + comparison.relation + " " +
         operand_text(comparison.operand, disguise);
}

std::string in_range(int name, Disguise disguise) {
  return comparison_text({name, ">=", {-1, 0}}, disguise) + " && " +
         comparison_text({name, "<", {-1, range}}, disguise);
}

std::string rewritten(const std::string& op, const std::string& p, const std::string& q) {
  const std::string other = op[0] == 'A' ? "E" : "A";
  switch (op[1]) {
    case 'X': return "!terminated && !" + other + "X !" + p;
    case 'F': return p + " || " + op[0] + "X " + op + p;
    case 'G': return "!" + other + "[true U !" + p + "]";
    case 'U': return "!" + other + "[!" + q + " W !" + p + " && !" + q + "]";
    default: return op[0] == 'E' ? "E[" + p + " U " + q + "] || EG" + p : "!E[!" + q + " U !(" + p + " || " + q + ")]";
  }
}

class Evaluator {
 public:
  explicit Evaluator(const FiniteTask& task) : successors_(state_count) {
    for (int state = 0; state < state_count; ++state) {
      for (const FiniteTask::Step& step : task.steps) {
        const Values before = values_of(state, {});
        for (int value = 0; step.from == state / (range * range) && holds(step.guard, before) && value < range;
             ++value) {
          Values after = before;
          after.at(static_cast<std::size_t>(step.assigned)) = value;
          if (!step.value || value == value_of(*step.value, before)) {
            successors_[static_cast<std::size_t>(state)].push_back(
                static_cast<std::size_t>((step.to * range + after[0]) * range + after[1]));
          }
        }
      }
    }
  }

  std::vector<bool> states(const Formula& formula, Values bound) const {
    const std::string& op = formula.op;
    if (op == "forall" || op == "exists") return quantified(formula, bound);
    const std::vector<bool> p =
        formula.operands.empty() ? std::vector<bool>(state_count) : states(formula.operands.front(), bound);
    const std::vector<bool> q = formula.operands.size() < 2 ? p : states(formula.operands.back(), bound);
    const bool temporal = op[0] == 'A' || op[0] == 'E';
    std::vector<bool> result(state_count, temporal && (op[1] == 'G' || op[1] == 'W'));
    for (std::vector<bool> previous; previous != result;) {
      previous = result;
      for (std::size_t s = 0; s < result.size(); ++s) {
        result[s] = temporal ? unfolded(op, s, p, q, previous) : connective(formula, s, bound, p[s], q[s]);
      }
    }
    return result;
  }

 private:
  static Values values_of(int state, Values bound) {
    return {state / range % range, state % range, bound[2], bound[3]};
  }
  static int value_of(FiniteTask::Operand operand, Values values) {
    return operand.offset + (operand.name < 0 ? 0 : values.at(static_cast<std::size_t>(operand.name)));
  }

  static bool holds(const FiniteTask::Comparison& comparison, Values values) {
    const int difference = values.at(static_cast<std::size_t>(comparison.name)) - value_of(comparison.operand, values);
    if (comparison.relation == "!=") return difference != 0;
    return comparison.relation.find(difference == 0 ? '=' : difference < 0 ? '<' : '>') != std::string::npos;
  }

  std::vector<bool> quantified(const Formula& formula, Values bound) const {
    const bool universal = formula.op == "forall";
    std::vector<bool> result(state_count, universal);
    for (int value = 0; value < range; ++value) {
      bound.at(static_cast<std::size_t>(formula.name)) = value;
      const std::vector<bool> body = states(formula.operands[0], bound);
      for (std::size_t s = 0; s < result.size(); ++s) {
        result[s] = universal ? result[s] && body[s] : result[s] || body[s];
      }
    }
    return result;
  }

  bool connective(const Formula& formula, std::size_t s, Values bound, bool p, bool q) const {
    const std::string& op = formula.op;
    if (op == "atom") return holds(formula.atom, values_of(static_cast<int>(s), bound));
    if (op == "at") return static_cast<int>(s) / (range * range) == formula.name;
    if (op == "terminated") return successors_[s].empty();
    return op == "!" ? !p : op == "&&" ? p && q : op == "||" ? p || q : op == "->" ? !p || q : p == q;
  }

  bool unfolded(const std::string& op, std::size_t s, const std::vector<bool>& p, const std::vector<bool>& q,
                const std::vector<bool>& self) const {
    const auto& next = successors_[s];
    const auto in = [&](std::size_t t) -> bool { return op[1] == 'X' ? p[t] : self[t]; };
    const bool goes_on = !next.empty() && (op[0] == 'A' ? std::all_of(next.begin(), next.end(), in)
                                                        : std::any_of(next.begin(), next.end(), in));
    switch (op[1]) {
      case 'X': return goes_on;
      case 'F': return p[s] || goes_on;
      case 'G': return p[s] && (goes_on || next.empty());
      case 'U': return q[s] || (p[s] && goes_on);
      default: return q[s] || (p[s] && (goes_on || next.empty()));
    }
  }

  std::vector<std::vector<std::size_t>> successors_;
};

}  // namespace

FiniteTask random_task(Tape& tape) {
  FiniteTask task;
  for (std::optional<int>& value : task.initial) {
    if (!tape.one_in(3)) value = tape.below(range);
  }
  for (int i = 0, count = 1 + tape.below(7); i < count; ++i) {
    FiniteTask::Step step{i % FiniteTask::locations, tape.below(FiniteTask::locations), {}, tape.below(2), {}};
    if (tape.one_in(2)) step.guard = random_comparison(tape, 2);
    if (!tape.one_in(5)) step.value = random_operand(tape, 2);
    task.steps.push_back(step);
  }
  task.property = random_property(tape, 3, 2);
  return task;
}

std::string program_text(const FiniteTask& task, Disguise disguise) {
  std::vector<std::string> blocks{"FROM: unused; TO: l1;\nFROM: unused; TO: l2;\n", "FROM: start;"};
  for (int name = 0; name < 2; ++name) {
    const std::optional<int>& value = task.initial.at(static_cast<std::size_t>(name));
    blocks[1] +=
        " assume(" + (value ? comparison_text({name, "=", {-1, *value}}, disguise) : in_range(name, disguise)) + ");";
  }
  blocks[1] += " TO: l0;\n";
  for (const FiniteTask::Step& step : task.steps) {
    blocks.push_back(text("FROM: l", step.from, "; assume(", comparison_text(step.guard, disguise), "); ",
                          name_text(step.assigned, disguise),
                          " := ", step.value ? operand_text(*step.value, disguise) : "nondet()", "; assume(",
                          in_range(step.assigned, disguise), "); TO: l", step.to, ";\n"));
  }
  if (disguise.reordered) std::reverse(blocks.begin(), blocks.end());
  std::string program = "START: start;\n";
  for (const std::string& block : blocks) program += block;
  return program;
}

std::string property_text(const Formula& formula, Disguise disguise) {
  const std::string& op = formula.op;
  if (formula.operands.empty()) {
    return op == "atom" ? comparison_text(formula.atom, disguise) : op == "at" ? text("at(l", formula.name, ")") : op;
  }
  const std::string p = "(" + property_text(formula.operands.front(), disguise) + ")";
  const std::string q =
      formula.operands.size() == 2 ? "(" + property_text(formula.operands.back(), disguise) + ")" : "";
  if (op == "forall" || op == "exists") {
    return op + " " + name_text(formula.name, disguise) + ". " + in_range(formula.name, disguise) +
           (op == "forall" ? " -> " : " && ") + p;
  }
  const bool temporal = op[0] == 'A' || op[0] == 'E';
  if (temporal && disguise.rewritten) return rewritten(op, p, q);
  return q.empty() ? op + p : temporal ? text(op[0], "[", p, " ", op[1], " ", q, "]") : p + " " + op + " " + q;
}

bool holds_at(const FiniteTask& task, int a, int b) {
  return Evaluator(task).states(task.property, {})[static_cast<std::size_t>(a) * range + static_cast<std::size_t>(b)];
}

bool holds_initially(const FiniteTask& task) {
  const std::vector<bool> good = Evaluator(task).states(task.property, {});
  for (int state = 0; state < range * range; ++state) {
    const bool initial = task.initial[0].value_or(state / range) == state / range &&
                         task.initial[1].value_or(state % range) == state % range;
    if (initial && !good[static_cast<std::size_t>(state)]) return false;
  }
  return true;
}

}  // namespace ctlfo::testing
