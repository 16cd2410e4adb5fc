#include "horn/certificate/definitions.hpp"

#include "horn/certificate/cells.hpp"

namespace ctlfo::core::horn {
namespace {

// Below this many nodes, a copy is no longer than a call, and easier to read.
constexpr std::size_t least_shared_size = 24;

// The subterms that deserve a definition of their own, each after those inside it.
Terms shared_subterms(const Store& store, const std::vector<Definition>& definitions) {
  struct Use {
    std::size_t definition;  // the first that has it
    bool in_several = false;
    std::size_t parents = 0;
  };
  IndexMap<Term, Use> uses;
  Terms children_first;
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    const auto use = [&](Term node) {
      Use& known = uses[node.positive()];
      known.in_several = known.in_several || known.definition != i;
      ++known.parents;
    };
    const auto is_seen = [&](Term node) { return uses.contains(node); };
    post_order(store, definitions[i].body, is_seen, [&](Term node) {
      uses.insert(node, {i});
      children_first.push_back(node);
      for (const Term child : store.children(node)) use(child);
    });
    use(definitions[i].body);
  }
  for (const Term node : Terms(children_first.rbegin(), children_first.rend())) {
    if (!uses.at(node).in_several) continue;
    for (const Term child : store.children(node)) uses[child.positive()].in_several = true;
  }
  Terms shared;
  IndexMap<Term, std::size_t> written_size;
  for (const Term node : children_first) {
    std::size_t size = 1;
    for (const Term child : store.children(node)) size += written_size.at(child.positive());
    const Use& use = uses.at(node);
    const bool can_be_named = store.kind(node) == Kind::conjunction || store.kind(node) == Kind::choice;
    const bool is_shared = can_be_named && use.in_several && use.parents > 1 && size >= least_shared_size;
    if (is_shared) shared.push_back(node);
    written_size.insert(node, is_shared ? 1 : std::min(size, least_shared_size));
  }
  return shared;
}

}  // namespace

std::string definition_text(const Store& store, const smtlib::Signature& signature, const Definition& definition) {
  const auto& [entry, body, sort] = definition;
  smtlib::Writer writer(store, signature);
  for (std::size_t i = 0; i < entry.parameter_names.size(); ++i) {
    writer.set_name(entry.parameters[i], entry.parameter_names[i]);
  }
  const std::string head = "(define-fun " + smtlib::symbol(entry.name) + " " + writer.declarations(entry.parameters);
  if (const std::optional<EveryCell> every = as_every_cell(store, body)) {
    const std::string bound = writer.declarations(std::array{every->index});
    return head + " Bool (forall " + bound + " " + writer.formula(every->body) + "))\n";
  }
  return head + " " + store.sorts().text(sort) + " " + writer.term(body, sort) + ")\n";
}

std::string definitions_text(const Store& store, smtlib::Signature& signature, const Naming& names,
                             const std::vector<Definition>& definitions) {
  std::string text;
  MemoryAccount memory(store.budget().limits());
  const auto write = [&](const Definition& definition) {
    signature.taken.insert(definition.entry.name);
    text += definition_text(store, signature, definition);
    memory.set(text.capacity());
  };
  for (const Term node : shared_subterms(store, definitions)) {
    const Entry entry{names.shared_term(signature.abbreviations.size()), variables_of(store, node), {}};
    write({entry, node, store.sort(node)});
    signature.abbreviations.insert(node, {smtlib::symbol(entry.name), entry.parameters});
  }
  for (const Definition& definition : definitions) write(definition);
  // The constraints are written in full, so that what they say does not depend on the definitions.
  signature.abbreviations = {};
  return text;
}

}  // namespace ctlfo::core::horn
