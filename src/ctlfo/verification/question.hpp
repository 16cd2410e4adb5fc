// A program and what is asked of it, read from text.
#pragma once

#include "ctlfo/c/settings.hpp"
#include "ctlfo/model/reader.hpp"
#include "ctlfo/verification/language.hpp"

namespace ctlfo::core::ctl {

inline constexpr std::string_view termination_property = "AF terminated";

struct QuestionText {
  const Source& program;
  Language language;
  std::string property;
  std::string assumption;
  c::Settings c_settings;
  std::vector<std::string> hints;
  Listing listing;
  std::vector<std::string> justice;
  std::vector<std::string> compassion;
  // In place of a property: the number of one of the file's own. Without either, the file must have exactly one.
  std::optional<std::size_t> specification;
  bool adds_facts = true;  // about unknowns. Certificates of format 1 are for constraints without them.
};

struct Hint {
  std::string text;
  Property invariant;  // that the condition always holds at the location
};

struct Question {
  explicit Question(Store& store) : graph(store) {}

  // What the constraints are made for: under the assumption, and on the program's computations only.
  Property goal(Property property);

  Program program;
  PropertyGraph graph;
  Property stated;
  Property assumption;
  Property property;  // goal(stated)
  std::vector<Hint> hints;
};

// Of the file's own properties, in order.
std::vector<std::string> specification_names(Context& context, const QuestionText& text);
Question read_question(Context& context, const QuestionText& text);

}  // namespace ctlfo::core::ctl
