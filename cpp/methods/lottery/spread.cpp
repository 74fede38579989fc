#include "methods/lottery/spread.hpp"

#include "methods/lottery/capped_optimum.hpp"
#include "methods/lottery/listing.hpp"
#include "methods/lottery/sweeps.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

// How near the sums come before they are mended. With few pairs it costs little to go beyond the
// grid, so that a half comes out as a half.
constexpr Size kPairsForFineSums = 5'000;
constexpr double kFineTolerance = 1e-11, kUsualTolerance = 1e-6, kFirstTolerance = 3e-2;
// Far from the total that is wanted, the sums need only be right to this part of the distance.
constexpr double kToleranceForAMiss = 0.3;
// Between two listings; the number doubles. After the last, the mending does what is left.
constexpr Size kFirstSweeps = 16, kLastSweeps = 1 << 14;
constexpr double kWidestStep = 4;  // by which the weight changes, so that the lists grow gently
constexpr int kMostWeights = 200;
// After so many weights that all fall short, the exact flow says whether any would do.
constexpr int kShortfallsBeforeDoubt = 3;
// The first weight, times the value that each copy may lose. It gives a few pairs for each copy.
constexpr double kFirstWeight = 0.2;
constexpr double kNegligibleWeight = 1e-3;  // times the largest value
constexpr Size kSparePairs = 8;             // that each agent lists, beyond twice what it needs

// The start's pairs get as much as their caps allow, and the chances must add up to its size. No
// limit is left above that, so that a finer unit cannot overflow.
AssignmentNetwork network_of_chances(const Problem& problem, SetFamilies families, const Caps& caps,
                                     const HolderLists& start) {
  const Size placed = std::ssize(start.holders);
  for (LaminarFamily* family : {&families.of_agents, &families.of_items,
                                &families.items_within_agent, &families.agents_within_item}) {
    for (LaminarFamily::Set& set : family->sets) pram::lower(set.most, placed);
  }
  AssignmentNetwork network(problem, std::move(families), caps, /*has_gap=*/true);
  network.list_held(start.view());
  for (AssignmentNetwork::Link& limit : network.limits) pram::lower(limit.most, placed * caps.unit);
  network.total().amount = placed * caps.unit;
  network.total().fix();
  return network;
}

Wide expected_total(const AssignmentNetwork& network) {
  Wide total = 0;
  for (const AssignmentNetwork::Pair& pair : network.pairs) total += Wide{pair.value} * pair.amount;
  return total;
}

Chances chances_of(const AssignmentNetwork& network) {
  std::vector<std::vector<std::pair<Index, Size>>> rows(network.n);
  for (const AssignmentNetwork::Pair& pair : network.pairs) {
    if (pair.amount > 0) rows[pair.agent].emplace_back(pair.item, pair.amount);
  }
  pram::parallel_for(network.n, 16 * std::ssize(network.pairs),
                     [&](Size i) { std::ranges::sort(rows[i]); });
  const SetFamilies& families = network.families();
  Chances chances{.denominator = network.unit()};
  for (Index j = 0; j < network.m; ++j)
    chances.item_labels.push_back(families.of_items.innermost(j));
  for (const auto& row : rows) {
    for (const auto& [item, amount] : row) {
      chances.items.push_back(item);
      chances.amounts.push_back(amount);
      chances.piece_labels.push_back(families.items_within_agent.innermost(item));
    }
    chances.starts.push_back(std::ssize(chances.items));
  }
  return chances;
}

double final_tolerance(const AssignmentNetwork& network) {
  const Size free = std::ranges::count_if(network.pairs, &AssignmentNetwork::Link::is_free);
  return free <= kPairsForFineSums ? kFineTolerance : kUsualTolerance;
}

// A first guess at the items' tolls, from the optimum without caps. Where every copy must be
// placed, its prices may be far apart or share a huge part, which floating point could not bear.
std::vector<double> item_tolls(const AssignmentNetwork& network, const BestAssignment& best) {
  std::vector<double> tolls(network.n_nodes(), 0);
  const Problem& problem = network.problem();
  const Nodes nodes(problem);
  if (best.has_binding_sets) return tolls;
  auto toll_of = [&](Index j) {
    return best.prices.of_node[nodes.sink()] - best.prices.of_node[nodes.item(j)];
  };
  std::optional<Wide> lowest;
  for (Index j = 0; j < network.m; ++j) {
    if (problem.copies(j) > 0) lowest = std::min(lowest.value_or(toll_of(j)), toll_of(j));
  }
  const Wide common = std::max<Wide>(lowest.value_or(0), 0),
             most = 2 * Wide{problem.values().largest};
  for (Index j = 0; j < network.m; ++j) {
    const Wide least = problem.min_copies(j) > 0 ? -most : 0;
    tolls[network.item(j)] = std::clamp(toll_of(j) - common, least, most);
  }
  return tolls;
}

// Of the chances with the greatest total, which the network has, the most even.
Chances spread_over_ties(AssignmentNetwork& network, Size denominator) {
  keep_optimal(network);
  network.refine_unit(denominator / network.unit());
  Sweeps sweeps(network);
  sweeps.run(final_tolerance(network), kLastSweeps);
  sweeps.write_chances();
  mend_sums(network);
  return chances_of(network);
}

// Finds the weight at which the expected total is just enough.
class WeightSearch {
 public:
  WeightSearch(const AssignmentNetwork& start, Size denominator, Wide least_total, Wide best_total)
      : start_(start),
        network_(start),
        sweeps_(network_),
        least_total_(least_total),
        target_(double(least_total) / denominator),
        scale_(std::max({double(magnitude(best_total)), std::abs(target_), 1.0})) {
    network_.refine_unit(denominator / network_.unit());
    const double allowed_loss = double(best_total * denominator - least_total) / denominator;
    sweeps_.weight = kFirstWeight * std::max<Size>(copies_placed(network_), 1) / allowed_loss;
  }

  Chances run(std::span<const double> first_tolls) && {
    for (std::size_t node = 0; node < first_tolls.size(); ++node) {
      sweeps_.prices[node] = sweeps_.weight * first_tolls[node];
    }
    double margins = 2;  // above the target, so that rounding leaves enough
    for (int tried = 1; tried <= kMostWeights; ++tried) {
      const double precision = final_tolerance(network_);
      const double band = scale_ * std::max(precision, 1.0 / network_.unit());
      const double aim = target_ + margins * band, miss = total_beside(aim, precision) - aim;
      const bool is_slack = sweeps_.weight == 0 && miss >= -margins * band;
      if (std::abs(miss) <= band || is_slack) {
        sweeps_.write_chances();
        mend_sums(network_);
        if (expected_total(network_) >= least_total_) return chances_of(network_);
        margins *= 4;
        high_ = HUGE_VAL;
        if (is_slack) move_weight(target_, target_ + margins * band);
        continue;
      }
      (miss < 0 ? low_ : high_) = sweeps_.weight;
      if (high_ == HUGE_VAL && tried >= kShortfallsBeforeDoubt && is_out_of_reach(aim + band))
        break;
      move_weight(aim + miss, aim);
    }
    return spread_over_ties(optimum(), network_.unit());
  }

 private:
  struct Trial {
    double weight, total;
    std::vector<double> prices;
  };

  AssignmentNetwork& optimum() {
    if (!optimum_) raise_to_optimum(optimum_.emplace(start_));
    return *optimum_;
  }

  bool is_out_of_reach(double total) {
    return double(expected_total(optimum())) / start_.unit() < total;
  }

  // The total at the present weight, as exactly as its distance from the aim calls for.
  double total_beside(double aim, double precision) {
    double tolerance = kFirstTolerance;
    for (Size sweeps = kFirstSweeps;;) {
      const bool is_settled = sweeps_.run(tolerance, sweeps) || sweeps == kLastSweeps;
      const auto outlook = sweeps_.outlook();
      const bool is_last = sweeps_.weight == 0 && outlook.total >= target_;
      const double miss = is_last ? 0 : std::abs(outlook.total - aim);
      const double called_for = std::max(precision, kToleranceForAMiss * miss / scale_);
      const bool is_exact_enough = tolerance <= 2 * called_for || sweeps == kLastSweeps;
      if (!is_settled) sweeps *= 2;
      if (is_settled && !is_exact_enough) {
        tolerance = std::max(called_for, tolerance / 10);
        continue;
      }
      // Pairs that are near to having a chance come too, which spares later listings.
      const Wanted wanted{sweeps_.weight, sweeps_.tolls(), -outlook.mean_chance / 2, kSparePairs};
      const double highest = list_best_pairs(network_, wanted);
      if (highest > -HUGE_VAL) sweeps_.take_listed_pairs();
      if (is_settled && highest <= tolerance) return outlook.total;
    }
  }

  // The total is nearly linear in the inverse square root of the weight.
  double next_weight(double total, double aim) const {
    const double weight = sweeps_.weight;
    const double negligible =
        kNegligibleWeight / std::max<Value>(network_.problem().values().largest, 1);
    double next = total < aim ? HUGE_VAL : 0;
    if (last_ && (total - last_->total) * (weight - last_->weight) > 0) {
      const double part = (aim - total) / (last_->total - total);
      if (weight == 0 || last_->weight == 0) {
        next = weight + part * (last_->weight - weight);
      } else {
        const double root = (1 - part) / std::sqrt(weight) + part / std::sqrt(last_->weight);
        if (root > 0) next = 1 / (root * root);
      }
    }
    const double step = last_ ? kWidestStep : std::sqrt(kWidestStep);
    next = std::clamp(next, weight / step, std::max(weight * step, negligible));
    if (next < negligible && low_ < 0) return 0;
    if (low_ < next && next < high_) return next;
    return high_ == HUGE_VAL ? std::max(low_ * step, negligible)
                             : (std::max(low_, 0.0) + high_) / 2;
  }

  // The prices go on along the line through the last two trials.
  void move_weight(double total, double aim) {
    const double next = next_weight(total, aim);
    Trial trial{sweeps_.weight, total, sweeps_.prices};
    Trial other = last_.value_or(Trial{0, 0, {}});
    other.prices.resize(trial.prices.size(), 0);
    const double part =
        other.weight == trial.weight ? 0 : (next - trial.weight) / (other.weight - trial.weight);
    for (std::size_t node = 0; node < trial.prices.size(); ++node) {
      sweeps_.prices[node] += part * (other.prices[node] - trial.prices[node]);
    }
    sweeps_.weight = next;
    last_ = std::move(trial);
  }

  const AssignmentNetwork& start_;
  AssignmentNetwork network_;
  Sweeps sweeps_;
  Wide least_total_;
  double target_, scale_;              // in units of value
  double low_ = -1, high_ = HUGE_VAL;  // weights that give too little, and too much
  std::optional<Trial> last_;
  std::optional<AssignmentNetwork> optimum_;  // with the greatest total
};

}  // namespace

SpreadResult spread(const Problem& problem, SetFamilies families, const BestAssignment& best,
                    const Caps& caps, Size denominator, std::optional<Wide> least_total) {
  AssignmentNetwork network =
      network_of_chances(problem, std::move(families), caps, best.assignment);
  const bool has_sets = network.has_sets() || best.has_binding_sets;
  const std::vector<double> tolls = item_tolls(network, best);
  const Size needed =
      ceil_div(copies_placed(network) * caps.unit, network.n * std::max<Size>(caps.usual, 1));
  list_best_pairs(network, {1, tolls, -HUGE_VAL, 2 * needed + kSparePairs});
  if (auto shortage = keep_fullest(network)) return {.shortage = std::move(shortage)};
  const Wide best_total = total_value(problem, best.assignment.view());
  if (!least_total || *least_total >= best_total * denominator) {
    if (!has_sets) network.prices = best.prices.of_node;  // of the same nodes
    raise_to_optimum(network);
    return {spread_over_ties(network, denominator)};
  }
  return {WeightSearch(network, denominator, *least_total, best_total).run(tolls)};
}

}  // namespace fairpar
