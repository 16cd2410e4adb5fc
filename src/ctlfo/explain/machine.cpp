#include "ctlfo/explain/machine.hpp"

#include "horn/transform/array_reads.hpp"

namespace ctlfo::core::ctl {

const Machine::Prepared& Machine::prepared(Term term) {
  const auto [entry, is_new] = prepared_.try_emplace(term);
  Prepared& result = entry->second;
  if (!is_new) return result;
  IndexMap<Term, Term> images;
  result.term = horn::with_reads_of_variables(store_, term, images, [&](Var array, Term index) {
    return result.reads.emplace_back(store_.select(array, index));
  });
  result.variables = filtered(variables_of(store_, joined(result.reads, std::array{result.term})),
                              [&](Var each) { return !store_.is_array(each); });
  return result;
}

Rational Machine::value(Term term) {
  if (store_.is_number(term)) return store_.linear(term).constant();
  const auto& [plain, variables, reads] = prepared(term);
  Model model(store_);
  for (const Var variable : variables) model.set(variable, numbers_[variable]);
  for (const Term read : reads) {
    const Cells& cells = arrays_[store_.child(read).var()];
    const auto cell = cells.written.find(model.value(store_.child(read, 1)));
    model.set(read.var(), cell == cells.written.end() ? cells.usual : cell->second);
  }
  return model.value(plain);
}

Machine::Rewritten Machine::rewritten(Term array) {
  Rewritten result;
  while (!store_.is_variable(array) && !store_.is_operation(array, OperatorKind::constant_array)) {
    const auto operands = store_.children(array);
    if (store_.kind(array) == Kind::choice) {
      array = operands[holds(operands[0]) ? 1 : 2];
      continue;
    }
    result.changes.written.try_emplace(value(operands[1]), value(operands[2]));
    array = operands[0];
  }
  if (store_.is_variable(array)) {
    result.original = array.var();
  } else {
    result.changes.usual = value(store_.child(array));
  }
  return result;
}

void Machine::assign(const std::vector<Update>& updates) {
  std::vector<std::pair<Var, Rational>> numbers;
  std::vector<std::pair<Var, Rewritten>> arrays;
  for (const auto& [variable, term] : updates) {
    if (!store_.is_array(variable)) {
      numbers.emplace_back(variable, value(term));
      continue;
    }
    Rewritten& array = arrays.emplace_back(variable, rewritten(term)).second;
    if (!array.original.valid() || array.original == variable) continue;
    const Cells& copied = arrays_[std::exchange(array.original, Var())];
    store_.budget().charge(copied.written.size());
    array.changes.usual = copied.usual;
    array.changes.written.insert(copied.written.begin(), copied.written.end());
  }
  for (auto& [variable, number] : numbers) set(variable, std::move(number));
  for (auto& [variable, array] : arrays) {
    Cells& cells = arrays_[variable];
    if (!array.original.valid()) cells = {array.changes.usual, {}};
    store_.budget().retain(64 * array.changes.written.size());
    for (const auto& [index, content] : array.changes.written) cells.written[index] = content;
  }
}

std::vector<std::pair<Var, Rational>> Machine::saved(const Vars& variables) const {
  std::vector<std::pair<Var, Rational>> values;
  for (const Var variable : variables) {
    if (const Rational* number = numbers_.find(variable)) values.emplace_back(variable, *number);
  }
  return values;
}

}  // namespace ctlfo::core::ctl
