#include "model/holdings.hpp"

namespace fairpar {
namespace {

// Looking up an item's holder takes about this many simple steps.
constexpr Size kLookUpWork = 4;

// With so many items for each agent, clearing and merging the tables adds a few percent at most.
constexpr Size kItemsForEachAgent = 256;

template <class T>
CheckedOwners narrowed(std::span<const T> given, Size n_agents) {
  const Size m = std::ssize(given);
  Owners owner(m);
  std::atomic<Size> first_bad = m;
  auto is_bad = [n_agents](T agent) { return agent < kNone || agent >= n_agents; };
  pram::parallel_blocks(m, [&](Size begin, Size end) {
    const bool has_bad = pram::vectorized([=, to = owner.data()] {
      int bad = 0;
      for (Size j = begin; j < end; ++j) {
        to[j] = static_cast<Index>(given[j]);
        bad |= is_bad(given[j]);
      }
      return bad != 0;
    });
    if (!has_bad) return;
    pram::write_min(first_bad,
                    std::find_if(given.begin() + begin, given.end(), is_bad) - given.begin());
  });
  return {std::move(owner), first_bad < m ? first_bad.load() : kNone};
}

}  // namespace

pram::Stretches item_stretches(const Problem& problem) {
  return {problem.n_items(),
          std::max(pram::kGrain / kLookUpWork, kItemsForEachAgent * problem.n_agents())};
}

void count_held(Holdings holdings, Size begin, Size end, Size* sizes) {
  for (Size j = begin; j < end; ++j) {
    for (const Index& holder : holdings.of(j)) sizes[holder] += holdings.pieces_at(&holder);
  }
}

std::vector<Size> bundle_sizes(const Problem& problem, Holdings holdings) {
  const pram::Stretches stretches = item_stretches(problem);
  const Size n = problem.n_agents();
  std::vector<std::vector<Size>> sizes(stretches.count());
  pram::parallel_for(stretches.count(), kLookUpWork * problem.n_items(), [&](Size s) {
    sizes[s].resize(n, 0);
    count_held(holdings, stretches.begin(s), stretches.end(s), sizes[s].data());
  });
  pram::merge_parts(1, stretches.count(), n + pram::kScalarMerge, [&](Size, Size into, Size from) {
    std::ranges::transform(sizes[into], std::exchange(sizes[from], {}), sizes[into].begin(),
                           std::plus<>());
  });
  return std::move(sizes[0]);
}

CheckedOwners check_owners(std::span<const Value> given, Size n_agents) {
  return narrowed(given, n_agents);
}

CheckedOwners check_owners(std::span<const Index> given, Size n_agents) {
  return narrowed(given, n_agents);
}

Wide total_value(const Problem& problem, Holdings holdings) {
  Wide total = 0;
  for (Index j = 0; j < problem.n_items(); ++j) {
    for (Index holder : holdings.of(j)) total += problem.values().at(holder, j);
  }
  return total;
}

HolderLists with_forced_pairs(const Problem& problem, std::vector<std::vector<Index>> holders) {
  for (Index i = 0; i < problem.n_agents(); ++i) {
    for (Index item : problem.forced_on(i)) holders[item].push_back(i);
  }
  HolderLists lists;
  for (std::vector<Index>& of_item : holders) {
    std::ranges::sort(of_item);
    lists.holders.insert(lists.holders.end(), of_item.begin(), of_item.end());
    lists.starts.push_back(std::ssize(lists.holders));
  }
  return lists;
}

}  // namespace fairpar
