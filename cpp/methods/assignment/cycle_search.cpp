#include "methods/assignment/cycle_search.hpp"

namespace fairpar {
namespace {

// Cheap cycles are short and stay among the cheapest pairs, so a search may be this narrow.
constexpr Size kOptions = 12;        // items for each agent, and one for each that it holds
constexpr Size kMostExpanded = 100;  // nodes in one search
constexpr Size kOthers = 64;         // agents with room that are tried, beside the likely ones

}  // namespace

CycleSearch::CycleSearch(const Problem& problem, const Ef1Guard& guard, const graph::Prices& prices)
    : guard_(guard),
      allocation_(guard.allocation()),
      nodes_(problem),
      search_(problem, nodes_.item_prices(prices.of_node), 0),
      options_(nodes_.n),
      suitors_(nodes_.m),
      labels_(nodes_.m + 2) {
  for (Wide price : prices.of_node) prices_.push_back(price - prices.of_node[0]);
  pram::parallel_for(nodes_.n, problem.values().work(), [&](Size i) {
    if (allocation_.room(i) > 0) options(i);
  });
  for (Index i = 0; i < nodes_.n; ++i) {
    for (const ScoredPair& option : options_[i]) {
      if (std::ssize(suitors_[option.item]) < 2 * kOthers) suitors_[option.item].push_back(i);
    }
  }
}

std::span<const ScoredPair> CycleSearch::options(Index agent) {
  std::vector<ScoredPair>& found = options_[agent];
  if (!found.empty()) return found;
  auto best_among = [&](PairSearch::Among among) {
    const Size wanted = kOptions + std::ssize(allocation_.bundle(agent));
    return search_.best(
        {.agent = agent, .threshold = PairSearch::kAnyScore, .wanted = wanted, .among = among});
  };
  found = best_among(PairSearch::Among::all);
  if (std::ranges::any_of(found, [](const ScoredPair& pair) { return pair.value <= 0; })) {
    // The valued ones are sought apart, as they could be lost among many tied pairs worth 0.
    found = best_among(PairSearch::Among::valued);
    const auto worthless = best_among(PairSearch::Among::worthless);
    found.insert(found.end(), worthless.begin(), worthless.end());
  }
  std::ranges::stable_sort(found, std::greater<>(), &ScoredPair::score);
  return found;
}

// Away from the optimum a reduced cost can be negative. It then counts as 0.
double CycleSearch::cost_of_taking(Index agent, Index item, Value value) const {
  return std::max(0.0, price(nodes_.agent(agent)) - price(nodes_.item(item)) - value);
}

bool CycleSearch::is_on_path(Index agent, Index node) const {
  for (; node != kNone; node = labels_[node].previous) {
    if (labels_[node].swap.agent == agent) return true;
  }
  return false;
}

std::vector<Swap> CycleSearch::path_to(Index node, Swap last) const {
  std::vector<Swap> swaps{last};
  for (; node != kNone; node = labels_[node].previous) swaps.push_back(labels_[node].swap);
  std::erase_if(swaps, [](const Swap& swap) { return swap.agent == kNone; });
  return swaps;
}

void CycleSearch::reach(Index from, Index to, double cost, Swap swap) {
  ++work_;
  cost += kStepCost;
  if (cost >= most_cost_) return;
  if (to == target_) {
    const auto place = std::ranges::upper_bound(found_, cost, {}, &Found::cost);
    found_.insert(place, {cost, path_to(from, swap)});
    if (std::ssize(found_) > wanted_) found_.pop_back();
    if (std::ssize(found_) == wanted_) most_cost_ = found_.back().cost;
  } else if (cost < labels_[to].cost) {
    if (labels_[to].cost == HUGE_VAL) labelled_.push_back(to);
    labels_[to] = {cost, from, swap};
    queue_.push({cost, to});
  }
}

// The agent has given up the item `from`, or nothing if that is the source, and takes another.
void CycleSearch::try_swaps(Index from, Index agent, Value given, double cost) {
  if (cost >= most_cost_ || is_on_path(agent, from)) return;
  const Index gives = from == source() ? kNone : from;
  const Value needed = given - guard_.spare_value(agent);
  auto take = [&](Index item, Value value) {
    if (value < needed || item == from) return;
    const double further = cost + cost_of_taking(agent, item, value);
    if (further < labels_[item].cost && allocation_.may_take(agent, item) &&
        allocation_.fits(agent, item, gives)) {
      reach(from, item, further, {agent, gives, item});
    }
  };
  if (target_ < nodes_.m) take(target_, guard_.value_of(agent, target_));
  // Every agent with room comes here from the source, so each tries only a few.
  Size tries = from == source() ? 2 : kMaxValue;
  for (const ScoredPair& option : options(agent)) {
    ++work_;
    if (tries == 0) break;
    if (cost + cost_of_taking(agent, option.item, option.value) >= most_cost_) break;
    if (option.item == target_ || allocation_.holds(agent, option.item)) continue;
    take(option.item, option.value);
    --tries;
  }
  if (gives != kNone && needed <= 0 && allocation_.excess_load(agent) > 0) {
    const double lighter = price(nodes_.agent(agent)) - price(nodes_.source());
    reach(from, source(), cost + std::max(0.0, lighter), {agent, gives, kNone});
  }
}

void CycleSearch::expand(Index node) {
  const double cost = labels_[node].cost;
  auto with = [&](Index tail, Index head, Value value = 0) {
    return cost + std::max(0.0, value + price(tail) - price(head));
  };
  constexpr Swap kNoSwap{kNone, kNone, kNone};
  if (node == source()) {
    // The agents that are likely to close the cycle, and then some others in rotation.
    auto try_agent = [&](Index i) {
      if (allocation_.room(i) > 0) try_swaps(node, i, 0, with(nodes_.source(), nodes_.agent(i)));
    };
    for (Index i : suitors_[target_]) try_agent(i);
    for (Size k = 0; k < std::min<Size>(kOthers, nodes_.n); ++k) try_agent(turn_++ % nodes_.n);
    work_ += std::ssize(suitors_[target_]) + kOthers;
  } else if (node == sink()) {
    // Past the sink, another item seldom helps to close the cycle, so only the target is tried.
    if (target_ < nodes_.m && allocation_.excess_copies(target_) > 0) {
      reach(node, target_, with(nodes_.sink(), nodes_.item(target_)), kNoSwap);
    }
  } else {
    if (allocation_.left(node) > 0) {
      reach(node, sink(), with(nodes_.item(node), nodes_.sink()), kNoSwap);
    }
    for (const auto [value, holder] : allocation_.holders(node)) {
      try_swaps(node, holder, value, with(nodes_.item(node), nodes_.agent(holder), value));
    }
  }
}

std::vector<std::vector<Swap>> CycleSearch::complete(Swap first, Size wanted, double most_cost) {
  target_ = first.gives == kNone ? source() : first.gives;
  wanted_ = wanted;
  most_cost_ = most_cost;
  if (first.takes == kNone) {
    reach(kNone, source(), 0, first);
  } else {
    const Value value = guard_.value_of(first.agent, first.takes);
    reach(kNone, first.takes, cost_of_taking(first.agent, first.takes, value), first);
  }
  for (Size expanded = 0; !queue_.empty() && expanded < kMostExpanded;) {
    const auto [cost, node] = queue_.top();
    queue_.pop();
    if (cost >= most_cost_) break;
    if (cost > labels_[node].cost) continue;
    expand(node);
    ++expanded;
  }
  queue_ = {};
  for (Index node : labelled_) labels_[node] = {};
  labelled_.clear();
  std::vector<std::vector<Swap>> cycles;
  for (auto& [cost, swaps] : std::exchange(found_, {})) cycles.push_back(std::move(swaps));
  return cycles;
}

}  // namespace fairpar
