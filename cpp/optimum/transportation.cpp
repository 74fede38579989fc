#include "optimum/transportation.hpp"

#include "graph/min_cost_flow.hpp"

namespace fairpar {
namespace {

// Pieces flow from the source to their item, through their agent to the sink, and back. An arc
// counts in 32 bits, so the way back has one for each item. The arcs of the pairs come last.
class Transportation {
 public:
  Transportation(const Problem& problem, bool only_goods)
      : problem_(problem), m_(problem.n_items()) {
    for (Index j = 0; j < m_; ++j) add_arc(kSink, kSource, problem.pieces(j));
    for (Index j = 0; j < m_; ++j) add_arc(kSource, item_node(j), problem.pieces(j));
    for (Index i = 0; i < problem.n_agents(); ++i) {
      if (is_limited(i)) add_arc(agent_node(i), kSink, problem.capacity(i));
    }
    pram::Pacer pacer;
    for (Index j = 0; j < m_; ++j) {
      pacer.add(16 * problem.n_agents());
      add_pairs_of(j, only_goods);
    }
  }

  Portions solve(Size wanted) && {
    const std::span<graph::Arc> back(arcs_.data(), m_);
    for (graph::Arc& arc : back) arc.cost = -1;
    if (wanted > 0) run(1);
    for (graph::Arc& arc : back) {
      arc.cost = 0;
      arc.lower = std::min<Size>(arc.flow, wanted);
      wanted -= arc.lower;
    }
    const std::span<graph::Arc> of_pairs = std::span(arcs_).last(pairs_.size());
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      of_pairs[k].cost = -problem_.values().at(pairs_[k].agent, pairs_[k].item);
    }
    run(problem_.values().largest);
    for (std::size_t k = 0; k < pairs_.size(); ++k) pairs_[k].pieces = of_pairs[k].flow;
    std::erase_if(pairs_, [](const Portion& portion) { return portion.pieces == 0; });
    return std::move(pairs_);
  }

 private:
  static constexpr Index kSource = 0, kSink = 1;
  Index item_node(Size item) const { return 2 + item; }
  Index agent_node(Size agent) const { return 2 + m_ + agent; }
  bool is_limited(Index agent) const { return problem_.capacity(agent) < problem_.n_pieces(); }

  void add_arc(Index tail, Index head, Size upper) {
    arcs_.push_back({.tail = tail, .head = head, .upper = static_cast<Index>(upper)});
  }

  void add_pairs_of(Index item, bool only_goods) {
    auto add_pair = [&](Index agent, Index head) {
      add_arc(item_node(item), head, problem_.pieces(item));
      pairs_.push_back({agent, item, 0});
    };
    const Values& values = problem_.values();
    Index unlimited = kNone;
    for (Index i = 0; i < problem_.n_agents(); ++i) {
      if (!problem_.allows(i, item) || (only_goods && values.at(i, item) <= 0)) continue;
      if (is_limited(i)) {
        add_pair(i, agent_node(i));
      } else if (unlimited == kNone || values.at(i, item) > values.at(unlimited, item)) {
        unlimited = i;
      }
    }
    if (unlimited != kNone) add_pair(unlimited, kSink);
  }

  void run(Value largest_cost) {
    auto all_are_listed = [](const graph::FlowNetwork&, const graph::Prices&, Wide,
                             std::vector<graph::Arc>&) { return Size{0}; };
    graph::min_cost_flow(agent_node(problem_.n_agents()), arcs_, largest_cost, all_are_listed);
  }

  const Problem& problem_;
  Size m_;
  std::vector<graph::Arc> arcs_;
  Portions pairs_;
};

}  // namespace

Portions best_transportation(const Problem& problem, Size wanted) {
  return Transportation(problem, /*only_goods=*/wanted == 0).solve(wanted);
}

}  // namespace fairpar
