#include "cli/report/report.hpp"

namespace ctlfo::cli {
namespace {

std::string question_text(const Task& task, const Explanation& explanation) {
  if (task.assertions) return "no assertion fails";
  if (task.overflow) return "no signed operation overflows";
  if (task.memory_safety) return "memory is used safely";
  if (task.property_file) return decoded(*task.property_file);
  if (!task.property.empty()) return task.property;
  if (!explanation.parts.empty()) return explanation.parts[0].formula;
  if (!explanation.proof.empty()) return explanation.proof[0].formula;
  return "the file's property number " + std::to_string(task.specification.value_or(0));
}

}  // namespace

std::vector<Verdict> verdicts_of(const Report& report, const Task& task) {
  if (report.rows.empty()) return {{question_text(task, report.result.explanation), &report.result}};
  std::vector<Verdict> verdicts;
  verdicts.reserve(report.rows.size());
  for (const Report::Row& row : report.rows) verdicts.push_back({row.property, &row.result});
  return verdicts;
}

}  // namespace ctlfo::cli
