// The input languages, and how to tell which one a file is in.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl {

enum class Language { t2, c, model, smv, vmt, ari };

// By the name's extension, in any case, or else by the text. C is what is left.
Language language_of(const Source& source);

}  // namespace ctlfo::core::ctl
