// What a misspelt name may have meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ctlfo::core::ctl {

// "; did you mean 'x'?" for the nearest candidate; empty if there is none.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates);

}  // namespace ctlfo::core::ctl
