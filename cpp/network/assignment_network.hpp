// An assignment problem as a circulation. Every exact optimum and every lottery is found on this.
//
// The network is two trees, joined at their leaves by the pairs:
//
//   source -> sets of agents -> agent -> sets of items within the agent
//          -> pair ->
//   sets of agents within the item -> item -> sets of items -> sink -> source
//
// The flow on a pair is 1 if the agent holds the item; in a lottery, it is the chance of that. Each
// node has one link toward its root, whose flow counts the pairs below it, and whose bounds are
// that node's limit. The sets on each side are a laminar family, so the two are a bihierarchy
// (Budish, Che, Kojima and Milgrom, 2013), and the limits have whole solutions wherever they have
// any.
//
// A pair gains by an objective. Potentials on the nodes, here called prices, prove a flow best: a
// link's surplus is its gain, less its tail's price, plus its head's, and a link with a surplus
// must be full, and one with a deficit empty (complementary slackness). Only the tight links, with
// a surplus of 0, can differ between optima.
//
// There are nm pairs, and an optimum needs few. So this is column generation: solve on the pairs
// that are listed (listed_flow.hpp), list those that have a surplus (pricing.hpp), and solve again
// from the last prices, until there are none (stages.hpp). A set within an agent or an item gets
// its node with its first pair; until then, it is at its parent's price.
//
// Objectives go in lexicographic stages. To freeze a stage fixes every link that is not tight, and
// bars such pairs from being listed. So no objective has to outweigh another.
//
// The order of the nodes and of the pairs decides among tied optima. A lottery's chances start from
// an optimum, and people replay its draws, so that order must not change.
#pragma once

#include <map>

#include "graph/refine.hpp"
#include "model/holdings.hpp"
#include "network/set_families.hpp"

namespace fairpar {

// The numbers of the nodes that every network has. The sets follow, but for `gap` before the roots.
struct Nodes {
  Index n, m, gap;

  explicit Nodes(const Problem& problem, Index between = 0)
      : n(problem.n_agents()), m(problem.n_items()), gap(between) {}
  Index agent(Index i) const { return i; }
  Index item(Index j) const { return n + j; }
  Index source() const { return n + m + gap; }
  Index sink() const { return source() + 1; }
  Index count() const { return source() + 2; }

  std::vector<Wide> item_prices(std::span<const Wide> of_node) const {
    return {of_node.begin() + item(0), of_node.begin() + item(m)};
  }
};

// The capacity of each pair, in units of 1 / unit. It does not apply to a forced pair.
struct Caps {
  Size unit = 1, usual = 1;
  Pattern exceptions{};
  const Size* of_exception = nullptr;

  Size of(Index agent, Index item) const;
};

// A pair gains its value times the weight, if its agent is counted, and perhaps a bonus.
struct Objective {
  Value weight = 1;
  std::span<const bool> counted{};  // all, if it is empty
  Value bonus = 0;
  Pattern with_bonus{};  // these pairs must be listed, as far as they may be

  Value weight_for(Index agent) const { return counted.empty() || counted[agent] ? weight : 0; }
  Value gain(Index agent, Index item, Value value) const {
    return weight_for(agent) * value + (bonus && with_bonus.contains(agent, item) ? bonus : 0);
  }
};

class AssignmentNetwork : public Nodes {
 public:
  struct Link {
    Index tail, head;
    Size least, most, amount = 0;  // a limit's amount may be under its least, until that is met

    bool is_free() const { return least < most; }
    void fix() { least = most = amount; }
  };
  struct Pair : Link {
    Index agent, item;
    Value value;
  };
  // An objective, and the prices by node that prove the flow best for it.
  struct Stage {
    Objective objective;
    std::vector<Wide> prices;

    Wide surplus(const Pair& pair) const {
      const Value gain = objective.gain(pair.agent, pair.item, pair.value);
      return gain - prices[pair.tail] + prices[pair.head];
    }
  };
  // The numbers of the listed pairs, by some key, and then in the order of their listing.
  struct PairGroups {
    std::vector<Size> starts;
    std::vector<Index> numbers;

    std::span<const Index> of(Index key) const {
      return {numbers.data() + starts[key], numbers.data() + starts[key + 1]};
    }
  };

  // It has the problem's loads and copies, and no pairs yet. Groups count only as `families`.
  explicit AssignmentNetwork(const Problem& whole, SetFamilies families = {}, const Caps& caps = {},
                             bool has_gap = false);  // which the sets of items then fill

  const Problem& problem() const { return *problem_; }
  const SetFamilies& families() const { return families_; }
  const Caps& caps() const { return caps_; }
  Size unit() const { return unit_; }  // the flow on a pair that is held

  Index n_nodes() const { return std::ssize(limits); }
  bool has_sets() const { return n_nodes() > n + m + 2 || !sets_within_.empty(); }
  // The next node toward the root.
  Index parent(Index node) const { return limits[node].tail + limits[node].head - node; }
  bool is_on_source_side(Index node) const { return node != sink() && limits[node].head == node; }
  // The node of the agent or the item that this one is, or is a set within; or else kNone.
  Index owner(Index node) const { return owners_[node]; }
  // The nodes of the sets within an agent or an item, by their numbers in the family.
  const std::map<Index, Index>& sets_within(Index node) const;
  // Every node but the source and the sink, each after its parent.
  std::vector<Index> from_the_roots() const;
  // From the sink back to the source. It counts all the pairs.
  Link& total() { return limits[source()]; }

  // The pair as it would be listed, but between nodes that exist.
  Pair unlisted(Index agent, Index item, Value value) const;
  // A forced pair is held in any case. `tail` may be a set that add_set made within the agent.
  void list(Index agent, Index item, Value value, bool is_held = false, Index tail = kNone);
  void list_held(Holdings holdings);
  void list_forced();
  // A set that is in no family, and has only the pairs that are listed under it.
  Index add_set(Index parent, Size least, Size most);

  PairGroups pairs_by(Index Pair::* key) const;
  // Of these pairs, rising.
  std::vector<Index> items_of(std::span<const Index> numbers) const;
  // The pairs that carry flow.
  HolderLists assignment() const;

  // Calls visit(link) for the limits, and then for the pairs.
  template <class Visit>
  void for_each_link(Visit&& visit) {
    for (Link& link : limits) visit(link);
    for (Link& link : pairs) visit(link);
  }

  // Counts in a unit that is this many times finer.
  void refine_unit(Size factor);

  // From now on, the flow stays best for this stage.
  void freeze(Stage stage);
  std::span<const Stage> frozen() const { return frozen_; }
  bool is_tight_when_frozen(const Pair& pair) const;
  // The node's place, in the lexicographic order of its frozen prices. Equal ones share a place.
  Index rank(Index node) const { return ranks_.empty() ? 0 : ranks_[node]; }

  std::vector<Link> limits;  // by node; the sink's is an idle loop
  std::vector<Pair> pairs;   // those that are listed
  std::vector<Wide> prices;  // by node, from the last solve, if any

 private:
  const LaminarFamily& family_within(Index node) const {
    return node < n ? families_.items_within_agent : families_.agents_within_item;
  }
  Link link_below(Index parent, Index node, Size least, Size most) const;
  Index find_set(Index owner, Index set) const;
  Index make_set(Index owner, Index set);

  const Problem* problem_;
  SetFamilies families_;
  Caps caps_;
  Size unit_;
  std::vector<Index> owners_, ranks_;
  std::vector<std::map<Index, Index>> sets_within_;  // empty unless there are such families
  std::vector<Stage> frozen_;
};

}  // namespace fairpar
