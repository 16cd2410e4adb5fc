#include "ctlfo/explain/processes.hpp"

namespace ctlfo::core::ctl {
namespace {

using OwnerNames = std::vector<std::string>;  // by action; empty for one without an owner

std::string first_index(const std::string& action) {
  const std::size_t open = action.find('[');
  return open == std::string::npos ? "" : "process " + action.substr(open + 1, action.find(']') - open - 1);
}

OwnerNames owner_names(const Program& program) {
  if (program.is_symbolic_model) return {program.actions.begin(), program.actions.end()};
  OwnerNames indices = mapped(program.actions, first_index);
  if (any_of(indices, [](const std::string& index) { return !index.empty(); })) return indices;
  const OwnerNames words =
      mapped(program.actions, [](const std::string& name) { return name.substr(0, name.find('_')); });
  std::map<std::string, std::size_t> uses;
  for (const std::string& word : words) ++uses[word];
  const OwnerNames shared = mapped(words, [&](const std::string& word) { return uses.at(word) > 1 ? word : ""; });
  const auto unowned = static_cast<std::size_t>(std::ranges::count(shared, ""));
  return 4 * unowned <= shared.size() ? shared : OwnerNames(shared.size());
}

}  // namespace

Processes processes_of(const Program& program) {
  Processes processes;
  std::map<std::string, std::size_t> positions;
  for (const std::string& owner : owner_names(program)) {
    if (!owner.empty() && positions.emplace(owner, positions.size()).second) processes.names.push_back(owner);
    processes.owners.add(owner.empty() ? std::nullopt : std::optional(positions.at(owner)));
  }
  if (processes.names.size() >= 2) return processes;
  return {{}, IndexVector<ActionId, std::optional<std::size_t>>(program.actions.size())};
}

}  // namespace ctlfo::core::ctl
