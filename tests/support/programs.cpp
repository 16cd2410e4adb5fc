#include "support/programs.hpp"

#include <algorithm>

namespace ctlfo::testing {
namespace {

using Formula = FiniteTask::Formula;
constexpr int range = FiniteTask::range;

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

Formula random_state_formula(Tape& tape, int depth, int names);

Formula random_path_formula(Tape& tape, int depth, int names, int nesting) {
  if (depth == 0) return random_state_formula(tape, tape.one_in(5) ? nesting : 0, names);
  Formula formula{tape.pick({"G", "F", "G", "F", "X", "U", "W", "R", "!", "&&", "||", "->", "<->"}), {}, 0, {}};
  formula.operands.push_back(random_path_formula(tape, depth - 1, names, nesting));
  if (formula.op.find_first_of("UWR&|>") != std::string::npos) {
    formula.operands.push_back(random_path_formula(tape, tape.below(depth), names, nesting));
  }
  if (tape.one_in(2)) std::ranges::reverse(formula.operands);
  return formula;
}

// Like `A G(forall j. a = j -> F(b = j))`, where the quantifier has to be moved out past the path quantifier.
Formula random_quantifier_on_a_path(Tape& tape, int names) {
  const int name = std::min(names, 3);
  const bool is_universal = tape.one_in(2);
  const Formula later{tape.pick({"F", "G", "X"}), {}, 0, {random_property(tape, 0, name + 1)}};
  const Formula body{tape.pick({"->", "&&"}), {}, 0, {random_property(tape, 0, name + 1), later}};
  const Formula quantified{is_universal ? "forall" : "exists", {}, name, {body}};
  const Formula path{is_universal ? tape.pick({"G", "X"}) : tape.pick({"F", "X"}), {}, 0, {quantified}};
  return {is_universal ? "A" : "E", {}, 0, {path}};
}

// `depth` bounds the nesting of path quantifiers.
Formula random_state_formula(Tape& tape, int depth, int names) {
  if (depth == 0) return random_property(tape, 0, names);
  switch (tape.below(8)) {
    case 0: return random_property(tape, depth, names);
    case 1: return random_quantifier_on_a_path(tape, names);
    case 2: {
      const int name = std::min(names, 3);
      return {tape.pick({"forall", "exists"}), {}, name, {random_state_formula(tape, depth, name + 1)}};
    }
    default: return {tape.pick({"A", "E"}), {}, 0, {random_path_formula(tape, 1 + tape.below(3), names, depth - 1)}};
  }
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

FiniteTask random_path_task(Tape& tape) {
  FiniteTask task = random_task(tape);
  // Steps that stay where they are and change little give the cycles on which fairness matters.
  for (int count = tape.below(4); count > 0; --count) {
    const int location = tape.below(FiniteTask::locations);
    task.steps.push_back({location, location, random_comparison(tape, 2), tape.below(2), random_operand(tape, 2)});
  }
  if (tape.one_in(2)) {
    for (FiniteTask::Step& step : task.steps) step.fairness = static_cast<FiniteTask::Fairness>(tape.below(3));
  }
  for (int count = 0; count < 2; ++count) {
    if (tape.one_in(5)) task.justice.push_back(random_comparison(tape, 2));
    if (tape.one_in(5)) task.compassion.push_back({random_comparison(tape, 2), random_comparison(tape, 2)});
  }
  task.property = random_state_formula(tape, 2, 2);
  return task;
}

std::string comparison_text(const FiniteTask::Comparison& comparison, Disguise disguise) {
  return name_text(comparison.name, disguise) + " " + comparison.relation + " " +
         operand_text(comparison.operand, disguise);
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

std::string model_text(const FiniteTask& task, const std::string& type) {
  std::string model = text("ctlfo 2\nvar pc : {l0, l1, l2};\nvar a, b : ", type, ";\ninit pc = l0;\n");
  for (int name = 0; name < 2; ++name) {
    const std::optional<int>& value = task.initial.at(static_cast<std::size_t>(name));
    model += text("init ", value ? comparison_text({name, "=", {-1, *value}}) : in_range(name, {}), ";\n");
  }
  for (std::size_t i = 0; i < task.steps.size(); ++i) {
    const FiniteTask::Step& step = task.steps[i];
    const std::string next = name_text(step.assigned, {}) + "'";
    model += std::array{"", "fair ", "strong fair "}.at(static_cast<std::size_t>(step.fairness));
    model += text("action s", i, ": pc = l", step.from, " && pc' = l", step.to, " && ", comparison_text(step.guard),
                  " && ", next, " = ", step.value ? operand_text(*step.value, {}) : next, " && ", next, " >= 0 && ",
                  next, " < ", range, ";\n");
  }
  for (const auto& condition : task.justice) model += text("justice ", comparison_text(condition), ";\n");
  for (const auto& [request, answer] : task.compassion) {
    model += text("compassion ", comparison_text(request), ", ", comparison_text(answer), ";\n");
  }
  return model;
}

std::string property_text(const Formula& formula, Disguise disguise) {
  const std::string& op = formula.op;
  if (op == "atom") return comparison_text(formula.atom, disguise);
  if (op == "at") return disguise.modelled ? text("pc = l", formula.name) : text("at(l", formula.name, ")");
  if (formula.operands.empty()) return op;
  const std::string p = "(" + property_text(formula.operands.front(), disguise) + ")";
  const std::string q =
      formula.operands.size() == 2 ? "(" + property_text(formula.operands.back(), disguise) + ")" : "";
  if (op == "forall" || op == "exists") {
    return op + " " + name_text(formula.name, disguise) + ". " + in_range(formula.name, disguise) +
           (op == "forall" ? " -> " : " && ") + p;
  }
  const bool temporal = op.size() == 2 && (op[0] == 'A' || op[0] == 'E');
  if (temporal && disguise.rewritten) return rewritten(op, p, q);
  return q.empty() ? op + p : temporal ? text(op[0], "[", p, " ", op[1], " ", q, "]") : p + " " + op + " " + q;
}

}  // namespace ctlfo::testing
