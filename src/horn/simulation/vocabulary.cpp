#include "horn/simulation/vocabulary.hpp"

#include <bit>

namespace ctlfo::core::horn::simulation {
namespace {

constexpr std::size_t word_bits = 64;
constexpr Value most_control_values = 16;
constexpr std::size_t most_atoms = 6000;
constexpr std::size_t most_coordinates = 400;

}  // namespace

std::optional<std::size_t> first_in_all(const std::vector<const SampleSet*>& sets, std::size_t samples) {
  for (std::size_t i = 0; i * word_bits < samples; ++i) {
    std::uint64_t word = ~std::uint64_t{0};
    for (const SampleSet* const set : sets) word &= set->words[i];
    const std::size_t first = i * word_bits + static_cast<std::size_t>(std::countr_zero(word));
    if (word != 0 && first < samples) return first;
  }
  return std::nullopt;
}

Vocabulary::Vocabulary(Store& store, const Roles& roles, Vars parameters, const std::vector<Values>& samples,
                       const Terms& guard_atoms)
    : store_(store),
      parameters_(std::move(parameters)),
      samples_(samples),
      by_parameter_(parameters_.size()),
      memory_(store.budget().limits()) {
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    const Var variable = parameters_[i];
    Values domain = mapped(samples, [&](const Values& sample) { return sample[i]; });
    sort_unique(domain);
    store.budget().charge(samples.size());
    if (roles.may_be_control(variable) && !domain.empty() && domain.back() - domain.front() < most_control_values) {
      add_control(variable, domain);
    } else if (!store.is_boolean(variable)) {
      coordinates_.insert(coordinates_.begin(), variable);
      add_atom(store.nonpositive(variable));
      add_atom(store.negative(variable));
    }
  }
  for (const Formula atom : guard_atoms) add_atom(atom);
  add_comparisons(roles);
}

void Vocabulary::add_atom(Formula formula) {
  if (store_.kind(formula) == Kind::truth || !is_atom_.insert(formula.positive())) return;
  const Vars variables = variables_of(store_, formula);
  atoms_.push_back({formula.positive(), variables, all_of(variables, [&](Var each) { return is_control(each); })});
}

void Vocabulary::add_control(Var variable, const Values& domain) {
  control_.insert(variable);
  if (store_.is_boolean(variable)) {
    add_atom(variable);
    coordinates_.push_back(indicator_of(store_, variable));
    return;
  }
  ranges_.push_back(store_.less_equal(Integer(domain.front()), variable));
  ranges_.push_back(store_.less_equal(variable, Integer(domain.back())));
  // Between two neighbouring values a bound says as much as an equation, and is easier on the solver.
  if (domain.back() <= domain.front() + 1) {
    add_atom(store_.less_equal(variable, Integer(domain.front())));
    add_atom(store_.less_equal(Integer(domain.back()), variable));
    coordinates_.push_back(variable);
    return;
  }
  for (const Value value : domain) {
    add_atom(store_.equal(variable, Integer(value)));
    if (value != domain.front()) coordinates_.push_back(indicator_of(store_, store_.equal(variable, Integer(value))));
  }
}

// The bounds of a difference that stays small, as that of two counters which go in step.
void Vocabulary::add_small_gaps(std::size_t first, std::size_t second) {
  constexpr Value small_gap = 4;
  Value least = 0;
  Value greatest = 0;
  for (auto sample = samples_.begin(); sample != samples_.end() && (least >= -small_gap || greatest <= small_gap);
       ++sample) {
    least = std::min(least, (*sample)[first] - (*sample)[second]);
    greatest = std::max(greatest, (*sample)[first] - (*sample)[second]);
  }
  store_.budget().charge(samples_.size() / 8);
  const Linear difference = Linear(parameters_[first]) - parameters_[second];
  if (least >= -small_gap) add_atom(store_.less_equal(Integer(least), difference));
  if (greatest <= small_gap) add_atom(store_.less_equal(difference, Integer(greatest)));
}

void Vocabulary::add_comparisons(const Roles& roles) {
  for (std::size_t i = 0; i < parameters_.size() && atoms_.size() < most_atoms; ++i) {
    store_.budget().charge(i);
    for (std::size_t j = 0; j < i; ++j) {
      if (!roles.are_related(parameters_[i], parameters_[j]) || store_.is_boolean(parameters_[i]) ||
          store_.is_boolean(parameters_[j])) {
        continue;
      }
      add_small_gaps(i, j);
      add_atom(store_.equal(parameters_[i], parameters_[j]));
      add_atom(store_.less_equal(parameters_[i], parameters_[j]));
      add_atom(store_.less(parameters_[i], parameters_[j]));
    }
  }
}

Vocabulary::Column& Vocabulary::column(Formula formula) {
  if (column_numbers_.insert(formula.positive(), columns_.size())) {
    columns_.push_back({Expression(store_, formula.positive(), parameters_), {}, {}, std::nullopt});
    memory_.add(4 * sizeof(Column) + samples_.size() / 4);
  }
  return columns_[column_numbers_.at(formula.positive())];
}

// The formula's value in each sample from that one on. Most are comparisons of a variable or two, and get a loop of
// their own.
Flags Vocabulary::evaluate(Formula formula, const Expression& test, std::size_t first_sample) {
  const auto fresh = std::span(samples_).subspan(first_sample);
  const auto is_plain = [&](const Monomial& each) {
    return store_.is_variable(each.var) && each.coefficient.numerator().is_unit();
  };
  const std::optional<Value> constant =
      store_.is_comparison(formula) ? value_of(store_.constant(formula)) : std::nullopt;
  if (!constant || !all_of(store_.linear(store_.child(formula)).monomials(), is_plain)) {
    return mapped(fresh, [&](const Values& sample) { return Flag(test.holds(sample)); });
  }
  Values sums(fresh.size(), 0);
  for (const auto& [variable, coefficient] : store_.linear(store_.child(formula)).monomials()) {
    const std::size_t position = position_in(parameters_, variable);
    Values& values = by_parameter_[position];
    while (values.size() < samples_.size()) values.push_back(samples_[values.size()][position]);
    const Value sign = coefficient.sign();
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += sign * values[first_sample + i];
    store_.budget().charge(sums.size() / 4);
  }
  const bool is_equation = store_.kind(formula) == Kind::equals;
  return mapped(sums, [&](Value sum) { return Flag(is_equation ? sum == *constant : sum <= *constant); });
}

const SampleSet& Vocabulary::where(Formula formula) {
  Column& known = column(formula);
  if (known.samples_read != samples_.size()) {
    std::size_t number = std::exchange(known.samples_read, samples_.size()).value_or(0);
    known.holds_in.words.resize(samples_.size() / word_bits + 1, ~std::uint64_t{0});
    known.fails_in.words.resize(samples_.size() / word_bits + 1, ~std::uint64_t{0});
    for (const bool holds : evaluate(formula.positive(), known.test, number)) {
      ++(holds ? known.holds_in : known.fails_in).size;
      (holds ? known.fails_in : known.holds_in).words[number / word_bits] &=
          ~(std::uint64_t{1} << (number % word_bits));
      ++number;
    }
  }
  return formula.negated() ? known.fails_in : known.holds_in;
}

const Terms& Vocabulary::equations() {
  if (samples_in_hull_ == samples_.size() || coordinates_.size() > most_coordinates) return equations_;
  if (!hull_) hull_.emplace(coordinates_.size());
  const auto compiled = mapped(coordinates_, [&](Term term) { return Expression(store_, term, parameters_); });
  for (; samples_in_hull_ < samples_.size(); ++samples_in_hull_) {
    const Values& sample = samples_[samples_in_hull_];
    hull_->add_point(mapped(compiled, [&](const Expression& each) { return each.value(sample); }), store_.budget());
  }
  equations_.clear();
  for (const Values& coefficients : hull_->small_ones()) {
    LinearSum sum(Integer(coefficients.back()));
    for (std::size_t i = 0; i < coordinates_.size(); ++i) {
      if (coefficients[i] != 0) sum.add(store_.linear(coordinates_[i]), Integer(coefficients[i]));
    }
    equations_.push_back(store_.zero(sum.take()));
  }
  return equations_;
}

}  // namespace ctlfo::core::horn::simulation
