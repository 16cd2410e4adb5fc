#include "lia/frontend/model_text.hpp"

#include "logic/smtlib/writer.hpp"

namespace ctlfo::core::lia {

std::string ModelText::element_name(Sort sort, std::size_t ordinal) const {
  std::string name = store_.sorts().text(sort);
  std::erase(name, '|');
  return smtlib::symbol(name + "!val!" + std::to_string(ordinal));
}

std::string ModelText::value(Sort sort, const Rational& number) {
  const Sorts& sorts = store_.sorts();
  if (sort.is_built_in()) return smtlib::number(number, sort);
  if (!sorts.is_array(sort)) {
    return element_name(sort, elements_[sort].try_emplace(number, elements_[sort].size()).first->second);
  }
  const ArrayValue& array = store_.array_value(number);
  std::string text;
  for (std::size_t i = 0; i < array.exceptions.size(); ++i) text += "(store ";
  text += "((as const " + sorts.text(sort) + ") " + value(sorts.element_of(sort), array.usual) + ")";
  for (const auto& [index, element] : array.exceptions) {
    text += " " + value(sorts.index_of(sort), index);
    text += " " + value(sorts.element_of(sort), element) + ")";
  }
  store_.budget().charge(text.size() / 8);
  return text;
}

std::string ModelText::definition(const std::string& name, Sort sort, const Rational& number) {
  return "  (define-fun " + smtlib::symbol(name) + " () " + store_.sorts().text(sort) + " " + value(sort, number) +
         ")\n";
}

std::string ModelText::definition(OperatorId function, const Model::Table& table) {
  const OperatorSignature& signature = store_.signature_of(function);
  const auto parameter = [](std::size_t position) { return "x!" + std::to_string(position); };
  std::vector<std::string> parameters;
  for (const Sort sort : signature.parameters) {
    parameters.push_back("(" + parameter(parameters.size()) + " " + store_.sorts().text(sort) + ")");
  }
  std::string text = "  (define-fun " + smtlib::symbol(signature.name) + " " + smtlib::as_list(parameters) + " " +
                     store_.sorts().text(signature.result);
  std::size_t open = 1;
  for (const auto& [arguments, result] : table) {
    if (result.is_zero()) continue;
    std::vector<std::string> tests{"and"};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      tests.push_back("(= " + parameter(i) + " " + value(signature.parameters[i], arguments[i]) + ")");
    }
    text += "\n    (ite " + (arguments.size() == 1 ? tests[1] : smtlib::as_list(tests)) + " ";
    text += value(signature.result, result);
    ++open;
  }
  return text + "\n    " + value(signature.result, 0) + std::string(open, ')') + "\n";
}

std::string ModelText::declarations() const {
  std::string text;
  for (const auto& [sort, elements] : elements_) {
    for (std::size_t i = 0; i < elements.size(); ++i) {
      text += "  (declare-fun " + element_name(sort, i) + " () " + store_.sorts().text(sort) + ")\n";
    }
  }
  return text;
}

}  // namespace ctlfo::core::lia
