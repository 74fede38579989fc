#include "search/aim.hpp"

#include "pram/powers.hpp"

namespace fairpar {
namespace {

// Logarithms that differ by this share of their size are in the right order. Their rounding errors
// are some 10^-16 of it for each agent, and the search takes 5,000 agents at most.
constexpr double kClearLead = 1e-10;

bool has_greater_product(const Shares& shares, std::span<const Value> utility,
                         std::span<const Value> other) {
  const double own = log_nash(shares, utility), lead = own - log_nash(shares, other);
  if (std::abs(lead) > kClearLead * own) return lead > 0;

  std::vector<pram::Power> ratio;
  for (Size i = 0; i < std::ssize(utility); ++i) {
    if (utility[i] == other[i]) continue;
    ratio.push_back({std::max<Value>(utility[i], 1), shares.of(i)});
    ratio.push_back({std::max<Value>(other[i], 1), -shares.of(i)});
  }
  return pram::product_exceeds_one(std::move(ratio));
}

}  // namespace

Size count_served(std::span<const Value> utility) {
  return std::ranges::count_if(utility, [](Value amount) { return amount > 0; });
}

double log_nash(const Shares& shares, std::span<const Value> utility) {
  double sum = 0;
  for (Size i = 0; i < std::ssize(utility); ++i) {
    if (utility[i] > 0) sum += shares.of(i) * std::log(utility[i]);
  }
  return sum;
}

std::vector<Index> worst_off_first(const Shares& shares, std::span<const Value> utility) {
  std::vector<Index> agents = first_indices(std::ssize(utility));
  std::ranges::sort(agents,
                    [&](Index a, Index b) { return shares.is_less(utility[a], a, utility[b], b); });
  return agents;
}

bool is_better(const Shares& shares, const Aim& aim, std::span<const Value> utility,
               std::span<const Value> other) {
  if (aim.goal == Goal::nash) {
    const Size more_served = count_served(utility) - count_served(other);
    return more_served != 0 ? more_served > 0 : has_greater_product(shares, utility, other);
  }
  if (aim.goal != Goal::total) {
    const auto ours = worst_off_first(shares, utility), theirs = worst_off_first(shares, other);
    const Size levels = aim.goal == Goal::maximin ? 1 : std::min(aim.levels, std::ssize(ours));
    for (Size level = 0; level < levels; ++level) {
      const Index a = ours[level], b = theirs[level];
      if (shares.is_less(utility[a], a, other[b], b)) return false;
      if (shares.is_less(other[b], b, utility[a], a)) return true;
    }
    if (aim.goal == Goal::maximin || levels == std::ssize(ours)) return false;
  }
  return total_of(utility) > total_of(other);
}

}  // namespace fairpar
