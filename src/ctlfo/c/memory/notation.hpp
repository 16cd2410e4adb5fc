// The parts of objects and the values of pointers, as C writes them.
#pragma once

#include "ctlfo/c/memory/layout.hpp"

namespace ctlfo::core::ctl::c {

// As in "queue.slots[2]", for the part of so many bits at that offset.
std::string part_name(const Object& object, const Integer& offset, const Integer& bits);
// As in "queue.slots[]", for all the cells of a field.
std::string field_name(const Object& object, const Progression& starts, const Integer& bits);

// The address of the function of that number. It is below those of all objects.
Integer function_address(std::size_t number);

// `owner` keeps the objects' types alive.
std::shared_ptr<const MemoryNotation> notation_for(std::shared_ptr<const void> owner, const Memory& memory,
                                                   Layout layout, std::vector<std::string> functions);

}  // namespace ctlfo::core::ctl::c
