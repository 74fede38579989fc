#include "checks/alike.hpp"

#include "pram/random.hpp"

namespace fairpar {

std::vector<std::uint64_t> agent_digests(const Problem& problem) {
  std::vector<std::uint64_t> digests(problem.n_agents());
  pram::parallel_for(problem.n_agents(), 4 * problem.values().work(), [&](Size i) {
    std::uint64_t digest = 0;
    auto add = [&](Size number) { digest = pram::random_bits(digest, number); };
    problem.values().for_each_nonzero(i, [&](Index item, Value value) {
      digest += pram::random_bits(pram::random_bits(0, item), value);
    });
    for (const auto items : {problem.limits().conflicts.pairs().row(i), problem.forced_on(i)}) {
      add(std::ssize(items));
      for (Index item : items) add(item);
    }
    for (Size number : {problem.capacity(i), problem.min_load(i), problem.shares().of(i)})
      add(number);
    digests[i] = digest;
  });
  return digests;
}

}  // namespace fairpar
