#include "methods/market/price_search.hpp"

#include <cmath>

#include "pram/radix_sort.hpp"
#include "pram/wide_float.hpp"

namespace fairpar {
namespace {

constexpr Size kWatched = 32;  // items that an agent watches, unless more than that are tied
constexpr Size kWorkBetweenReports = 1 << 24;

// Amounts within this factor of each other are tied.
double tie_factor(double) { return 1 + 0x1p-44; }
pram::WideFloat tie_factor(pram::WideFloat) { return {1, 0x1p-94, 0}; }

// Prices can grow by the largest ratio of two values for each agent in a chain. Under this bound
// on weights, and on factors for them, no product of doubles in the search overflows.
constexpr double kLargestWeight = 0x1p400;
struct OutOfRange {};

void require_in_range(double weight) {
  if (!(weight < kLargestWeight)) throw OutOfRange{};
}
void require_in_range(pram::WideFloat) {}

std::optional<std::vector<double>> to_doubles(std::vector<double> prices) { return prices; }

// Only the ratios of prices matter, so large ones are scaled down to centre on 1, if that fits.
std::optional<std::vector<double>> to_doubles(const std::vector<pram::WideFloat>& prices) {
  constexpr Size kLargestExponent = 950;  // leaves room for sums, and for ratios with values
  Size lowest = kLargestExponent, highest = 0;
  for (pram::WideFloat price : prices) {
    if (price == pram::WideFloat{}) continue;
    lowest = std::min(lowest, price.exponent());
    highest = std::max(highest, price.exponent());
  }
  if (highest - lowest > 2 * kLargestExponent) return std::nullopt;
  const pram::WideFloat scale(1, 0, highest > kLargestExponent ? -(lowest + highest) / 2 : 0);
  std::vector<double> scaled;
  for (pram::WideFloat price : prices) scaled.push_back(static_cast<double>(price * scale));
  return scaled;
}

template <class Real>
class PriceSearch {
 public:
  PriceSearch(const Problem& problem, std::span<const double> weights)
      : values_(problem.values()),
        has_shares_(problem.shares()),
        agents_(problem.n_agents()),
        items_(problem.n_items()),
        labels_(problem.n_agents()) {
    const Values& values = problem.values();
    const Size n = values.n_agents;
    for (Index i = 0; i < n; ++i) {
      agents_[i].weight = Real(weights[i]);
      agents_[i].share = Real(problem.shares().of(i));
      active_.push_back(i);
    }
    values.for_each_item_range([&](Size begin, Size end) {
      values.for_each_in_range(begin, end, [&](Index i, Index j, Value value) {
        const Real bid = agents_[i].weight * Real(value);
        // Ties are spread over the agents, so that there is less to move later.
        if (items_[j].owner == kNone || bid > price(j) || (bid == price(j) && i <= j % n)) {
          items_[j] = {value, i};
        }
      });
    });
    for (Index j = 0; j < values.n_items; ++j) {
      if (items_[j].owner != kNone) give(j, items_[j].owner, items_[j].worth);
    }
    pram::parallel_for(n, 8 * values.work(), [&](Size i) { watch_nearest(i, Real(1.0)); });
  }

  SearchEnd run(const MarketBudget& budget, MarketResult& result) {
    pram::Pacer pacer;
    for (Size reported = 0; !active_.empty(); ++result.steps) {
      Real least = spending(active_[0]), target{};
      for (Index i : active_) {
        least = std::min(least, spending(i));
        target = std::max(target, spent(agents_[i], agents_[i].utility - agents_[i].dearest));
      }
      if (target <= least * tie_ * tie_ * tie_) break;
      if (result.steps >= budget.steps || work_ >= budget.work) return SearchEnd::out_of_budget;
      if (budget.progress && work_ >= reported) {
        budget.progress(result.steps, static_cast<double>(least / target));
        reported = work_ + kWorkBetweenReports;
      }
      const Size before = work_;
      step(least, target);
      pacer.add(work_ - before);
    }
    price_retired_agents();
    result.owner.resize(items_.size());
    std::vector<Real> prices(items_.size());
    for (Index j = 0; j < std::ssize(items_); ++j) {
      result.owner[j] = items_[j].owner;
      if (items_[j].owner != kNone) prices[j] = price(j);
    }
    result.prices = to_doubles(std::move(prices));
    return SearchEnd::finished;
  }

 private:
  struct Item {
    Value worth = 0;                 // to its owner
    Index owner = kNone, place = 0;  // in the owner's bundle
  };
  struct Agent {
    Real weight{}, share{};
    Value utility = 0, dearest = 0;
    bool retired = false;
    std::vector<Index> bundle;
    // Others' items that are nearest to tempting this agent. Prices only rise, so no other item
    // can tempt it before its weight reaches `horizon`; 0 if there is no other.
    std::vector<pram::Ranked> watched;
    Real horizon{};
  };
  // How an agent is reached in one step: at which factor on the least spenders' weights, and by
  // whose wish for which of its items.
  struct Label {
    Real factor{};
    pram::Ranked wish{0, kNone};
    Index from = kNone;
    enum { kUnseen, kSeen, kJoined } state = kUnseen;
  };
  // At this factor an agent joins, or reaches its horizon.
  struct Event {
    Real factor;
    Index code;  // the agent, complemented for a horizon, so that those come first in a tie

    static Event joining(Real factor, Index agent) { return {factor, agent}; }
    static Event horizon(Real factor, Index agent) { return {factor, ~agent}; }
    bool is_horizon() const { return code < 0; }
    Index agent() const { return is_horizon() ? ~code : code; }
    auto operator<=>(const Event&) const = default;
  };

  Real price(Index j) const { return agents_[items_[j].owner].weight * Real(items_[j].worth); }
  // What the agent would spend at this utility, for each unit of its share.
  Real spent(const Agent& agent, Value utility) const {
    const Real money = agent.weight * Real(utility);
    return has_shares_ ? money / agent.share : money;
  }
  Real spending(Index i) const { return spent(agents_[i], agents_[i].utility); }

  bool overspends_without(Index j, Real level) const {
    const Agent& holder = agents_[items_[j].owner];
    return spent(holder, holder.utility - items_[j].worth) > level * tie_;
  }

  void give(Index j, Index i, Value worth) {
    Agent& agent = agents_[i];
    items_[j] = {worth, i, static_cast<Index>(agent.bundle.size())};
    agent.bundle.push_back(j);
    agent.utility += worth;
    agent.dearest = std::max(agent.dearest, worth);
  }

  // Leaves the giver's dearest item and the taker's watch list for the caller to bring up to date.
  void hand_over(pram::Ranked wish, Index taker) {
    const Item item = items_[wish.item];
    Agent& giver = agents_[item.owner];
    giver.bundle[item.place] = giver.bundle.back();
    items_[giver.bundle.back()].place = item.place;
    giver.bundle.pop_back();
    giver.utility -= item.worth;
    giver.watched.push_back({item.worth, wish.item});
    give(wish.item, taker, wish.value);
  }

  // Moves the wished item. With it go any others of the giver's that tempt the taker just as much,
  // for as long as the giver stays ahead of it; else heavy ties would take a step for each item.
  void move(pram::Ranked wish, Index taker, Real level) {
    const Index from = items_[wish.item].owner;
    Agent &giver = agents_[from], &receiver = agents_[taker];
    hand_over(wish, taker);
    for (const pram::Ranked& other : receiver.watched) {
      const Item item = items_[other.item];
      if (item.owner != from) continue;
      const bool tied = price(other.item) <= receiver.weight * Real(other.value) * tie_;
      const Real left = spent(giver, giver.utility - item.worth);
      const Real reached = spent(receiver, receiver.utility + other.value);
      if (tied && left > level * tie_ && left >= reached) hand_over(other, taker);
    }
    std::erase_if(receiver.watched, [&](pram::Ranked w) { return items_[w.item].owner == taker; });
    const Value dearest = std::exchange(giver.dearest, 0);
    for (auto j = giver.bundle.begin(); j != giver.bundle.end() && giver.dearest < dearest; ++j) {
      giver.dearest = std::max(giver.dearest, items_[*j].worth);
    }
  }

  // Chooses the items to watch, so that the horizon lies beyond `rise` times the agent's weight.
  void watch_nearest(Index i, Real rise) {
    Agent& agent = agents_[i];
    const Real reached = agent.weight * rise * Real(1 + 1e-9), unbounded(HUGE_VAL);
    std::vector<std::pair<Real, pram::Ranked>> near;  // by the weight at which the item tempts
    Real horizon = unbounded;
    const Size wanted = std::max(kWatched, std::ssize(agent.watched) + kWatched / 2);
    auto trim = [&] {
      auto first = [](const auto& entry) { return entry.first; };
      const auto beyond = std::ranges::partition(near, [&](Real w) { return w <= reached; }, first);
      if (std::ssize(beyond) <= wanted) return;
      std::ranges::nth_element(beyond, beyond.begin() + wanted, {}, first);
      horizon = beyond[wanted].first;
      near.erase(beyond.begin() + wanted, near.end());
    };
    Size room = 4 * wanted;
    values_.for_each_valued(i, [&](Index j, Value value) {
      const Real cost = price(j), worth(value);
      if (cost >= horizon * worth || items_[j].owner == i || agents_[items_[j].owner].retired) {
        return;
      }
      near.push_back({cost / worth, {value, j}});
      if (std::ssize(near) < room) return;
      trim();
      room = 4 * std::ssize(near);
    });
    trim();
    agent.watched.clear();
    for (const auto& entry : near) agent.watched.push_back(entry.second);
    std::ranges::sort(agent.watched, {}, &pram::Ranked::item);
    agent.horizon = horizon == unbounded ? Real{} : horizon * Real(1 - 1e-12);
  }

  void push(Event event) {
    events_.push_back(event);
    std::ranges::push_heap(events_, std::greater<>());
  }

  // Returns whether the agent has too much, which ends the step.
  bool join(Index k, Real factor, Real level) {
    Label& label = labels_[k];
    if (label.from != kNone && overspends_without(label.wish.item, level)) return true;
    label.factor = factor;
    label.state = Label::kJoined;
    joined_.push_back(k);
    return false;
  }

  // Follows the agent's wishes. Returns an agent with too much, if one is reached at this factor.
  Index scan(Index i, Real factor, Real level) {
    const Agent& agent = agents_[i];
    const Real base = agent.weight / labels_[i].factor, tied = factor * tie_;
    work_ += std::ssize(agent.watched) + 8;
    for (const pram::Ranked& wish : agent.watched) {
      const Index k = items_[wish.item].owner;
      Label& label = labels_[k];
      if (label.state == Label::kJoined || agents_[k].retired) continue;
      const Real tempts = price(wish.item) / (base * Real(wish.value));
      if (label.state == Label::kSeen && tempts >= label.factor) continue;
      label = {tempts, wish, i, Label::kSeen};
      if (tempts > tied) {
        push(Event::joining(tempts, k));
      } else if (join(k, factor, level)) {
        return k;
      }
    }
    if (agent.horizon > Real{}) push(Event::horizon(agent.horizon / base, i));
    return kNone;
  }

  void step(Real least, Real target) {
    const bool spends_nothing = least == Real{};
    events_.clear();
    joined_.clear();
    work_ += 4 * std::ssize(active_);
    for (Index i : active_) {
      labels_[i] = {};
      if (spends_nothing ? agents_[i].utility > 0 : spending(i) >= target) continue;
      labels_[i] = {.factor = spends_nothing ? Real(1.0) : spending(i) / least,
                    .state = Label::kSeen};
      events_.push_back(Event::joining(labels_[i].factor, i));
    }
    std::ranges::make_heap(events_, std::greater<>());

    // Ties are explored breadth first. Moving items only along shortest paths is what ends the run.
    Real factor(1.0);
    Index found = kNone;
    for (std::size_t scanned = 0; found == kNone;) {
      const bool due = !events_.empty() && events_.front().factor <= factor * tie_;
      if (due) {
        std::ranges::pop_heap(events_, std::greater<>());
        const Event event = events_.back();
        const Index index = event.agent();
        events_.pop_back();
        if (event.is_horizon()) {
          watch_nearest(index, factor / labels_[index].factor);
          work_ += values_.row_start(index + 1) - values_.row_start(index);
          found = scan(index, factor, least * factor);
        } else if (labels_[index].state == Label::kSeen && join(index, factor, least * factor)) {
          found = index;
        }
      } else if (scanned < joined_.size()) {
        found = scan(joined_[scanned++], factor, least * factor);
      } else if (events_.empty() && spends_nothing) {
        return retire_joined(factor);
      } else if (events_.empty() || events_.front().factor * least >= target) {
        return raise_joined(target / least);
      } else {
        factor = events_.front().factor;
        require_in_range(factor);
      }
    }
    raise_joined(factor);
    for (Index k = found; labels_[k].from != kNone; k = labels_[k].from) {
      if (k != found && !overspends_without(labels_[k].wish.item, least * factor)) break;
      move(labels_[k].wish, labels_[k].from, least * factor);
    }
  }

  void raise_joined(Real factor) {
    for (Index i : joined_) raise_weight(i, factor / labels_[i].factor);
  }

  void raise_weight(Index i, Real factor) {
    agents_[i].weight = agents_[i].weight * factor;
    require_in_range(agents_[i].weight);
  }

  // These agents want only each other's items, of which each holds one at most. Nobody can envy
  // them beyond one item and they can envy nobody else, so they leave the market.
  void retire_joined(Real factor) {
    raise_joined(factor);
    for (Index i : joined_) agents_[i].retired = true;
    std::erase_if(active_, [&](Index i) { return agents_[i].retired; });
    retired_.push_back(joined_);
  }

  // Raises the prices of each group that left until no agent that stayed longer is tempted.
  void price_retired_agents() {
    if (retired_.empty()) return;
    std::vector<Real> best_bid(items_.size());
    auto bid = [&](Index i) {
      pram::checkpoint();
      values_.for_each_valued(i, [&](Index j, Value value) {
        best_bid[j] = std::max(best_bid[j], agents_[i].weight * Real(value));
      });
    };
    std::ranges::for_each(active_, bid);
    for (auto group = retired_.rbegin(); group != retired_.rend(); ++group) {
      Real factor(1.0);
      for (Index i : *group) {
        for (Index j : agents_[i].bundle) factor = std::max(factor, best_bid[j] / price(j));
      }
      for (Index i : *group) raise_weight(i, factor);
      std::ranges::for_each(*group, bid);
    }
  }

  const Values& values_;
  const bool has_shares_;
  const Real tie_ = tie_factor(Real{});
  std::vector<Agent> agents_;
  std::vector<Item> items_;
  std::vector<Index> active_, joined_;
  std::vector<std::vector<Index>> retired_;
  std::vector<Label> labels_;
  std::vector<Event> events_;
  Size work_ = 0;
};

}  // namespace

template <class Real>
SearchEnd search_market(const Problem& problem, std::span<const double> weights,
                        const MarketBudget& budget, MarketResult& result) {
  try {
    return PriceSearch<Real>(problem, weights).run(budget, result);
  } catch (const OutOfRange&) {
    return SearchEnd::out_of_range;
  }
}

template SearchEnd search_market<double>(const Problem&, std::span<const double>,
                                         const MarketBudget&, MarketResult&);
template SearchEnd search_market<pram::WideFloat>(const Problem&, std::span<const double>,
                                                  const MarketBudget&, MarketResult&);

}  // namespace fairpar
