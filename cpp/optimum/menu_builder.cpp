#include "optimum/menu_builder.hpp"

namespace fairpar {

bool MenuBuilder::is_listed(Index item) const {
  return std::ranges::any_of(menu_, [&](const Slot& slot) {
    return std::ranges::count(slot.options, item, &Slot::Option::item) > 0;
  });
}

bool MenuBuilder::touches(const Slot& slot, Index group) const {
  return std::ranges::any_of(slot.options, [&](const Slot::Option& option) {
    return problem_.limits().groups.has(group, option.item);
  });
}

bool MenuBuilder::clashes_with(const Slot& slot, Index item) const {
  return std::ranges::any_of(slot.options, [&](const Slot::Option& option) {
    return problem_.limits().clashes.between(item, option.item);
  });
}

// `slot` may be one past the last.
bool MenuBuilder::groups_admit(Size slot, Index item) const {
  const Groups& groups = problem_.limits().groups;
  for (Index group : groups.of(item)) {
    Size others = 0;
    for (Size s = 0; s < std::ssize(menu_); ++s) others += s != slot && touches(menu_[s], group);
    if (others >= groups.at_most[group]) return false;
  }
  return slot == std::ssize(menu_) ||
         std::ranges::all_of(reserved_for_[slot], [&](Index g) { return groups.has(g, item); });
}

bool MenuBuilder::add_slot(Slot::Option option) {
  auto clashes = [&](const Slot& slot) { return clashes_with(slot, option.item); };
  if (is_listed(option.item) || std::ranges::any_of(menu_, clashes) ||
      !groups_admit(std::ssize(menu_), option.item)) {
    return false;
  }
  menu_.push_back({{option}});
  reserved_for_.emplace_back();
  return true;
}

bool MenuBuilder::add(Slot::Option option, Size turn) {
  if (is_listed(option.item)) return false;
  const Size count = std::ssize(menu_);
  Size clashing = kNone;
  for (Size s = 0; s < count; ++s) {
    if (!clashes_with(menu_[s], option.item)) continue;
    if (clashing != kNone) return false;
    clashing = s;
  }
  if (clashing != kNone) return add_alternative(clashing, option);
  if (add_slot(option)) return true;
  for (Size k = 0; k < count; ++k) {
    if (add_alternative((turn + k) % count, option)) return true;
  }
  return false;
}

bool MenuBuilder::add_alternative(Size slot, Slot::Option option) {
  const bool is_forced = problem_.forces(agent_, menu_[slot].options[0].item);
  if (is_forced || !groups_admit(slot, option.item)) return false;
  menu_[slot].options.push_back(option);
  return true;
}

Size MenuBuilder::reserve(Index group) {
  const Groups& groups = problem_.limits().groups;
  auto is_member = [&](const Slot::Option& option) { return groups.has(group, option.item); };
  Size missing = groups.at_least[group];
  for (Size s = 0; s < std::ssize(menu_) && missing > 0; ++s) {
    if (!std::ranges::all_of(menu_[s].options, is_member)) continue;
    if (std::ranges::count(reserved_for_[s], group) == 0) reserved_for_[s].push_back(group);
    menu_[s].least = 1;
    --missing;
  }
  return missing;
}

}  // namespace fairpar
