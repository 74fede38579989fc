#include "optimum/auction.hpp"

#include <queue>

#include "graph/min_cost_flow.hpp"
#include "optimum/auction_start.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

constexpr int kValueBits = 52;  // which leaves prices room to rise to 256 times the largest value

// Steps are the usual depth of a list, shifted by these. After a larger first step the prices must
// be found again, and below the last one the exact flow is quicker than further phases.
constexpr int kFirstStepBits = 3, kLastStepBits = 14;
constexpr int kUnitBits = 3;       // with whole values, an eighth of a unit all but decides
constexpr Value kStepDivisor = 8;  // with less there are more phases, and with more, more bids

// A phase takes some five bids for each place. Many more show a price war, which a larger step
// ends. The auction gives up where that does not help, so that it cannot cost more than the flow.
constexpr Size kPatience = 20, kMostBids = 2000, kMostStaleTurns = 20;

// The flow gets the pairs within so many steps of an agent's worst holding, but only a few beside
// one for each held: it then seldom needs to read a row again, and its network stays small.
constexpr Value kCloseSteps = 64;
constexpr Size kClosePairs = 4;

struct GiveUp {};

int flow_shift(const Problem& problem) {
  return graph::price_shift(problem.n_agents() + problem.n_items() + 2);
}

class Auction {
 public:
  Auction(const Problem& problem, const AuctionTerms& terms, const SetFamilies& sets, int shift)
      : problem_(problem),
        groups_(sets.items_within_agent),
        rivals_(sets.agents_within_item),
        terms_(terms),
        rest_(problem.n_items()),
        shift_(shift),
        candidates_(problem, terms.demands, shift),
        stock_(terms.supplies, terms.spare, starting_prices(problem, terms, candidates_)),
        prices_(stock_.prices()),
        rests_(problem.n_agents(), 0),
        is_waiting_(problem.n_agents(), false) {
    if (!problem.values().sparse()) return;
    for (Index j = 0; j < rest_; ++j) cheapest_.push({prices_[j], j});
  }

  AuctionResult run(const graph::FlowProgress& progress) {
    candidates_.refill(first_indices(problem_.n_agents()), prices_);
    const Value depth = usual_depth(candidates_, prices_);
    step_ = std::max<Value>(1, depth >> kFirstStepBits);
    const Value last_step =
        std::max<Value>({1, depth >> kLastStepBits, candidates_.in_steps(1) >> kUnitBits});
    if (terms_.supplies[rest_].copies > 0) {
      const Value margin = gain_at_the_margin(terms_, candidates_, prices_, -value_range_);
      stock_.set_price(rest_, -std::max(margin, unstored_gain()));
    }
    for (double share_left = 0.5;; share_left /= 2) {
      keep_what_stands();
      bid_until_settled();
      if (progress) progress(1 - share_left);
      if (step_ <= last_step) return result();
      step_ = std::max(last_step, step_ / kStepDivisor);
    }
  }

 private:
  Value gain(const Candidate& candidate) const { return candidate.value - prices_[candidate.item]; }
  Index missing(Index i) const { return terms_.demands[i] - candidates_.of(i).held - rests_[i]; }
  Value rest_gain(Index i) const {
    return rests_[i] < terms_.most_rests[i] ? -prices_[rest_] : kNoGain;
  }
  // A bound on the gain of a pair that a sparse matrix does not store.
  Value unstored_gain() const { return cheapest_.empty() ? kNoGain : -cheapest_.top().first; }

  // Whether the agent holds all that it may of the item's group, even if it lets `given_up` go.
  bool is_barred(Index i, Index item, Index given_up = kNone) const {
    const Index group = groups_.innermost(item);
    if (group == kNone) return false;
    Size room = groups_.sets[group].most;
    for (const Candidate& holding : candidates_.of(i).holdings()) {
      room -= holding.item != given_up && groups_.innermost(holding.item) == group;
    }
    return room <= 0;
  }

  // If the agent's set has all the holders of the item that it may, the lowest of their bids. That
  // is the one to beat, whatever the item's price.
  const Stock::Bid* rival_for(Index i, Index item) const {
    const Index set = item == rest_ ? kNone : rivals_.innermost(i);
    if (set == kNone) return nullptr;
    const Stock::Bid* lowest = nullptr;
    Size room = rivals_.sets[set].most;
    for (const Stock::Bid& bid : stock_.bids(item)) {
      if (rivals_.innermost(bid.agent) != set) continue;
      --room;
      if (!lowest || bid.price < lowest->price) lowest = &bid;
    }
    return room <= 0 ? lowest : nullptr;
  }

  // No more than gain().
  Value gain_within_sets(Index i, const Candidate& candidate, Index given_up = kNone) const {
    if (is_barred(i, candidate.item, given_up)) return kNoGain;
    const Stock::Bid* rival = rival_for(i, candidate.item);
    return rival ? candidate.value - rival->price : gain(candidate);
  }

  Value best_listed(Index i, Index given_up = kNone) const {
    Value best = kNoGain;
    for (const Candidate& other : candidates_.of(i).others()) {
      if (gain(other) > best) pram::raise(best, gain_within_sets(i, other, given_up));
    }
    return best;
  }

  void enqueue(Index i) {
    if (!std::exchange(is_waiting_[i], true)) queue_.push_back(i);
  }

  // Starts a phase. Agents keep the items that are still within a step of their next best.
  void keep_what_stands() {
    const Size n = problem_.n_agents();
    std::vector<Value> next_best(n);
    auto find_next_best = [&](std::span<const Index> agents) {
      pram::parallel_for(std::ssize(agents), 64 * std::ssize(agents),
                         [&](Size k) { next_best[agents[k]] = best_listed(agents[k]); });
    };
    find_next_best(first_indices(n));
    for (Index i = 0; i < n; ++i) {
      if (next_best[i] < candidates_.of(i).left_off - step_) stale_.push_back(i);
    }
    candidates_.refill(stale_, prices_);
    find_next_best(std::exchange(stale_, {}));
    update_cheapest();

    stock_.reopen();
    const Value rest_price = prices_[rest_];
    for (Index i = 0; i < n; ++i) {
      Candidates::List& list = candidates_.of(i);
      const Value next_item = std::max({next_best[i], list.left_off, unstored_gain()});
      const Value next =
          std::max(next_item, rests_[i] < terms_.most_rests[i] ? -rest_price : kNoGain);
      for (Index k = list.held - 1; k >= 0; --k) {
        Candidate& holding = list.entries[k];
        const Value instead =
            groups_.sets.empty() ? next : std::max(next, best_listed(i, holding.item));
        if (gain(holding) + step_ >= instead) {
          stock_.sell(holding.item, {bid_for(holding, instead), i});
        } else {
          list.let_go(holding);
        }
      }
      if (-rest_price + step_ < next_item) rests_[i] = 0;
      for (Index k = 0; k < rests_[i]; ++k) stock_.sell(rest_, {bid_for({0, rest_}, next_item), i});
      if (missing(i) > 0) enqueue(i);
    }
  }

  // An agent with no other choice would pay anything, and bids the range of the values.
  Value bid_for(const Candidate& wanted, Value next_gain) const {
    const Value lead = std::min(gain(wanted) - next_gain, value_range_);
    return prices_[wanted.item] + std::max<Value>(lead + step_, 0);
  }

  void bid_until_settled() {
    std::vector<Index> bidders;
    std::vector<Stock::Loss> losses;
    for (Size bids_at_step = all_bids_;;) {
      if (!queue_.empty()) {
        std::swap(bidders, queue_);
        for (std::size_t k = 0; k < bidders.size(); ++k) {
          if (k + 4 < bidders.size()) __builtin_prefetch(&candidates_.of(bidders[k + 4]));
          if (k + 2 < bidders.size()) {
            const auto& list = candidates_.of(bidders[k + 2]);
            for (Index e = 0; e < list.size; e += 4) __builtin_prefetch(list.entries + e);
          }
          take_turn(bidders[k]);
        }
        bidders.clear();
      }
      // Rows are read once enough agents wait for that to be shared among the threads.
      if (!stale_.empty() && stale_.size() >= queue_.size()) {
        candidates_.refill(stale_, prices_);
        queue_.insert(queue_.end(), stale_.begin(), stale_.end());
        stale_.clear();
      }
      if (stock_.lacks_vacancies() && queue_.empty()) {
        stock_.buy_vacancies(step_, losses);
        for (const auto [agent, item] : losses) lose(agent, item);
        losses.clear();
      }
      if (queue_.empty() && stale_.empty()) return;
      if (all_bids_ - bids_at_step > kPatience * terms_.places) {  // a price war
        step_ = std::min(step_ * 4, value_range_);
        bids_at_step = all_bids_;
      }
    }
  }

  void lose(Index i, Index item) {
    Candidates::List& list = candidates_.of(i);
    if (item == rest_) {
      --rests_[i];
    } else {
      list.let_go(*std::ranges::find(list.holdings(), item, &Candidate::item));
    }
    enqueue(i);
  }

  void take_turn(Index i) {
    while (missing(i) > 0) {
      if (!bid(i)) return stale_.push_back(i);
    }
    is_waiting_[i] = false;
  }

  // False if the agent's list no longer shows its best item.
  bool bid(Index i) {
    Candidates::List& list = candidates_.of(i);
    Candidate rest{0, rest_}, *best = &rest;
    Value first = rest_gain(i), second = kNoGain;
    for (Candidate& other : list.others()) {
      Value its_gain = gain(other);
      if (has_sets_ && its_gain > second) its_gain = gain_within_sets(i, other);
      second = std::max(second, std::min(first, its_gain));
      best = its_gain > first ? &other : best;
      first = std::max(first, its_gain);
    }
    if (first + step_ < unstored_gain() && unstored_gain() >= list.left_off) {
      if (Candidate* unstored = list_cheapest(i, std::max(first, list.left_off))) {
        best = unstored;
        first = second = gain(*best);
      }
    }
    if (++all_bids_ > kMostBids * terms_.places) throw GiveUp();
    if (first + step_ < list.left_off) {
      // A fresh list is stale only if it is full of items that the sets keep from the agent.
      if (has_sets_ && ++stale_turns_ > kMostStaleTurns * terms_.places) throw GiveUp();
      return false;
    }
    if (first == kNoGain || prices_[best->item] >= kPriceLimit) throw GiveUp();
    pacer_.add(64);

    const Index item = best->item;
    const Value next = std::min(first, std::max({second, list.left_off, unstored_gain()}));
    const Stock::Bid offer{bid_for(*best, next), i}, *rival = rival_for(i, item);
    const Index loser = rival ? stock_.resell(item, *rival, offer) : stock_.sell(item, offer);
    if (item == rest_) {
      ++rests_[i];
    } else {
      list.hold(*best);
    }
    if (loser != kNone) lose(loser, item);
    return true;
  }

  // The heap's prices lag, and are brought up to date only as they come to the top.
  void update_cheapest() {
    while (!cheapest_.empty() && cheapest_.top().first < prices_[cheapest_.top().second]) {
      const Index item = cheapest_.top().second;
      cheapest_.pop();
      cheapest_.push({prices_[item], item});
    }
  }

  // Lists the cheapest item that the agent may take, as worth 0, if its gain is above `to_beat`.
  // One that is stored cannot be, since its gain would then be higher still.
  Candidate* list_cheapest(Index i, Value to_beat) {
    Candidates::List& list = candidates_.of(i);
    std::vector<Index> passed;
    Index found = kNone;
    for (update_cheapest(); unstored_gain() > to_beat; update_cheapest()) {
      const Index item = cheapest_.top().second;
      const bool is_held = std::ranges::count(list.holdings(), item, &Candidate::item) > 0;
      if (!is_held && problem_.is_free(i, item) && !is_barred(i, item) && !rival_for(i, item)) {
        found = item;
        break;
      }
      passed.push_back(item);
      cheapest_.pop();
      ++all_bids_;
    }
    for (Index item : passed) cheapest_.push({prices_[item], item});
    if (found == kNone) return nullptr;
    Candidate* place = list.entries + list.size;
    if (list.size < list.room) {
      ++list.size;
    } else {
      place = &*std::ranges::min_element(list.others(), {}, [&](auto& x) { return gain(x); });
      if (place->value > 0) pram::raise(list.left_off, gain(*place));
    }
    *place = {0, found};
    return place;
  }

  AuctionResult result() {
    update_cheapest();
    AuctionResult out;
    out.prices.shift = flow_shift(problem_);
    const Wide scale = Wide{1} << (out.prices.shift - shift_);
    out.last_step = step_ * scale;
    for (Index i = 0; i < problem_.n_agents(); ++i) {
      const Candidates::List& list = candidates_.of(i);
      auto add = [&](const Candidate& pair, bool is_held) {
        const Value value = shift_ < 0 ? problem_.values().at(i, pair.item) : pair.value >> shift_;
        out.pairs.push_back({i, pair.item, value, is_held});
      };
      Value least = rests_[i] > 0 ? -prices_[rest_] : kPriceLimit;
      for (const Candidate& holding : list.holdings()) {
        pram::lower(least, gain(holding));
        add(holding, true);
      }
      Value left_off = std::max(list.left_off, unstored_gain());
      Size room = kClosePairs + list.held;
      for (const Candidate& other : list.others()) {
        const bool is_close = gain(other) >= least - kCloseSteps * step_ && room-- > 0;
        if (is_close || gain(other) > least + step_) {
          add(other, false);
        } else {
          pram::raise(left_off, gain(other));
        }
      }
      out.prices.of_node.push_back(least * scale);
      out.left_off.push_back((left_off + (shift_ < 0)) * scale);  // dropped bits are under a step
    }
    // In a flow, an item's price is added to its value. The source follows, and then the sink.
    for (Value price : prices_) out.prices.of_node.push_back(-price * scale);
    out.prices.of_node.push_back(-stock_.floor() * scale);
    return out;
  }

  using Offer = std::pair<Value, Index>;

  const Problem& problem_;
  const LaminarFamily &groups_, &rivals_;  // the sets within an agent, and within an item
  const bool has_sets_ = !groups_.sets.empty() || !rivals_.sets.empty();
  const AuctionTerms& terms_;
  const Index rest_;  // the item that stands for a place left empty
  const int shift_;
  Candidates candidates_;
  const Value value_range_ = 2 * candidates_.in_steps(problem_.values().largest) + 1;
  Stock stock_;
  const std::span<const Value> prices_;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> cheapest_;  // if values are sparse
  std::vector<Index> rests_;
  std::vector<Index> queue_, stale_;  // the agents that wait to bid, and for a refill
  std::vector<char> is_waiting_;
  Value step_ = 1;
  Size all_bids_ = 0, stale_turns_ = 0;
  pram::Pacer pacer_;
};

}  // namespace

std::optional<AuctionResult> hold_auction(const Problem& problem, Size placed,
                                          const graph::FlowProgress& progress,
                                          const SetFamilies& sets) {
  if (!suits_auction(problem, placed)) return std::nullopt;
  const int shift = std::min(flow_shift(problem), kValueBits - bit_width(problem.values().largest));
  try {
    const AuctionTerms terms(problem, placed);
    return Auction(problem, terms, sets, shift).run(progress);
  } catch (const GiveUp&) {
    return std::nullopt;
  }
}

}  // namespace fairpar
