#include "ctlfo/c/memory/layout.hpp"

#include "ctlfo/c/memory/notation.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// These shape the constraints that certificates are for, so they are no options.
constexpr std::size_t most_cell_variables = 16;
constexpr int spare_address_bits = 8;
// Added to the spacing, so that objects differ in the bits that a conversion to an integer keeps.
constexpr int visible_spacing = 1 << 20;

class LayoutBuilder {
 public:
  LayoutBuilder(Store& store, const FlowGraph& graph, const Memory& memory, const PointsTo& points_to)
      : store_(store), graph_(graph), memory_(memory), points_to_(points_to), lives_(memory.objects.size()) {}

  Layout run(int word_bits) {
    const IndexVector<LocationId, bool> is_on_cycle = nodes_on_cycles(graph_);
    for (const LocationId node : graph_.reachable()) {
      note_loads(PointsTo::terms_of(graph_.nodes[node]), node);
      for (const FlowEdge& edge : graph_.nodes[node].edges) {
        for (const Effect& effect : edge.effects) note_effect(effect, node, edge.target, is_on_cycle[node] ? 2 : 1);
      }
    }
    note_loads(memory_.observed, PointsTo::everywhere);
    form_regions();
    assign_addresses(word_bits);
    for (const auto& [targets, access] : accesses_) {
      for (const auto& [region, offsets] : layout_.destinations_of(targets)) {
        add_footprint(layout_.regions[region].fields, {offsets_of(access, offsets), access.how});
      }
    }
    for (Region& region : layout_.regions) add_variables(region);
    return std::move(layout_);
  }

 private:
  // 2 stands for any larger count.
  struct Life {
    int creations = 0;
    int resets = 0;
    bool is_kept_at_creation = false;
    bool is_kept_at_release = false;
    bool is_linked = false;  // it meets a block that has many instances
    ObjectId leader;         // of the objects that share its region, if that is not single
  };

  void note_loads(const Terms& terms, LocationId node) {
    for (const Var each : points_to_.placeholders_in(terms)) {
      if (const auto* load = std::get_if<Load>(&memory_.placeholders.at(each))) note_access(load->access, node);
    }
  }

  void note_access(const Access& access, LocationId node) {
    accesses_.emplace_back(points_to_.targets_of(access.address, node), access);
    if (accesses_.back().first.is_forged && points_to_.exposes_addresses()) {
      access.place.fail("an access through a pointer that was made from an address in an integer is not supported");
    }
  }

  void note_effect(const Effect& effect, LocationId before, LocationId after, int times) {
    if (const auto* write = std::get_if<Write>(&effect)) note_access(write->access, before);
    if (const auto* reset = std::get_if<Reset>(&effect)) lives_[reset->object].resets += times;
    if (const auto* allocation = std::get_if<Allocate>(&effect)) {
      Life& life = lives_[allocation->object];
      life.creations += times;
      life.is_kept_at_creation = life.is_kept_at_creation || points_to_.may_be_kept(allocation->object, before);
    }
    if (const auto* release = std::get_if<Release>(&effect)) {
      for (const auto& [object, offsets] : points_to_.targets_of(release->pointer, before).objects) {
        lives_[object].is_kept_at_release = lives_[object].is_kept_at_release || points_to_.may_be_kept(object, after);
      }
    }
  }

  // A new instance may take the place of the last if nothing points to that any more.
  bool is_single(ObjectId object) const {
    const Life& life = lives_[object];
    return !memory_.objects[object].is_in_procedure && !life.is_linked &&
           (life.creations <= 1 || !life.is_kept_at_creation);
  }

  ObjectId leader_of(ObjectId object) const {
    while (lives_[object].leader.valid()) object = lives_[object].leader;
    return object;
  }

  // Objects of one kind that meet in an access share a region, so that the access has one array to read.
  void merge_among(const Targets& targets) {
    std::map<std::pair<Storage, bool>, ObjectId> leaders;
    for (const auto& [object, offsets] : targets.objects) {
      if (is_single(object)) continue;
      const Object& described = memory_.objects[object];
      const ObjectId own = leader_of(object);
      ObjectId& leader = leaders.try_emplace({described.storage, described.starts_zeroed}, own).first->second;
      if (own != leader) lives_[std::max(own, leader)].leader = std::min(own, leader);
      leader = std::min(own, leader);
    }
  }

  // The nodes of a list are in one region even if one call makes its head and another the rest.
  void widen_linked_objects() {
    const auto is_heap = [&](ObjectId object) { return memory_.objects[object].storage == Storage::heap; };
    for (const auto& [targets, access] : accesses_) {
      const auto has_instances = [&](const auto& entry) { return is_heap(entry.first) && !is_single(entry.first); };
      if (!any_of(targets.objects, has_instances)) continue;
      for (const auto& [object, offsets] : targets.objects) {
        if (is_heap(object)) lives_[object].is_linked = true;
      }
    }
  }

  void form_regions() {
    widen_linked_objects();
    for (const auto& [targets, access] : accesses_) merge_among(targets);
    for (const ObjectId object : memory_.objects.ids()) {
      const ObjectId leader = leader_of(object);
      layout_.region_of.add(leader == object ? layout_.regions.add() : layout_.region_of[leader]);
      Region& region = layout_.regions[layout_.region_of[object]];
      region.objects.push_back(object);
      region.is_single = is_single(object);
      region.is_recreated = lives_[object].creations > 1 || lives_[object].resets > 1;
    }
  }

  void assign_addresses(int word_bits) {
    layout_.spacing = power_of_two(word_bits + spare_address_bits) + visible_spacing;
    Integer address = 0;
    for (const bool singles : {true, false}) {
      for (Region& region : layout_.regions) {
        if (region.is_single != singles) continue;
        region.address = address += layout_.spacing;
        if (!singles) layout_.stride += layout_.spacing;
      }
    }
  }

  void add_footprint(std::vector<Field>& fields, const Footprint& footprint) {
    const auto is_same = [&](const Footprint& other) {
      return other.offsets == footprint.offsets && other.how == footprint.how;
    };
    const auto overlaps = [&](const Footprint& other) {
      return footprint.offsets.may_overlap(footprint.bits(), other.offsets, other.bits());
    };
    Field* met = nullptr;
    for (Field& field : fields) {
      store_.budget().charge(2 * field.footprints.size());
      if (any_of(field.footprints, is_same)) return;
      if (!any_of(field.footprints, overlaps)) continue;
      if (met != nullptr) append(met->footprints, std::exchange(field.footprints, {}));
      if (met == nullptr) met = &field;
    }
    (met != nullptr ? *met : fields.emplace_back()).footprints.push_back(footprint);
    std::erase_if(fields, [](const Field& field) { return field.footprints.empty(); });
  }

  // The widest cells of which each access is a whole number.
  static void divide_into_cells(Field& field) {
    field.starts = field.footprints[0].offsets.flat();
    for (const Footprint& footprint : field.footprints) {
      field.starts = field.starts.joined_with(footprint.offsets.flat());
      field.width = gcd(field.width, footprint.bits());
    }
    field.width = gcd(field.width, field.starts.step());
    for (const Footprint& footprint : field.footprints) {
      if (footprint.bits() != field.width) field.starts = field.starts.plus({0, field.width});
      field.is_mixed = field.is_mixed || footprint.how != field.how() || footprint.bits() != field.width;
    }
  }

  // Nothing if there are too many.
  static std::optional<std::set<Integer>> cell_offsets(const Field& field, const Object& object) {
    const auto size = object.size ? std::optional(Integer(static_cast<std::int64_t>(*object.size)) * 8) : std::nullopt;
    std::set<Integer> offsets;
    for (const Footprint& footprint : field.footprints) {
      const auto starts = footprint.offsets.listed(footprint.bits(), size, most_cell_variables);
      if (!starts) return std::nullopt;
      for (const Integer& start : *starts) {
        for (Integer bit = 0; bit < footprint.bits(); bit += field.width) offsets.insert(start + bit);
      }
    }
    const auto is_exact = [](const Footprint& footprint) { return footprint.offsets.flat().is_exact(); };
    return offsets.size() <= most_cell_variables || all_of(field.footprints, is_exact) ? std::optional(offsets)
                                                                                       : std::nullopt;
  }

  void add_variables(Region& region) {
    const Object& first = memory_.objects[region.objects[0]];
    const Sort array = store_.sorts().array(Sort::integer, Sort::integer);
    if (!region.is_single) region.next_address = store_.fresh(Sort::integer, "next(" + first.name + ")");
    if (!region.is_single || !first.size || lives_[region.objects[0]].is_kept_at_release) {
      region.extent = store_.fresh(region.is_single ? Sort::integer : array, "extent(" + first.name + ")");
    }
    for (Field& field : region.fields) {
      divide_into_cells(field);
      const auto offsets = region.is_single ? cell_offsets(field, first) : std::nullopt;
      if (!offsets) {
        field.array = store_.fresh(array, field_name(first, field.starts, field.width));
        continue;
      }
      for (const Integer& offset : *offsets) {
        const bool is_whole =
            first.plain.valid() && !field.is_mixed && offset.is_zero() && field.how().type == first.type->integer;
        field.cells[offset] =
            is_whole ? first.plain : store_.fresh(Sort::integer, part_name(first, offset, field.width));
      }
    }
  }

  Store& store_;
  const FlowGraph& graph_;
  const Memory& memory_;
  const PointsTo& points_to_;
  IndexVector<ObjectId, Life> lives_;
  std::vector<std::pair<Targets, Access>> accesses_;
  Layout layout_;
};

}  // namespace

IntegerType type_of_cells(const Field& field) {
  return field.is_mixed || field.how().is_raw ? IntegerType{.is_address = true} : field.how().type;
}

Offsets offsets_of(const Access& access, const Offsets& of_address) {
  return of_address.shifted({static_cast<std::int64_t>(access.first_bit), 0});
}

std::vector<Layout::Destination> Layout::destinations_of(const Targets& targets) const {
  std::vector<Destination> destinations;
  for (const auto& [object, offsets] : targets.objects) {
    const auto known = std::ranges::find(destinations, region_of[object], &Destination::region);
    if (known == destinations.end()) {
      destinations.push_back({region_of[object], offsets});
    } else {
      known->offsets = known->offsets.joined_with(offsets);
    }
  }
  return destinations;
}

const Field& Layout::field_at(const Destination& destination, const Access& access) const {
  const Offsets offsets = offsets_of(access, destination.offsets);
  const auto is_it = [&](const Footprint& footprint) {
    return footprint.offsets == offsets && footprint.how == access.how;
  };
  const std::vector<Field>& fields = regions[destination.region].fields;
  const auto found = std::ranges::find_if(fields, [&](const Field& field) { return any_of(field.footprints, is_it); });
  assert(found != fields.end());
  return *found;
}

Layout lay_out_memory(Store& store, const FlowGraph& graph, const Memory& memory, const PointsTo& points_to,
                      int word_bits) {
  return LayoutBuilder(store, graph, memory, points_to).run(word_bits);
}

}  // namespace ctlfo::core::ctl::c
