// What a search is after, and how two lists of utilities compare under it.
#pragma once

#include <functional>

#include "search/choices.hpp"

namespace fairpar {

enum class Goal {
  nash,     // the most agents with something, and then the greatest product over those
  maximin,  // the best for the worst off
  leximin,  // the same for so many levels, and then the greatest total
  total,
};

enum class Envy { any, ef1, efx_positive, ef };
enum class Efficiency { any, po, fpo };

struct Aim {
  Goal goal;
  Size levels = kMaxValue;
  std::vector<Value> floors{};  // the least utility for each agent, if any
  Envy envy = Envy::any;
  // Prunes what is plainly not so efficient. It is for `accepts` to settle the rest.
  Efficiency efficiency = Efficiency::any;
  // The last test of a solution that would be the best so far. It adds its work to the count.
  std::function<bool(const Solution&, Size& work)> accepts{};
  double least_log_nash = -HUGE_VAL;  // solutions below this may be passed over
  // A solution with utilities at least as good as these ends the search.
  std::vector<Value> enough{};

  bool is_about_utilities_alone() const {
    return envy == Envy::any && efficiency == Efficiency::any;
  }
};

Size count_served(std::span<const Value> utility);

// The sum of share times log utility, over the agents that have something.
double log_nash(const Shares& shares, std::span<const Value> utility);

// The agents, from the worst off for its share.
std::vector<Index> worst_off_first(const Shares& shares, std::span<const Value> utility);

// Exact, whatever the utilities and the shares.
bool is_better(const Shares& shares, const Aim& aim, std::span<const Value> utility,
               std::span<const Value> other);

}  // namespace fairpar
