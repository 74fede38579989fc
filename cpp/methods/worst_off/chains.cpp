#include "methods/worst_off/chains.hpp"

#include "search/aim.hpp"

namespace fairpar {
namespace {

// Items listed for an agent, beside four for each that it may hold. An agent near the bottom can
// use only its best; and whatever the list, it may take the item that closes a chain.
constexpr Size kListedItems = 200;
// A search that has looked at so many exchanges seldom ends in a chain.
constexpr Size kWorkForAChain = 200'000;
constexpr Value kStepDivisor = 4;  // a finer sequence of steps takes longer, for no better result

}  // namespace

BestItems best_items(const Problem& problem) {
  const Size n = problem.n_agents(), usual_load = ceil_div(problem.all_copies(), n);
  const PairSearch search(problem, std::vector<Wide>(problem.n_items(), 0), 0);
  BestItems lists(n);
  pram::parallel_for(n, 4 * problem.values().work(), [&](Size i) {
    const Size wanted = kListedItems + 4 * std::min(problem.capacity(i), usual_load);
    lists[i] =
        search.best({.agent = Index(i), .threshold = PairSearch::kAnyScore, .wanted = wanted});
    std::ranges::stable_sort(lists[i], std::greater<>(), &ScoredPair::value);
  });
  return lists;
}

Chains::Chains(const Problem& problem, const BestItems& best_items, Holdings start,
               Size least_placed)
    : problem_(problem),
      best_items_(best_items),
      allocation_(problem, start),
      nothing_(problem.n_items()),
      pool_(problem.n_agents()),
      spare_(-least_placed),
      links_(nothing_ + 1) {
  for (Index j = 0; j < nothing_; ++j) spare_ += allocation_.placed(j);
}

Value Chains::value_of(Index agent, Index item) const {
  return agent == pool_ || item == nothing_ ? 0 : problem_.values().at(agent, item);
}

// Calls visit(agent, its value for the item) until that returns true.
template <class Visit>
void Chains::for_each_holder(Index item, Visit&& visit) const {
  if (item == nothing_) {
    for (Index i = 0; i < pool_; ++i) {
      if (allocation_.room(i) > 0 && visit(i, 0)) return;
    }
    if (spare_ > 0) visit(pool_, 0);
    return;
  }
  if (allocation_.placed(item) < problem_.copies(item) && visit(pool_, 0)) return;
  for (const auto [value, holder] : allocation_.holders(item)) {
    if (visit(holder, value)) return;
  }
}

// Calls visit(item, value) for the listed items that are worth `least` or more.
template <class Visit>
void Chains::for_each_option(Index agent, Value least, Visit&& visit) {
  if (least <= 0) visit(nothing_, 0);
  if (agent == pool_) {
    for (Index j = 0; j < nothing_; ++j) visit(j, 0);
    return;
  }
  for (const ScoredPair& pair : best_items_[agent]) {
    if (pair.value < least) return;
    visit(pair.item, pair.value);
  }
}

bool Chains::can_exchange(Index agent, Index given, Index taken) const {
  if (agent == pool_) return taken == nothing_ || allocation_.excess_copies(taken) > 0;
  const Index gives = given == nothing_ ? kNone : given;
  if (taken == nothing_)
    return allocation_.excess_load(agent) > 0 && allocation_.fits(agent, kNone, gives);
  return allocation_.may_take(agent, taken) && allocation_.fits(agent, taken, gives);
}

bool Chains::is_on_chain(Index agent, Index item) const {
  for (; item != first_given_; item = links_[item].given) {
    if (links_[item].taker == agent) return true;
  }
  return false;
}

// Goes on to the items that the agent would take for this one. `gain` counts its loss already.
void Chains::offer(Index agent, Index given, Value least, double gain) {
  for_each_option(agent, least, [&](Index item, Value value) {
    ++work;
    Link& link = links_[item];
    const double sum = gain + value;
    if (item == first_given_ || (must_gain_ && sum <= 0)) return;
    if (link.search == search_ && (link.is_expanded || link.gain >= sum)) return;
    if (item == given || !can_exchange(agent, given, item)) return;
    link = {.gain = sum, .taker = agent, .given = given, .search = search_};
    heap_.emplace_back(sum, item);
    std::ranges::push_heap(heap_);
  });
}

// The agent takes the first item for this one, and the chain is carried out, if it may be.
bool Chains::close(Index agent, Index given) {
  std::vector<Move> moves;
  Wide gain = 0;
  Size placed = 0;
  auto add = [&](Index item, Index from, Index to) {
    if (item == nothing_) return;
    moves.push_back({item, from == pool_ ? kNone : from, to == pool_ ? kNone : to});
    gain += Wide{value_of(to, item)} - value_of(from, item);
    placed += (from == pool_) - (to == pool_);
  };
  add(first_given_, first_, agent);
  for (; given != first_given_; given = links_[given].given) {
    add(given, agent, links_[given].taker);
    agent = links_[given].taker;
  }
  if ((must_gain_ && gain <= 0) || !allocation_.fits(moves)) return false;
  for (Move move : moves) allocation_.apply(move);
  spare_ += placed;
  return true;
}

bool Chains::find_chain(Index first, Index given, Value least_for_first, bool must_gain) {
  const std::vector<Value>& utility = allocation_.utilities();
  first_ = first;
  first_given_ = given;
  must_gain_ = must_gain;
  ++search_;
  heap_.clear();
  const Value lost = value_of(first, given);
  offer(first, given, least_for_first - (utility[first] - lost), -double(lost));
  bool is_closed = false;
  for (const Size last = work + kWorkForAChain; !heap_.empty() && !is_closed && work < last;) {
    std::ranges::pop_heap(heap_);
    const Index item = heap_.back().second;
    heap_.pop_back();
    if (std::exchange(links_[item].is_expanded, true)) continue;
    for_each_holder(item, [&](Index agent, Value value) {
      work += 8;
      pacer_.add(256);
      if (is_on_chain(agent, item)) return false;
      Value least = 0;  // that it must get back
      if (agent != pool_) {
        const Value floor = std::min(utility[agent], utility_at(problem_.shares(), floor_, agent));
        least = floor - (utility[agent] - value);
      }
      is_closed =
          value_of(agent, given) >= least && can_exchange(agent, item, given) && close(agent, item);
      if (!is_closed) offer(agent, item, least, links_[item].gain - value);
      return is_closed;
    });
  }
  return is_closed;
}

// The least valued first.
std::vector<Index> Chains::items_to_give(Index agent) const {
  std::vector<Index> items;
  if (allocation_.room(agent) > 0) items.push_back(nothing_);
  for (const auto& link : least_valued(allocation_.bundle(agent), kListedItems))
    items.push_back(link.to);
  return items;
}

bool Chains::raise(Index agent, Value step) {
  const Value now = allocation_.utilities()[agent];
  floor_ = {now + std::min(step, kTotalLimit - now), agent};
  return std::ranges::any_of(items_to_give(agent), [&](Index given) {
    return find_chain(agent, given, floor_.utility, /*must_gain=*/false);
  });
}

void Chains::raise_lowest(Size levels, Value step, Size most_work) {
  const Shares& shares = problem_.shares();
  const std::vector<Value>& utility = allocation_.utilities();
  while (work < most_work) {
    const std::vector<Index> order = worst_off_first(shares, utility);
    work += 8 * std::ssize(order);
    const Index last = order[std::min(levels, std::ssize(order)) - 1];
    const Level highest{utility[last], last};
    bool has_raised = false;
    for (Index i : order) {
      if (is_lower(shares, highest, {utility[i], i}) || work >= most_work) break;
      has_raised |= raise(i, step);
    }
    if (has_raised) continue;
    if (step <= 1) return;
    step = std::max<Value>(1, step / kStepDivisor);
  }
}

bool Chains::raise_total(Size levels, Size most_work) {
  const Shares& shares = problem_.shares();
  const std::vector<Value>& utility = allocation_.utilities();
  const Index last = worst_off_first(shares, utility)[std::min(levels, problem_.n_agents()) - 1];
  floor_ = {utility[last], last};
  bool has_gained = false;
  for (bool goes_on = true; goes_on && work < most_work;) {
    goes_on = false;
    for (Index i = 0; i < pool_ && work < most_work; ++i) {
      const Value least = std::min(utility[i], utility_at(shares, floor_, i));
      goes_on |= std::ranges::any_of(items_to_give(i), [&](Index given) {
        return find_chain(i, given, least, /*must_gain=*/true);
      });
    }
    has_gained |= goes_on;
  }
  return has_gained;
}

}  // namespace fairpar
