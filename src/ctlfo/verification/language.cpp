#include "ctlfo/verification/language.hpp"

#include <cctype>

#include "ctlfo/syntax/scanner.hpp"

namespace ctlfo::core::ctl {
namespace {

std::size_t end_of(std::string_view text, std::string_view closing, std::size_t from) {
  const std::size_t found = text.find(closing, from);
  return found == std::string_view::npos ? text.size() : found + closing.size();
}

// Without the white space and the comments of SMV and SMT-LIB at its start.
std::string_view from_first_token(const Source& source) {
  const std::string_view text = source.text();
  std::size_t offset = 0;
  while (offset < text.size()) {
    if (text[offset] == ';' || text.substr(offset).starts_with("--")) {
      offset = end_of(text, "\n", offset);
    } else if (text.substr(offset).starts_with("/--")) {
      offset = end_of(text, "--/", offset + 3);
    } else if (source.space_at(offset) != 0) {
      offset += source.space_at(offset);
    } else {
      break;
    }
  }
  return text.substr(offset);
}

// Whether SMT-LIB text has the keyword `:next`, outside comments, strings and quoted symbols.
bool has_next_annotation(std::string_view text) {
  constexpr std::string_view keyword = ":next";
  for (std::size_t offset = 0; (offset = text.find_first_of(";|\":", offset)) != std::string_view::npos;) {
    const char c = text[offset];
    const std::size_t after = offset + keyword.size();
    if (text.substr(offset).starts_with(keyword) && after < text.size() && (text[after] <= ' ' || text[after] == '|')) {
      return true;
    }
    offset = c == ':' ? offset + 1 : end_of(text, c == ';' ? "\n" : std::string_view(&c, 1), offset + 1);
  }
  return false;
}

}  // namespace

Language language_of(const Source& source) {
  std::string name = source.name();
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  using enum Language;
  constexpr std::array<std::pair<std::string_view, Language>, 7> extensions{
      {{".t2", t2}, {".c", c}, {".i", c}, {".ctlfo", model}, {".smv", smv}, {".vmt", vmt}, {".ari", ari}}};
  for (const auto& [extension, language] : extensions) {
    if (name.ends_with(extension)) return language;
  }
  const std::string_view text = from_first_token(source);
  if (text.starts_with("MODULE") && text.size() > 6 && text[6] <= ' ') return smv;
  if (text.starts_with("(format")) return ari;
  if (text.starts_with("(") && has_next_annotation(text)) return vmt;
  Limits unlimited;
  Budget budget(unlimited);
  const std::string_view word = Scanner(source, budget, NameStyle::t2).peek_name();
  if (word == "ctlfo") return model;
  return contains(std::array{"START", "FROM", "CUTPOINT", "SHADOW"}, word) ? t2 : c;
}

}  // namespace ctlfo::core::ctl
