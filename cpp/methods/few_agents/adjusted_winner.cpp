#include "methods/few_agents/adjusted_winner.hpp"

#include <bit>

#include "pram/bitonic.hpp"
#include "pram/reduce.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

struct Item {
  Value first, second;  // each agent's value
  Index index;
};

bool precedes(const Item& a, const Item& b) {
  const Wide left = Wide{a.first} * b.second, right = Wide{b.first} * a.second;
  return left != right ? left > right : a.index < b.index;
}

// The ratio as a float, with 0 and infinity drawn in to just beyond the finite ratios. Two ratios
// whose floats differ by more than the factor kRatioMargin are in the right order.
constexpr double kLowest = 0x1p-63, kHighest = 0x1p63, kRatioMargin = 1 + 0x1p-40;

double rough_ratio(Value first, Value second) {
  const double ratio = static_cast<double>(first) / (static_cast<double>(second) + 0x1p-70);
  return ratio < kLowest ? kLowest : ratio > kHighest ? kHighest : ratio;
}

// A set of items: their sum and the best of them to the first agent, and their sum to the second.
struct Totals {
  Value sum = 0, best = 0, second = 0;

  static Totals of(Value first, Value second) { return {first, first, second}; }
  friend Totals operator+(Totals a, Totals b) {
    return {a.sum + b.sum, std::max(a.best, b.best), a.second + b.second};
  }
};

// Where to split the order. `own` is the first agent's value for a prefix.
class SplitRule {
 public:
  SplitRule(const Values& values, Split split) : is_balanced_(split == Split::balanced) {
    if (!is_balanced_) return;
    for (Index agent = 0; agent < 2; ++agent) {
      auto leaf = [&](Size begin, Size end) {
        Value sum = 0;
        values.for_each_valued(agent, begin, end, [&](Index, Value value) { sum += value; });
        return sum;
      };
      totals_[agent] = pram::reduce(values.n_items, Value{0}, leaf, std::plus<>());
    }
  }

  // Once true, this stays so for longer prefixes.
  bool is_long_enough(Value own, Totals rest) const {
    return is_balanced_ ? lead(own, rest.second) >= 0 : own >= rest.sum - rest.best;
  }

  // For the shortest such prefix: is the split better without its last item? The more even of the
  // two is always EF1, and if any split is envy-free, one of them is.
  bool is_better_without(Item last, Value own, Value others) const {
    if (!is_balanced_ || last.second == 0) return false;
    auto merit = [&](Value first, Value second) {
      const bool is_envy_free = 2 * first >= totals_[0] && 2 * second >= totals_[1];
      return std::pair(is_envy_free, -magnitude(lead(first, second)));
    };
    return merit(own - last.first, others + last.second) > merit(own, others);
  }

 private:
  // How much larger a part of its own total the first agent has, times both totals.
  Wide lead(Value first, Value second) const {
    return Wide{first} * totals_[1] - Wide{second} * totals_[0];
  }

  bool is_balanced_;
  Value totals_[2] = {};
};

Totals totals_of(std::span<const Item> items) {
  auto leaf = [&](Size begin, Size end) {
    Totals totals;
    for (Size k = begin; k < end; ++k) {
      totals = totals + Totals::of(items[k].first, items[k].second);
    }
    return totals;
  };
  return pram::reduce(std::ssize(items), Totals{}, leaf, std::plus<>());
}

// Finds the split among `items` by bisection, and assigns them. The first agent already has `own`,
// and the second has `rest`. Unless they are sorted, the items are partitioned as needed.
void split(const SplitRule& rule, std::span<Item> items, bool sorted, Value own, Totals rest,
           Owners& owner) {
  Size low = 0, high = std::ssize(items);
  while (low < high) {
    const Size middle = (low + high) / 2;
    if (!sorted) {
      pram::checkpoint();
      std::nth_element(&items[low], &items[middle], items.data() + high, precedes);
    }
    const Value left = totals_of(items.subspan(low, middle - low)).sum;
    const Totals right = rest + totals_of(items.subspan(middle, high - middle));
    if (rule.is_long_enough(own + left, right)) {
      high = middle;
      rest = right;
    } else {
      low = middle + 1;
      own += left + items[middle].first;
    }
  }
  if (low > 0 && rule.is_better_without(items[low - 1], own, rest.second)) --low;
  pram::parallel_blocks(std::ssize(items), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) {
      const bool goes_to_second = k >= low && items[k].second > 0;
      owner[items[k].index] = goes_to_second ? 1 : 0;
    }
  });
}

// Calls visit(first item, count, first agent's values, second's, rough ratios) on short runs.
template <class Visit>
void for_each_run(const Values& values, Visit&& visit) {
  pram::parallel_blocks(values.n_items, [&](Size begin, Size end) {
    Value buffers[2][kBlock];
    double ratios[kBlock];
    for (Size from = begin; from < end; from += kBlock) {
      const Size count = std::min(kBlock, end - from);
      const Value* first = values.block(0, from, from + count, buffers[0]);
      const Value* second = values.block(1, from, from + count, buffers[1]);
      pram::vectorized([=, &ratios] {
        for (Size k = 0; k < count; ++k) ratios[k] = rough_ratio(first[k], second[k]);
      });
      visit(from, count, first, second, ratios);
    }
  });
}

struct Bracket {
  double low = kLowest, high = kHighest;
};

// The bucket of ratios, 1/64 of an octave wide, in which the prefix becomes long enough.
Bracket find_bracket(const Values& values, const SplitRule& rule) {
  constexpr int kShift = 46;
  constexpr Size kBase = std::bit_cast<Size>(kLowest) >> kShift;
  constexpr Size kBuckets = (std::bit_cast<Size>(kHighest) >> kShift) - kBase + 1;
  if (values.n_items < kBuckets / 8) return {};

  pram::PerThread<std::vector<Totals>> histograms;
  for_each_run(
      values, [&](Size, Size count, const Value* first, const Value* second, const double* ratios) {
        std::vector<Totals>& histogram = histograms.local();
        histogram.resize(kBuckets);
        for (Size k = 0; k < count; ++k) {
          Totals& bucket = histogram[(std::bit_cast<Size>(ratios[k]) >> kShift) - kBase];
          bucket = bucket + Totals::of(first[k], second[k]);
        }
      });
  std::vector<Totals> below(kBuckets + 1);
  for (Size b = 0; b < kBuckets; ++b) {
    below[b + 1] = below[b];
    histograms.for_each([&](const std::vector<Totals>& histogram) {
      if (!histogram.empty()) below[b + 1] = below[b + 1] + histogram[b];
    });
  }
  Size b = kBuckets - 1;
  while (!rule.is_long_enough(below.back().sum - below[b].sum, below[b])) --b;
  auto edge = [](Size bucket) { return std::bit_cast<double>((kBase + bucket) << kShift); };
  return {edge(b) / kRatioMargin, edge(b + 1) * kRatioMargin};
}

struct Sides {
  Array<Item> inside;  // by rising index
  Value own = 0;
  Totals rest;
};

// Assigns the items outside the bracket, and collects those inside it.
Sides assign_outside(const Values& values, Bracket bracket, Owners& owner) {
  std::vector<Sides> parts(ceil_div(values.n_items, pram::kGrain));
  for_each_run(values, [&](Size from, Size count, const Value* first, const Value* second,
                           const double* ratios) {
    Sides& part = parts[from / pram::kGrain];
    constexpr Index kUndecided = 2;
    Index* side = &owner[from];
    pram::vectorized([=, &part] {
      Value own = 0, sum = 0, best = 0, others = 0;
      for (Size k = 0; k < count; ++k) {
        const Value above = ratios[k] > bracket.high, below = ratios[k] < bracket.low;
        own += first[k] & -above;
        sum += first[k] & -below;
        others += second[k] & -below;
        best = std::max(best, first[k] & -below);
        // Without branches: 0 if above, 1 if below, and kNone if it is worth 0 to both.
        side[k] = (kUndecided - 2 * above - below) | -Value{(first[k] | second[k]) == 0};
      }
      part.own += own;
      part.rest = part.rest + Totals{sum, best, others};
    });
    for (Size k = 0; k < count; ++k) {
      if (side[k] == kUndecided) part.inside.push_back({first[k], second[k], Index(from + k)});
    }
  });
  Sides all;
  std::vector<Array<Item>> inside;
  for (Sides& part : parts) {
    all.own += part.own;
    all.rest = all.rest + part.rest;
    inside.push_back(std::move(part.inside));
  }
  pram::concatenate(inside, all.inside);
  return all;
}

// The network sorts the rough ratios; runs of them that are too close to call are then put right.
Array<Item> sort_by_ratio(const Array<Item>& items) {
  const Size count = std::ssize(items);
  Array<double> ratios(count);
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) ratios[k] = rough_ratio(items[k].first, items[k].second);
  });
  const Array<Size> order = pram::bitonic_argsort(ratios, true);
  Array<Item> sorted(count);
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) {
      sorted[k] = items[order[k]];
      ratios[k] = rough_ratio(sorted[k].first, sorted[k].second);
    }
  });
  auto close = [&](Size k) {
    return k > 0 && k < count && ratios[k - 1] <= ratios[k] * kRatioMargin;
  };
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) {
      if (close(k)) continue;
      Item* run = &sorted[k];
      while (close(k + 1)) ++k;
      if (!std::is_sorted(run, &sorted[k] + 1, precedes)) std::sort(run, &sorted[k] + 1, precedes);
    }
  });
  return sorted;
}

}  // namespace

Owners adjusted_winner_by_sort(const Problem& problem, Split where) {
  const Values& values = problem.values();
  Owners owner(values.n_items);
  Array<Item> sorted = sort_by_ratio(assign_outside(values, {}, owner).inside);
  split(SplitRule(values, where), sorted, /*sorted=*/true, 0, {}, owner);
  return owner;
}

Owners adjusted_winner_by_selection(const Problem& problem, Split where) {
  const Values& values = problem.values();
  Owners owner(values.n_items);
  const SplitRule rule(values, where);
  Sides sides = assign_outside(values, find_bracket(values, rule), owner);
  split(rule, sides.inside, std::ranges::is_sorted(sides.inside, precedes), sides.own, sides.rest,
        owner);
  return owner;
}

}  // namespace fairpar
