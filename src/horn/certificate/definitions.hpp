// The `define-fun`s of a certificate. A large subterm that several of them have in common is defined once, before
// them, so that the text grows with the solver's graph of terms and not with the number of definitions.
#pragma once

#include "horn/certificate/naming.hpp"
#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::horn {

struct Definition {
  Entry entry;
  Term body;
  Sort sort;
};

// Reserves the names in the signature.
std::string definitions_text(const Store& store, smtlib::Signature& signature, const Naming& names,
                             const std::vector<Definition>& definitions);
// One definition that stands alone.
std::string definition_text(const Store& store, const smtlib::Signature& signature, const Definition& definition);

}  // namespace ctlfo::core::horn
