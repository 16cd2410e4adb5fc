// The parts of the page. All content is escaped into the markup, so the page reads without its script.
#pragma once

#include "cli/report/report.hpp"

namespace ctlfo::cli {

std::string escaped(std::string_view text);

// The markup of each line of the program, with comments, keywords, numbers and strings marked.
std::vector<std::string> highlighted_lines(const Task& task);

struct RunMarkup {
  std::string html;
  // For each part of the property that the run shows to fail: the id of the row at which it does, and that in words.
  std::vector<std::pair<std::string, std::string>> places_of_parts;
};
// The ids of its rows begin with `prefix`.
RunMarkup run_markup(const Explanation& explanation, const std::string& prefix);

}  // namespace ctlfo::cli
