#include "optimum/seat_prices.hpp"

#include <numeric>

#include "pram/radix_sort.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

constexpr Size kMostListed = 48, kMostBundleSteps = 1000;
constexpr Size kPricingWork = 300'000'000, kFewestPriceRounds = 12, kMostPriceRounds = 150;

// The best bundle of one agent, by depth-first search over its items in falling order of gain.
class BundleSearch {
 public:
  // Returns at least the most that the agent can gain, and leaves a bundle in best().
  Wide run(const Problem& problem, Index agent, std::span<const Value> prices, int shift) {
    limits_ = &problem.limits();
    gains_.clear();
    problem.values().for_each_valued(agent, [&](Index item, Value value) {
      if ((value << shift) > prices[item]) {
        gains_.push_back({(value << shift) - prices[item], item});
      }
    });
    room_ = std::min(problem.capacity(agent), std::ssize(gains_));
    listed_ = std::min(kMostListed + room_, std::ssize(gains_));
    const Size sorted = std::min(listed_ + room_, std::ssize(gains_));
    std::ranges::partial_sort(gains_, gains_.begin() + sorted, pram::ahead);
    sums_.assign(1, 0);
    for (Size k = 0; k < sorted; ++k) sums_.push_back(sums_.back() + gains_[k].value);
    best_.clear();
    most_ = steps_ = 0;
    extend(0, 0);
    return steps_ > kMostBundleSteps ? hope(0) : most_;
  }

  const std::vector<Index>& best() const { return best_; }

 private:
  // The most that the items from this place on could add, if nothing clashed.
  Wide hope(Size from) const {
    return sums_[std::min(from + room_ - std::ssize(chosen_), std::ssize(sums_) - 1)] - sums_[from];
  }

  bool fits(Index item) const {
    const Groups& groups = limits_->groups;
    auto has_room = [&](Index group) {
      auto is_member = [&](Index other) { return groups.has(group, other); };
      return std::ranges::count_if(chosen_, is_member) < groups.at_most[group];
    };
    auto clashes = [&](Index other) { return limits_->clashes.between(item, other); };
    return std::ranges::none_of(chosen_, clashes) && std::ranges::all_of(groups.of(item), has_room);
  }

  void extend(Size from, Wide gain) {
    if (const Wide most = gain + hope(listed_); most > most_) {  // with the items beyond the list
      most_ = most;
      best_ = chosen_;
    }
    for (Size k = from; k < listed_ && gain + hope(k) > most_ && ++steps_ <= kMostBundleSteps;
         ++k) {
      if (!fits(gains_[k].item)) continue;
      chosen_.push_back(gains_[k].item);
      extend(k + 1, gain + gains_[k].value);
      chosen_.pop_back();
    }
  }

  const Limits* limits_ = nullptr;
  std::vector<pram::Ranked> gains_;
  std::vector<Wide> sums_;  // of the first gains
  std::vector<Index> chosen_, best_;
  Size room_ = 0, listed_ = 0, steps_ = 0;
  Wide most_ = 0;
};

// Something with a limited supply: an item's copies, or a group's total.
struct Resource {
  Size supply, demand = 0;
  Value price = 0;

  void follow_demand(double step, Value highest) {
    const double excess = double(demand - supply) / std::max<Size>({demand, supply, 1});
    price = std::clamp<Wide>(price + Wide(step * excess), 0, highest);
    demand = 0;
  }
};

}  // namespace

SeatPrices price_seats(const Problem& problem, pram::Deadline deadline) {
  const Size n = problem.n_agents(), m = problem.n_items();
  const Groups& groups = problem.limits().groups;
  const int shift = std::max(0, 24 - bit_width(problem.values().largest));  // for finer prices
  const Value highest = problem.values().largest << shift;
  std::vector<Resource> resources;
  for (Index j = 0; j < m; ++j) resources.push_back({problem.copies(j)});
  for (Size total : groups.total) resources.push_back({total});

  const Size work = problem.values().work() + 64 * n;
  const Size rounds = std::clamp(kPricingWork / work, kFewestPriceRounds, kMostPriceRounds);
  SeatPrices best{Wide{1} << 126, {}, {}};
  std::vector<std::vector<Index>> bundles(n);
  std::vector<Wide> gains(n);
  std::vector<Value> prices(m);
  pram::PerThread<BundleSearch> searches;
  for (Size round = 0; round < rounds; ++round) {
    for (Index j = 0; j < m; ++j) {
      Wide price = resources[j].price;
      for (Index group : groups.of(j)) price += resources[m + group].price;
      prices[j] = std::min<Wide>(price, highest);
    }
    pram::parallel_for(n, 4 * work, [&](Size i) {
      gains[i] = searches.local().run(problem, i, prices, shift);
      bundles[i] = searches.local().best();
    });
    Wide bound = std::reduce(gains.begin(), gains.end());
    for (const Resource& resource : resources) bound += Wide{resource.price} * resource.supply;
    if (bound < best.bound) best = {bound, {prices.begin(), prices.end()}, bundles};
    if (deadline.has_passed()) break;

    for (const std::vector<Index>& bundle : bundles) {
      for (Index item : bundle) {
        ++resources[item].demand;
        for (Index group : groups.of(item)) ++resources[m + group].demand;
      }
    }
    const double share_left = 1 - double(round) / rounds;
    const double step = 0.25 * highest * share_left * share_left * share_left;
    for (Resource& resource : resources) resource.follow_demand(step, highest);
  }
  best.bound >>= shift;
  for (Wide& price : best.of_item) price = (price + (Wide{1} << shift) / 2) >> shift;
  return best;
}

}  // namespace fairpar
