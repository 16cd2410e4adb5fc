#include "horn/diagrams/sifting.hpp"

#include <bit>

namespace ctlfo::core::horn::diagrams {
namespace {

// The nodes of one variable. Each is a row of `arity` numbers of nodes in the next layer.
struct Layer {
  Var variable;
  std::size_t arity = 0;
  std::vector<std::uint32_t> children;

  std::size_t nodes() const { return children.size() / arity; }
  // About the number of binary nodes: one for each change from a child to the next.
  std::size_t cost() const {
    std::size_t changes = 0;
    for (std::size_t row = 0; row < children.size(); row += arity) {
      for (std::size_t i = row + 1; i < row + arity; ++i) changes += children[i] != children[i - 1] ? 1 : 0;
    }
    return changes;
  }
};

class Sifter {
 public:
  Sifter(Budget& budget, std::vector<Layer> layers) : budget_(budget), layers_(std::move(layers)) {
    for (const Layer& layer : layers_) cost_ += layer.cost();
  }

  Vars run() {
    std::vector<std::pair<std::size_t, Var>> by_cost =
        mapped(layers_, [](const Layer& layer) { return std::pair(layer.cost(), layer.variable); });
    std::ranges::sort(by_cost, std::greater());
    for (const auto& [cost, variable] : by_cost) {
      sift(static_cast<std::size_t>(std::ranges::find(layers_, variable, &Layer::variable) - layers_.begin()));
    }
    return mapped(layers_, [](const Layer& layer) { return layer.variable; });
  }

 private:
  // A direction is given up once the diagram has grown by a fifth.
  void sift(std::size_t place) {
    const std::size_t start = place;
    std::size_t best_place = place;
    std::size_t least = cost_;
    const auto move_to = [&](std::size_t target, bool explores) {
      while (place != target && (!explores || 5 * cost_ <= 6 * least)) {
        exchange(place < target ? place++ : --place);
        if (cost_ < least) std::tie(best_place, least) = std::pair(place, cost_);
      }
    };
    move_to(layers_.size() - 1, true);
    move_to(start, false);
    move_to(0, true);
    move_to(best_place, false);
  }

  // With the layer below. The upper nodes keep their numbers and their meanings, so nothing above them changes.
  void exchange(std::size_t place) {
    const Layer& upper = layers_[place];
    const Layer& lower = layers_[place + 1];
    Layer new_upper{lower.variable, lower.arity, {}};
    Layer new_lower{upper.variable, upper.arity, {}};
    table_.assign(std::bit_ceil(2 * upper.nodes() * lower.arity), 0);
    for (std::size_t node = 0; node < upper.nodes(); ++node) {
      for (std::size_t value = 0; value < lower.arity; ++value) {
        for (std::size_t i = 0; i < upper.arity; ++i) {
          new_lower.children.push_back(lower.children[upper.children[node * upper.arity + i] * lower.arity + value]);
        }
        new_upper.children.push_back(number_of_last_row(new_lower));
      }
    }
    budget_.charge(10 + upper.children.size() * lower.arity / 2);
    cost_ = cost_ + new_upper.cost() + new_lower.cost() - upper.cost() - lower.cost();
    layers_[place] = std::move(new_upper);
    layers_[place + 1] = std::move(new_lower);
  }

  // Drops the row if the layer has it already.
  std::uint32_t number_of_last_row(Layer& layer) {
    const std::span<const std::uint32_t> all = layer.children;
    const auto row = all.last(layer.arity);
    std::uint64_t hash = 0;
    for (const std::uint32_t child : row) hash = (hash + child) * 0x9E3779B97F4A7C15ULL;
    for (std::size_t slot = hash >> 32;; ++slot) {
      std::uint32_t& entry = table_[slot & (table_.size() - 1)];
      if (entry == 0) entry = static_cast<std::uint32_t>(layer.nodes());
      const std::size_t start = (entry - 1) * layer.arity;
      if (start + layer.arity == all.size()) return entry - 1;
      if (std::ranges::equal(row, all.subspan(start, layer.arity))) {
        layer.children.resize(all.size() - layer.arity);
        return entry - 1;
      }
    }
  }

  Budget& budget_;
  std::vector<Layer> layers_;
  std::size_t cost_ = 0;
  std::vector<std::uint32_t> table_;  // one more than the number of a row; 0 where it is free
};

}  // namespace

Vars sifted_order(Budget& budget, Diagrams& diagrams, Encoding& encoding, const Diagram& set) {
  Vars variables = mapped(diagrams.support(set), [&](Level level) { return encoding.variable_at(level); });
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  std::vector<Layer> layers;
  std::vector<Diagram> nodes{set};
  for (const Var variable : variables) {
    Layer& layer = layers.emplace_back(Layer{variable, encoding.values_of(variable).size(), {}});
    const std::vector<Level> levels = encoding.levels_of({variable}, Time::now);
    std::vector<Diagram> below;
    std::unordered_map<std::uint32_t, std::uint32_t> numbers;
    for (const Diagram& node : nodes) {
      budget.charge(4 * layer.arity);
      for (std::size_t position = 0; position < layer.arity; ++position) {
        Diagram child = node;
        for (std::size_t i = 0; i < levels.size(); ++i) {
          child = diagrams.given(child, levels[i], ((position >> (levels.size() - 1 - i)) & 1) != 0);
        }
        const auto [known, is_new] = numbers.try_emplace(child.raw(), below.size());
        if (is_new) below.push_back(child);
        layer.children.push_back(known->second);
      }
    }
    nodes = std::move(below);
  }
  return layers.empty() ? Vars() : Sifter(budget, std::move(layers)).run();
}

}  // namespace ctlfo::core::horn::diagrams
