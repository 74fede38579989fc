#include "methods/market/improve.hpp"

#include "checks/pareto.hpp"
#include "checks/verify.hpp"

namespace fairpar {
namespace {

constexpr Size kMostAgents = 2000;  // it keeps an n x n table
constexpr Size kLeastWork = 3'000'000, kPasses = 4;
constexpr std::size_t kPathTrials = 4;

class Improver {
 public:
  Improver(const Problem& problem, const MarketResult& result)
      : values_(problem.values()),
        shares_(problem.shares()),
        n_(problem.n_agents()),
        bundles_(n_),
        views_(n_ * n_),
        log_weights_(n_, 0),
        work_left_(kLeastWork + kPasses * values_.work()) {
    for (Index j = 0; j < problem.n_items(); ++j) {
      const Index owner = result.owner[j];
      if (owner == kNone) continue;
      bundles_[owner].push_back({values_.at(owner, j), j});
      log_weights_[owner] = std::log((*result.prices)[j] / bundles_[owner].back().value);
    }
    pram::parallel_for(n_, 8 * values_.work(), [&](Size i) {
      for (Index k = 0; k < n_; ++k) look(i, k);
    });
  }

  // Whether anything has moved.
  bool run() {
    bool any = false;
    bool moved = true;
    while (moved) {
      moved = false;
      std::vector<Index> agents;
      for (Index i = 0; i < n_; ++i) {
        if (!bundles_[i].empty()) agents.push_back(i);
      }
      std::ranges::stable_sort(agents, {}, [&](Index i) {
        return log_weights_[i] + std::log(double(utility(i)) / shares_.of(i));
      });
      for (auto i = agents.begin(); i != agents.end() && work_left_ > 0; ++i) moved |= help(*i);
      any |= moved;
    }
    return any;
  }

  void write_owners(Owners& owner) const {
    for (Index i = 0; i < n_; ++i) {
      for (const Held& held : bundles_[i]) owner[held.item] = i;
    }
  }

 private:
  struct Held {
    Value value;
    Index item;
  };
  // One agent's view of one bundle, and the item in it that tempts the agent most.
  struct View {
    Value worth = 0, best = 0;
    double log_ratio = -HUGE_VAL;
    Index wish = kNone;
  };
  struct Path {
    double gain;
    Index first, last;  // the first gets one more item, and the last one fewer
  };

  View& view(Index agent, Index holder) { return views_[agent * n_ + holder]; }
  Value utility(Index agent) { return view(agent, agent).worth; }

  void look(Index agent, Index holder) {
    View seen;
    double most = 0;
    for (const auto [held, item] : bundles_[holder]) {
      const Value value = values_.at(agent, item);
      seen.worth += value;
      pram::raise(seen.best, value);
      if (value <= most * held) continue;
      most = double(value) / held;
      seen.wish = item;
    }
    seen.log_ratio = std::log(most);
    view(agent, holder) = seen;
  }

  // Raises the weights until every agent that can be reached has a parent that it tempts.
  std::vector<Index> grow_tree(Index root) {
    std::vector<double> distance(n_, HUGE_VAL);
    std::vector<Index> parent(n_, kNone);
    std::vector<char> is_done(n_, false);
    distance[root] = 0;
    double farthest = 0;
    for (Index i = root, next = kNone; i != kNone; i = std::exchange(next, kNone)) {
      is_done[i] = true;
      farthest = distance[i];
      for (Index k = 0; k < n_; ++k) {
        if (is_done[k]) continue;
        const double slack = log_weights_[k] - log_weights_[i] - view(i, k).log_ratio;
        if (farthest + std::max(0.0, slack) < distance[k]) {
          distance[k] = farthest + std::max(0.0, slack);
          parent[k] = i;
        }
        if (distance[k] < (next == kNone ? HUGE_VAL : distance[next])) next = k;
      }
    }
    for (Index i = 0; i < n_; ++i) log_weights_[i] += std::max(0.0, farthest - distance[i]);
    work_left_ -= n_ * n_;
    pram::checkpoint();
    return parent;
  }

  double log_gain(Index agent, Index takes, Index gives) {
    Value after = utility(agent);
    if (takes != kNone) after += values_.at(agent, takes);
    if (gives != kNone) after -= values_.at(agent, gives);
    return shares_.of(agent) * std::log(double(after) / utility(agent));
  }

  std::vector<Path> gaining_paths(const std::vector<Index>& parent) {
    std::vector<Path> paths;
    for (Index last = 0; last < n_; ++last) {
      double gain = 0;
      Index takes = kNone;
      for (Index giver = last; parent[giver] != kNone; giver = parent[giver]) {
        const Index taker = parent[giver], item = view(taker, giver).wish;
        gain += log_gain(giver, std::exchange(takes, item), item);
        const double in_all = gain + log_gain(taker, item, kNone);
        if (in_all > 1e-9 * shares_.of(taker)) paths.push_back({in_all, taker, last});
        work_left_ -= 32;
      }
    }
    std::ranges::stable_sort(paths, std::greater<>(), &Path::gain);
    paths.resize(std::min(paths.size(), kPathTrials));
    return paths;
  }

  void move(Index item, Index from, Index to) {
    std::erase_if(bundles_[from], [&](const Held& held) { return held.item == item; });
    bundles_[to].push_back({values_.at(to, item), item});
  }

  void look_again(std::span<const Index> parties) {
    for (Index holder : parties) {
      for (Index i = 0; i < n_; ++i) look(i, holder);
      work_left_ -= 4 * n_ * (std::ssize(bundles_[holder]) + 4);
    }
  }

  bool keeps_ef1(std::span<const Index> parties) {
    auto accepts = [&](Index i, Index k) {
      return !shares_.is_less(utility(i), i, view(i, k).worth - view(i, k).best, k);
    };
    for (Index party : parties) {
      for (Index other = 0; other < n_; ++other) {
        if (!accepts(party, other) || !accepts(other, party)) return false;
      }
    }
    return true;
  }

  bool help(Index root) {
    const std::vector<Index> parent = grow_tree(root);
    for (const Path& path : gaining_paths(parent)) {
      std::vector<Index> parties{path.last}, items;
      while (parties.back() != path.first) {
        items.push_back(view(parent[parties.back()], parties.back()).wish);
        parties.push_back(parent[parties.back()]);
      }
      for (std::size_t k = 0; k < items.size(); ++k) move(items[k], parties[k], parties[k + 1]);
      look_again(parties);
      if (keeps_ef1(parties)) return true;
      for (std::size_t k = 0; k < items.size(); ++k) move(items[k], parties[k + 1], parties[k]);
      look_again(parties);
    }
    return false;
  }

  const Values& values_;
  const Shares& shares_;
  Size n_;
  std::vector<std::vector<Held>> bundles_;
  std::vector<View> views_;
  std::vector<double> log_weights_;
  Size work_left_;
};

}  // namespace

void improve_market(const Problem& problem, MarketResult& result) {
  const Size n = problem.n_agents();
  if (!result.prices || n > kMostAgents || n * problem.n_items() > 16 * problem.values().work()) {
    return;
  }
  Improver improver(problem, result);
  if (!improver.run()) return;
  Owners owner = result.owner;
  improver.write_owners(owner);
  const ParetoVerdict pareto = check_pareto(problem, owner);
  if (!pareto.exchange.empty() || verify(problem, {owner.data()}).ef1 != kNone) return;
  if (auto prices = prices_from(problem, owner, pareto.weights)) {
    result.owner = std::move(owner);
    result.prices = std::move(prices);
  }
}

}  // namespace fairpar
