#include "ctlfo/c/parser/keywords.hpp"

#include <unordered_map>

namespace ctlfo::core::ctl::c {

Keyword keyword_of(const Token& token) {
  static const std::unordered_map<std::string_view, Keyword> table = [] {
    std::unordered_map<std::string_view, Keyword> words;
    const auto add = [&](Keyword keyword, std::initializer_list<std::string_view> spellings) {
      for (const std::string_view spelling : spellings) words.emplace(spelling, keyword);
    };
    add(Keyword::statement,
        {"if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "goto", "return"});
    add(Keyword::type_word, {"void", "_Bool", "char", "short", "int", "long", "signed", "__signed", "__signed__",
                             "unsigned", "__int128", "float", "double", "_Complex", "__complex__"});
    add(Keyword::tag, {"struct", "union", "enum"});
    add(Keyword::type_of, {"typeof", "__typeof", "__typeof__"});
    add(Keyword::atomic, {"_Atomic"});
    add(Keyword::alignment, {"_Alignas"});
    add(Keyword::attribute, {"__attribute", "__attribute__"});
    add(Keyword::constant, {"const", "__const", "__const__"});
    add(Keyword::changing, {"volatile", "__volatile", "__volatile__"});
    add(Keyword::other_qualifier, {"restrict", "__restrict", "__restrict__"});
    add(Keyword::other_specifier, {"typedef", "extern", "static", "auto", "register", "_Thread_local", "__thread",
                                   "inline", "__inline", "__inline__", "_Noreturn", "__extension__", "__auto_type"});
    return words;
  }();
  const auto found = token.kind == TokenKind::name ? table.find(token.text) : table.end();
  return found == table.end() ? Keyword::none : found->second;
}

}  // namespace ctlfo::core::ctl::c
