#include "methods/assignment/stages.hpp"

namespace fairpar {
namespace {

// Takes from the holder the item that it values least, of those that may go and are `to_blame`.
template <class Test>
bool take_out(Ef1Guard& guard, Index holder, Test to_blame) {
  const PartialAllocation& allocation = guard.allocation();
  if (allocation.excess_load(holder) <= 0) return false;
  for (const auto& link : least_valued(allocation.bundle(holder), kMaxValue)) {
    const bool may_go =
        allocation.excess_copies(link.to) > 0 && allocation.fits(holder, kNone, link.to);
    if (!may_go || !to_blame(link.to)) continue;
    const Move move{.item = link.to, .from = holder, .to = kNone};
    guard.force_moves({&move, 1});
    return true;
  }
  return false;
}

bool lessen_envy(Ef1Guard& guard, Index agent) {
  auto is_chore = [&](Index item) { return guard.value_of(agent, item) < 0; };
  auto is_good = [&](Index item) { return guard.value_of(agent, item) > 0; };
  return take_out(guard, agent, is_chore) || take_out(guard, guard.rival(agent), is_good);
}

}  // namespace

Size trim_to_ef1(Ef1Guard& guard) {
  Size taken = 0, before = 0;
  do {  // an agent that loses an item may become envious
    before = taken;
    for (Index i = 0; i < guard.allocation().n_agents(); ++i) {
      while (guard.renew_tolerance(i) > 0 && lessen_envy(guard, i)) ++taken;
    }
  } while (taken > before);
  return taken;
}

}  // namespace fairpar
