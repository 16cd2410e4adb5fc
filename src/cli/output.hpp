// Output that fails cleanly. All of these throw InputError.
#pragma once

#include <ctlfo/ctlfo.hpp>

namespace ctlfo::cli {

// Refuses, before any work is done, outputs that name an input or each other, or whose directory is missing.
void check_outputs(const std::vector<std::string>& outputs, const std::string& input);
// The file gets all of the content, or stays as it was.
void write_file(const std::string& path, std::string_view content);
void append_to_file(const std::string& path, std::string_view content);

void write_output(std::string_view text);

}  // namespace ctlfo::cli
