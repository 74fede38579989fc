#include "search/node.hpp"

namespace fairpar {
namespace {

constexpr double kTie = 1e-9;

// What the items that are forced on another are worth in the agent's eyes.
Value forced_chores(const Choices& choices, Index agent, Index other) {
  Value sum = 0;
  for (Index item : choices.problem.forced_on(other)) {
    sum += choices.problem.as_seen(choices.problem.values().at(agent, item), other, item);
  }
  return sum / choices.unit;
}

// Whether every item will be in some bundle, and the agent could hold any bundle whole.
bool sees_all_items(const Choices& choices, Index agent) {
  if (!choices.limits_loads) return true;
  for (Index other = 0; other < choices.n; ++other) {
    if (choices.problem.capacity(agent) < choices.problem.capacity(other)) return false;
  }
  for (Size k = 0; k < choices.m_valued; ++k) {
    if (choices.may_be_left(k) && !choices.always_fits(k, 0)) return false;
  }
  return true;
}

// Envy-freeness implies a proportional share, and EF1 that share less some part of one item.
Value implied_floor(const Choices& choices, Envy envy, Index agent) {
  const Shares& shares = choices.shares;
  Value total = choices.base[agent], largest = 0;
  for (Size k = 0; k < choices.m; ++k) {
    total += choices.value(agent, k);
    pram::raise(largest, std::abs(choices.value(agent, k)));
  }
  for (Index item : choices.problem.forced_on(agent)) {
    pram::raise(largest, -choices.problem.values().at(agent, item) / choices.unit);
  }
  for (Index other = 0; other < choices.n; ++other) {
    if (other != agent) total += forced_chores(choices, agent, other);
  }
  Wide needed = Wide{total} * shares.of(agent);
  for (Index other = 0; other < choices.n && envy != Envy::ef; ++other) {
    if (needed < -(Wide{1} << 125)) return -kTotalLimit;
    if (other != agent) needed -= Wide{largest} * std::max(shares.of(agent), shares.of(other));
  }
  return std::max<Wide>(divide_up(needed, shares.sum(choices.n)), -kTotalLimit);
}

}  // namespace

EnvyTable::EnvyTable(const Choices& choices, Envy envy)
    : envy_(envy), n_(choices.n), views_(n_ * n_), worst_chore_(n_, 0) {
  for (Index i = 0; i < n_; ++i) {
    for (Index item : choices.problem.forced_on(i)) {
      pram::lower(worst_chore_[i], choices.problem.values().at(i, item) / choices.unit);
    }
    for (Index k = 0; k < n_; ++k) views_[i * n_ + k].worth = forced_chores(choices, i, k);
  }
}

void EnvyTable::add(const Choices& choices, Size k, Index taker, Size load) {
  for (Index i = 0; i < n_; ++i) {
    if (choices.limits_loads && load >= choices.problem.capacity(i)) continue;
    const Value value = choices.value(i, k);
    View& view = views_[i * n_ + taker];
    view.worth += value;
    if (i == taker) pram::lower(worst_chore_[i], value);
    if (envy_ == Envy::ef1) pram::raise(view.set_aside, value);
    if (envy_ == Envy::efx_positive && value > 0) {
      view.set_aside = view.set_aside == 0 ? value : std::min(view.set_aside, value);
    }
  }
}

Value EnvyTable::needed(const Choices& choices, Index agent) const {
  const Problem& problem = choices.problem;
  const Shares& shares = choices.shares;
  const bool may_shed_chores = choices.limits_loads && problem.has_chores();
  Value most = -kTotalLimit;
  for (Index other = 0; other < n_; ++other) {
    if (other == agent) continue;
    if (may_shed_chores && problem.capacity(agent) < problem.capacity(other)) continue;
    const auto [worth, set_aside] = views_[agent * n_ + other];
    const Value chore = envy_ == Envy::ef1 ? worst_chore_[agent] : 0;
    pram::raise(most, shares.needed_for_ef1(agent, chore, other, worth, worth - set_aside));
  }
  return most;
}

WeightRatios::WeightRatios(Size n) : n_(n), ratios_(n * n, -HUGE_VAL) {
  for (Size i = 0; i < n; ++i) at(i, i) = 0;
}

// A good calls for its taker's weight to be high beside the others', and a chore for it to be low.
bool WeightRatios::admits(std::span<const Bid> bids, const double* logs, Index taker) const {
  return bids[0].value == 0 || std::ranges::all_of(bids, [&](Bid bid) {
           const double ratio = logs[bid.agent] - logs[taker];
           return (bid.value > 0 ? at(taker, bid.agent) + ratio : at(bid.agent, taker) - ratio) <
                  kTie;
         });
}

void WeightRatios::add(std::span<const Bid> bids, const double* logs, Index taker) {
  if (bids[0].value == 0) return;
  const bool is_good = bids[0].value > 0;
  auto link = [&](Size from, Size to) -> double& { return is_good ? at(from, to) : at(to, from); };
  for (Size from = 0; from < n_; ++from) {
    double to_taker = -HUGE_VAL;
    for (Bid bid : bids) {
      const double ratio = logs[bid.agent] - logs[taker];
      pram::raise(to_taker, link(from, bid.agent) + (is_good ? ratio : -ratio));
    }
    if (from == taker || to_taker <= link(from, taker)) continue;
    for (Size to = 0; to < n_; ++to) pram::raise(link(from, to), to_taker + link(taker, to));
  }
}

Branching::Branching(const Choices& choices, const Aim& aim)
    : choices_(choices), aim_(aim), floors_(aim.floors) {
  floors_.resize(choices.n, -kTotalLimit);
  if (aim.envy != Envy::any) {
    for (Index i = 0; i < choices.n; ++i) {
      if (sees_all_items(choices, i)) pram::raise(floors_[i], implied_floor(choices, aim.envy, i));
    }
  }
  if (aim.efficiency != Efficiency::fpo) return;
  for (Size k = 0; k < choices.m; ++k) {
    for (Index i = 0; i < choices.n; ++i) logs_.push_back(std::log(std::abs(choices.value(i, k))));
  }
}

Node Branching::root() const {
  Node node;
  node.partial = {std::vector<Index>(choices_.m, kNone), choices_.base};
  node.load.assign(choices_.n + 1, 0);
  // Where envy counts, an item is left out only if nobody has room for it. Otherwise it may as
  // well be, once those who value it have none.
  const Value least_of_use = aim_.is_about_utilities_alone() ? 1 : 0;
  for (Size k = 0; k < choices_.m; ++k) {
    const bool is_placed =
        choices_.may_be_left(k) && k < choices_.m_valued && choices_.always_fits(k, least_of_use);
    const auto bids = choices_.offers.of(k);
    node.standing.bids.insert(node.standing.bids.end(), bids.begin(), bids.end() - is_placed);
    node.standing.starts.push_back(std::ssize(node.standing.bids));
  }
  if (aim_.envy != Envy::any) node.envy = EnvyTable(choices_, aim_.envy);
  if (aim_.efficiency == Efficiency::fpo) node.ratios = WeightRatios(choices_.n);
  for (Index i = 0; i < choices_.n; ++i) {
    double size = 1 + std::abs(choices_.base[i]);
    for (Size k = 0; k < choices_.m; ++k) size += std::abs(choices_.value(i, k));
    node.floor_weights.push_back(1 / size);
    node.goal_weights.push_back(aim_.goal == Goal::nash ? choices_.shares.sum(choices_.n) / size
                                                        : 1);
  }
  node.floor_weights.push_back(0);  // for nobody
  node.goal_weights.push_back(0);
  return node;
}

// Of the solutions that differ only by like agents or like items, the first in index order stays.
bool Branching::is_mirrored(const Node& node, Index agent) const {
  const auto& [taker, utility] = node.partial;
  if (choices_.repeats[node.depth] && agent < taker[node.depth - 1]) return true;
  if (agent == choices_.nobody()) return false;
  for (Index twin = choices_.twin[agent]; twin != kNone; twin = choices_.twin[twin]) {
    if (choices_.limits_loads && node.load[twin] != node.load[agent]) continue;
    const bool alike = aim_.is_about_utilities_alone() ? utility[twin] == utility[agent]
                                                       : node.load[twin] + node.load[agent] == 0;
    if (alike && floors_[twin] == floors_[agent]) return true;
  }
  return false;
}

// Would the agent and the owner of an earlier item both be glad to swap?
bool Branching::invites_swap(const Node& node, Index agent) const {
  const Size k = node.depth;
  for (Size earlier = 0; earlier < k; ++earlier) {
    const Index other = node.partial.taker[earlier];
    const Value gain = choices_.value(agent, earlier) - choices_.value(agent, k);
    const Value others_gain = choices_.value(other, k) - choices_.value(other, earlier);
    if (std::min(gain, others_gain) >= 0 && std::max(gain, others_gain) > 0 &&
        choices_.allows(agent, earlier) && choices_.allows(other, k)) {
      return true;
    }
  }
  return false;
}

bool Branching::admits(const Node& node, Size k, Index agent) const {
  return node.ratios.admits(choices_.offers.of(k), logs_of(k), agent);
}

bool Branching::has_use_for(const Node& node, Size k, Bid bid) const {
  const Size load = node.load[bid.agent];
  if (load >= choices_.room[bid.agent]) return false;
  if (bid.value > 0 || bid.agent == choices_.nobody() || load < choices_.need[bid.agent])
    return true;
  return !choices_.may_be_left(k) || (k < choices_.m_valued && !aim_.is_about_utilities_alone());
}

bool Branching::place(Node& node, Index agent) const {
  const Size k = node.depth;
  if (choices_.limits_loads && !has_use_for(node, k, {choices_.value(agent, k), agent}))
    return false;
  if (is_mirrored(node, agent)) return false;
  if (aim_.efficiency == Efficiency::fpo) {
    if (!admits(node, k, agent)) return false;
    node.ratios.add(choices_.offers.of(k), logs_of(k), agent);
  } else if (aim_.efficiency == Efficiency::po && invites_swap(node, agent)) {
    return false;
  }
  if (agent != choices_.nobody()) {
    node.envy.add(choices_, k, agent, node.load[agent]);
    node.partial.utility[agent] += choices_.value(agent, k);
  }
  node.partial.taker[k] = agent;
  ++node.load[agent];
  ++node.depth;
  return true;
}

bool Branching::is_fair(const Node& node) const {
  for (Index i = 0; i < choices_.n; ++i) {
    const Value needed = std::max(floors_[i], node.envy.needed(choices_, i));
    if (node.partial.utility[i] < needed) return false;
  }
  return choices_.keeps_limits(node.load);
}

}  // namespace fairpar
