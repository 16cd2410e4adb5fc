// A program and what is asked of it, read from text.
#pragma once

#include "ctlfo/c/settings.hpp"
#include "ctlfo/model/reader.hpp"

namespace ctlfo::core::ctl {

enum class Language { t2, c, model };

// By the name's extension, in any case, or else by how the text starts.
Language language_of(const Source& source);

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

Question read_question(Context& context, const QuestionText& text);

}  // namespace ctlfo::core::ctl
