#include "ctlfo/c/preprocessor/header_search.hpp"

#include <sys/stat.h>

#include "ctlfo/c/preprocessor/built_in_headers.hpp"

namespace ctlfo::core::ctl::c {

// Only a regular file counts: a pipe or a device might never end.
const Source* HeaderSearch::find_file(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return nullptr;
  const Source*& known = files_[{status.st_dev, status.st_ino}];
  if (known == nullptr) {
    known = &sources_.emplace_back(path, read_bytes(path));
    budget_.retain(known->text().size());
  }
  return known;
}

std::optional<Header> HeaderSearch::find(const HeaderName& name, const Place& from) {
  std::vector<std::string> prefixes;
  const std::string& includer = from.file->source->name();
  if (name.is_quoted) prefixes.push_back(includer.substr(0, includer.rfind('/') + 1));
  for (const std::string& directory : directories_) prefixes.push_back(directory + "/");
  if (name.path.starts_with('/')) prefixes = {""};
  if (from.is_built_in()) prefixes.clear();
  for (const std::string& prefix : prefixes) {
    if (const Source* source = find_file(prefix + name.path)) return Header{source, File::Role::included};
  }

  const std::optional<std::string_view> text = built_in_header(name.path);
  if (!text) return std::nullopt;
  const Source*& known = built_in_[name.path];
  if (known == nullptr) known = &sources_.emplace_back("<" + name.path + ">", *text);
  return Header{known, File::Role::built_in};
}

}  // namespace ctlfo::core::ctl::c
