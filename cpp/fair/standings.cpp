#include "fair/standings.hpp"

#include "fair/appraiser.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

// The dense variant reads four rows at once. They share each look-up of an owner, and one vector
// operation updates that bundle's tally for all four.
constexpr int kRows = 4;
using Quad = pram::Vector<Value, kRows>;

constexpr Size kFewAgents = 4;        // up to here, a masked pass for each bundle beats scattering
constexpr Size kCachedTallies = 128;  // up to here, the fields for EFX cost no extra time

using pram::lower;
using pram::raise;

// Less one, with 0 sent to the far end: the least of these gives the least positive value.
template <class T>
T positive_rank(const T& value) {
  return (value - 1) & kMaxValue;
}

struct alignas(64) Tally {
  Quad sum{}, best{};
  void add(const Quad& values) { merge({values, values}); }
  void merge(const Tally& other) {
    sum += other.sum;
    raise(best, other.best);
  }
};

struct FullTally : Tally {
  Quad least = Quad{} + kMaxValue, least_rank = Quad{} + kMaxValue;
  void add(const Quad& values) { merge({{values, values}, values, positive_rank(values)}); }
  void merge(const FullTally& other) {
    Tally::merge(other);
    lower(least, other.least);
    lower(least_rank, other.least_rank);
  }
};

// Numbers the bundles from 0, with kNone for the items that nobody holds. Where agents outnumber
// items, the empty bundles are left out.
struct Bundles {
  const Index* of_item;
  Size count;
  std::vector<Index> of_agent;
  Array<Index> renumbered;

  Bundles(const Values& values, const Index* owner) : of_item(owner), count(values.n_agents) {
    if (count <= std::max(values.n_items, kCachedTallies)) return;
    of_agent.assign(std::exchange(count, 0), kNone);
    renumbered.assign(values.n_items, kNone);
    for (Size j = 0; j < values.n_items; ++j) {
      if (owner[j] == kNone) continue;
      if (of_agent[owner[j]] == kNone) of_agent[owner[j]] = count++;
      renumbered[j] = of_agent[owner[j]];
    }
    of_item = renumbered.data();
  }
  Index held_by(Index agent) const { return of_agent.empty() ? agent : of_agent[agent]; }
};

void tally_masked(const Value* row, const Index* bundle_of, Size count, Index bundle, int lane,
                  FullTally& tally) {
  pram::vectorized([=, &tally] {
    Value sum = 0, best = 0, least = kMaxValue, least_rank = kMaxValue;
    for (Size k = 0; k < count; ++k) {
      const Value inside = -Value{bundle_of[k] == bundle}, value = row[k] & inside;
      sum += value;
      best = std::max(best, value);
      least = std::min(least, value | (~inside & kMaxValue));
      least_rank = std::min(least_rank, positive_rank(value));
    }
    tally.sum[lane] += sum;
    tally.best[lane] = std::max<Value>(tally.best[lane], best);
    tally.least[lane] = std::min<Value>(tally.least[lane], least);
    tally.least_rank[lane] = std::min<Value>(tally.least_rank[lane], least_rank);
  });
}

// Adds the items in [begin, end) to tallies[bundle], for up to four agents.
template <class T>
void tally_items(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                 Size begin, Size end, T* tallies) {
  alignas(64) Value buffers[kRows][kBlock];
  pram::Pacer pacer;
  for (Size from = begin; from < end; from += kBlock) {
    const Size count = std::min(kBlock, end - from);
    const Index* bundle_of = bundles.of_item + from;
    const Value* rows[kRows] = {};
    Prefetcher ahead[kRows];
    for (Size r = 0; r < kRows; ++r) {
      const Size agent = agents[r < std::ssize(agents) ? r : 0];
      rows[r] =
          r < std::ssize(agents) ? values.block(agent, from, from + count, buffers[r]) : rows[0];
      ahead[r] = Prefetcher(values, agent, from + kBlock);
    }
    pacer.add(count);
    if constexpr (std::is_same_v<T, FullTally>) {
      if (bundles.count <= kFewAgents && count > 64 && pram::isa() == pram::Isa::avx512) {
        for (Index bundle = kNone; bundle < bundles.count; ++bundle) {
          for (int r = 0; r < std::ssize(agents); ++r) {
            tally_masked(rows[r], bundle_of, count, bundle, r, tallies[bundle]);
          }
        }
        continue;
      }
    }
    pram::vectorized([=] {
      auto add = [&](Size k) {
        tallies[bundle_of[k]].add(Quad{rows[0][k], rows[1][k], rows[2][k], rows[3][k]});
      };
      Size k = 0;
      for (; k + 8 <= count; k += 8) {
        for (const Prefetcher& next : ahead) next.fetch(k);
#pragma GCC unroll 8
        for (Size step = 0; step < 8; ++step) add(k + step);
      }
      for (; k < count; ++k) add(k);
    });
  }
}

// Turns finished tallies into standings, and clears them for the next four agents.
template <class T>
void conclude(const Bundles& bundles, std::span<const Index> agents, T* tallies, Standing* out) {
  Quad own{};
  for (int r = 0; r < std::ssize(agents); ++r) {
    const Index mine = bundles.held_by(agents[r]);
    if (mine == kNone) continue;
    own[r] = tallies[mine].sum[r];
    tallies[mine].sum[r] = tallies[mine].best[r] = 0;
  }
  pram::vectorized([&, count = bundles.count] {
    Quad total = tallies[kNone].sum + own, outside = tallies[kNone].best;
    Quad whole = own, less_best{}, less_least{}, less_least_positive{};
    tallies[kNone] = T{};
    for (Size b = 0; b < count; ++b) {
      T& tally = tallies[b];
      total += tally.sum;
      raise(outside, tally.best);
      raise(whole, tally.sum);
      raise(less_best, tally.sum - tally.best);
      if constexpr (std::is_same_v<T, FullTally>) {
        raise(less_least, tally.sum - tally.least);
        raise(less_least_positive, tally.sum - tally.least_rank - 1);
      }
      tally = T{};
    }
    for (int r = 0; r < std::ssize(agents); ++r) {
      out[agents[r]] = {own[r],
                        total[r],
                        outside[r],
                        whole[r],
                        less_best[r],
                        less_least[r],
                        less_least_positive[r]};
    }
  });
}

template <class T>
void dense_standings(const Values& values, const Index* owner, std::span<const Index> agents,
                     Standing* out) {
  const Bundles bundles(values, owner);
  const Size m = values.n_items, groups = ceil_div(std::ssize(agents), kRows);
  const Size work = std::ssize(agents) * (m + bundles.count), team = pram::team_size(work);
  auto group = [&](Size g) {
    return agents.subspan(g * kRows, std::min<Size>(kRows, std::ssize(agents) - g * kRows));
  };
  const Size stride = bundles.count + 1;

  if (team == 1 || groups >= 8 * team || m < 16 * stride) {
    pram::PerThread<Array<T>> scratch;
    pram::parallel_for(groups, work, [&](Size g) {
      Array<T>& tallies = scratch.local();
      tallies.resize(stride);
      tally_items(values, bundles, group(g), 0, m, tallies.data() + 1);
      conclude(bundles, group(g), tallies.data() + 1, out);
    });
    return;
  }

  // Too few rows to go round: the threads share each row, and their tallies are merged.
  const Size parts = ceil_div(8 * team, groups);
  Array<T> tallies(groups * parts * stride);
  pram::parallel_for(groups * parts, work, [&](Size task) {
    const Size p = task % parts;
    tally_items(values, bundles, group(task / parts), m * p / parts, m * (p + 1) / parts,
                &tallies[task * stride] + 1);
  });
  for (Size g = 0; g < groups; ++g) {
    T* first = &tallies[g * parts * stride];
    for (Size k = stride; k < parts * stride; ++k) first[k % stride].merge(first[k]);
    conclude(bundles, group(g), first + 1, out);
  }
}

void general_standings(const Values& values, Holdings holdings, Capacities capacities,
                       std::span<const Index> agents, Standing* out) {
  const std::vector<Size> sizes = bundle_sizes(values, holdings);
  pram::PerThread<Appraiser> appraisers;
  const Size work = 4 * ceil_div(values.work(), values.n_agents) * std::ssize(agents);
  pram::parallel_for(std::ssize(agents), work, [&](Size k) {
    Appraiser& appraiser = appraisers.local();
    const auto seen = appraiser.appraise(values, holdings, capacities, sizes, agents[k]);
    Standing standing{appraiser.own(), appraiser.total(), appraiser.outside(), appraiser.own()};
    for (const Appraisal& bundle : seen) {
      if (bundle.holder == agents[k]) continue;
      standing.whole = std::max(standing.whole, bundle.whole);
      standing.less_best = std::max(standing.less_best, bundle.less_best);
      standing.less_least = std::max(standing.less_least, bundle.less_least);
      standing.less_least_positive =
          std::max(standing.less_least_positive, bundle.less_least_positive);
    }
    out[agents[k]] = standing;
  });
}

}  // namespace

bool find_standings(const Values& values, Holdings holdings, Capacities capacities,
                    std::span<const Index> agents, bool with_least, Standing* out) {
  if (values.sparse() || holdings.starts || !capacities.empty()) {
    general_standings(values, holdings, capacities, agents, out);
  } else if (with_least || values.n_agents <= kCachedTallies) {
    dense_standings<FullTally>(values, holdings.holders, agents, out);
  } else {
    dense_standings<Tally>(values, holdings.holders, agents, out);
    return false;
  }
  return true;
}

}  // namespace fairpar
