#include "methods/unwanted.hpp"

#include <bit>

#include "methods/load_queue.hpp"
#include "model/highest_bidders.hpp"

namespace fairpar {
namespace {

// Deals the unallocated items in [begin, end), to agents with these loads. Unless `is_worthless` is
// empty, it marks the only items to deal.
void deal_range(const Problem& problem, std::span<const Size> loads,
                std::span<const char> is_worthless, Size begin, Size end, std::span<Index> owner) {
  LoadQueue queue;
  auto queue_up = [&](LoadQueue::Entry entry) {
    if (entry.load < problem.capacity(entry.agent)) queue.push(entry);
  };
  for (Index i = 0; i < problem.n_agents(); ++i) queue_up({loads[i], i});
  std::vector<LoadQueue::Entry> asked;
  pram::Pacer pacer;
  for (Index j = begin; j < end; ++j) {
    if (owner[j] != kNone || (!is_worthless.empty() && !is_worthless[j])) continue;
    while (owner[j] == kNone && !queue.empty()) {
      LoadQueue::Entry lightest = queue.pop_lightest();
      if (problem.allows(lightest.agent, j)) {
        owner[j] = lightest.agent;
        ++lightest.load;
      }
      asked.push_back(lightest);
      pacer.add(16);
    }
    for (const LoadQueue::Entry& entry : asked) queue_up(entry);
    asked.clear();
  }
}

// The loads once so many items are dealt, if nothing stands in the way: they rise to a level, and
// the first agents at that level have one more.
std::vector<Size> loads_after(std::vector<Size> loads, Size dealt) {
  auto needed_for = [&](Size level) {
    Size needed = 0;
    for (Size load : loads) needed += std::max<Size>(0, level - load);
    return needed;
  };
  Size level = std::ranges::min(loads);
  for (Size step = std::bit_floor<std::uint64_t>(dealt); step > 0; step /= 2) {
    if (needed_for(level + step) <= dealt) level += step;
  }
  Size spare = dealt - needed_for(level);
  for (Size& load : loads) {
    if (load <= level) load = level + (spare-- > 0);
  }
  return loads;
}

}  // namespace

void deal_unallocated(const Problem& problem, std::span<Index> owner) {
  const pram::Stretches stretches = item_stretches(problem);
  std::vector<Size> before(stretches.count());
  pram::parallel_for(stretches.count(), problem.n_items(), [&](Size s) {
    before[s] = pram::vectorized(
        [from = owner.data() + stretches.begin(s), to = owner.data() + stretches.end(s)] {
          return std::count(from, to, kNone);
        });
  });
  const Size missing = pram::sums_before(before);
  if (missing == 0) return;

  const std::vector<Size> sizes = bundle_sizes(problem, {owner.data()});
  if (problem.limits_loads() || problem.limits().conflicts) {
    // Capacities can leave other items over too, and those stay so.
    Array<char> is_worthless;
    if (problem.limits_loads()) is_worthless = find_worthless(problem.values());
    return deal_range(problem, sizes, is_worthless, 0, problem.n_items(), owner);
  }
  pram::parallel_for(stretches.count(), stretches.count() * pram::kGrain, [&](Size s) {
    if (before[s] == (s + 1 < stretches.count() ? before[s + 1] : missing)) return;
    deal_range(problem, loads_after(sizes, before[s]), {}, stretches.begin(s), stretches.end(s),
               owner);
  });
}

std::vector<Size> wanted_copies(const Problem& problem) {
  const Array<char> is_worthless = find_worthless(problem.values());
  std::vector<Size> copies = problem.forced_copies();
  for (Size j = 0; j < problem.n_items(); ++j) {
    const Size least = std::min(problem.copies(j), std::max(copies[j], problem.min_copies(j)));
    copies[j] = is_worthless[j] ? least : problem.copies(j);
  }
  return copies;
}

void drop_unwanted(const Problem& problem, std::span<Index> owner) {
  const Array<char> is_worthless = find_worthless(problem.values());
  pram::parallel_blocks(problem.n_items(), [&](Size begin, Size end) {
    for (Size j = begin; j < end; ++j) owner[j] = is_worthless[j] ? kNone : owner[j];
  });
}

}  // namespace fairpar
