#include "horn/transform/transformation.hpp"

namespace ctlfo::core::horn {

Transformed simplify_rules(Context& context, const Rules& rules, bool inlines) {
  Transformed all{rules, [](Safety answer) { return answer; }};
  for (const auto transformation :
       {drop_useless_rules, drop_unused_arguments, inline_predicates, drop_useless_rules, drop_unused_arguments}) {
    if (transformation == inline_predicates && !inlines) break;
    Transformed next = transformation(context, all.rules);
    all = {std::move(next.rules), [outer = std::move(all.back), inner = std::move(next.back)](Safety answer) {
             return outer(inner(std::move(answer)));
           }};
  }
  return all;
}

}  // namespace ctlfo::core::horn
