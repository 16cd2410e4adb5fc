#include "ctlfo/c/reader.hpp"

#include "ctlfo/c/lowering/inlined_size.hpp"
#include "ctlfo/c/lowering/lowering.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl {

Program read_c(Context& context, const Source& source, const c::Settings& settings) {
  const c::Preprocessed preprocessed = c::preprocess(context.budget, source, settings);
  c::Unit unit(settings.data_model);
  c::Parser(context.store, preprocessed, unit).run();
  c::check_inlined_size(unit);
  Program program = c::Lowering(context.store, unit, settings).run();
  program.warnings = joined(preprocessed.warnings, program.warnings);
  return program;
}

}  // namespace ctlfo::core::ctl
