#include "search/covers.hpp"

namespace fairpar {
namespace {

constexpr int kRootPriceSteps = 200, kPriceSteps = 12;
constexpr Size kMostKnapsackSteps = 2000;
constexpr double kSupplyMargin = 1e-9;

}  // namespace

// The offers are by rising unit price, so none of the rest can meet the need for less.
void Covers::extend(std::span<const Offer> offers, Value need, double spent) {
  for (Size k = 0; k < std::ssize(offers) && --steps_left_ > 0; ++k) {
    const Offer& offer = offers[k];
    if (spent + offer.unit_price * need >= least_) return;
    if (spent + offer.price >= least_) continue;
    taken_.push_back(offer.item);
    if (offer.value < need) {
      extend(offers.subspan(k + 1), need - offer.value, spent + offer.price);
    } else {
      least_ = spent + offer.price;
      best_taken_ = taken_;
    }
    taken_.pop_back();
  }
}

// Or, if that is too hard to find, a bound below it.
double Covers::cheapest_cover(std::span<Offer> offers, Value need) {
  std::ranges::sort(offers, {}, [](const Offer& o) { return std::pair(o.unit_price, o.item); });
  least_ = HUGE_VAL;
  best_taken_.clear();
  steps_left_ = kMostKnapsackSteps;
  extend(offers, need, 0);
  work_ += 8 * std::ssize(offers) + 2 * (kMostKnapsackSteps - steps_left_);
  return steps_left_ > 0 ? least_ : offers[0].unit_price * need;
}

bool Covers::could_meet(Node& node, std::span<const Index> contested, std::span<const Value> needs,
                        Size& work) {
  std::vector<double>& prices = node.item_prices;
  const Size n = std::ssize(needs);
  for (std::vector<Offer>& offers : offers_) offers.clear();
  for (Index k : contested) {
    for (const auto [value, agent] : node.standing.of(k)) {
      const Value counted = value > 0 ? std::min(value, needs[agent]) : 0;
      if (counted > 0) offers_[agent].push_back({0, 0, counted, k});
    }
  }
  std::ranges::fill(chosen_, 0);
  excess_.resize(prices.size());
  const bool is_root = node.depth == 0;
  double pace = 1;
  for (int step = 0; step < (is_root ? kRootPriceSteps : kPriceSteps); ++step) {
    if (std::ssize(node.standing.bids) > pram::kGrain) pram::checkpoint();
    double supply = 0, demand = 0, norm = 0;
    for (Index k : contested) {
      supply += prices[k];
      excess_[k] = -1;
    }
    for (Index i = 0; i < n; ++i) {
      if (needs[i] <= 0) continue;
      for (Offer& offer : offers_[i]) {
        offer.price = prices[offer.item];
        offer.unit_price = offer.price / offer.value;
      }
      demand += cheapest_cover(offers_[i], needs[i]);
      for (Index k : best_taken_) {
        ++excess_[k];
        chosen_[i] += k == contested[0];
      }
    }
    work += std::exchange(work_, 0);
    if (demand > supply * (1 + kSupplyMargin)) return false;
    if (std::ranges::none_of(contested, [&](Index k) { return excess_[k] > 0; })) break;
    for (Index k : contested) norm += prices[k] > 0 || excess_[k] > 0 ? excess_[k] * excess_[k] : 0;
    const double length = pace * (1.01 * supply - demand) / norm;
    const double scale = std::ssize(contested) / std::max(supply, 1e-100);
    for (Index k : contested) prices[k] = scale * std::max(0.0, prices[k] + length * excess_[k]);
    pace *= is_root ? 0.985 : 0.95;
  }
  return true;
}

}  // namespace fairpar
