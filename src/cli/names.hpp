// What users call the choices of the interface.
#pragma once

#include <array>
#include <ctlfo/ctlfo.hpp>
#include <span>

namespace ctlfo::cli {

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

inline constexpr auto engine_names = std::to_array<Named<Engine>>({{"auto", Engine::automatic},
                                                                   {"fixpoint", Engine::fixpoint},
                                                                   {"cegar", Engine::cegar},
                                                                   {"pdr", Engine::pdr},
                                                                   {"bmc", Engine::bmc},
                                                                   {"simulation", Engine::simulation},
                                                                   {"diagrams", Engine::diagrams},
                                                                   {"execution", Engine::execution}});
inline constexpr auto language_names = std::to_array<Named<Language>>({{"t2", Language::t2},
                                                                       {"c", Language::c},
                                                                       {"ctlfo", Language::model},
                                                                       {"smv", Language::smv},
                                                                       {"vmt", Language::vmt},
                                                                       {"ari", Language::ari}});
inline constexpr auto data_model_names =
    std::to_array<Named<DataModel>>({{"ILP32", DataModel::ilp32}, {"LP64", DataModel::lp64}});

// Throws UsageError for any other name.
template <class Value, std::size_t count>
Value value_named(std::string_view name, const std::array<Named<Value>, count>& choices) {
  std::string all;
  for (const Named<Value>& choice : choices) {
    if (choice.name == name) return choice.value;
    all += (all.empty() ? "" : ", ") + std::string(choice.name);
  }
  throw UsageError("expected one of " + all + ", not '" + std::string(name) + "'");
}

}  // namespace ctlfo::cli
