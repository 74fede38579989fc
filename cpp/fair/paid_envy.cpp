#include "fair/paid_envy.hpp"

#include "fair/appraiser.hpp"
#include "pram/reduce.hpp"

namespace fairpar {

std::pair<Index, Index> first_paid_envy(const Values& values, Holdings holdings,
                                        Capacities capacities, std::span<const Value> whole,
                                        std::span<const Index> fraction_rank) {
  auto lot = [&](Index holder, Value worth) {
    return std::tuple{worth + whole[holder], fraction_rank[holder], -holder};
  };
  auto best_paid = lot(0, 0);
  for (Index k = 1; k < values.n_agents; ++k) best_paid = std::max(best_paid, lot(k, 0));

  const std::vector<Size> sizes = bundle_sizes(values, holdings);
  pram::PerThread<Appraiser> appraisers;
  auto most_envied = [&](Index i) {
    Appraiser& appraiser = appraisers.local();
    auto best = best_paid;
    for (const Appraisal& bundle : appraiser.appraise(values, holdings, capacities, sizes, i)) {
      best = std::max(best, lot(bundle.holder, bundle.whole));
    }
    const auto [amount, rank, negated_holder] = best;
    const bool envious =
        std::pair{amount, rank} > std::pair{appraiser.own() + whole[i], fraction_rank[i]};
    return envious ? -negated_holder : kNone;
  };
  const Size agent = pram::find_first(values.n_agents, 4 * values.work(),
                                      [&](Size i) { return most_envied(i) != kNone; });
  if (agent == values.n_agents) return {kNone, kNone};
  return {agent, most_envied(agent)};
}

}  // namespace fairpar
