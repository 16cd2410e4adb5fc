#include "ctlfo/c/preprocessor/built_in_headers.hpp"

#include <initializer_list>

namespace ctlfo::core::ctl::c {

std::string prelude(const Settings& settings) {
  const std::string target = settings.data_model == DataModel::ilp32 ? "#define __ILP32__ 1\n" : "#define __LP64__ 1\n";
  const std::string_view library = settings.has_string_library ? built_in_header("ctlfo/strings.h").value() : "";
  return target + std::string(built_in_header("ctlfo/prelude.h").value()) + std::string(library);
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
