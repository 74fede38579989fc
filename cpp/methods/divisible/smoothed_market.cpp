#include "methods/divisible/smoothed_market.hpp"

#include <cmath>

#include "pram/threads.hpp"

namespace fairpar {
namespace {

constexpr int kMostNewtonSteps = 60, kMostHalvings = 30, kMostGradientSteps = 500;
constexpr double kLeastExponent = -36;  // a smaller part of an item is lost in a double's digits
constexpr double kWholeItem = 1 - 1e-10;
constexpr double kStarved = 0.01;      // of its income; Newton's step would then be far too short
constexpr double kSolvedShare = 1e-3;  // of the residual, in the norm of the preconditioner
constexpr double kLevelError = 1e-14;  // of a sum of logarithms, which the temperature divides
constexpr Size kExpWork = 32;

double dot_product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Calls body(k) for each k below `count`, in tasks of about a grain.
template <class Body>
void for_each_in_tasks(Size count, Size work, Body&& body) {
  const Size tasks = std::clamp<Size>(work / pram::kGrain, 1, std::max<Size>(count, 1));
  pram::parallel_for(tasks, work, [&](Size t) {
    for (Size k = count * t / tasks; k < count * (t + 1) / tasks; ++k) body(k);
  });
}

}  // namespace

SmoothedMarket::SmoothedMarket(MarketPairs given, std::span<const double> incomes,
                               std::vector<double> start)
    : pairs(std::move(given)),
      levels(std::move(start)),
      fractions(pairs.agents.size()),
      prices(pairs.starts.size() - 1),
      incomes_(incomes) {
  for (Index j = 0; j < std::ssize(prices); ++j) item_of_.resize(pairs.starts[j + 1], j);
  all_ = by_agent(first_indices(std::ssize(prices)));
}

SmoothedMarket::ByAgent SmoothedMarket::by_agent(std::span<const Index> items) const {
  auto for_each_pair = [&](auto visit) {
    for (Index j : items) {
      for (Size p = pairs.starts[j]; p < pairs.starts[j + 1]; ++p) visit(p);
    }
  };
  ByAgent index{std::vector<Size>(levels.size() + 1, 0), {}};
  for_each_pair([&](Size p) { ++index.starts[pairs.agents[p]]; });
  std::partial_sum(index.starts.begin(), index.starts.end(), index.starts.begin());
  index.places.resize(index.starts.back());
  for_each_pair([&](Size p) { index.places[--index.starts[pairs.agents[p]]] = p; });
  return index;
}

template <class Term>
std::vector<double> SmoothedMarket::sum_by_agent(const ByAgent& index, Term term) const {
  std::vector<double> sums(levels.size());
  for_each_in_tasks(std::ssize(sums), 8 * std::ssize(index.places), [&](Size i) {
    double sum = 0;
    for (Size k = index.starts[i]; k < index.starts[i + 1]; ++k) sum += term(index.places[k]);
    sums[i] = sum;
  });
  return sums;
}

void SmoothedMarket::split_items(std::span<const double> at) {
  for_each_in_tasks(std::ssize(prices), kExpWork * std::ssize(fractions), [&](Size j) {
    const Size begin = pairs.starts[j], end = pairs.starts[j + 1];
    double top = -HUGE_VAL, sum = 0;
    for (Size p = begin; p < end; ++p) top = std::max(top, at[pairs.agents[p]] + pairs.logs[p]);
    for (Size p = begin; p < end; ++p) {
      const double exponent = (at[pairs.agents[p]] + pairs.logs[p] - top) / temperature_;
      sum += fractions[p] = exponent < kLeastExponent ? 0 : std::exp(exponent);
    }
    for (Size p = begin; p < end; ++p) fractions[p] /= sum;
    prices[j] = begin == end ? 0 : std::exp(top + temperature_ * std::log(sum));
  });
  excess_ = sum_by_agent(all_, [&](Size p) { return prices[item_of_[p]] * fractions[p]; });
  for (Size i = 0; i < std::ssize(excess_); ++i) excess_[i] -= incomes_[i];
}

// An agent that buys next to nothing raises its bids, until its best one would spend its income.
bool SmoothedMarket::lift_the_starved() {
  bool has_lifted = false;
  for (Size i = 0; i < std::ssize(levels); ++i) {
    if (excess_[i] >= (kStarved - 1) * incomes_[i]) continue;
    double best = -HUGE_VAL;
    for (Size k = all_.starts[i]; k < all_.starts[i + 1]; ++k) {
      const Size p = all_.places[k];
      const double log_price = std::log(prices[item_of_[p]]);
      const double wanted = std::min(0.0, std::log(incomes_[i]) - log_price);  // of the item
      best = std::max(best, pairs.logs[p] - log_price - temperature_ * wanted);
    }
    if (-best <= levels[i] + temperature_) continue;
    levels[i] = -best;
    has_lifted = true;
  }
  return has_lifted;
}

// The Hessian is damped by the excesses. That keeps a step to about the temperature while they are
// large, which is as far as the split of an item can be foreseen.
std::vector<double> SmoothedMarket::newton_step() const {
  const Size n = std::ssize(levels);
  std::vector<Index> split;
  for (Index j = 0; j < std::ssize(prices); ++j) {
    const auto own =
        std::span(fractions).subspan(pairs.starts[j], pairs.starts[j + 1] - pairs.starts[j]);
    if (!own.empty() && std::ranges::max(own) < kWholeItem) split.push_back(j);
  }
  const ByAgent index = by_agent(split);
  const double stiffness = 1 / temperature_ - 1;
  auto money = [&](Size p) { return prices[item_of_[p]] * fractions[p]; };
  std::vector<double> own(n),
      diagonal = sum_by_agent(index, [&](Size p) { return money(p) * (1 - fractions[p]); });
  for (Size i = 0; i < n; ++i) {
    own[i] = incomes_[i] + excess_[i] + std::abs(excess_[i]) * (1 + stiffness / 8);
    diagonal[i] = incomes_[i] == 0 ? 1 : own[i] + stiffness * diagonal[i];
  }
  std::vector<double> means(prices.size());
  auto times_hessian = [&](const std::vector<double>& x) {
    for_each_in_tasks(std::ssize(split), 8 * std::ssize(index.places), [&](Size k) {
      double mean = 0;
      for (Size p = pairs.starts[split[k]]; p < pairs.starts[split[k] + 1]; ++p)
        mean += fractions[p] * x[pairs.agents[p]];
      means[split[k]] = mean;
    });
    std::vector<double> product = sum_by_agent(
        index, [&](Size p) { return money(p) * (x[pairs.agents[p]] - means[item_of_[p]]); });
    for (Size i = 0; i < n; ++i) product[i] = stiffness * product[i] + own[i] * x[i];
    return product;
  };

  std::vector<double> step(n, 0), residual(n), scaled(n), direction(n, 0);
  std::ranges::transform(excess_, residual.begin(), std::negate<>());
  double size = 0, first_size = 0;
  for (int k = 0; k < kMostGradientSteps; ++k) {
    std::ranges::transform(residual, diagonal, scaled.begin(), std::divides<>());
    const double before = std::exchange(size, dot_product(residual, scaled));
    if (k == 0) first_size = size;
    if (size <= kSolvedShare * kSolvedShare * first_size) break;
    for (Size i = 0; i < n; ++i)
      direction[i] = scaled[i] + (k == 0 ? 0 : size / before * direction[i]);
    const std::vector<double> product = times_hessian(direction);
    const double length = size / dot_product(direction, product);
    if (!(length > 0 && std::isfinite(length))) break;
    for (Size i = 0; i < n; ++i) {
      step[i] += length * direction[i];
      residual[i] -= length * product[i];
    }
  }
  return step;
}

// Near the end, the function changes by less than its rounding. So the length goes by its slope.
void SmoothedMarket::move_along(std::span<const double> step) {
  const double first_slope = dot_product(excess_, step);
  double length = 1;
  for (double x : step) length = std::min(length, 1 / std::abs(x));
  std::vector<double> trial(levels.size());
  for (int k = 0; k < kMostHalvings; ++k, length /= 2) {
    for (Size i = 0; i < std::ssize(trial); ++i) trial[i] = levels[i] + length * step[i];
    split_items(trial);
    if (dot_product(excess_, step) <= -first_slope / 2) break;
  }
  levels = std::move(trial);
}

void SmoothedMarket::settle(double temperature) {
  temperature_ = temperature;
  const double tolerance = std::max(std::min(temperature, 1e-2) / 4, kLevelError / temperature);
  auto is_near = [&](double excess, double income) {
    return std::abs(excess) <= tolerance * income;
  };
  split_items(levels);
  for (int k = 0; k < kMostNewtonSteps && !std::ranges::equal(excess_, incomes_, is_near); ++k) {
    pram::checkpoint();
    if (lift_the_starved()) split_items(levels);
    move_along(newton_step());
  }
}

}  // namespace fairpar
