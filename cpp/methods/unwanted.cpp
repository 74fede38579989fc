#include "methods/unwanted.hpp"

#include "methods/load_queue.hpp"
#include "model/highest_bidders.hpp"
#include "pram/reduce.hpp"

namespace fairpar {

void deal_unallocated(const Problem& problem, std::span<Index> owner) {
  auto count_missing = [&](Size begin, Size end) {
    return std::count(owner.begin() + begin, owner.begin() + end, kNone);
  };
  if (pram::reduce(problem.n_items(), Size{0}, count_missing, std::plus<>()) == 0) return;

  const std::vector<Size> sizes = bundle_sizes(problem, {owner.data()});
  LoadQueue queue;
  auto queue_up = [&](LoadQueue::Entry entry) {
    if (entry.load < problem.capacity(entry.agent)) queue.push(entry);
  };
  for (Index i = 0; i < problem.n_agents(); ++i) queue_up({sizes[i], i});
  // Capacities can leave other items over too, and those stay so.
  std::vector<char> is_worthless;
  if (problem.limits_loads()) is_worthless = find_worthless(problem.values());
  std::vector<LoadQueue::Entry> asked;
  pram::Pacer pacer;
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (problem.limits_loads() && !is_worthless[j]) continue;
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

std::vector<Size> wanted_copies(const Problem& problem) {
  const std::vector<char> is_worthless = find_worthless(problem.values());
  std::vector<Size> copies = problem.forced_copies();
  for (Size j = 0; j < problem.n_items(); ++j) {
    const Size least = std::min(problem.copies(j), std::max(copies[j], problem.min_copies(j)));
    copies[j] = is_worthless[j] ? least : problem.copies(j);
  }
  return copies;
}

void drop_unwanted(const Problem& problem, std::span<Index> owner) {
  const std::vector<char> is_worthless = find_worthless(problem.values());
  pram::parallel_blocks(problem.n_items(), [&](Size begin, Size end) {
    for (Size j = begin; j < end; ++j) owner[j] = is_worthless[j] ? kNone : owner[j];
  });
}

}  // namespace fairpar
