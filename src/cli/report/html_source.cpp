// Highlighting. It goes by the look of the text alone, so it may err on odd input, but it never changes a character.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "cli/report/html_parts.hpp"

namespace ctlfo::cli {
namespace {

struct Look {
  Language language;
  std::string_view extensions;  // each between spaces, like the keywords
  std::string_view line_comment;
  std::string_view keywords;
};

constexpr std::array looks{
    Look{Language::t2, " .t2 ", "//", " START FROM TO ERROR CUTPOINT AT assume nondet "},
    Look{Language::model, " .ctlfo ", "//",
         " ctlfo var const condition init action fair strong justice compassion next property for in forall exists "
         "int real bool true false "},
    Look{Language::smv, " .smv ", "--",
         " MODULE VAR IVAR FROZENVAR DEFINE ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION SPEC CTLSPEC LTLSPEC "
         "INVARSPEC NAME case esac init next process boolean integer real word array of TRUE FALSE "},
    Look{Language::vmt, " .vmt .smt2 ", ";", " declare define fun assert let and or not ite Int Real Bool true false "},
    Look{Language::ari, " .ari ", ";", " format theory fun entrypoint rule guard and or not exists Int "},
    Look{Language::c, "", "//",
         " _Bool auto bool break case char const continue default define do else enum extern for goto if include "
         "inline int long return short signed sizeof static struct switch typedef union unsigned void volatile while "},
};

bool has_word(std::string_view list, std::string_view word) {
  return list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

const Look& look_of(const Task& task) {
  const std::string_view name = task.program.name;
  const std::string_view extension = name.substr(std::min(name.rfind('.'), name.size()));
  const auto* const found = std::ranges::find_if(looks, [&](const Look& look) {
    return task.language == Language::automatic ? has_word(look.extensions, extension) : task.language == look.language;
  });
  return found != looks.end() ? *found : looks.back();
}

bool is_word_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

// The length of a literal that ends on its line, or else of its first character.
std::size_t quoted_length(std::string_view rest) {
  for (std::size_t i = 1; i < rest.size() && rest[i] != '\n'; i += rest[i] == '\\' ? 2 : 1) {
    if (rest[i] == rest[0]) return i + 1;
  }
  return 1;
}

// The token that the text begins with, and its class in the style sheet, if it has one.
std::pair<std::string_view, std::string_view> first_token(std::string_view rest, const Look& look) {
  if (rest.starts_with(look.line_comment)) return {rest.substr(0, rest.find('\n')), "comment"};
  if (look.language == Language::c && rest.starts_with("/*")) {
    return {rest.substr(0, std::min(rest.find("*/", 2), rest.size()) + 2), "comment"};
  }
  if (look.language == Language::c && (rest[0] == '"' || rest[0] == '\'')) {
    return {rest.substr(0, quoted_length(rest)), "string"};
  }
  const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_word_character));
  if (word.empty()) return {rest.substr(0, 1), ""};
  if (std::isdigit(static_cast<unsigned char>(word[0])) != 0) return {word, "number"};
  return {word, has_word(look.keywords, word) ? "keyword" : ""};
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool is_special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    out += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return out;
}

std::vector<std::string> highlighted_lines(const Task& task) {
  const std::string source = decoded(task.program);
  const Look& look = look_of(task);
  std::vector<std::string> lines(1);
  for (std::string_view rest = source; !rest.empty();) {
    const auto [token, kind] = first_token(rest, look);
    rest.remove_prefix(token.size());
    for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
      end = token.find('\n', begin);
      const std::string piece = escaped(token.substr(begin, end - begin));
      lines.back() += kind.empty() ? piece : fmt::format("<span class={}>{}</span>", kind, piece);
      if (end != std::string_view::npos) lines.emplace_back();
    }
  }
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

}  // namespace ctlfo::cli
