#include "program/pair_pricing.hpp"

#include "pram/tree.hpp"

namespace fairpar::program {
namespace {

// Each reduced gain is raised by one to two such parts of the size of its terms, by lot. That
// covers any rounding, and spreads the ties, or all the agents would list the same items.
constexpr double kRoundedUpBy = 1e-12;

struct Candidate {
  double gain;
  Index other;

  bool operator<(const Candidate& b) const {  // the better first
    return gain != b.gain ? gain > b.gain : other < b.other;
  }
};

// The best so many of those that are offered.
class BestCandidates {
 public:
  // Returns a gain that later ones must reach.
  double offer(Candidate candidate, Size count) {
    kept.push_back(candidate);
    if (std::ssize(kept) >= 2 * count) trim(count);
    return bar_;
  }
  void trim(Size count) {
    if (std::ssize(kept) <= count) return;
    std::nth_element(kept.begin(), kept.begin() + count, kept.end());
    bar_ = kept[count].gain;
    kept.resize(count);
  }

  std::vector<Candidate> kept;

 private:
  double bar_ = -HUGE_VAL;
};

class ReducedGains {
 public:
  ReducedGains(const Problem& problem, const PairGains& gains,
               std::span<const FamilyDuals> families)
      : problem_(problem), gains_(gains), lots_(2 * problem.n_items()), common_(problem.n_items()) {
    auto largest = [](auto numbers) {
      double size = 0;
      for (double x : numbers) pram::raise(size, std::abs(x));
      return size;
    };
    double size = largest(gains.slopes) * problem.values().largest;
    for (const PairGains::Step& step : gains.steps) size += std::abs(step.gain);
    for (const FamilyDuals& family : families) {
      const auto &agents = family.sums.agents, &items = family.sums.items;
      size +=
          largest(family.duals) * std::max({1.0, largest(agents.weights), largest(items.weights)});
      const bool is_alike_for_all = agents.count == 1 && agents.weights.empty() &&
                                    agents.groups.starts[problem.n_agents()] == problem.n_agents();
      if (is_alike_for_all) {
        charge(family, 0, common_.data());
      } else {
        own_.push_back(&family);
      }
    }
    for (Size k = 0; k < std::ssize(lots_); ++k) {
      lots_[k] = kRoundedUpBy * size * (1 + pram::random_bits(0, k) * 0x1p-64);
    }
  }

  void fill(Index agent, double* row) const {
    const Size m = problem_.n_items();
    const double slope = gains_.slopes[agent], *lots = &lots_[pram::random_below(1, agent, m)];
    Value buffer[kBlock];
    for (Size from = 0; from < m; from += kBlock) {
      const Size count = std::min(kBlock, m - from);
      const Value* values = problem_.values().block(agent, from, from + count, buffer);
      pram::vectorized([&, slope, out = row + from] {
        for (Size k = 0; k < count; ++k) {
          out[k] = slope * values[k] + common_[from + k] + lots[from + k];
        }
        for (const PairGains::Step step : gains_.steps) {
          for (Size k = 0; k < count; ++k) out[k] += values[k] > step.level ? step.gain : 0;
        }
      });
    }
    for (const FamilyDuals* family : own_) charge(*family, agent, row);
    for (Index j : problem_.limits().conflicts.pairs().row(agent)) row[j] = -HUGE_VAL;
  }

 private:
  static void charge(const FamilyDuals& family, Index agent, double* row) {
    const PairSums& sums = family.sums;
    for (Index own : sums.agents.groups.row(agent)) {
      const Size first = sums.group(own, 0);
      Size k = std::ranges::lower_bound(family.groups, first) - family.groups.begin();
      for (; k < std::ssize(family.groups) && family.groups[k] < first + sums.items.count; ++k) {
        const double dual = family.duals[k] * sums.agents.weight(agent);
        for (Index j : family.members.row(family.groups[k] - first)) {
          row[j] -= dual * sums.items.weight(j);
        }
      }
    }
  }

  const Problem& problem_;
  const PairGains& gains_;
  std::vector<double> lots_, common_;  // the second has the charges that are alike for all agents
  std::vector<const FamilyDuals*> own_;
};

}  // namespace

PricedPairs price_pairs(const Problem& problem, const PairGains& gains,
                        std::span<const FamilyDuals> families, const PricingRequest& request) {
  const Size n = problem.n_agents(), m = problem.n_items();
  if (m == 0) return {};
  const ReducedGains reduced(problem, gains, families);
  const Size parts = std::min(n, pram::team_size(4 * n * m));
  std::vector<BestCandidates> of_agent(n);
  std::vector<std::vector<BestCandidates>> of_item(parts);
  std::vector<double> most_gained(n);
  std::vector<Size> above_floor(n);
  pram::parallel_for(parts, 4 * n * m, [&](Size p) {
    std::vector<double> row(m), item_bars(m, request.each_item > 0 ? -HUGE_VAL : HUGE_VAL);
    of_item[p].resize(m);
    pram::Pacer pacer;
    for (Index i = n * p / parts; i < n * (p + 1) / parts; ++i) {
      reduced.fill(i, row.data());
      for (Index j : request.listed.row(i)) row[j] = -HUGE_VAL;
      double bar = -HUGE_VAL, sum = 0, highest = 0;
      Size count = 0;
      for (Index j = 0; j < m; ++j) {
        const double gain = row[j];
        if (gain <= std::min(request.floor, 0.0)) continue;
        sum += std::max(gain, 0.0);
        highest = std::max(highest, gain);
        if (gain <= request.floor) continue;
        ++count;
        if (gain >= bar) bar = of_agent[i].offer({gain, j}, request.each_agent);
        if (gain >= item_bars[j]) item_bars[j] = of_item[p][j].offer({gain, i}, request.each_item);
      }
      of_agent[i].trim(request.each_agent);
      most_gained[i] = std::min(sum, request.most_loads[i] * highest);
      above_floor[i] = count;
      pacer.add(m);
    }
  });
  pram::merge_parts(m, parts, 16 * request.each_item, [&](Size j, Size into, Size from) {
    for (Candidate x : of_item[from][j].kept) of_item[into][j].offer(x, request.each_item);
  });
  PricedPairs found;
  auto list = [&](Index agent, Index item) {
    found.agents.push_back(agent);
    found.items.push_back(item);
  };
  for (Index i = 0; i < n; ++i) {
    for (Candidate x : of_agent[i].kept) list(i, x.other);
    found.above_floor += above_floor[i];
    found.most_gained += most_gained[i];
  }
  for (Index j = 0; j < m; ++j) {
    of_item[0][j].trim(request.each_item);
    for (Candidate x : of_item[0][j].kept) list(x.other, j);
  }
  return found;
}

}  // namespace fairpar::program
