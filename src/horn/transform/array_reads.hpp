// Moves the reads of arrays past the writes, so that only variables are read.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn {

// `content_of(array, index)` gives what stands for the read of a variable. Its index has been through this already.
// `images` remembers the results for further calls.
template <class ContentOf>
Term with_reads_of_variables(Store& store, Term term, IndexMap<Term, Term>& images, ContentOf content_of) {
  const auto read = [&](Term array, Term index) {
    IndexMap<Term, Term> contents;
    const auto is_done = [&](Term node) { return !store.is_array(node) || contents.contains(node); };
    post_order(store, array, is_done, [&](Term node) {
      const auto operand = [&](std::size_t i) { return store.child(node, i); };
      Term content = store.select(node, index);
      if (store.is_variable(node)) {
        content = content_of(node.var(), index);
      } else if (store.kind(node) == Kind::choice) {
        content = store.choice(operand(0), contents.at(operand(1)), contents.at(operand(2)));
      } else if (store.is_operation(node, OperatorKind::store)) {
        content = store.choice(store.same(operand(1), index), operand(2), contents.at(operand(0)));
      }
      contents.insert(node, content);
    });
    return contents.at(array);
  };
  const auto is_plain = [&](Term node) { return !store.has(node, Feature::operation); };
  return transform(store, term, images, is_plain, [&](Term /*old*/, Term node) {
    const bool is_read = store.is_operation(node, OperatorKind::select) && !store.is_array(node);
    return is_read ? read(store.child(node), store.child(node, 1)) : node;
  });
}

}  // namespace ctlfo::core::horn
