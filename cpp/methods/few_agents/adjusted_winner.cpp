#include "methods/few_agents/adjusted_winner.hpp"

#include <array>
#include <bit>

#include "pram/bitonic.hpp"
#include "pram/random.hpp"
#include "pram/reduce.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

struct Item {
  Value first, second;  // each agent's value
  Index index;
};

// Comparing two ratios, or storing an owner out of order, takes about so many simple steps.
constexpr Size kItemWork = 8, kItemsATask = pram::kGrain / kItemWork;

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
  Value sum, best, second;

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
    Totals totals{};
    for (Size k = begin; k < end; ++k) {
      totals = totals + Totals::of(items[k].first, items[k].second);
    }
    return totals;
  };
  return pram::reduce(std::ssize(items), Totals{}, leaf, std::plus<>());
}

// Items on either side of the split are assigned, and leave these behind: the first agent has `own`
// of them, and the second has `rest`.
struct Sides {
  Array<Item> inside;  // those still undecided
  Value own = 0;
  Totals rest{};
};

// Gives the first `count` items to the first agent, and of the others all that it values to the
// second.
void assign(std::span<const Item> items, Size count, Owners& owner) {
  const pram::Stretches stretches(std::ssize(items), kItemsATask);
  pram::parallel_for(stretches.count(), stretches.count() * pram::kGrain, [&](Size s) {
    for (Size k = stretches.begin(s), end = stretches.end(s); k < end; ++k) {
      owner[items[k].index] = k >= count && items[k].second > 0 ? 1 : 0;
    }
  });
}

bool is_in_order(std::span<const Item> items) {
  const pram::Stretches stretches(std::ssize(items), kItemsATask);
  const Size count = stretches.count();
  return count == pram::find_first(count, count * pram::kGrain, [&](Size s) {
           const auto from = items.begin() + std::max<Size>(0, stretches.begin(s) - 1);
           return !std::is_sorted(from, items.begin() + stretches.end(s), precedes);
         });
}

// The median of a sample, whose places are drawn so that no pattern in the items can mislead it.
Item middle_item(std::span<const Item> items) {
  std::array<Item, 63> sample;  // which puts it within a sixteenth of the middle, as a rule
  for (Size k = 0; k < std::ssize(sample); ++k) {
    sample[k] = items[pram::random_below(items.size(), k, std::ssize(items))];
  }
  std::ranges::nth_element(sample, sample.begin() + sample.size() / 2, precedes);
  return sample[sample.size() / 2];
}

// One round of parallel selection: assigns the items on the far side of a pivot. The last item of
// the shortest prefix that is long enough always stays inside.
void halve(const SplitRule& rule, Sides& sides, Owners& owner) {
  const Item pivot = middle_item(sides.inside);
  const pram::Stretches stretches(std::ssize(sides.inside), kItemsATask);
  const Size count = stretches.count();
  std::vector<Array<Item>> before(count), after(count);
  std::vector<std::pair<Totals, Totals>> totals(count);
  pram::parallel_for(count, count * pram::kGrain, [&](Size s) {
    const std::span items(&sides.inside[stretches.begin(s)], stretches.end(s) - stretches.begin(s));
    const auto later = std::ranges::partition(items, [&](Item x) { return precedes(x, pivot); });
    before[s].assign(items.begin(), later.begin());
    after[s].assign(later.begin(), later.end());
    totals[s] = {totals_of(before[s]), totals_of(after[s])};
  });
  pram::merge_parts(1, count, pram::kScalarMerge, [&](Size, Size into, Size from) {
    totals[into] = {totals[into].first + totals[from].first,
                    totals[into].second + totals[from].second};
  });
  const auto [left, right] = totals[0];
  const bool is_before_pivot = rule.is_long_enough(sides.own + left.sum, sides.rest + right);
  if (is_before_pivot) {
    sides.rest = sides.rest + right;
  } else {
    sides.own += left.sum;
  }
  pram::parallel_for(count, count * pram::kGrain, [&](Size s) {
    const Array<Item> decided = std::move(is_before_pivot ? after[s] : before[s]);
    assign(decided, is_before_pivot ? 0 : std::ssize(decided), owner);
  });
  pram::concatenate(is_before_pivot ? before : after, sides.inside);
}

// Finds the split among the items inside by bisection, and assigns them. Unless they are in order,
// they are partitioned as needed.
void split(const SplitRule& rule, Sides sides, Owners& owner) {
  const bool sorted = is_in_order(sides.inside);
  while (!sorted && pram::team_size(kItemWork * std::ssize(sides.inside)) > 1) {
    const Size size = std::ssize(sides.inside);
    halve(rule, sides, owner);
    if (std::ssize(sides.inside) == size) break;  // the same pivot would be drawn again
  }
  auto& [inside, own, rest] = sides;
  const std::span<Item> items = inside;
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
  assign(items, low, owner);
}

// Calls visit(first item, count, first agent's values, second's, rough ratios) on short runs that
// cover [begin, end).
template <class Visit>
void for_each_run(const Values& values, Size begin, Size end, Visit&& visit) {
  Value buffers[2][kBlock];
  double ratios[kBlock];
  pram::Pacer pacer;
  for (Size from = begin; from < end; from += kBlock) {
    const Size count = std::min(kBlock, end - from);
    const Value* first = values.block(0, from, from + count, buffers[0]);
    const Value* second = values.block(1, from, from + count, buffers[1]);
    pram::vectorized([=, &ratios] {
      for (Size k = 0; k < count; ++k) ratios[k] = rough_ratio(first[k], second[k]);
    });
    visit(from, count, first, second, ratios);
    pacer.add(count);
  }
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

  // With so many items to a bucket, clearing and merging a histogram adds a tenth at most.
  constexpr Size kItemsABucket = 16;
  const Size m = values.n_items;
  const Size parts = std::clamp<Size>(m / (kItemsABucket * kBuckets), 1, pram::parts_for(1, m));
  Array<Totals> histograms(parts * kBuckets);
  pram::parallel_for(parts, m, [&](Size p) {
    Totals* histogram = &histograms[p * kBuckets];
    std::fill_n(histogram, kBuckets, Totals{});
    auto add = [&](Size, Size count, const Value* first, const Value* second,
                   const double* ratios) {
      for (Size k = 0; k < count; ++k) {
        Totals& bucket = histogram[(std::bit_cast<Size>(ratios[k]) >> kShift) - kBase];
        bucket = bucket + Totals::of(first[k], second[k]);
      }
    };
    for_each_run(values, m * p / parts, m * (p + 1) / parts, add);
  });
  pram::merge_parts(1, parts, kBuckets, [&](Size, Size into, Size from) {
    Totals* sums = &histograms[into * kBuckets];
    std::transform(sums, sums + kBuckets, &histograms[from * kBuckets], sums, std::plus<>());
  });
  std::vector<Totals> below(kBuckets + 1);
  for (Size b = 0; b < kBuckets; ++b) below[b + 1] = below[b] + histograms[b];
  Size b = kBuckets - 1;
  while (!rule.is_long_enough(below.back().sum - below[b].sum, below[b])) --b;
  auto edge = [](Size bucket) { return std::bit_cast<double>((kBase + bucket) << kShift); };
  return {edge(b) / kRatioMargin, edge(b + 1) * kRatioMargin};
}

// Assigns the items outside the bracket, and collects those inside it, by rising index.
Sides assign_outside(const Values& values, Bracket bracket, Owners& owner) {
  constexpr Index kUndecided = 2;
  std::vector<Size> starts(ceil_div(values.n_items, pram::kGrain), 0);  // of each block, inside
  using Outside = std::pair<Value, Totals>;                             // as in Sides
  auto leaf = [&](Size begin, Size end) {
    Outside found{};
    Size undecided = 0;
    auto sort_out = [&](Size from, Size count, const Value* first, const Value* second,
                        const double* ratios) {
      Index* side = &owner[from];
      pram::vectorized([=, &found, &undecided] {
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
        found = {found.first + own, found.second + Totals{sum, best, others}};
        undecided += std::count(side, side + count, kUndecided);
      });
    };
    for_each_run(values, begin, end, sort_out);
    starts[begin / pram::kGrain] = undecided;
    return found;
  };
  Sides all;
  std::tie(all.own, all.rest) = pram::reduce(
      values.n_items, Outside{}, leaf,
      [](Outside a, Outside b) { return Outside{a.first + b.first, a.second + b.second}; });
  all.inside.resize(pram::sums_before(starts));
  pram::parallel_blocks(values.n_items, [&](Size begin, Size end) {
    Item* const first = all.inside.data() + starts[begin / pram::kGrain];
    Item* last = first;
    for (Index j = begin; j < end; ++j) {
      if (owner[j] == kUndecided) last++->index = j;
    }
    for (Item& item : std::span(first, last)) {
      item = {values.at(0, item.index), values.at(1, item.index), item.index};
    }
  });
  return all;
}

// The network sorts the rough ratios. If some are too close to call, `split` finds them out of
// order.
Array<Item> sort_by_ratio(const Array<Item>& items) {
  const Size count = std::ssize(items);
  Array<double> ratios(count);
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) ratios[k] = rough_ratio(items[k].first, items[k].second);
  });
  const Array<Size> order = pram::bitonic_argsort(ratios, true);
  Array<Item> sorted(count);
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) sorted[k] = items[order[k]];
  });
  return sorted;
}

}  // namespace

Owners adjusted_winner_by_sort(const Problem& problem, Split where) {
  const Values& values = problem.values();
  Owners owner(values.n_items);
  Sides sides = assign_outside(values, {}, owner);
  sides.inside = sort_by_ratio(sides.inside);
  split(SplitRule(values, where), std::move(sides), owner);
  return owner;
}

Owners adjusted_winner_by_selection(const Problem& problem, Split where) {
  const Values& values = problem.values();
  Owners owner(values.n_items);
  const SplitRule rule(values, where);
  split(rule, assign_outside(values, find_bracket(values, rule), owner), owner);
  return owner;
}

}  // namespace fairpar
