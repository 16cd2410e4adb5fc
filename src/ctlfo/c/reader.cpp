#include "ctlfo/c/reader.hpp"

#include "ctlfo/c/lowering/lowering.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl {
namespace {

// The program's notation for memory refers to the tree, and that to the tokens and the text.
struct Translation {
  Translation(Source text, c::DataModel model) : source(std::move(text)), unit(model) {}

  Source source;
  c::Preprocessed preprocessed;
  c::Unit unit;
};

// Under memory safety, printing a string reads it as `strlen` does.
bool needs_string_library(const c::Tokens& tokens, c::Concern concern) {
  return concern >= c::Concern::memory_safety || any_of(tokens, [](const c::Token& token) {
           const bool may_be_one =
               token.text.starts_with("str") || token.text.starts_with("mem") || token.text.starts_with("__builtin_");
           return token.kind == c::TokenKind::name && may_be_one && !token.is("struct") &&
                  c::behaviour_of(token.text) == c::Behaviour::string;
         });
}

}  // namespace

Program read_c(Context& context, const Source& source, c::Settings settings) {
  const auto translation = std::make_shared<Translation>(source, settings.data_model);
  c::Preprocessed& preprocessed = translation->preprocessed;
  preprocessed = c::preprocess(context.budget, translation->source, settings);
  if (needs_string_library(preprocessed.tokens, settings.concern)) {
    settings.has_string_library = true;
    preprocessed = c::preprocess(context.budget, translation->source, settings);
  }
  c::Parser(context.store, preprocessed, translation->unit).run();
  Program program = c::Lowering(context.store, translation->unit, settings).run(translation);
  program.warnings = joined(preprocessed.warnings, program.warnings);
  return program;
}

}  // namespace ctlfo::core::ctl
