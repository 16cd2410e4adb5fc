// A copy of a question that an explanation may change and try to prove, with a small share of work.
#pragma once

#include "ctlfo/property/gen.hpp"
#include "ctlfo/verification/question.hpp"

namespace ctlfo::core::ctl {

class Variant {
 public:
  // `context` is a fork of the one in which the question was read.
  Variant(Question original, Context& context);

  // Under the question's assumption and demands. False if the proof takes too long.
  bool is_proved(Property property, std::uint64_t quota);
  bool is_refuted(Property property, std::uint64_t quota);

  Question question;

 private:
  using Generate = Constraints (*)(Store&, const Program&, const PropertyGraph&, Property);
  bool is_solved(Generate generate, Property property, std::uint64_t quota);

  Context& context_;
};

}  // namespace ctlfo::core::ctl
