#include "ctlfo/c/memory/points_to.hpp"

#include "horn/analysis/live_variables.hpp"

namespace ctlfo::core::ctl::c {
namespace {

Targets start_of(ObjectId object) { return {{{object, Offsets()}}, false, false}; }

}  // namespace

bool Targets::add(const Targets& others) {
  bool has_grown = (others.may_be_other && !may_be_other) || (others.is_forged && !is_forged);
  may_be_other = may_be_other || others.may_be_other;
  is_forged = is_forged || others.is_forged;
  for (const auto& [object, offsets] : others.objects) {
    const auto [known, is_new] = objects.try_emplace(object, offsets);
    const Offsets both = known->second.joined_with(offsets);
    has_grown = std::exchange(known->second, both) != both || is_new || has_grown;
  }
  return has_grown;
}

// A pass follows the edges until no variable changes. What memory holds and what a procedure leaves concern any node,
// so where they change, there is another pass.
PointsTo::PointsTo(Store& store, const FlowGraph& graph, const Memory& memory)
    : store_(store), graph_(graph), memory_(memory), states_(graph.nodes.size()), contents_(memory.objects.size()) {
  find_live_pointers();
  states_[graph.start].emplace();
  do {
    for (const LocationId node : graph.nodes.ids()) {
      if (states_[node]) pending_.insert(node);
    }
    while (!pending_.empty()) {
      const LocationId node = pending_.extract(pending_.begin()).value();
      for (const FlowEdge& edge : graph.nodes[node].edges) follow(node, edge);
    }
  } while (std::exchange(needs_another_pass_, false));
  for (const LocationId node : graph.nodes.ids()) {
    if (!states_[node]) continue;
    exposes_addresses_ = exposes_addresses_ || is_exposed_at(node);
    for (const auto& [variable, targets] : states_[node].value()) everywhere_[variable].add(targets);
  }
}

Terms PointsTo::terms_of(const FlowNode& node) {
  Terms terms = mapped(node.inputs, [](const Input& input) { return input.is_called; });
  for (const FlowEdge& edge : node.edges) {
    terms.push_back(edge.guard);
    for (const Update& update : edge.updates) terms.push_back(update.value);
    for (const Effect& effect : edge.effects) append(terms, Memory::operands_of(effect));
  }
  return terms;
}

// A placeholder is made after its operands.
Vars PointsTo::placeholders_in(const Terms& terms) const {
  Vars found;
  IndexSet<Var> seen;
  for (Terms operands = terms; !operands.empty();) {
    for (const Var variable : variables_of(store_, std::exchange(operands, {}))) {
      const Placeholder* const meaning = memory_.placeholders.find(variable);
      if (meaning == nullptr || !seen.insert(variable)) continue;
      found.push_back(variable);
      append(operands, Memory::operands_of(*meaning));
    }
  }
  std::ranges::sort(found);
  return found;
}

Vars PointsTo::pointers_in(const Terms& terms) const {
  Terms all = terms;
  for (const Var each : placeholders_in(terms)) append(all, Memory::operands_of(memory_.placeholders.at(each)));
  return filtered(variables_of(store_, all), [&](Var variable) { return memory_.pointers.contains(variable); });
}

void PointsTo::find_live_pointers() {
  always_live_ = set_of(pointers_in(memory_.observed));
  horn::LiveVariables<LocationId, FlowEdge> analysis(graph_.nodes.size());
  for (const LocationId id : graph_.reachable()) {
    analysis.need(id, pointers_in(terms_of(graph_.nodes[id])));
    for (const FlowEdge& edge : graph_.nodes[id].edges) analysis.add_edge(id, edge.target, edge);
  }
  const Vars shared = filtered(mapped(graph_.shared, [](const auto& entry) { return entry.first; }),
                               [&](Var variable) { return memory_.pointers.contains(variable); });
  for (const FlowProcedure& procedure : graph_.procedures) analysis.need(procedure.exit, shared);
  const auto asks_for_globals = [](const auto& entry) {
    return std::holds_alternative<HeapMayBeReachable>(entry.second);
  };
  if (any_of(memory_.placeholders, asks_for_globals)) {
    for (const Var variable : shared) always_live_.insert(variable);
  }
  live_ = analysis.solve([&](const FlowEdge& edge, Var variable) {
    store_.budget().charge(2);
    const auto allocates = [&](const Effect& effect) {
      return std::holds_alternative<Allocate>(effect) && std::get<Allocate>(effect).pointer == variable;
    };
    const auto updates = [&](const Update& update) { return update.variable == variable; };
    const bool is_set = !edge.passes_over && (any_of(edge.updates, updates) || any_of(edge.effects, allocates));
    return is_set ? Vars() : Vars{variable};
  });
}

// Each pointer in the sum may be the one that the others are added to.
Targets PointsTo::of_sum(const Linear& sum, const IndexMap<Term, Targets>& known) const {
  Targets result{{}, false, false};
  for (const auto& [leaf, coefficient] : sum.monomials()) {
    Targets own = known.at(leaf);
    result.is_forged = result.is_forged || own.is_forged;
    if (own.objects.empty() || coefficient != 1) continue;
    Integer step = 0;
    for (const Monomial& other : sum.monomials()) {
      if (other.var != leaf) step = gcd(step, other.coefficient.numerator());
    }
    for (auto& [object, offsets] : own.objects) offsets = offsets.shifted({sum.constant().floor() * 8, step * 8});
    result.add(own);
  }
  result.may_be_other = result.may_be_other || result.objects.empty();
  store_.budget().charge(sum.monomials().size());
  return result;
}

Targets PointsTo::loaded(const Targets& address, const Access& access) const {
  Targets result;
  const auto bits = static_cast<std::int64_t>(access.how.bits);
  for (const auto& [object, offsets] : address.objects) {
    store_.budget().charge(4 * contents_[object].size());
    for (const auto& [where, targets] : contents_[object]) {
      if (offsets.may_overlap(bits, where.offsets, static_cast<std::int64_t>(where.bits))) result.add(targets);
    }
  }
  return result;
}

Targets PointsTo::of_placeholder(const Placeholder& meaning, const IndexMap<Term, Targets>& known) const {
  const auto of_load = [&](const Load& load) {
    return load.access.how.may_be_address() ? loaded(known.at(load.access.address), load.access) : Targets();
  };
  const auto of_window = [&](const Window& window) {
    Targets result = known.at(window.address);
    for (auto& [object, offsets] : result.objects) offsets = offsets.with_window(window.bytes * 8);
    return result;
  };
  return std::visit(Overloaded{of_load, of_window, [](const AddressOf& address) { return start_of(address.object); },
                               [](const AsPointer& /*cast*/) {
                                 return Targets{{}, true, true};
                               },
                               [](const auto& /*number*/) { return Targets(); }},
                    meaning);
}

Targets PointsTo::evaluate(Term pointer, const State& state) const {
  IndexMap<Term, Targets> known;
  const auto is_done = [&](Term node) { return store_.is_boolean(node) || known.contains(node); };
  const auto finish = [&](Term node) {
    Targets result;
    if (store_.kind(node) == Kind::sum) result = of_sum(store_.linear(node), known);
    if (store_.kind(node) == Kind::variable && state.contains(node.var())) result = state.at(node.var());
    if (store_.kind(node) == Kind::choice) {
      result = known.at(store_.child(node, 1));
      result.add(known.at(store_.child(node, 2)));
    }
    known.insert(node, std::move(result));
  };
  for (const Var each : placeholders_in({pointer})) {
    const Placeholder& meaning = memory_.placeholders.at(each);
    for (const Term operand : Memory::operands_of(meaning)) post_order(store_, operand, is_done, finish);
    Targets result = of_placeholder(meaning, known);
    known.insert(each, std::move(result));
  }
  post_order(store_, pointer, is_done, finish);
  return known.at(pointer);
}

// A pointer may be put together from single bytes.
void PointsTo::note_write(const Write& write, const State& state) {
  const Representation& how = write.access.how;
  const bool may_forge = !how.may_be_address() && how.bits == 8 && !store_.is_number(write.value);
  if (!how.may_be_address() && !may_forge) return;
  const Targets value = may_forge ? Targets{{}, true, true} : evaluate(write.value, state);
  if (value.objects.empty() && !value.is_forged) return;
  for (const auto& [object, offsets] : evaluate(write.access.address, state).objects) {
    if (contents_[object][{offsets, how.bits}].add(value)) needs_another_pass_ = true;
  }
  for (const auto& [object, offsets] : value.objects) stored_.insert(object);
}

void PointsTo::follow(LocationId source, const FlowEdge& edge) {
  const State& before = states_[source].value();
  State after = before;
  store_.budget().charge(4 + 8 * before.size());
  if (edge.passes_over) {
    const std::optional<State>& left = states_[graph_.procedures[edge.procedure].exit];
    if (!left) return;
    for (const auto& [variable, unused] : graph_.shared) {
      if (left->contains(variable) || after.contains(variable)) {
        after[variable].add(left->contains(variable) ? left->at(variable) : Targets());
      }
    }
  } else {
    for (const auto& [variable, value] : edge.updates) {
      if (memory_.pointers.contains(variable)) after[variable] = evaluate(value, before);
    }
  }
  for (const Effect& effect : edge.effects) {
    if (const auto* write = std::get_if<Write>(&effect)) note_write(*write, before);
    if (const auto* allocation = std::get_if<Allocate>(&effect)) {
      after[allocation->pointer] = start_of(allocation->object);
    }
  }
  if (const std::optional<Value>& forgotten = graph_.nodes[source].forgotten) after.erase(forgotten->term.var());
  std::erase_if(after, [&](const auto& entry) {
    return !live_[edge.target].contains(entry.first) && !always_live_.contains(entry.first);
  });

  std::optional<State>& known = states_[edge.target];
  bool has_grown = !known;
  if (has_grown) known = after;
  for (auto& [variable, targets] : *known) has_grown = (!after.contains(variable) && targets.add({})) || has_grown;
  for (const auto& [variable, targets] : after) has_grown = (*known)[variable].add(targets) || has_grown;
  if (!has_grown) return;
  pending_.insert(edge.target);
  if (graph_.nodes[edge.target].edges.empty() && !graph_.procedures.empty()) needs_another_pass_ = true;
}

bool PointsTo::is_exposed_at(LocationId node) const {
  return any_of(placeholders_in(terms_of(graph_.nodes[node])), [&](Var each) {
    const Placeholder& meaning = memory_.placeholders.at(each);
    if (const auto* cast = std::get_if<AsInteger>(&meaning)) return !targets_of(cast->pointer, node).objects.empty();
    const auto* const load = std::get_if<Load>(&meaning);
    if (load == nullptr || load->access.how.may_be_address() || load->access.how.bits != 8) return false;
    return !loaded(targets_of(load->access.address, node), load->access).objects.empty();
  });
}

Targets PointsTo::targets_of(Term pointer, LocationId node) const {
  if (node == everywhere) return evaluate(pointer, everywhere_);
  return states_[node] ? evaluate(pointer, states_[node].value()) : Targets();
}

bool PointsTo::may_be_kept(ObjectId object, LocationId node) const {
  const auto points_there = [&](const auto& entry) {
    return entry.first != memory_.objects[object].address && entry.second.objects.contains(object);
  };
  return stored_.contains(object) || (states_[node] && any_of(states_[node].value(), points_there));
}

bool PointsTo::may_global_point_to_heap(LocationId node) const {
  const auto is_in_heap = [&](const auto& entry) { return memory_.objects[entry.first].storage == Storage::heap; };
  const auto reaches_heap = [&](const auto& entry) { return any_of(entry.second.objects, is_in_heap); };
  for (const ObjectId object : memory_.objects.ids()) {
    if (memory_.objects[object].storage == Storage::global && any_of(contents_[object], reaches_heap)) return true;
  }
  const auto is_such_global = [&](const auto& entry) {
    return graph_.shared.contains(entry.first) && reaches_heap(entry);
  };
  return states_[node] && any_of(states_[node].value(), is_such_global);
}

}  // namespace ctlfo::core::ctl::c
