#include "ctlfo/c/memory/cells.hpp"

namespace ctlfo::core::ctl::c {

Integer indices_per_byte(const Field& field) { return 8 / gcd(field.starts.step(), 8); }

RegionAddress::RegionAddress(Store& store, const Memory& memory, const Layout& layout, Layout::Destination destination,
                             Term address)
    : store_(store),
      layout_(layout),
      destination_(std::move(destination)),
      region_(layout.regions[destination_.region]),
      object_(memory.objects[region_.objects[0]]),
      address_(store.linear(address)) {}

// The address of the object.
Linear RegionAddress::start() const {
  if (region_.is_single) return region_.address;
  if (is_exact()) return address_ - destination_.offsets.flat().start() / 8;
  return store_.linear(store_.floor(address_ / layout_.spacing)) * layout_.spacing;
}

// In bytes, if the address is in the region.
Linear RegionAddress::offset() const {
  return is_exact() ? Linear(destination_.offsets.flat().start() / 8) : address_ - start();
}

Linear RegionAddress::extent() const {
  if (!region_.extent.valid()) return Integer(static_cast<std::int64_t>(object_.size.value())) + 1;
  return region_.is_single ? Linear(region_.extent) : store_.linear(store_.select(region_.extent, store_.sum(start())));
}

Linear RegionAddress::size() const { return extent() - 1; }

Formula RegionAddress::has_room_for(const Integer& bytes) const {
  const bool is_not_before_start = !region_.is_single && !is_exact();
  return store_.all(std::array{store_.equal(address_, start() + offset()),
                               is_not_before_start ? always : !store_.negative(offset()),
                               store_.less_equal(offset() + bytes, size())});
}

Formula RegionAddress::is_start_of_live_object() const { return store_.both(has_room_for(0), store_.zero(offset())); }

Term RegionAddress::index_of(const Field& field, const Integer& bit) const {
  const Integer& first = field.starts.start();
  if (region_.is_single) return store_.floor((offset() * 8 + (bit - first)) / field.starts.step());
  return store_.floor((address_ * 8 + (bit - first)) * indices_per_byte(field) / 8);
}

std::vector<std::pair<Integer, Formula>> RegionAddress::places_of(const Field& field, const Access& access) const {
  const Footprint footprint{offsets_of(access, destination_.offsets), access.how};
  const Integer end = field.cells.empty() ? Integer(0) : field.cells.rbegin()->first + field.width;
  const Linear position = offset() * 8 + Integer(static_cast<std::int64_t>(access.first_bit));
  std::vector<std::pair<Integer, Formula>> places;
  const std::vector<Integer> starts = footprint.offsets.listed(footprint.bits(), end, field.cells.size()).value();
  places.reserve(starts.size());
  for (const Integer& start : starts) {
    places.emplace_back(start, starts.size() == 1 ? always : store_.equal(position, start));
  }
  return places;
}

// `bit` counts from the access's first.
Term RegionAddress::read_cell(const Field& field, const Access& access, const Integer& bit) const {
  if (field.array.valid()) {
    return store_.select(field.array, index_of(field, bit + static_cast<std::int64_t>(access.first_bit)));
  }
  std::optional<Term> value;
  const auto places = places_of(field, access);
  for (auto place = places.rbegin(); place != places.rend(); ++place) {
    const Term cell = field.cells.at(place->first + bit);
    value = value ? store_.choice(place->second, cell, *value) : cell;
  }
  return value.value_or(store_.sum(0));
}

// The cells are digits, the least significant first. The last keeps all that is beyond the others, as an address needs.
Term RegionAddress::read(const Access& access, Arithmetic& arithmetic) const {
  const Field& cells = field(access);
  if (!cells.is_mixed) return read_cell(cells, access, 0);
  const auto width = static_cast<int>(cells.width.small());
  const auto bits = static_cast<int>(access.how.bits);
  Linear value;
  for (int bit = 0; bit < bits; bit += width) {
    const bool is_last = bit + width == bits;
    const Linear& cell = store_.linear(read_cell(cells, access, bit));
    const bool stays_whole = is_last && access.how.may_be_address();
    const IntegerType type{width, !is_last || access.how.type.is_unsigned};
    value += (stays_whole ? cell : store_.linear(arithmetic.wrap(cell, type))) * power_of_two(bit);
  }
  const bool is_flag = access.how.type == IntegerType{1, true} && !access.how.is_raw;
  return is_flag ? arithmetic.as_number({!store_.zero(value), {}}) : store_.sum(value);
}

void RegionAddress::write(const Access& access, Term value, Formula is_hit, Changes& changes) const {
  const Field& cells = field(access);
  const auto width = static_cast<int>(cells.width.small());
  const auto bits = static_cast<int>(access.how.bits);
  const auto from_bit = [&](int bit) { return store_.linear(store_.floor(store_.linear(value) / power_of_two(bit))); };
  for (int bit = 0; bit < bits; bit += width) {
    const Term digit =
        store_.sum(bit + width == bits ? from_bit(bit) : from_bit(bit) - from_bit(bit + width) * power_of_two(width));
    if (cells.array.valid()) {
      const Term index = index_of(cells, bit + static_cast<std::int64_t>(access.first_bit));
      const Term old = changes[cells.array];
      // An index that follows the address is outside the region when that is, where no valid read sees the cell.
      const bool follows_address = !region_.is_single || !is_exact();
      const Term cell = follows_address ? digit : store_.choice(is_hit, digit, store_.select(old, index));
      changes.set(cells.array, store_.store(old, index, cell));
      continue;
    }
    for (const auto& [start, is_there] : places_of(cells, access)) {
      const Var cell = cells.cells.at(start + bit);
      changes.set(cell, store_.choice(store_.both(is_hit, is_there), digit, changes[cell]));
    }
  }
}

void RegionAddress::release(Changes& changes) const {
  if (!region_.extent.valid()) return;
  const Term old = changes[region_.extent];
  changes.set(region_.extent, region_.is_single ? store_.choice(store_.equal(address_, start()), store_.sum(0), old)
                                                : store_.store(old, store_.sum(address_), store_.sum(0)));
}

}  // namespace ctlfo::core::ctl::c
