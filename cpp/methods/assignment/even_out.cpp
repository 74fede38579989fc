#include <set>

#include "methods/assignment/stages.hpp"

namespace fairpar {

Size even_out_loads(Ef1Guard& guard) {
  constexpr Size kAsked = 16;  // of the lightest agents, for each item
  const PartialAllocation& allocation = guard.allocation();
  if (allocation.problem().shares()) return 0;
  std::set<std::pair<Size, Index>> with_room;
  auto enlist = [&](Index i) {
    if (allocation.room(i) > 0) with_room.emplace(allocation.load(i), i);
  };
  for (Index i = 0; i < allocation.n_agents(); ++i) enlist(i);

  pram::Pacer pacer;
  auto hand_over = [&](Index giver, PartialAllocation::Link link) {
    Size asked = 0;
    for (const auto& entry : with_room) {
      const auto [load, taker] = entry;
      if (load + 2 > allocation.load(giver) || ++asked > kAsked) break;
      pacer.add(16);
      if (guard.value_of(taker, link.to) < link.value || !allocation.may_take(taker, link.to) ||
          !guard.try_moves({{link.to, giver, taker}})) {
        continue;
      }
      with_room.erase({load, taker});
      with_room.erase({allocation.load(giver) + 1, giver});
      enlist(taker);
      enlist(giver);
      return true;
    }
    return false;
  };
  Size moved = 0;
  for (Index i = 0; i < allocation.n_agents(); ++i) {
    for (const auto& link : least_valued(allocation.bundle(i), kMaxValue)) {
      moved += hand_over(i, link);
    }
  }
  return moved;
}

}  // namespace fairpar
