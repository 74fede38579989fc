#include "methods/worst_off/one_each.hpp"

#include <queue>

#include "graph/min_cost_flow.hpp"
#include "methods/worst_off/one_each_options.hpp"
#include "pram/deadline.hpp"

namespace fairpar {
namespace {

// For the total, an agent's new pairs in a round of pricing; as in optimum.cpp.
constexpr Size kPairsPriced = 6;

// The nodes of a path are the items, then "nothing", and then the sink that counts their holders.
class LevelSettler {
 public:
  LevelSettler(const Problem& problem, OneEachOptions options, Size least_placed)
      : problem_(problem),
        options_(std::move(options)),
        nothing_(problem.n_items()),
        sink_(nothing_ + 1),
        nodes_(sink_ + 1) {
    const Index n = problem.n_agents();
    for (Index j = 0; j < nothing_; ++j) {
      nodes_[j].least = problem.min_copies(j);
      nodes_[j].most = problem.copies(j);
    }
    nodes_[nothing_].most = n - least_placed;
    for (Index i = 0; i < n; ++i) {
      nodes_[options_.held(i).item].holders.push_back(i);
      unsettled_.push({options_.held(i).value, i});
    }
  }

  OneEachResult run(Size levels) && {
    const Size n = problem_.n_agents();
    std::vector<Index> item_of(n);  // between levels, when every agent has a place
    auto record = [&](std::span<const Index> agents) {
      for (Index i : agents) item_of[i] = options_.held(i).item;
    };
    record(first_indices(n));
    Size settled = 0;
    const bool is_finished = pram::finishes_by({}, [&] {
      while (settled < n) {
        settled += make_level_rarest();
        record(moved_);
        if (levels < n && settled >= levels) {
          raise_total();
          return record(first_indices(n));
        }
        keep_tight_pairs();
      }
    });
    std::vector<std::vector<Index>> holders(nothing_);
    for (Index i = 0; i < n; ++i) {
      const Index item = item_of[i];
      if (item != nothing_ && !problem_.forces(i, item)) holders[item].push_back(i);
    }
    return {with_forced_pairs(problem_, std::move(holders)), std::min(settled, levels),
            is_finished};
  }

 private:
  static constexpr Size kFar = kMaxValue;

  struct Node {
    std::vector<Index> holders;
    Size least = 0, most = 0;  // for its count, which is of holders and vacated places
    Size vacated = 0, price = 0, distance = kFar;
    Index parent = kNone, mover = kNone;  // on the path; a step by the sink has no mover
    OneEachOption taken{};

    Size count() const { return std::ssize(holders) + vacated; }
  };
  struct IsHigher {
    const Shares* shares;
    bool operator()(Level a, Level b) const { return is_lower(*shares, b, a); }
  };
  using Visit = std::tuple<Size, bool, Index>;  // the distance; whether the path must go on

  // Returns how many agents must be at the lowest level that is not yet settled.
  Size make_level_rarest() {
    level_ = unsettled_.top();
    std::vector<Index> seekers;
    for (; !unsettled_.empty() && !is_lower(problem_.shares(), level_, unsettled_.top());
         unsettled_.pop()) {
      if (cost(unsettled_.top().agent) == 1) seekers.push_back(unsettled_.top().agent);
    }
    sort_distinct(seekers);
    for (Index i : seekers) {
      Node& node = nodes_[options_.held(i).item];
      std::erase(node.holders, i);
      ++node.vacated;
    }
    moved_.clear();
    for (Index i : seekers) place(i);
    sort_distinct(moved_);
    return std::ranges::count_if(moved_, [&](Index i) { return cost(i) == 1; });
  }

  static void sort_distinct(std::vector<Index>& list) {
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }

  Size cost(Index i, const OneEachOption& option) const {
    return !option.is_settled && !is_lower(problem_.shares(), level_, {option.value, i});
  }
  Size cost(Index i) const { return cost(i, options_.held(i)); }
  Size priced(Index i, const OneEachOption& option) const {
    return cost(i, option) + nodes_[option.item].price;
  }

  void reach(Index to, Size distance, Index parent, Index mover, OneEachOption taken = {}) {
    Node& node = nodes_[to];
    if (distance >= node.distance) return;
    if (node.distance == kFar) reached_.push_back(to);
    node.distance = distance;
    node.parent = parent;
    node.mover = mover;
    node.taken = taken;
    frontier_.push({distance, node.vacated == 0, to});
  }

  void reach_options(Index i, Size base, Index from) {
    pacer_.add(64);
    options_.for_each(i, level_, [&](const OneEachOption& option) {
      reach(option.item, base + priced(i, option), from, i, option);
    });
  }

  // If so, no other path is shorter, and the prices of the nodes at this distance will not change.
  bool is_end_in_reach(Size distance) const {
    return !frontier_.empty() && frontier_.top() < Visit{distance, true, 0};
  }

  void expand(Index from) {
    const Node& node = nodes_[from];
    const Size base = node.distance - node.price;
    if (from == sink_) {
      for (Index j = 0; j < sink_; ++j) {
        if (nodes_[j].count() > nodes_[j].least) reach(j, base + nodes_[j].price, from, kNone);
      }
      return;
    }
    if (node.count() < node.most) reach(sink_, base + nodes_[sink_].price, from, kNone);
    for (Index i : node.holders) {
      reach_options(i, base - cost(i), from);
      if (is_end_in_reach(node.distance)) return;
    }
  }

  // By Dijkstra's search for a vacated place. There is one, since all had places before.
  void place(Index seeker) {
    reach_options(seeker, 0, kNone);
    Index end = kNone;
    while (end == kNone) {
      const auto [distance, goes_on, node] = frontier_.top();
      frontier_.pop();
      if (!goes_on) end = node;
      if (goes_on && distance == nodes_[node].distance) expand(node);
    }
    --nodes_[end].vacated;
    for (Index at = end; at != kNone; at = nodes_[at].parent) {
      Node& node = nodes_[at];
      if (node.mover == kNone) continue;
      if (node.parent != kNone) std::erase(nodes_[node.parent].holders, node.mover);
      node.holders.push_back(node.mover);
      options_.held(node.mover) = node.taken;
      moved_.push_back(node.mover);
      if (!node.taken.is_settled && cost(node.mover) == 0) {
        unsettled_.push({node.taken.value, node.mover});
      }
    }
    const Size length = nodes_[end].distance;
    for (Index at : reached_) {
      const Size rise = length - std::exchange(nodes_[at].distance, kFar);
      if (rise > 0 && nodes_[at].price == 0) raised_.push_back(at);
      nodes_[at].price += std::max<Size>(rise, 0);
    }
    reached_.clear();
    frontier_ = {};
  }

  // By complementary slackness, these are just the pairs and counts that keep the level rarest.
  void keep_tight_pairs() {
    std::vector<Index>& agents = moved_;
    for (Index j : raised_) {
      agents.insert(agents.end(), nodes_[j].holders.begin(), nodes_[j].holders.end());
    }
    sort_distinct(agents);
    std::vector<Index> items = raised_;
    std::erase(items, sink_);
    options_.settle(level_, agents, items, [&](Index i, const OneEachOption& option) {
      return priced(i, option) == priced(i, options_.held(i));
    });
    for (Index j : nodes_[sink_].price > 0 ? first_indices(sink_) : items) {
      Node& node = nodes_[j];
      if (node.price != nodes_[sink_].price) node.least = node.most = node.count();
    }
    for (Index j : std::exchange(raised_, {})) nodes_[j].price = 0;
  }

  // Over the pairs that are left. In this network the agents follow the sink.
  void raise_total() {
    const Index n = problem_.n_agents(), first = sink_ + 1;
    auto arc_for = [&](Index i, const OneEachOption& option, Index flow) {
      return graph::Arc{.tail = first + i,
                        .head = option.item,
                        .flow = flow,
                        .optional = true,
                        .cost = -option.value};
    };
    std::vector<graph::Arc> arcs;
    for (Index j = 0; j < sink_; ++j) {
      const Node& node = nodes_[j];
      arcs.push_back({j, sink_, Index(node.least), Index(node.most), Index(node.count())});
    }
    for (Index i = 0; i < n; ++i) arcs.push_back(arc_for(i, options_.held(i), 1));
    auto pricing = [&](const graph::FlowNetwork& network, const graph::Prices& prices,
                       Wide tolerance, std::vector<graph::Arc>& all) {
      auto reduced = [&](const graph::Arc& arc) {
        return prices.reduced_cost(arc.tail, arc.head, arc.cost);
      };
      std::vector<std::vector<graph::Arc>> found(n);
      pram::parallel_for(n, problem_.values().work(), [&](Size i) {
        const auto known = network.edges_from(first + i);
        options_.for_each(i, level_, [&](const OneEachOption& option) {
          const graph::Arc arc = arc_for(i, option, 0);
          if (reduced(arc) >= -tolerance) return;
          if (std::ranges::count(known, option.item, &graph::FlowNetwork::Edge::head) == 0)
            found[i].push_back(arc);
        });
        const Size kept = std::min(kPairsPriced, std::ssize(found[i]));
        std::ranges::partial_sort(found[i], found[i].begin() + kept, {}, reduced);
        found[i].resize(kept);
      });
      const Size before = std::ssize(all);
      for (const auto& own : found) all.insert(all.end(), own.begin(), own.end());
      return std::ssize(all) - before;
    };
    graph::min_cost_flow(first + n, arcs, problem_.values().largest, pricing);
    for (const graph::Arc& arc : arcs) {
      if (arc.tail >= first && arc.flow > 0)
        options_.held(arc.tail - first) = {-arc.cost, arc.head};
    }
  }

  const Problem& problem_;
  OneEachOptions options_;
  const Index nothing_, sink_;
  std::vector<Node> nodes_;
  // The levels that agents hold, and some that they have since left.
  std::priority_queue<Level, std::vector<Level>, IsHigher> unsettled_{IsHigher{&problem_.shares()}};
  Level level_{};
  std::vector<Index> moved_, raised_;  // at this level: agents, and nodes with a price
  std::vector<Index> reached_;
  std::priority_queue<Visit, std::vector<Visit>, std::greater<>> frontier_;
  pram::Pacer pacer_;
};

}  // namespace

std::optional<OneEachResult> leximin_one_each(const Problem& problem, Holdings start, Size levels,
                                              Size least_placed) {
  for (Index i = 0; i < problem.n_agents(); ++i) {
    if (problem.capacity(i) > 1) return std::nullopt;
  }
  if (problem.limits().groups) return std::nullopt;
  std::optional<OneEachOptions> options = OneEachOptions::of(problem, start);
  if (!options) return std::nullopt;
  return LevelSettler(problem, std::move(*options), least_placed).run(levels);
}

}  // namespace fairpar
