// Terms and subformulas in the syntax of properties. What that syntax lacks is written `if c then a else b` and
// `floor(t / k)`.
#pragma once

#include "ctlfo/property/property.hpp"

namespace ctlfo::core::ctl {

class Notation {
 public:
  static constexpr std::size_t unlimited = max_file_bytes;

  // A text that would be longer than `limit`, or nested deeper than properties may be, ends in "...".
  Notation(const Store& store, const Program& program, std::size_t limit = 400)
      : store_(store), program_(program), limit_(limit) {}

  std::string term(Term term) const;
  std::string subformula(const PropertyGraph& graph, SubformulaId id) const;
  // With the negation moved inward.
  std::string negation(const PropertyGraph& graph, SubformulaId id) const;
  // The guard and the assignments.
  std::string step(const Step& step) const;

 private:
  class Printer;

  const Store& store_;
  const Program& program_;
  std::size_t limit_;
};

}  // namespace ctlfo::core::ctl
