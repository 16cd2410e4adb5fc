// The predefined macros and the standard headers, with the types and values of gcc and the GNU C library on x86 Linux.
// They are the files of the folder `headers`, which the build embeds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ctlfo/c/settings.hpp"

namespace ctlfo::core::ctl::c {

// What is read before every program.
std::string prelude(const Settings& settings);

std::optional<std::string_view> built_in_header(std::string_view name);

}  // namespace ctlfo::core::ctl::c
