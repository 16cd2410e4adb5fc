#include "ctlfo/c/preprocessor/built_in_headers.hpp"

#include <initializer_list>

namespace ctlfo::core::ctl::c {

std::string prelude(DataModel model) {
  const std::string target = model == DataModel::ilp32 ? "#define __ILP32__ 1\n" : "#define __LP64__ 1\n";
  return target + std::string(built_in_header("ctlfo/prelude.h").value());
}

std::optional<std::string_view> built_in_header(std::string_view name) {
  const std::initializer_list<std::pair<std::string_view, std::string_view>> headers = {
#include "c_headers.inc"
  };
  for (const auto& [path, text] : headers) {
    if (path == name) return text;
  }
  return std::nullopt;
}

}  // namespace ctlfo::core::ctl::c
