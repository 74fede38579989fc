#include "checks/paid_envy.hpp"

#include "checks/bundle_evaluator.hpp"
#include "pram/reduce.hpp"

namespace fairpar {
namespace {

// A bundle with its holder's payment, in one agent's eyes.
struct Lot {
  Value amount;
  Index fraction_rank, holder;

  bool is_above(const Lot& other) const {
    return std::pair(amount, fraction_rank) > std::pair(other.amount, other.fraction_rank);
  }
};

// Among equals, that of the lowest holder.
Lot better_of(const Lot& a, const Lot& b) {
  if (a.is_above(b)) return a;
  if (b.is_above(a)) return b;
  return a.holder < b.holder ? a : b;
}

}  // namespace

std::optional<EnviousPair> first_paid_envy(const Problem& problem, Holdings holdings,
                                           std::span<const Value> whole,
                                           std::span<const Index> fraction_rank) {
  const Values& values = problem.values();
  auto lot = [&](Index holder, Value worth) {
    return Lot{worth + whole[holder], fraction_rank[holder], holder};
  };
  Lot best_paid = lot(0, 0);
  for (Index k = 1; k < values.n_agents; ++k) best_paid = better_of(best_paid, lot(k, 0));

  const std::vector<Size> sizes = bundle_sizes(problem, holdings);
  pram::PerThread<BundleEvaluator> evaluators;
  auto most_envied = [&](Index i) {
    BundleEvaluator& evaluator = evaluators.local();
    Lot best = best_paid;
    const auto bundles = evaluator.evaluate(problem, holdings, sizes, i);
    if (problem.has_chores()) {  // the best paid may then hold less than nothing
      std::vector<Value> worth(values.n_agents, 0);
      for (const BundleValue& bundle : bundles) worth[bundle.holder] = bundle.whole;
      best = lot(0, worth[0]);
      for (Index k = 1; k < values.n_agents; ++k) best = better_of(best, lot(k, worth[k]));
    }
    for (const BundleValue& bundle : bundles) {
      best = better_of(best, lot(bundle.holder, bundle.whole));
    }
    return best.is_above(lot(i, evaluator.own())) ? best.holder : kNone;
  };
  const Size agent = pram::find_first(values.n_agents, 4 * values.work(),
                                      [&](Size i) { return most_envied(i) != kNone; });
  if (agent == values.n_agents) return std::nullopt;
  return EnviousPair{static_cast<Index>(agent), most_envied(agent)};
}

}  // namespace fairpar
