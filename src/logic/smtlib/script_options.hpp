// The options that a script sets with `set-option`.
#pragma once

#include <map>

#include "logic/smtlib/sexpr.hpp"

namespace ctlfo::core::logic::smtlib {

class ScriptOptions {
 public:
  // False for an option that is not known. Fails on a value of the wrong kind.
  bool set(Sexpr keyword, std::optional<Sexpr> value);
  // The value as a script would write it; nothing for an option that is not known.
  std::optional<std::string> get(std::string_view keyword) const;

  bool is_on(std::string_view keyword) const { return get(keyword) == "true"; }
  std::uint64_t number(std::string_view keyword) const;
  // Without its quotes.
  std::string text(std::string_view keyword) const;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace ctlfo::core::logic::smtlib
