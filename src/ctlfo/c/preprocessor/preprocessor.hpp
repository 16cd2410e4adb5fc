// The C preprocessor (C11 6.10): it obeys the directives, reads the included files and expands the macros.
#pragma once

#include <map>

#include "ctlfo/c/preprocessor/lexer.hpp"
#include "ctlfo/c/settings.hpp"

namespace ctlfo::core::ctl::c {

// Tokens and places point into this, so it must outlive all that is made from them.
struct Preprocessed {
  Tokens tokens;  // the last one is the only `end`
  // From each of these tokens on, `#pragma pack` limits the alignment of members to so many bytes; 0 is no limit.
  std::map<std::size_t, std::uint64_t> packing;
  std::vector<std::string> warnings;

  std::deque<Source> sources;
  std::deque<File> files;
  Spellings spellings;
};

Preprocessed preprocess(Budget& budget, const Source& program, const Settings& settings);

}  // namespace ctlfo::core::ctl::c
