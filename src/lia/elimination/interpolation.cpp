#include "lia/elimination/interpolation.hpp"

#include "lia/elimination/projection.hpp"
#include "lia/region/cube.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::lia {
namespace {

// Covers one side with cubes that stay clear of the other.
class Separator {
 public:
  Separator(Context& context, Formula covered, Formula avoided, const Vars& shared)
      : context_(context),
        covered_(covered),
        uncovered_(context),
        avoided_(context),
        locals_(
            filtered(variables_of(context.store, covered), [&](Var variable) { return !contains(shared, variable); })) {
    uncovered_.add(covered);
    avoided_.add(avoided);
    avoided_.keep_consequences();
  }

  enum class State { open, separated, overlapping };

  State add_cube() {
    Store& store = context_.store;
    if (!uncovered_.check()) return State::separated;
    Model model = uncovered_.model();
    const Cube cube = split_equalities(store, project(context_, covered_, locals_, model));
    if (avoided_.check(cube)) return State::overlapping;
    Cube core = joined(avoided_.core(), avoided_.consequences());
    for (std::size_t i = 0; i < core.size(); ++i) {
      const Formula literal = std::exchange(core[i], always);
      if (avoided_.check(core)) core[i] = literal;
    }
    cubes_.push_back(store.all(core));
    uncovered_.add(!cubes_.back());
    return State::open;
  }

  Formula cover() const { return context_.store.any(cubes_); }

 private:
  Context& context_;
  Formula covered_;
  Solver uncovered_;
  Solver avoided_;
  Vars locals_;
  Terms cubes_;
};

}  // namespace

// One side often needs far fewer cubes than the other, so both are covered in turns.
std::optional<Formula> interpolate(Context& context, Formula first, Formula second, const Vars& shared) {
  std::array sides{Separator(context, second, first, shared), Separator(context, first, second, shared)};
  for (std::size_t turn = 0;; turn = 1 - turn) {
    const Separator::State state = sides[turn].add_cube();
    if (state == Separator::State::overlapping) return std::nullopt;
    if (state == Separator::State::separated) return sides[turn].cover().negated_if(turn == 0);
  }
}

}  // namespace ctlfo::core::lia
