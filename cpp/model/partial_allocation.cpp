#include "model/partial_allocation.hpp"

namespace fairpar {

PartialAllocation::PartialAllocation(const Problem& problem, Holdings start)
    : PartialAllocation(problem) {
  if (!start.holders) return;
  for (Index j = 0; j < n_items(); ++j) {
    for (Index holder : start.of(j)) {
      if (!problem.forces(holder, j)) apply({j, kNone, holder});
    }
  }
}

Size PartialAllocation::held_in_group(Index agent, Index group) const {
  auto is_member = [&](Index item) { return groups().has(group, item); };
  return std::ranges::count_if(bundle(agent), is_member, &Link::to) +
         std::ranges::count_if(problem_.forced_on(agent), is_member);
}

bool PartialAllocation::fits_item_sets(Index agent, Index takes, Index gives) const {
  if (takes != kNone) {
    auto clashes = [&](Index item) {
      return item != gives && problem_.limits().clashes.between(takes, item);
    };
    if (std::ranges::any_of(bundle(agent), clashes, &Link::to) ||
        std::ranges::any_of(problem_.forced_on(agent), clashes)) {
      return false;
    }
    for (Index group : groups().of(takes)) {
      if (groups().has(group, gives)) continue;
      if (held_in_group(agent, group) >= groups().at_most[group]) return false;
    }
  }
  return gives == kNone || std::ranges::all_of(groups().of(gives), [&](Index group) {
           return groups().has(group, takes) ||
                  held_in_group(agent, group) > groups().at_least[group];
         });
}

bool PartialAllocation::fits(std::span<const Move> moves) const {
  if (!problem_.limits_item_sets()) return true;
  auto item_with = [&](Index Move::* party, Index agent) {
    const auto found = std::ranges::find(moves, agent, party);
    return found == moves.end() ? kNone : found->item;
  };
  auto keeps_total = [&](Index group) {
    Size added = 0;
    for (Move move : moves) {
      if (groups().has(group, move.item)) added += (move.to != kNone) - (move.from != kNone);
    }
    return added <= left_in_group(group);
  };
  return std::ranges::all_of(moves, [&](Move move) {
    for (Index agent : {move.from, move.to}) {
      if (agent == kNone) continue;
      if (!fits(agent, item_with(&Move::to, agent), item_with(&Move::from, agent))) return false;
    }
    return std::ranges::all_of(groups().of(move.item), keeps_total);
  });
}

Size PartialAllocation::usual_picks() const {
  Size copies = 0, most_room = 0;
  for (Index j = 0; j < n_items(); ++j) copies += left(j);
  for (Index i = 0; i < n_agents(); ++i) pram::raise(most_room, room(i));
  return std::min(most_room, ceil_div(copies, n_agents()));
}

Size PartialAllocation::group_shortfall(Index agent, Index takes) const {
  Size needed = 0;
  for (Index group : groups().with_minimums) {
    const Size held = held_in_group(agent, group) + groups().has(group, takes);
    needed += std::max<Size>(0, groups().at_least[group] - held);
  }
  return needed;
}

Size PartialAllocation::shortfall() const {
  Size needed = 0;
  for (Index i = 0; i < n_agents(); ++i) {
    needed += std::max<Size>(0, -excess_load(i)) + group_shortfall(i);
  }
  for (Index j = 0; j < n_items(); ++j) needed += std::max<Size>(0, -excess_copies(j));
  return needed;
}

}  // namespace fairpar
