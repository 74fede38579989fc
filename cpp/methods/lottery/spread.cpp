#include "methods/lottery/spread.hpp"

#include "methods/lottery/capped_optimum.hpp"
#include "methods/lottery/listing.hpp"
#include "methods/lottery/sweeps.hpp"
#include "optimum/optimum.hpp"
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

double final_tolerance(const ChanceNetwork& network) {
  const Size free = std::ranges::count_if(network.pairs, &ChanceNetwork::Link::is_free);
  return free <= kPairsForFineSums ? kFineTolerance : kUsualTolerance;
}

// A first guess at the items' tolls, from the optimum without caps. Where every copy must be
// placed, its prices may be far apart or share a huge part, which floating point could not bear.
std::vector<double> item_tolls(const ChanceNetwork& network, const graph::Prices& prices) {
  std::vector<double> tolls(network.n_nodes(), 0);
  const Problem& problem = network.problem;
  const Nodes nodes(problem);
  if (std::ssize(prices.of_node) != nodes.count()) return tolls;
  auto toll_of = [&](Index j) {
    return prices.of_node[nodes.sink()] - prices.of_node[nodes.item(j)];
  };
  std::optional<Wide> lowest;
  for (Index j = 0; j < network.m; ++j) {
    if (problem.copies(j) > 0) lowest = std::min(lowest.value_or(toll_of(j)), toll_of(j));
  }
  const Wide common = std::max<Wide>(lowest.value_or(0), 0),
             most = 2 * Wide{problem.values().largest};
  for (Index j = 0; j < network.m; ++j) {
    const Wide least = problem.min_copies(j) > 0 ? -most : 0;
    tolls[network.item_node(j)] = std::clamp(toll_of(j) - common, least, most);
  }
  return tolls;
}

// Chances with the greatest total, and the prices that prove it.
struct CappedOptimum {
  ChanceNetwork network;
  Proof proof;

  explicit CappedOptimum(const ChanceNetwork& start, std::vector<Wide> first_prices = {})
      : network(start), proof{.prices = std::move(first_prices)} {
    raise_to_optimum(network, {&proof, 1});
  }

  Chances spread_over_ties(Size denominator) && {
    keep_optimal(network, std::move(proof));
    network.refine_unit(denominator / network.unit);
    Sweeps sweeps(network);
    sweeps.run(final_tolerance(network), kLastSweeps);
    sweeps.write_chances();
    mend_sums(network);
    return network.to_chances();
  }
};

// Finds the weight at which the expected total is just enough.
class WeightSearch {
 public:
  WeightSearch(const ChanceNetwork& start, Size denominator, Wide least_total, Wide best_total)
      : start_(start),
        network_(start),
        sweeps_(network_),
        least_total_(least_total),
        target_(double(least_total) / denominator),
        scale_(std::max({double(magnitude(best_total)), std::abs(target_), 1.0})) {
    network_.refine_unit(denominator / network_.unit);
    const double allowed_loss = double(best_total * denominator - least_total) / denominator;
    sweeps_.weight = kFirstWeight * std::max<Size>(network_.placed, 1) / allowed_loss;
  }

  Chances run(std::span<const double> first_tolls) && {
    for (std::size_t node = 0; node < first_tolls.size(); ++node) {
      sweeps_.prices[node] = sweeps_.weight * first_tolls[node];
    }
    double margins = 2;  // above the target, so that rounding leaves enough
    for (int tried = 1; tried <= kMostWeights; ++tried) {
      const double precision = final_tolerance(network_);
      const double band = scale_ * std::max(precision, 1.0 / network_.unit);
      const double aim = target_ + margins * band, miss = total_beside(aim, precision) - aim;
      const bool is_slack = sweeps_.weight == 0 && miss >= -margins * band;
      if (std::abs(miss) <= band || is_slack) {
        sweeps_.write_chances();
        mend_sums(network_);
        if (network_.total_value() >= least_total_) return network_.to_chances();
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
    return std::move(optimum()).spread_over_ties(network_.unit);
  }

 private:
  struct Trial {
    double weight, total;
    std::vector<double> prices;
  };

  CappedOptimum& optimum() {
    if (!optimum_) optimum_.emplace(start_);
    return *optimum_;
  }

  bool is_out_of_reach(double total) {
    return double(optimum().network.total_value()) / start_.unit < total;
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
        kNegligibleWeight / std::max<Value>(network_.problem.values().largest, 1);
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

  const ChanceNetwork& start_;
  ChanceNetwork network_;
  Sweeps sweeps_;
  Wide least_total_;
  double target_, scale_;              // in units of value
  double low_ = -1, high_ = HUGE_VAL;  // weights that give too little, and too much
  std::optional<Trial> last_;
  std::optional<CappedOptimum> optimum_;
};

}  // namespace

SpreadResult spread(const Problem& problem, const BestAssignment& best, const Caps& caps,
                    Size denominator, std::optional<Wide> least_total) {
  ChanceNetwork network(problem, caps, best.assignment.view());
  const std::vector<double> tolls = item_tolls(network, best.prices);
  const Size needed =
      ceil_div(network.placed * caps.unit, network.n * std::max<Size>(caps.usual, 1));
  list_best_pairs(network, {1, tolls, -HUGE_VAL, 2 * needed + kSparePairs});
  if (auto shortage = keep_fullest(network)) return {.shortage = std::move(shortage)};
  const Wide best_total = total_value(problem, best.assignment.view());
  if (!least_total || *least_total >= best_total * denominator) {
    // Without groups, the nodes are numbered as in optimum.hpp.
    const auto prices = problem.limits().groups ? std::vector<Wide>{} : best.prices.of_node;
    return {CappedOptimum(network, prices).spread_over_ties(denominator)};
  }
  return {WeightSearch(network, denominator, *least_total, best_total).run(tolls)};
}

}  // namespace fairpar
