#include "network/set_families.hpp"

namespace fairpar {

bool LaminarFamily::add(std::span<const Index> members, Size least, Size most) {
  const Index parent = members.empty() ? kNone : innermost(members.front());
  if (std::ranges::any_of(members, [&](Index x) { return innermost(x) != parent; })) return false;
  for (Index member : members) {
    if (member >= std::ssize(innermost_)) innermost_.resize(member + 1, kNone);
    innermost_[member] = std::ssize(sets);
  }
  sets.push_back({{members.begin(), members.end()}, least, most, parent});
  return true;
}

SetFamilies families_of(const Groups& groups, Size first_total) {
  auto add = [&](LaminarFamily& family, Index group, bool is_limited, Size least, Size most) {
    if (!is_limited || !family.add(groups.members.row(group), least, most)) {
      family.add({}, 0, Groups::kNoLimit);
    }
  };
  SetFamilies families;
  for (Index group = 0; group < groups.count(); ++group) {
    add(families.items_within_agent, group, groups.limits_agents(group), groups.at_least[group],
        groups.at_most[group]);
    const Index next = (first_total + group) % groups.count();
    add(families.of_items, next, groups.total[next] < Groups::kNoLimit, 0, groups.total[next]);
  }
  return families;
}

}  // namespace fairpar
