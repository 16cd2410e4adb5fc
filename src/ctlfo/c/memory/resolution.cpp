#include "ctlfo/c/memory/resolution.hpp"

#include "ctlfo/c/memory/cells.hpp"

namespace ctlfo::core::ctl::c {
namespace {

class Resolver {
 public:
  Resolver(Store& store, const Memory& memory, const PointsTo& points_to, Arithmetic& arithmetic,
           ResolvedMemory& result, LocationId node, bool proofs_read_whole)
      : store_(store),
        memory_(memory),
        points_to_(points_to),
        arithmetic_(arithmetic),
        result_(result),
        layout_(result.layout),
        node_(node),
        proofs_read_whole_(proofs_read_whole) {}

  // Must come before any of these terms is resolved.
  void prepare(const Terms& terms) {
    for (const Var each : points_to_.placeholders_in(terms)) {
      const Term value =
          std::visit([this](const auto& meaning) { return value_of(meaning); }, memory_.placeholders.at(each));
      images_.insert(each, value);
    }
  }

  // A pointer whose one value is known is that number. Then its variable is dead, and its accesses are plain.
  Term resolved(Term term) {
    const auto is_constant = [&](Term node) { return store_.signature(node) == 0; };
    return transform(store_, term, images_, is_constant, [&](Term old, Term node) {
      if (!store_.is_variable(old) || !memory_.pointers.contains(old.var())) return node;
      const Targets targets = points_to_.targets_of(old, node_);
      if (targets.may_be_other || targets.objects.size() != 1) return node;
      const Region& region = region_of(targets.objects.begin()->first);
      const Progression offsets = targets.objects.begin()->second.flat();
      return region.is_single && offsets.is_exact() ? store_.sum(region.address + offsets.start() / 8) : node;
    });
  }

  void resolve(FlowEdge& edge) {
    edge.guard = resolved(edge.guard);
    Changes changes;
    for (const auto& [variable, value] : edge.updates) changes.set(variable, resolved(value));
    for (const Effect& effect : std::exchange(edge.effects, {})) {
      std::visit([&](const auto& each) { apply(each, changes); }, effect);
    }
    edge.updates = changes.updates();
  }

 private:
  const Region& region_of(ObjectId object) const { return layout_.regions[layout_.region_of[object]]; }

  std::vector<RegionAddress> readings_of(Term pointer) {
    const Term address = resolved(pointer);
    return mapped(layout_.destinations_of(points_to_.targets_of(pointer, node_)), [&](const Layout::Destination& each) {
      return RegionAddress(store_, memory_, layout_, each, address);
    });
  }

  static Formula is_valid_in(const RegionAddress& reading, const Access& access) {
    if (access.is_named) return always;
    return reading.has_room_for(static_cast<std::int64_t>((access.first_bit + access.how.bits + 7) / 8));
  }

  Formula is_valid_in_any(const std::vector<RegionAddress>& readings, const Access& access) {
    return store_.any(mapped(readings, [&](const RegionAddress& reading) { return is_valid_in(reading, access); }));
  }

  // Whether the cells may have numbers that the type does not.
  bool may_leave_range(const RegionAddress& reading, const Access& access) const {
    const Field& field = reading.field(access);
    return field.array.valid() && !field.is_mixed && !access.how.may_be_address() &&
           arithmetic_.has_range(access.how.type);
  }

  Term value_of(const Load& load) {
    const Access& access = load.access;
    const std::vector<RegionAddress> readings = readings_of(access.address);
    Term whole = store_.sum(0);
    Term in_range = whole;
    for (auto reading = readings.rbegin(); reading != readings.rend(); ++reading) {
      const Term cell = reading->read(access, arithmetic_);
      const Formula fits = may_leave_range(*reading, access) ? arithmetic_.is_in_range(cell, access.how.type) : always;
      const Formula is_here = reading == readings.rbegin() ? always : is_valid_in(*reading, access);
      whole = store_.choice(is_here, cell, whole);
      in_range = store_.choice(is_here, store_.choice(fits, cell, store_.sum(0)), in_range);
    }
    const Formula is_defined = store_.implies(resolved(access.is_evaluated), is_valid_in_any(readings, access));
    if (node_ == PointsTo::everywhere) {
      return is_defined.is_true() ? in_range : store_.choice(is_defined, in_range, invalid_value());
    }
    const Term for_proofs = proofs_read_whole_ && !access.how.type.stays_in_range() ? whole : in_range;
    if (is_defined.is_true() && for_proofs == in_range) return in_range;
    const Var value = store_.fresh(Sort::integer, "read");
    const bool has_range =
        !access.how.may_be_address() && arithmetic_.has_range(access.how.type) && for_proofs == in_range;
    const bool is_always_in_range = has_range && (access.how.type.stays_in_range() || !proofs_read_whole_);
    const Formula otherwise = is_always_in_range ? arithmetic_.is_in_range(value, access.how.type) : always;
    arithmetic_.factory().add_guarded(
        {value, in_range, store_.choice(is_defined, store_.same(value, for_proofs), otherwise), is_defined});
    return value;
  }

  Var invalid_value() {
    if (!result_.invalid_value.valid()) result_.invalid_value = store_.fresh(Sort::integer, "(invalid)");
    return result_.invalid_value;
  }

  Term value_of(const IsValid& test) { return is_valid_in_any(readings_of(test.access.address), test.access); }
  Term value_of(const AddressOf& address) { return store_.sum(region_of(address.object).address); }
  Term value_of(const Window& window) { return resolved(window.address); }
  Term value_of(const AsPointer& cast) { return resolved(cast.number); }
  Term value_of(const HeapMayBeReachable& /*test*/) { return Term::truth(points_to_.may_global_point_to_heap(node_)); }

  Term value_of(const SizeOfBlock& size) {
    Term result = store_.sum(0);
    for (const RegionAddress& reading : readings_of(size.pointer)) {
      result = store_.choice(reading.is_start_of_live_object(), store_.sum(reading.size()), result);
    }
    return result;
  }

  Term value_of(const IsFreeable& test) {
    const Term address = resolved(test.pointer);
    Terms cases{store_.zero(store_.linear(address))};
    for (const Layout::Destination& each : layout_.destinations_of(points_to_.targets_of(test.pointer, node_))) {
      if (memory_.objects[layout_.regions[each.region].objects[0]].storage != Storage::heap) continue;
      cases.push_back(RegionAddress(store_, memory_, layout_, each, address).is_start_of_live_object());
    }
    return store_.any(cases);
  }

  // A proof knows only that a whole address is 0 just if it is null. A run has the objects where the layout puts them.
  Term value_of(const AsInteger& cast) {
    const Linear& address = store_.linear(resolved(cast.pointer));
    const Term low_bits = arithmetic_.wrap(address, cast.type);
    if (points_to_.targets_of(cast.pointer, node_).objects.empty()) return low_bits;
    const Var value = store_.fresh(Sort::integer, "address");
    const Formula is_null = store_.zero(address);
    const Formula keeps_null = cast.type.bits >= arithmetic_.word_bits() ? store_.iff(is_null, store_.zero(value))
                                                                         : store_.implies(is_null, store_.zero(value));
    const Formula known = store_.both(keeps_null, arithmetic_.is_in_range(value, cast.type));
    arithmetic_.factory().add_guarded(
        {value, low_bits, known, Substitution(store_, std::array{value}, std::array{low_bits})(keeps_null)});
    return value;
  }

  Term value_of(const Opaque& /*bits*/) {
    const Var value = store_.fresh(Sort::integer, "opaque");
    arithmetic_.factory().add_guarded({value, store_.sum(0), always, never});
    return value;
  }

  // A run may not count on an invalid write, nor on one whose value a later read would take for 0.
  void apply(const Write& write, Changes& changes) {
    const Access& access = write.access;
    const std::vector<RegionAddress> readings = readings_of(access.address);
    Term value = resolved(write.value);
    const auto is_narrowed = [&](const RegionAddress& reading) { return may_leave_range(reading, access); };
    const bool may_overflow = !access.how.type.stays_in_range() && any_of(readings, is_narrowed);
    const Formula is_defined = store_.both(is_valid_in_any(readings, access),
                                           may_overflow ? arithmetic_.is_in_range(value, access.how.type) : always);
    if (!is_defined.is_true()) {
      const Var written = store_.fresh(Sort::integer, "written");
      arithmetic_.factory().add_guarded({written, value, store_.same(written, value), is_defined});
      value = written;
    }
    for (const RegionAddress& reading : readings) {
      reading.write(access, value, readings.size() == 1 ? always : is_valid_in(reading, access), changes);
    }
  }

  void apply(const Allocate& allocation, Changes& changes) {
    const Region& region = region_of(allocation.object);
    const Object& object = memory_.objects[allocation.object];
    const Term extent = store_.sum(store_.linear(resolved(allocation.bytes)) + 1);
    if (region.is_single) {
      changes.set(allocation.pointer, store_.sum(region.address));
      if (region.extent.valid()) changes.set(region.extent, extent);
      if (object.is_allocated) apply(Reset{allocation.object, object.starts_zeroed}, changes);
      return;
    }
    const Term address = changes[region.next_address];
    changes.set(allocation.pointer, address);
    changes.set(region.extent, store_.store(changes[region.extent], address, extent));
    changes.set(region.next_address, store_.sum(store_.linear(address) + layout_.stride));
  }

  void apply(const Release& release, Changes& changes) {
    for (const RegionAddress& reading : readings_of(release.pointer)) reading.release(changes);
  }

  // A new instance has cells that nothing has written, and so has an object that is created once.
  void apply(const Reset& reset, Changes& changes) {
    const Region& region = region_of(reset.object);
    const Object& object = memory_.objects[reset.object];
    if (!region.is_single && reset.to_zero && reset.follows_label) {
      object.place.fail("an initialiser after a label, for an object that a pointer may outlive, is not supported");
    }
    if (!region.is_single || (!reset.to_zero && !region.is_recreated)) return;
    for (const Field& field : region.fields) {
      if (field.array.valid()) {
        const Sort sort = store_.sort(field.array);
        changes.set(field.array, reset.to_zero ? store_.constant_array(sort, store_.sum(0))
                                               : arithmetic_.factory().choose_array(sort));
      }
      for (const auto& [offset, cell] : field.cells) {
        if (reset.to_zero) changes.set(cell, store_.sum(0));
        if (!reset.to_zero && cell != object.plain) changes.set(cell, arithmetic_.any_value(type_of_cells(field)).term);
      }
    }
  }

  Store& store_;
  const Memory& memory_;
  const PointsTo& points_to_;
  Arithmetic& arithmetic_;
  ResolvedMemory& result_;
  const Layout& layout_;
  LocationId node_;
  bool proofs_read_whole_;
  IndexMap<Term, Term> images_;
};

std::vector<Update> initial_values_of(Store& store, const Memory& memory, const Layout& layout) {
  std::vector<Update> values;
  const auto zeroed = [&](Var variable) {
    const Term zero = store.sum(0);
    values.push_back({variable, store.is_array(variable) ? store.constant_array(store.sort(variable), zero) : zero});
  };
  for (const Region& region : layout.regions) {
    const Object& object = memory.objects[region.objects[0]];
    const bool lasts = object.storage == Storage::global || object.storage == Storage::of_main;
    if (region.extent.valid() && !lasts) zeroed(region.extent);
    if (region.extent.valid() && lasts && object.size) {
      values.push_back({region.extent, store.sum(Integer(static_cast<std::int64_t>(*object.size)) + 1)});
    }
    if (region.is_single) continue;
    values.push_back({region.next_address, store.sum(region.address)});
    for (const Field& field : region.fields) {
      if (object.starts_zeroed) zeroed(field.array);
    }
  }
  return values;
}

}  // namespace

ResolvedMemory resolve_memory(Store& store, FlowGraph& graph, const Memory& memory, Arithmetic& arithmetic,
                              bool proofs_read_whole) {
  const PointsTo points_to(store, graph, memory);
  ResolvedMemory result{lay_out_memory(store, graph, memory, points_to, arithmetic.word_bits()), {}, {}, {}};
  result.initial_values = initial_values_of(store, memory, result.layout);
  Resolver observer(store, memory, points_to, arithmetic, result, PointsTo::everywhere, false);
  observer.prepare(memory.observed);
  result.observed = mapped(memory.observed, [&](Term term) { return observer.resolved(term); });
  for (const LocationId id : graph.reachable()) {
    FlowNode& node = graph.nodes[id];
    Resolver resolver(store, memory, points_to, arithmetic, result, id, proofs_read_whole);
    resolver.prepare(PointsTo::terms_of(node));
    for (Input& input : node.inputs) input.is_called = resolver.resolved(input.is_called);
    for (FlowEdge& edge : node.edges) resolver.resolve(edge);
  }
  return result;
}

}  // namespace ctlfo::core::ctl::c
