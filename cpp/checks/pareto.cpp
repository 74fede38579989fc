#include "checks/pareto.hpp"

#include <cmath>
#include <deque>

#include "model/highest_bidders.hpp"
#include "pram/cycle.hpp"

namespace fairpar {
namespace {

// Far above the error of three logarithms, relative to 100 + their size.
constexpr double kLogSlack = 1e-14;

constexpr Value kForced = -kTotalLimit;  // as the held value of an item that cannot be traded

// The agent would gain by a trade of `item` with `head`: by taking a good, or by handing on a
// chore. So the head's weight must be at least the agent's times gain / loss.
struct Edge {
  double log_ratio;
  Value gain, loss;
  Index head, item;
};
using Graph = std::vector<std::vector<Edge>>;

// Of one agent's trades with each holder, those with the best ratio.
class BestTrades {
 public:
  void offer(Size n_agents, Index holder, Index item, Value gain, Value loss) {
    if (best_.empty()) best_.resize(n_agents);
    Best& known = best_[holder];
    if (Wide{gain} * known.loss <= Wide{known.gain} * loss) return;
    if (known.item == kNone) holders_.push_back(holder);
    known = {gain, loss, item};
  }

  // As edges to the holders, after which it is empty again.
  std::vector<Edge> take(Index agent) {
    std::vector<Edge> edges;
    edges.reserve(holders_.size());
    for (Index holder : holders_) {
      const auto [gain, loss, item] = std::exchange(best_[holder], {});
      if (holder != agent) {
        edges.push_back({std::log(double(gain) / loss), gain, loss, holder, item});
      }
    }
    holders_.clear();
    return edges;
  }

 private:
  struct Best {
    Value gain = 0, loss = 1;
    Index item = kNone;
  };
  std::vector<Best> best_;
  std::vector<Index> holders_;
};

// Nothing is wasted, so an item that is a chore to its owner is one to all that may take it.
Graph exchange_graph(const Values& values, std::span<const Index> owner, const Array<Value>& held,
                     const std::vector<bool>& trades) {
  const Size n = values.n_agents;
  pram::PerThread<BestTrades> scratch;
  Graph graph(n), relieved(values.has_negatives ? n : 0);
  pram::parallel_for(n, 4 * values.work(), [&](Size i) {
    if (!trades[i]) return;
    BestTrades& best = scratch.local();
    values.for_each_valued(i, [&](Index j, Value value) {
      if (held[j] != kForced) best.offer(n, owner[j], j, value, held[j]);
    });
    graph[i] = best.take(i);
    if (!values.has_negatives) return;
    values.for_each_nonzero(i, [&](Index j, Value value) {
      if (held[j] < 0 && held[j] != kForced) best.offer(n, owner[j], j, -held[j], -value);
    });
    relieved[i] = best.take(i);
  });
  for (Index taker = 0; taker < std::ssize(relieved); ++taker) {
    for (Edge edge : relieved[taker]) {
      const Index holder = std::exchange(edge.head, taker);
      graph[holder].push_back(edge);
    }
  }
  return graph;
}

ParetoVerdict find_weights(const Graph& graph) {
  const Size n = std::ssize(graph);
  std::vector<pram::Rational> weights(n);
  std::vector<double> logs(n, 0);
  std::vector<Index> raised_by(n, kNone), through(n, kNone);
  std::vector<bool> queued(n, true);
  std::deque<Index> queue;
  for (Index i = 0; i < n; ++i) queue.push_back(i);

  pram::Rational::Scratch scratch;
  pram::Pacer pacer;
  for (Size unchecked = 0; !queue.empty(); queue.pop_front()) {
    const Index i = queue.front();
    queued[i] = false;
    for (const Edge& edge : graph[i]) {
      const Index k = edge.head;
      const double gain = logs[i] + edge.log_ratio - logs[k], slack = kLogSlack * (100 + logs[i]);
      if (gain < -slack) continue;
      if (gain <= slack && !weights[i].times_exceeds(edge.gain, edge.loss, weights[k], scratch)) {
        continue;
      }
      weights[k] = weights[i].times(edge.gain, edge.loss);
      logs[k] = weights[k].log();
      raised_by[k] = i;
      through[k] = edge.item;
      unchecked += 8 * std::ssize(weights[k].numerator());
      if (!queued[k]) queue.push_back(k);
      queued[k] = true;
    }
    pacer.add(16 + std::ssize(graph[i]));
    if (unchecked < n) continue;
    unchecked = 0;
    ParetoVerdict failure;
    for (Index k : pram::find_cycle(raised_by)) {
      failure.exchange.push_back({k, through[k], raised_by[k]});
    }
    if (!failure.exchange.empty()) return failure;
  }
  return {.weights = std::move(weights)};
}

// Each item's value to its owner.
Array<Value> held_values(const Problem& problem, std::span<const Index> owner) {
  const Values& values = problem.values();
  Array<Value> held(values.n_items);
  pram::parallel_for(values.n_items, 16 * values.n_items,
                     [&](Size j) { held[j] = owner[j] == kNone ? 0 : values.at(owner[j], j); });
  for (Index i = 0; i < values.n_agents; ++i) {
    for (Index item : problem.forced_on(i)) held[item] = kForced;
  }
  return held;
}

std::optional<Trade> first_waste(const Problem& problem, std::span<const Index> owner,
                                 const Array<Value>& held) {
  auto is_doubtful = [](Value value) { return value <= 0 && value != kForced; };
  if (std::ranges::none_of(held, is_doubtful)) return std::nullopt;
  const Owners taker = best_takers(problem);
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (!is_doubtful(held[j]) || taker[j] == kNone) continue;
    const Value best = problem.values().at(taker[j], j);
    if (best >= 0 && best > held[j]) return Trade{owner[j], j, taker[j]};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Trade> find_waste(const Problem& problem, std::span<const Index> owner) {
  return first_waste(problem, owner, held_values(problem, owner));
}

ParetoVerdict check_pareto(const Problem& problem, std::span<const Index> owner) {
  const Values& values = problem.values();
  const Array<Value> held = held_values(problem, owner);
  if (const auto waste = first_waste(problem, owner, held)) return {.exchange = {*waste}};
  // Among goods, an agent that values nothing that it holds has nothing to trade.
  std::vector<bool> trades(values.n_agents, problem.has_chores());
  for (Size j = 0; j < values.n_items; ++j) {
    if (held[j] > 0) trades[owner[j]] = true;
  }
  ParetoVerdict verdict = find_weights(exchange_graph(values, owner, held, trades));
  for (Size i = 0; i < std::ssize(verdict.weights); ++i) {
    if (!trades[i]) verdict.weights[i] = pram::Rational().times(1, values.largest);
  }
  return verdict;
}

std::optional<std::vector<double>> prices_from(const Problem& problem, std::span<const Index> owner,
                                               std::span<const pram::Rational> weights) {
  constexpr double kLargestLog = 600;
  std::vector<double> factors, prices(owner.size(), 0);
  for (const pram::Rational& weight : weights) {
    if (weight.log() > kLargestLog) return std::nullopt;
    factors.push_back(std::exp(weight.log()));
  }
  for (Index j = 0; j < std::ssize(owner); ++j) {
    if (owner[j] != kNone) prices[j] = factors[owner[j]] * problem.values().at(owner[j], j);
  }
  return prices;
}

}  // namespace fairpar
