#include "ctlfo/c/inlined_size.hpp"

namespace ctlfo::core::ctl::c {
namespace {

class InlinedSize {
 public:
  explicit InlinedSize(const Unit& unit) : unit_(unit) {}

  std::size_t of(const std::string& name, std::size_t depth) {
    constexpr std::size_t most_nodes = 50'000'000;
    const auto function = unit_.functions.find(name);
    if (function == unit_.functions.end() || !function->second.body || depth > 2 * max_nesting) return 0;
    const auto [known, fresh] = sizes_.try_emplace(name, 0);
    if (fresh) known->second = of(*function->second.body, depth + 1);
    if (known->second > most_nodes) {
      function->second.name.place.fail(
          "with its calls inlined, a function may have at most 50000000 statements and operands");
    }
    return known->second;
  }

 private:
  std::size_t of(const Statement& statement, std::size_t depth) {
    std::size_t size = 1 + (statement.expression ? of(*statement.expression, depth + 1) : 0);
    for (const Statement& part : statement.parts) size += of(part, depth + 1);
    return size;
  }

  std::size_t of(const Expression& expression, std::size_t depth) {
    std::size_t size = 1 + (expression.kind == ExpressionKind::call ? of(expression.token.text, depth) : 0);
    for (const Expression& operand : expression.operands) size += of(operand, depth + 1);
    return size;
  }

  const Unit& unit_;
  std::map<std::string, std::size_t> sizes_;
};

}  // namespace

void check_inlined_size(const Unit& unit) { InlinedSize(unit).of("main", 0); }

}  // namespace ctlfo::core::ctl::c
