#include "methods/divisible/equilibrium.hpp"

#include "methods/divisible/spending_forest.hpp"

namespace fairpar {
namespace {

// Under the last temperature, rounding errors in the levels would decide the splits.
constexpr double kFirstTemperature = 0.05, kCooling = 4, kLastTemperature = 2e-9;
constexpr std::uint64_t kMostRounds = 300;
constexpr Size kListed = 6;          // bids for an item, and buys of an agent, in each round
constexpr double kPartInUse = 1e-9;  // of an item; a pair with less is listed only on its merits
constexpr double kTieBreak = 1e-13;  // so that equal bids are listed at random, and not by index
constexpr double kBidError = 1e-11;  // far above that of a product of doubles

// The highest few of a stream of scores.
class FewBest {
 public:
  bool admits(double score) const { return score * (1 + kTieBreak) > scores_[kListed - 1]; }

  void add(double score, Index index, std::uint64_t ticket) {
    score *= 1 + kTieBreak * std::ldexp(double(ticket >> 11), -53);
    for (Size k = 0; k < kListed; ++k) {
      if (score <= scores_[k]) continue;
      std::swap(score, scores_[k]);
      std::swap(index, indices_[k]);
    }
  }

  template <class Visit>
  void for_each(Visit&& visit) const {
    for (Size k = 0; k < kListed && scores_[k] > 0; ++k) visit(indices_[k]);
  }

 private:
  double scores_[kListed] = {};
  Index indices_[kListed] = {};
};

}  // namespace

FisherMarket::FisherMarket(const Problem& problem)
    : problem_(problem),
      incomes_(problem.n_agents(), 0),
      largest_(problem.n_agents(), 0),
      levels_(problem.n_agents(), 0),
      temperature_(kFirstTemperature) {
  pram::parallel_for(problem.n_agents(), 4 * problem.values().work(), [&](Size i) {
    double largest = 0;
    problem.values().for_each_valued(
        i, [&](Index j, Value value) { pram::raise(largest, value_of(j, value)); });
    largest_[i] = std::max(largest, 1.0);
    incomes_[i] = largest > 0 ? problem.shares().of(i) : 0;
  });
  const double all_incomes = std::accumulate(incomes_.begin(), incomes_.end(), 0.0);
  if (all_incomes > 0)
    for (double& income : incomes_) income /= all_incomes;
  find_highest_bids(levels_);
  const double all_prices = std::accumulate(highest_bids_.begin(), highest_bids_.end(), 0.0);
  if (all_prices > 0) std::ranges::fill(levels_, -std::log(all_prices));
}

void FisherMarket::find_highest_bids(std::span<const double> levels) {
  const Values& values = problem_.values();
  std::vector<double> rates;
  for (Size i = 0; i < values.n_agents; ++i) rates.push_back(std::exp(levels[i]) / largest_[i]);
  highest_bids_.assign(values.n_items, 0);
  values.for_each_item_range([&](Size begin, Size end) {
    values.for_each_in_range(begin, end, [&](Index i, Index j, Value value) {
      pram::raise(highest_bids_[j], rates[i] * value);
    });
    for (Size j = begin; j < end; ++j) highest_bids_[j] *= problem_.pieces(j);
  });
}

MarketPairs FisherMarket::listed_pairs() const {
  const Values& values = problem_.values();
  const Size n = values.n_agents, m = values.n_items;
  std::vector<double> rates, per_price;
  for (Size i = 0; i < n; ++i) rates.push_back(std::exp(levels_[i]) / largest_[i]);
  for (Size j = 0; j < m; ++j)
    per_price.push_back(highest_bids_[j] > 0 ? problem_.pieces(j) / highest_bids_[j] : 0);
  auto ticket = [&](Size i, Size j) { return pram::random_bits(rounds_, i * m + j); };

  std::vector<FewBest> bidders(m), buys(n);
  values.for_each_item_range([&](Size begin, Size end) {
    values.for_each_in_range(begin, end, [&](Index i, Index j, Value value) {
      if (bidders[j].admits(rates[i] * value)) bidders[j].add(rates[i] * value, i, ticket(i, j));
    });
  });
  pram::parallel_for(n, 4 * values.work(), [&](Size i) {
    FewBest best;
    values.for_each_valued(i, [&](Index j, Value value) {
      if (best.admits(per_price[j] * value)) best.add(per_price[j] * value, j, ticket(i, j));
    });
    buys[i] = best;
  });
  std::vector<std::vector<Index>> buyers(m);
  for (Index i = 0; i < n; ++i) buys[i].for_each([&](Index j) { buyers[j].push_back(i); });

  MarketPairs pairs;
  for (Index j = 0; j < m; ++j) {
    std::vector<Index>& agents = pairs.agents;
    agents.insert(agents.end(), buyers[j].begin(), buyers[j].end());
    if (problem_.pieces(j) > 0) bidders[j].for_each([&](Index i) { agents.push_back(i); });
    for (Size p = market_ ? market_->pairs.starts[j] : 0;
         market_ && p < market_->pairs.starts[j + 1]; ++p) {
      if (market_->fractions[p] > kPartInUse) agents.push_back(market_->pairs.agents[p]);
    }
    const auto own = std::ranges::subrange(agents.begin() + pairs.starts[j], agents.end());
    std::ranges::sort(own);
    agents.erase(std::ranges::unique(own).begin(), agents.end());
    pairs.starts.push_back(std::ssize(agents));
  }
  pairs.logs.resize(pairs.agents.size());
  pram::parallel_for(m, 64 * std::ssize(pairs.logs), [&](Size j) {
    for (Size p = pairs.starts[j]; p < pairs.starts[j + 1]; ++p) {
      const Index i = pairs.agents[p];
      pairs.logs[p] = std::log(value_of(j, values.at(i, j)) / largest_[i]);
    }
  });
  return pairs;
}

// For any rates, the greatest sum of income times log utility is at most the sum of income times
// log(income / rate), plus the logarithm of the sum of the highest bids.
void FisherMarket::measure_gap() {
  const MarketPairs& pairs = market_->pairs;
  std::vector<double> worth(incomes_.size(), 0);  // each agent's utility, times its rate
  double listed_bids = 0;
  for (Size j = 0; j < problem_.n_items(); ++j) {
    double highest = 0;
    for (Size p = pairs.starts[j]; p < pairs.starts[j + 1]; ++p) {
      const double bid = std::exp(levels_[pairs.agents[p]] + pairs.logs[p]);
      worth[pairs.agents[p]] += bid * market_->fractions[p];
      pram::raise(highest, bid);
    }
    listed_bids += highest;
  }
  double base = 0;
  for (Size i = 0; i < std::ssize(worth); ++i) {
    if (incomes_[i] > 0) base += incomes_[i] * std::log(incomes_[i] / worth[i]);
  }
  find_highest_bids(levels_);
  const double all_bids = std::accumulate(highest_bids_.begin(), highest_bids_.end(), 0.0);
  gap_ = all_bids > 0 ? std::max(0.0, base + std::log(all_bids)) : 0;
  const double unlisted = all_bids > 0 ? std::log(all_bids / listed_bids) : 0;
  was_list_enough_ = unlisted <= std::max(gap_ / 2, kTieBreak * 10);
}

bool FisherMarket::improve() {
  const double next = was_list_enough_ ? temperature_ / kCooling : temperature_;
  if (next < kLastTemperature || ++rounds_ > kMostRounds) return false;
  MarketPairs pairs = listed_pairs();
  market_.emplace(std::move(pairs), incomes_, levels_);
  market_->settle(temperature_ = next);
  levels_ = market_->levels;
  measure_gap();
  return true;
}

PartsOfItems FisherMarket::parts() const {
  PartsOfItems parts;
  for (Index j = 0; j < problem_.n_items(); ++j) {
    for (Size p = market_->pairs.starts[j]; p < market_->pairs.starts[j + 1]; ++p) {
      if (market_->fractions[p] == 0) continue;
      parts.agents.push_back(market_->pairs.agents[p]);
      parts.items.push_back(j);
      parts.fractions.push_back(market_->fractions[p]);
    }
  }
  return parts;
}

// As the temperature falls, the part of a pair that is not in the equilibrium falls far faster than
// its square root.
PartsOfItems FisherMarket::forest() const {
  const PartsOfItems all = parts();
  SpendingForest forest(problem_.n_agents(), problem_.n_items());
  const double least = std::sqrt(temperature_);
  pram::Pacer pacer;
  for (std::size_t k = 0; k < all.items.size(); ++k) {
    const double price = market_->prices[all.items[k]], money = price * all.fractions[k];
    if (money > least * std::min(price, incomes_[all.agents[k]]) / kListed)
      forest.add(all.agents[k], all.items[k], money);
    pacer.add(64);
  }
  PartsOfItems kept;
  forest.for_each([&](Index agent, Index item, double money) {
    kept.agents.push_back(agent);
    kept.items.push_back(item);
    kept.fractions.push_back(money / market_->prices[item]);
  });
  return kept;
}

std::optional<PartsOfItems> nearly_highest_bids(const Problem& problem,
                                                std::span<const double> rates,
                                                std::span<const double> prices, Size most) {
  std::vector<std::vector<Index>> items(problem.n_agents());
  std::atomic<Size> count = 0;
  pram::parallel_for(problem.n_agents(), 4 * problem.values().work(), [&](Size i) {
    if (count > most) return;
    problem.values().for_each_valued(i, [&](Index j, Value value) {
      const double bid = rates[i] * value * problem.pieces(j);
      if (problem.pieces(j) > 0 && !(bid * (1 + kBidError) < prices[j])) items[i].push_back(j);
    });
    count += std::ssize(items[i]);
  });
  if (count > most) return std::nullopt;
  PartsOfItems pairs;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    pairs.items.insert(pairs.items.end(), items[i].begin(), items[i].end());
    pairs.agents.resize(pairs.items.size(), i);
  }
  return pairs;
}

}  // namespace fairpar
