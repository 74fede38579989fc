#include "methods/lottery/sweeps.hpp"

namespace fairpar {
namespace {

constexpr Size kSumLanes = 4;
constexpr Size kPairsInATask = 4096;
constexpr int kMostPriceTrials = 100;   // bisection alone would exhaust a double in fewer
constexpr double kExactEnough = 1e-13;  // of a sum, for each unit of it

// The sum of one limit's chances, as a function of its own price. It falls, piece by linear piece.
class SumOfChances {
 public:
  // Both lists are padded to whole lanes, with caps of 0.
  SumOfChances(std::span<const double> scores, const double* caps) : scores_(scores), caps_(caps) {}

  struct Point {
    double price, sum, slope;  // the slope counts the chances that are at neither bound
  };

  Point at(double price) const {
    using Lanes = pram::Vector<double, kSumLanes>;
    const Lanes zero{}, one = zero + 1;
    Lanes sum{}, slope{}, chance, cap;
    for (Size k = 0; k < std::ssize(scores_); k += kSumLanes) {
      pram::load(chance, &scores_[k]);
      pram::load(cap, caps_ + k);
      chance -= price;
      slope += ((chance > zero) & (chance < cap)) ? one : zero;
      pram::raise(chance, zero);
      pram::lower(chance, cap);
      sum += chance;
    }
    auto total = [](const Lanes& x) { return (x[0] + x[1]) + (x[2] + x[3]); };
    return {price, total(sum), total(slope)};
  }

  // A price is above 0 only if the sum is at its most, and below only if it is at its least.
  Point best_from(Point point, double least, double most) const {
    if (least == most) return reach(most, point);
    if (point.price != 0) {
      const Point same_sign = reach(point.price > 0 ? most : least, point);
      if (same_sign.price * point.price > 0) return same_sign;
      point = at(0);
    }
    return reach(std::clamp(point.sum, least, most), point);
  }

 private:
  // By Newton's method, within a bracket. If the sum is out of reach, it goes as far as helps.
  Point reach(double wanted, Point point) const {
    double low = -HUGE_VAL, high = HUGE_VAL;
    for (int trial = 0; trial < kMostPriceTrials; ++trial) {
      const double excess = point.sum - wanted;
      if (std::abs(excess) <= kExactEnough * (1 + wanted + std::abs(point.price) * point.slope))
        break;
      (excess > 0 ? low : high) = point.price;
      double next = point.slope > 0 ? point.price + excess / point.slope
                                    : past_next_corner(point.price, excess);
      if (next == point.price) break;
      if (!(low < next && next < high)) next = (low + high) / 2;
      point = at(next);
    }
    return point;
  }

  // Where the sum is flat: the price at which the next chance alone would make up the excess.
  double past_next_corner(double price, double excess) const {
    double corner = excess > 0 ? HUGE_VAL : -HUGE_VAL;
    for (Size k = 0; k < std::ssize(scores_); ++k) {
      if (caps_[k] == 0) continue;
      const bool is_full = scores_[k] - price >= caps_[k];
      if (excess > 0 && is_full) pram::lower(corner, scores_[k] - caps_[k]);
      if (excess < 0 && !is_full) pram::raise(corner, scores_[k]);
    }
    return std::isinf(corner) ? price : corner + excess;
  }

  std::span<const double> scores_;
  const double* caps_;
};

// The most sets that any member is in.
Size depth_of(const LaminarFamily& family) {
  std::vector<Size> depths;
  for (const LaminarFamily::Set& set : family.sets) {
    depths.push_back(set.parent == kNone ? 1 : depths[set.parent] + 1);
  }
  return depths.empty() ? 0 : std::ranges::max(depths);
}

// On the way from `top` down to `node`, the one that is so many steps below it; or kNone.
Index node_below(const AssignmentNetwork& network, Index top, Index node, Size depth) {
  Size steps = 0;
  for (Index above = node; above != top; above = network.parent(above)) ++steps;
  for (; steps > depth; --steps) node = network.parent(node);
  return steps == depth ? node : kNone;
}

}  // namespace

Sweeps::Kind Sweeps::kind_of(
    const std::function<Index(const AssignmentNetwork::Pair&)>& node_above) const {
  const auto& pairs = network_.pairs;
  std::vector<Index> above(pairs.size());
  std::vector<Size> next(network_.n_nodes(), 0), fixed(network_.n_nodes(), 0);
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    above[p] = node_above(pairs[p]);
    if (above[p] == kNone) continue;
    next[above[p]] += pairs[p].is_free();
    fixed[above[p]] += pairs[p].least;
  }
  Kind kind;
  const double unit = network_.unit();
  for (Index node = 0; node < network_.n_nodes(); ++node) {
    const Size count = std::exchange(next[node], kind.starts.back());
    if (count == 0) continue;
    kind.nodes.push_back(node);
    kind.starts.push_back(kind.starts.back() + ceil_div(count, kSumLanes) * kSumLanes);
    kind.least.push_back(std::max<Size>(network_.limits[node].least - fixed[node], 0) / unit);
    kind.most.push_back((network_.limits[node].most - fixed[node]) / unit);
  }
  kind.tails.resize(kind.starts.back(), 0);
  kind.heads.resize(kind.starts.back(), 0);
  kind.values.resize(kind.starts.back(), 0);
  kind.caps.resize(kind.starts.back(), 0);
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    if (above[p] == kNone || !pairs[p].is_free()) continue;
    const Size at = next[above[p]]++;
    kind.tails[at] = pairs[p].tail;
    kind.heads[at] = pairs[p].head;
    kind.values[at] = network_.pairs[p].value;
    kind.caps[at] = pairs[p].most / unit;
  }
  return kind;
}

void Sweeps::take_listed_pairs() {
  using PairLink = AssignmentNetwork::Pair;
  const AssignmentNetwork& net = network_;
  std::vector<std::function<Index(const PairLink&)>> nodes_above{
      [&](const PairLink& pair) { return pair.agent; },
      [&](const PairLink& pair) { return net.item(pair.item); }};
  // `ends` gives the nodes just above and at the foot of a pair's sets.
  auto add_sets = [&](const LaminarFamily& family, auto ends) {
    for (Size depth = 1, last = depth_of(family); depth <= last; ++depth) {
      nodes_above.push_back([&net, ends, depth](const PairLink& pair) {
        const std::pair<Index, Index> both = ends(pair);
        return node_below(net, both.first, both.second, depth);
      });
    }
  };
  const SetFamilies& sets = net.families();
  add_sets(sets.items_within_agent, [](const PairLink& x) { return std::pair(x.agent, x.tail); });
  add_sets(sets.of_items,
           [&](const PairLink& x) { return std::pair(net.sink(), net.parent(net.item(x.item))); });
  add_sets(sets.agents_within_item,
           [&](const PairLink& x) { return std::pair(net.item(x.item), x.head); });
  add_sets(sets.of_agents,
           [&](const PairLink& x) { return std::pair(net.source(), net.parent(x.agent)); });
  if (net.has_sets()) from_the_roots_ = net.from_the_roots();
  kinds_.assign(nodes_above.size(), {});
  pram::parallel_for(std::ssize(kinds_), 16 * std::ssize(net.pairs),
                     [&](Size k) { kinds_[k] = kind_of(nodes_above[k]); });
  prices.resize(net.n_nodes(), 0);
  add_up_tolls();
}

void Sweeps::add_up_tolls() {
  tolls_ = prices;
  for (Index node : from_the_roots_) tolls_[node] += tolls_[network_.parent(node)];
}

// Returns the most that it had to change a sum.
double Sweeps::set_prices(const Kind& kind) {
  const Size rows = std::ssize(kind.nodes), size = kind.starts.back();
  if (rows == 0) return 0;
  const Size rows_each = ceil_div(rows, ceil_div(size, kPairsInATask));
  std::vector<double> changes(ceil_div(rows, rows_each), 0);
  pram::parallel_for(std::ssize(changes), 8 * size, [&](Size task) {
    std::vector<double> scores;
    double change = 0;
    for (Size r = task * rows_each; r < std::min(rows, (task + 1) * rows_each); ++r) {
      const Size first = kind.starts[r], count = kind.starts[r + 1] - first;
      if (std::ssize(scores) < count) scores.resize(count);
      double& price = prices[kind.nodes[r]];
      pram::vectorized([&, own = price, scale = weight, tolls = tolls_.data()] {
        for (Size k = 0; k < count; ++k) {
          const double toll = tolls[kind.tails[first + k]] + tolls[kind.heads[first + k]];
          scores[k] = scale * kind.values[first + k] - toll + own;
        }
        const SumOfChances sum{std::span(scores).first(count), &kind.caps[first]};
        const auto before = sum.at(own), after = sum.best_from(before, kind.least[r], kind.most[r]);
        price = after.price;
        pram::raise(change, std::abs(after.sum - before.sum));
      });
    }
    changes[task] = change;
  });
  add_up_tolls();
  return std::ranges::max(changes);
}

bool Sweeps::run(double tolerance, Size most_sweeps) {
  std::vector<double> last = prices, start;
  for (Size sweep = 0, since_restart = 0; sweep < most_sweeps; ++sweep) {
    start = prices;
    add_up_tolls();
    double change = 0;
    for (const Kind& kind : kinds_) pram::raise(change, set_prices(kind));
    if (change <= tolerance) return true;
    if (sweep + 1 == most_sweeps) break;
    double against = 0;  // the agents' prices follow from the others
    for (Index node = network_.n; node < network_.n_nodes(); ++node) {
      against += (start[node] - prices[node]) * (prices[node] - last[node]);
    }
    since_restart = against > 0 ? 0 : since_restart + 1;
    const double momentum = since_restart / (since_restart + 3.0);
    for (Index node = 0; node < network_.n_nodes(); ++node) {
      const double reached = prices[node];
      prices[node] += momentum * (reached - std::exchange(last[node], reached));
    }
    pram::checkpoint();
  }
  return false;
}

double Sweeps::chance_of(Size p) const {
  const AssignmentNetwork::Link& pair = network_.pairs[p];
  const double score = weight * network_.pairs[p].value - (tolls_[pair.tail] + tolls_[pair.head]);
  return std::clamp<double>(score * network_.unit(), pair.least, pair.most);
}

Sweeps::Outlook Sweeps::outlook() const {
  double total = 0;
  Size count = 0;
  for (Size p = 0; p < std::ssize(network_.pairs); ++p) {
    const double chance = chance_of(p);
    total += chance * network_.pairs[p].value;
    count += chance > 0;
  }
  return {total / network_.unit(), double(copies_placed(network_)) / std::max<Size>(count, 1)};
}

void Sweeps::write_chances() const {
  for (Size p = 0; p < std::ssize(network_.pairs); ++p) {
    network_.pairs[p].amount = chance_of(p) + 0.5;
  }
}

}  // namespace fairpar
