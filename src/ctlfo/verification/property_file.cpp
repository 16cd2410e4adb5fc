#include "ctlfo/verification/property_file.hpp"

#include <set>

namespace ctlfo::core::ctl {
namespace {

// Of each line `CHECK( init(main()), LTL(formula) )`, without its blanks.
std::set<std::string> checked_formulas(const Source& source) {
  constexpr std::string_view opening = "CHECK(init(main()),LTL(";
  constexpr std::string_view closing = "))";
  static constexpr std::array<std::string_view, 7> known{
      "G!call(reach_error())", "G!call(__VERIFIER_error())", "Fend", "G!overflow", "Gvalid-free", "Gvalid-deref",
      "Gvalid-memtrack"};
  std::set<std::string> formulas;
  const std::string& text = source.text();
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    std::string line;
    for (std::size_t i = start; i < end; i += std::max<std::size_t>(1, source.space_at(i))) {
      if (source.space_at(i) == 0) line += text[i];
    }
    if (line.empty()) continue;
    if (!line.starts_with(opening) || !line.ends_with(closing)) {
      source.fail(start, "expected 'CHECK( init(main()), LTL(...) )'");
    }
    const std::string formula = line.substr(opening.size(), line.size() - opening.size() - closing.size());
    if (!contains(known, formula)) {
      source.fail(
          start, "this property is not supported: only unreach-call, termination, no-overflow and valid-memsafety are");
    }
    formulas.insert(formula);
  }
  return formulas;
}

}  // namespace

void read_property_file(const Source& source, c::Settings& settings) {
  using Formulas = std::set<std::string>;
  const Formulas formulas = checked_formulas(source);
  if (formulas == Formulas{"Gvalid-free", "Gvalid-deref", "Gvalid-memtrack"}) {
    settings.concern = c::Concern::memory_safety_and_leaks;
  } else if (formulas == Formulas{"Gvalid-free", "Gvalid-deref"}) {
    settings.concern = c::Concern::memory_safety;
  } else if (formulas == Formulas{"Fend"}) {
    settings.concern = c::Concern::termination;
  } else if (formulas == Formulas{"G!overflow"}) {
    settings.concern = c::Concern::overflow;
  } else if (formulas.size() == 1 && formulas.begin()->starts_with("G!call")) {
    settings.concern = c::Concern::assertions;
    settings.error_function = formulas.contains("G!call(reach_error())") ? "reach_error" : "__VERIFIER_error";
  } else {
    source.fail(0, "expected one property, or valid-free and valid-deref with or without valid-memtrack");
  }
}

}  // namespace ctlfo::core::ctl
