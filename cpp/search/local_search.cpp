#include "search/local_search.hpp"

namespace fairpar {

void improve_locally(const Choices& choices, Goal goal, Solution& solution) {
  constexpr Size kMostTrials = 50'000'000;
  const Shares& shares = choices.shares;
  std::vector<Index>& taker = solution.taker;
  std::vector<Value>& utility = solution.utility;

  auto helps = [&](Index a, Value to_a, Index b, Value to_b) {
    if (to_a <= utility[a] && to_b <= utility[b]) return false;
    if (goal != Goal::nash) {
      auto least = [&](Value x, Value y) {
        return std::min(double(x) / shares.of(a), double(y) / shares.of(b));
      };
      return least(to_a, to_b) > least(utility[a], utility[b]);
    }
    const int more_served = (to_a > 0) + (to_b > 0) - (utility[a] > 0) - (utility[b] > 0);
    if (more_served != 0) return more_served > 0;
    auto growth = [&](Index i, Value to) {
      return std::max<double>(to, 1) / std::max<double>(utility[i], 1);
    };
    const double power = double(shares.of(b)) / shares.of(a);
    return growth(a, to_a) * (shares ? std::pow(growth(b, to_b), power) : growth(b, to_b)) >
           1 + 1e-12;
  };
  // The item goes to the agent, in return for `back` unless that is kNone.
  auto try_exchange = [&](Size k, Index agent, Size back) {
    const Index giver = taker[k];
    if (giver == agent) return false;
    auto returned = [&](Index i) { return back == kNone ? 0 : choices.value(i, back); };
    const Value to_giver = utility[giver] - choices.value(giver, k) + returned(giver);
    const Value to_agent = utility[agent] + choices.value(agent, k) - returned(agent);
    if (!helps(giver, to_giver, agent, to_agent) ||
        !choices.problem.allows(agent, choices.items[k]) ||
        (back != kNone && !choices.problem.allows(giver, choices.items[back]))) {
      return false;
    }
    utility[giver] = to_giver;
    utility[agent] = to_agent;
    taker[k] = agent;
    if (back != kNone) taker[back] = giver;
    return true;
  };

  pram::Pacer pacer;
  Size trials = 0;
  bool changed = true;
  while (changed) {
    changed = false;
    for (Size k = 0; k < choices.m && trials < kMostTrials; ++k) {
      for (Bid bid : choices.offers.of(k)) changed |= try_exchange(k, bid.agent, kNone);
      for (Size back = 0; back < k; ++back) changed |= try_exchange(k, taker[back], back);
      trials += choices.n + k;
      pacer.add(choices.n + k);
    }
  }
}

}  // namespace fairpar
