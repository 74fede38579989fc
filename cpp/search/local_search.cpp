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
  std::vector<Index> load = choices.loads_in(solution);
  // The item goes to the agent, in return for `back` unless that is kNone.
  auto try_exchange = [&](Size k, Index agent, Size back) {
    if (agent == choices.nobody()) {
      if (back == kNone) return false;
      agent = taker[k];
      std::swap(k, back);
    }
    const Index giver = taker[k];
    if (giver == agent) return false;
    if (back == kNone &&
        (load[agent] == choices.room[agent] || load[giver] == choices.need[giver])) {
      return false;
    }
    auto gain = [&](Index i) {
      return choices.value(i, k) - (back == kNone ? 0 : choices.value(i, back));
    };
    const bool is_gain = giver == choices.nobody() ? gain(agent) > 0
                                                   : helps(giver, utility[giver] - gain(giver),
                                                           agent, utility[agent] + gain(agent));
    if (!is_gain || !choices.allows(agent, k) || (back != kNone && !choices.allows(giver, back))) {
      return false;
    }
    if (giver != choices.nobody()) utility[giver] -= gain(giver);
    utility[agent] += gain(agent);
    taker[k] = agent;
    if (back != kNone) {
      taker[back] = giver;
    } else {
      --load[giver];
      ++load[agent];
    }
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
