#include "methods/turns/common_scale.hpp"

#include <array>
#include <numeric>

#include "pram/radix_sort.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

constexpr Size kRun = 16;  // neighbours that are sampled together
constexpr Size kMostSampled = 4096, kPlayers = 128;
constexpr int kTopItems = 4;  // a level is the mean of so many of the best open items

// The moments, by the share of the items that is still open.
constexpr std::array kStillOpen{0.02, 0.05, 0.1,  0.17, 0.25, 0.34,
                                0.44, 0.55, 0.66, 0.77, 0.88, 0.97};
using Levels = std::array<double, kStillOpen.size()>;

void sample_row(const Values& values, Index agent, std::span<Value> out) {
  const Size runs = std::ssize(out) / kRun, stride = values.n_items / runs;
  auto start_of = [&](Size r) { return r * stride + pram::random_below(1, r, stride - kRun + 1); };
  const Prefetcher row(values, agent, 0);
  for (Size r = 0; r < runs; ++r) {
    for (Size offset : {Size{0}, kRun / 2, kRun - 1}) row.fetch(start_of(r + 6) + offset);
    Value* to = &out[r * kRun];
    const Value* run = values.block(agent, start_of(r), start_of(r) + kRun, to);
    if (run != to) std::copy_n(run, kRun, to);
  }
}

// The sampled items, from the last that round robin among some of the agents takes to the first.
std::vector<Index> last_taken_first(const Values& values, Size sampled) {
  const Size players = std::min(kPlayers, values.n_agents);
  std::vector<std::vector<pram::Ranked>> rankings(players);
  pram::parallel_for(players, 32 * players * sampled, [&](Size p) {
    std::vector<Value> row(sampled);
    sample_row(values, sampled_agent(p, players, values.n_agents), row);
    for (Index k = 0; k < sampled; ++k) rankings[p].push_back({std::max<Value>(row[k], 0), k});
    Array<pram::Ranked> spare;
    pram::sort_falling(rankings[p], spare);
  });
  std::vector<Index> order(sampled);
  std::vector<Size> next(players, 0);
  std::vector<char> taken(sampled, false);
  for (Size turn = 0; turn < sampled; ++turn) {
    const Size p = turn % players;
    while (taken[rankings[p][next[p]].item]) ++next[p];
    order[sampled - 1 - turn] = rankings[p][next[p]].item;
    taken[rankings[p][next[p]].item] = true;
  }
  return order;
}

Levels foretell_levels(const Values& values, Index agent, std::span<const Index> order) {
  Value row[kMostSampled], top[kTopItems] = {};  // falling
  sample_row(values, agent, {row, order.size()});
  Levels levels;
  std::size_t seen = 0;
  for (std::size_t moment = 0; moment < levels.size(); ++moment) {
    for (; seen < kStillOpen[moment] * order.size(); ++seen) {
      Value entering = row[order[seen]];
      if (entering <= top[kTopItems - 1]) continue;
      for (Value& kept : top) {
        if (entering > kept) std::swap(entering, kept);
      }
    }
    levels[moment] = std::accumulate(top, top + kTopItems, 0.0) / kTopItems;
  }
  return levels;
}

// Least squares on level / point = slope + bend * point. Low levels are the least sure.
Curve fit_curve(const Levels& points, const Levels& levels) {
  double weights = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k] == 0) continue;
    const double x = points[k], y = levels[k] / x, weight = x;
    weights += weight;
    sum_x += weight * x;
    sum_y += weight * y;
    sum_xx += weight * x * x;
    sum_xy += weight * x * y;
  }
  if (weights == 0) return {};
  const double spread = weights * sum_xx - sum_x * sum_x;
  const bool varied = spread > 1e-3 * weights * weights;
  const double bend = varied ? (weights * sum_xy - sum_x * sum_y) / spread : 0;
  return {(sum_y - bend * sum_x) / weights, bend};
}

}  // namespace

Size sampled_agent(Size k, Size count, Size n_agents) {
  return k * n_agents / count + pram::random_below(0, k, n_agents / count);
}

std::vector<Curve> fit_common_scale(const Values& values) {
  const Size n = values.n_agents;
  const Size sampled = std::clamp<Size>(values.n_items / 16, 8 * kRun, kMostSampled) / kRun * kRun;
  const std::vector<Index> order = last_taken_first(values, sampled);
  std::vector<Levels> levels(n);
  pram::parallel_for(n, 8 * n * sampled,
                     [&](Size i) { levels[i] = foretell_levels(values, i, order); });

  constexpr double kHeadroom = 1.5;  // for the items that beat all in the sample
  Levels points{};
  for (const Levels& own : levels) {
    if (own.back() == 0) continue;
    for (std::size_t k = 0; k < own.size(); ++k) points[k] += own[k] / own.back();
  }
  const double top = std::max(points.back(), 1.0) * kHeadroom;
  for (double& point : points) point /= top;
  std::vector<Curve> curves;
  for (const Levels& own : levels) curves.push_back(fit_curve(points, own));
  return curves;
}

}  // namespace fairpar
