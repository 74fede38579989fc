#include "model/pair_sums.hpp"

#include "pram/tree.hpp"

namespace fairpar {
namespace {

constexpr Size kStepsToSortAPair = 16;

// They are in the order of their groups.
void add_up_equal_groups(std::vector<GroupAmount>& amounts) {
  Size count = 0;
  for (const GroupAmount& next : amounts) {
    if (count > 0 && amounts[count - 1].group == next.group) {
      amounts[count - 1].amount += next.amount;
    } else {
      amounts[count++] = next;
    }
  }
  amounts.resize(count);
}

}  // namespace

std::vector<GroupAmount> amounts_by_group(const PairSums& sums, std::span<const Index> agents,
                                          std::span<const Index> items) {
  const Size count = std::ssize(agents), block = pram::kGrain / kStepsToSortAPair;
  std::vector<std::vector<GroupAmount>> parts(std::max<Size>(1, ceil_div(count, block)));
  pram::parallel_for(std::ssize(parts), kStepsToSortAPair * count, [&](Size p) {
    for (Size k = p * block; k < std::min(count, (p + 1) * block); ++k) {
      for (Index of_agents : sums.agents.groups.row(agents[k])) {
        for (Index of_items : sums.items.groups.row(items[k])) {
          parts[p].push_back({sums.group(of_agents, of_items), sums.weight(agents[k], items[k])});
        }
      }
    }
    std::ranges::sort(parts[p], {}, &GroupAmount::group);
    add_up_equal_groups(parts[p]);
  });
  pram::merge_parts(1, std::ssize(parts), pram::kGrain, [&](Size, Size into, Size from) {
    std::vector<GroupAmount> both(parts[into].size() + parts[from].size());
    std::ranges::merge(parts[into], std::exchange(parts[from], {}), both.begin(), {},
                       &GroupAmount::group, &GroupAmount::group);
    add_up_equal_groups(both);
    parts[into] = std::move(both);
  });
  return std::move(parts.front());
}

}  // namespace fairpar
