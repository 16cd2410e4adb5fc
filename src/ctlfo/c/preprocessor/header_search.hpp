// Finds the file that an `#include` names. "FILE" is looked for beside the including file, and then like <FILE>: in the
// include directories, and last among the built-in headers.
#pragma once

#include <deque>
#include <map>

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

struct HeaderName {
  std::string path;
  bool is_quoted = false;
};

struct Header {
  const Source* source;  // the same for every inclusion of one file
  File::Role role;
};

class HeaderSearch {
 public:
  // What is read goes into `sources`.
  HeaderSearch(Budget& budget, const std::vector<std::string>& directories, std::deque<Source>& sources)
      : budget_(budget), directories_(directories), sources_(sources) {}

  std::optional<Header> find(const HeaderName& name, const Place& from);

 private:
  const Source* find_file(const std::string& path);

  Budget& budget_;
  const std::vector<std::string>& directories_;
  std::deque<Source>& sources_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, const Source*> files_;  // by device and inode
  std::map<std::string, const Source*> built_in_;
};

}  // namespace ctlfo::core::ctl::c
