#include "ctlfo/c/lowering/inlined_size.hpp"

#include <unordered_map>

namespace ctlfo::core::ctl::c {
namespace {

class InlinedSize {
 public:
  std::size_t of(const Function& function, std::size_t depth) {
    constexpr std::size_t most_nodes = 50'000'000;
    if (function.body == nullptr) return 0;
    const auto [known, is_new] = sizes_.try_emplace(&function, 0);
    std::size_t& size = known->second;
    if (is_new) size = of(*function.body, depth + 1);
    if (size > most_nodes) {
      function.place.fail("with its calls inlined, a function may have at most 50000000 statements and operands");
    }
    return size;
  }

 private:
  static constexpr std::size_t deepest = 2 * max_nesting;

  std::size_t of(const Statement& statement, std::size_t depth) {
    if (depth > deepest) return 0;
    std::size_t size = 1;
    if (statement.expression != nullptr) size += of(*statement.expression, depth + 1);
    for (const Statement* part : statement.parts) size += of(*part, depth + 1);
    if (statement.variable == nullptr || !statement.variable->initialiser) return size;
    for (const InitialValue& part : *statement.variable->initialiser) size += of(*part.value, depth + 1);
    return size;
  }

  std::size_t of(const Expression& expression, std::size_t depth) {
    if (depth > deepest) return 0;
    std::size_t size = 1;
    if (expression.is(ExpressionKind::call) && expression[0].function != nullptr) {
      size += of(*expression[0].function, depth);
    }
    if (expression.statement != nullptr) size += of(*expression.statement, depth + 1);
    for (const Expression* operand : expression.operands) size += of(*operand, depth + 1);
    return size;
  }

  std::unordered_map<const Function*, std::size_t> sizes_;
};

}  // namespace

void check_inlined_size(const Unit& unit) { InlinedSize().of(*unit.main, 0); }

}  // namespace ctlfo::core::ctl::c
