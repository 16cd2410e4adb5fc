// Values and function tables in SMT-LIB, as z3 prints them.
#pragma once

#include "lia/layer.hpp"
#include "logic/model.hpp"

namespace ctlfo::core::lia {

class ModelText {
 public:
  explicit ModelText(const Store& store) : store_(store) {}

  // The elements of an uninterpreted sort U are called U!val!0, U!val!1 and so on, as they first occur.
  std::string value(Sort sort, const Rational& number);
  std::string definition(const std::string& name, Sort sort, const Rational& number);
  std::string definition(OperatorId function, const Model::Table& table);
  // Of the elements that have occurred.
  std::string declarations() const;

 private:
  std::string element_name(Sort sort, std::size_t ordinal) const;

  const Store& store_;
  std::map<Sort, std::map<Rational, std::size_t>> elements_;
};

}  // namespace ctlfo::core::lia
