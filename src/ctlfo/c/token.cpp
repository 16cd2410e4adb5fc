#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {
namespace {

// Null before the first marker.
const File::Marker* marker_of(const Place& place) {
  const auto& markers = place.file->markers;
  const auto after = std::ranges::upper_bound(markers, std::size_t{place.line}, {}, &File::Marker::from);
  return after == markers.begin() ? nullptr : &*std::prev(after);
}

}  // namespace

const std::string& Place::presumed_file() const {
  const File::Marker* marker = marker_of(*this);
  return marker == nullptr ? file->source->name() : marker->name;
}

std::size_t Place::presumed_line() const {
  const File::Marker* marker = marker_of(*this);
  return marker == nullptr ? line : marker->line + (line - marker->from);
}

std::string Place::brief() const {
  const std::string& path = presumed_file();
  return path.substr(path.rfind('/') + 1) + ":" + std::to_string(presumed_line());
}

bool Place::is_in_system_header() const {
  const File::Marker* marker = marker_of(*this);
  return is_built_in() || (marker != nullptr && marker->is_system_header);
}

void Place::fail(const std::string& cause) const {
  file->source->fail_as(presumed_file(), presumed_line(), offset, cause);
}

int precedence_of(const Token& token) {
  static constexpr std::array<std::pair<std::string_view, int>, 18> operators{{{"||", 1},
                                                                               {"&&", 2},
                                                                               {"|", 3},
                                                                               {"^", 4},
                                                                               {"&", 5},
                                                                               {"==", 6},
                                                                               {"!=", 6},
                                                                               {"<", 7},
                                                                               {">", 7},
                                                                               {"<=", 7},
                                                                               {">=", 7},
                                                                               {"<<", 8},
                                                                               {">>", 8},
                                                                               {"+", 9},
                                                                               {"-", 9},
                                                                               {"*", 10},
                                                                               {"/", 10},
                                                                               {"%", 10}}};
  if (token.kind != TokenKind::sign) return 0;
  for (const auto& [spelling, precedence] : operators) {
    if (token.is(spelling)) return precedence;
  }
  return 0;
}

}  // namespace ctlfo::core::ctl::c
