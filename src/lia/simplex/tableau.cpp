#include "lia/simplex/tableau.hpp"

namespace ctlfo::core::lia {

void Tableau::clear() {
  heads_.clear();
  entries_.clear();
  occurrences_.clear();
  definitions_.clear();
  rows_.clear();
  source_places_.clear();
  entry_count_ = spilled_bytes_ = 0;
}

Column Tableau::add_column() {
  occurrences_.add();
  definitions_.add();
  source_places_.add(0);
  return rows_.add();
}

void Tableau::insert(Row row, Column column, Integer coefficient) {
  assert(!coefficient.is_zero());
  auto& occurrences = occurrences_[column];
  entries_[row].push_back({column, static_cast<std::uint32_t>(occurrences.size()), std::move(coefficient)});
  occurrences.push_back({row, static_cast<std::uint32_t>(entries_[row].size() - 1)});
  ++entry_count_;
}

void Tableau::erase(Row row, std::size_t place) {
  auto& entries = entries_[row];
  auto& occurrences = occurrences_[entries[place].column];
  const Occurrence last = occurrences.back();
  entries_[last.row][last.place].place = entries[place].place;
  occurrences[entries[place].place] = last;
  occurrences.pop_back();
  if (place + 1 != entries.size()) {
    entries[place] = std::move(entries.back());
    occurrences_[entries[place].column][entries[place].place].place = static_cast<std::uint32_t>(place);
  }
  entries.pop_back();
  --entry_count_;
}

void Tableau::index_entries(Row row) {
  std::uint32_t place = 0;
  for (const Entry& entry : entries_[row]) source_places_[entry.column] = place++;
}

void Tableau::normalise(Row row) {
  Integer divisor = heads_[row].scale;
  for (const Entry& entry : entries_[row]) {
    if (divisor.is_one()) return;
    if (!(entry.coefficient % divisor).is_zero()) divisor = gcd(divisor, entry.coefficient);
  }
  if (divisor.is_one()) return;
  heads_[row].scale /= divisor;
  for (Entry& entry : entries_[row]) entry.coefficient /= divisor;
}

void Tableau::weigh(Row row) {
  constexpr std::size_t bytes_per_allocation = 64;
  std::size_t bytes = 0;
  for (const Entry& entry : entries_[row]) {
    if (!entry.coefficient.is_small()) bytes += bytes_per_allocation + 8 * entry.coefficient.words();
  }
  spilled_bytes_ += bytes - std::exchange(heads_[row].spilled_bytes, bytes);
}

// Replaces the target's entry at `place`, whose column is the source's basic one, by the source's entries, which must
// have been indexed.
void Tableau::substitute(Row target, std::size_t place, Row source) {
  auto& entries = entries_[target];
  const auto& added = entries_[source];
  assert(target != source && entries[place].column == heads_[source].basic);
  Integer factor = entries[place].coefficient;
  const std::size_t words = factor.words() + heads_[source].scale.words() + heads_[target].scale.words() - 2;
  context_.budget.charge((entries.size() + added.size()) * (words == 1 ? 1 : 20 * words) +
                         heads_[source].spilled_bytes / 8);
  erase(target, place);
  if (!heads_[source].scale.is_one()) {
    const Integer common = gcd(factor, heads_[source].scale);
    const Integer multiplier = heads_[source].scale / common;
    factor /= common;
    heads_[target].scale *= multiplier;
    if (!multiplier.is_one()) {
      for (Entry& entry : entries) entry.coefficient *= multiplier;
    }
  }
  merged_.assign(added.size(), 0);
  std::size_t spills = 0;
  for (std::size_t i = entries.size(); i-- > 0;) {
    const std::uint32_t match = source_places_[entries[i].column];
    if (match >= added.size() || added[match].column != entries[i].column) continue;
    merged_[match] = 1;
    entries[i].coefficient += factor * added[match].coefficient;
    spills += entries[i].coefficient.is_small() ? 0 : 1;
    if (entries[i].coefficient.is_zero()) erase(target, i);
  }
  for (std::size_t i = 0; i < added.size(); ++i) {
    if (merged_[i] != 0) continue;
    insert(target, added[i].column, factor * added[i].coefficient);
    spills += entries.back().coefficient.is_small() ? 0 : 1;
  }
  normalise(target);
  if (spills != 0 || heads_[target].spilled_bytes != 0) weigh(target);
  memory_.set(40 * entry_count_ + 200 * rows_.size() + spilled_bytes_);
  context_.statistics.count(Counter::word_operations, added.size() - spills);
  context_.statistics.count(Counter::big_operations, spills);
}

Row Tableau::add_row(Column basic, std::span<const Summand> summands) {
  assert(!rows_[basic].valid() && occurrences_[basic].empty() && !summands.empty());
  const Row row = heads_.add({basic, 1});
  entries_.add();
  rows_[basic] = row;
  definitions_[basic].assign(summands.begin(), summands.end());
  wake(row);
  return row;
}

bool Tableau::is_well_formed() const {
  for (const Row row : heads_.ids()) {
    if (scale(row) <= 0 || rows_[basic(row)] != row || !occurrences_[basic(row)].empty()) return false;
    for (std::uint32_t place = 0; place < entries_[row].size(); ++place) {
      const Entry& entry = entries_[row][place];
      const Occurrence back = occurrences_[entry.column][entry.place];
      if (back.row != row || back.place != place || entry.coefficient.is_zero()) return false;
    }
  }
  return true;
}

void Tableau::put_to_sleep(Row row) {
  assert(!definitions_[basic(row)].empty());
  context_.budget.charge(entries_[row].size());
  while (!is_asleep(row)) erase(row, entries_[row].size() - 1);
  heads_[row].scale = 1;
  weigh(row);
}

void Tableau::wake(Row row) {
  const std::vector<Summand>& summands = definitions_[basic(row)];
  for (const auto& [column, coefficient] : summands) insert(row, column, coefficient);
  for (const Summand& summand : summands) {
    const Row definition = rows_[summand.column];
    if (!definition.valid()) continue;
    index_entries(definition);
    substitute(row, occurrences_[summand.column].front().place, definition);
  }
}

void Tableau::pivot(Row row, std::size_t place) {
  context_.statistics.count(Counter::pivots);
  const Column entering = entries_[row][place].column;
  const Integer coefficient = entries_[row][place].coefficient;
  erase(row, place);
  const Head old = std::exchange(heads_[row], {entering, abs(coefficient), heads_[row].spilled_bytes});
  if (coefficient.sign() > 0) {
    for (Entry& entry : entries_[row]) entry.coefficient = -entry.coefficient;
  }
  insert(row, old.basic, old.scale * coefficient.sign());
  rows_[old.basic] = Row();
  rows_[entering] = row;
  index_entries(row);
  while (!occurrences_[entering].empty()) {
    const Occurrence occurrence = occurrences_[entering].back();
    substitute(occurrence.row, occurrence.place, row);
  }
}

}  // namespace ctlfo::core::lia
