#include "methods/lottery/chances.hpp"

#include <map>

#include "pram/random.hpp"

namespace fairpar {
namespace {

class Rounding {
 public:
  Rounding(const Chances& chances, std::uint64_t key) : key_(key) {
    const Index n = std::ssize(chances.starts) - 1, m = std::ssize(chances.item_labels);
    const Index source = n + m, sink = source + 1;
    n_nodes_ = sink + 1;
    std::vector<Arc> sums;  // they follow the pieces
    std::vector<Size> of_item(m, 0);
    std::map<Index, Size> sets;  // the place in `sums` of each label's arc
    // The node between a labelled set and its parent.
    auto through_set = [&](Index label, Index parent, Size amount, bool leaves_parent) {
      if (label == kNone) return parent;
      const auto [entry, is_new] = sets.try_emplace(label, std::ssize(sums));
      if (is_new) {
        const Index node = n_nodes_++;
        sums.push_back(leaves_parent ? Arc{parent, node, 0} : Arc{node, parent, 0});
      }
      Arc& arc = sums[entry->second];
      arc.amount += amount;
      return leaves_parent ? arc.head : arc.tail;
    };
    Size whole = 0;
    for (Index i = 0; i < n; ++i) {
      Size of_agent = 0;
      for (Size p = chances.starts[i]; p < chances.starts[i + 1]; ++p) {
        const Size amount = chances.amounts[p];
        const Index tail = through_set(chances.piece_labels[p], i, amount, true);
        arcs_.push_back({tail, n + chances.items[p], amount});
        of_agent += amount;
        of_item[chances.items[p]] += amount;
      }
      sums.push_back({source, i, of_agent});
      whole = (whole + of_agent) % chances.denominator;
      sets.clear();
    }
    for (Index j = 0; j < m; ++j) {
      const Index head = through_set(chances.item_labels[j], sink, of_item[j], false);
      sums.push_back({n + j, head, of_item[j]});
    }
    sums.push_back({sink, source, whole});
    arcs_.insert(arcs_.end(), sums.begin(), sums.end());
  }

  // The network lists the pieces, in their order.
  Rounding(const AssignmentNetwork& network, const Chances& chances, std::uint64_t key)
      : key_(key), n_nodes_(network.n_nodes()) {
    std::vector<Size> sums(n_nodes_, 0);
    for (std::size_t p = 0; p < network.pairs.size(); ++p) {
      arcs_.push_back({network.pairs[p].tail, network.pairs[p].head, chances.amounts[p]});
      for (Index end : {arcs_.back().tail, arcs_.back().head}) {
        for (Index x = end; x != network.sink(); x = network.parent(x))
          sums[x] += chances.amounts[p];
      }
    }
    for (Index x = 0; x < n_nodes_; ++x) {
      arcs_.push_back({network.limits[x].tail, network.limits[x].head, sums[x]});
    }
  }

  // Makes every amount a multiple of the prime, and divides it by that.
  void divide_by(Size prime) {
    prime_ = prime;
    list_open_arcs();
    place_.assign(n_nodes_, kNone);
    for (Index node = 0; node < n_nodes_; ++node) walk_from(node);
  }

  bool is_drawn(Size piece) const { return arcs_[piece].amount > 0; }

 private:
  struct Arc {
    Index tail, head;
    Size amount;
    Size rest = 0;  // in the present division; an arc is open while this is neither 0 nor the prime
  };
  // An arc as seen from one of its ends.
  struct Step {
    Index arc, to;
  };

  void list_open_arcs() {
    next_.assign(n_nodes_ + 1, 0);
    for (Arc& arc : arcs_) {
      const Size quotient = prime_ == 2 ? arc.amount >> 1 : arc.amount / prime_;
      arc.rest = arc.amount - quotient * prime_;
      arc.amount = quotient;
      next_[arc.tail] += arc.rest != 0;
      next_[arc.head] += arc.rest != 0;
    }
    std::partial_sum(next_.begin(), next_.end(), next_.begin());
    end_ = next_;
    steps_.resize(next_.back());
    for (Index a = 0; a < std::ssize(arcs_); ++a) {
      const Arc& arc = arcs_[a];
      if (arc.rest == 0) continue;
      steps_[--next_[arc.tail]] = {a, arc.head};
      steps_[--next_[arc.head]] = {a, arc.tail};
    }
  }

  // An open arc other than the one that led here. What enters a node leaves it, so there is one.
  const Step* way_on(Index node, Index came_by) {
    Size& first = next_[node];
    while (first < end_[node] && arcs_[steps_[first].arc].rest == 0) ++first;
    if (first == end_[node]) return nullptr;
    while (steps_[first].arc == came_by) {
      std::swap(steps_[first], steps_[first + 1]);
      if (arcs_[steps_[first].arc].rest == 0) ++first;
    }
    return &steps_[first];
  }

  void walk_from(Index start) {
    path_.assign(1, {kNone, start});
    place_[start] = 0;
    while (const Step* step = way_on(path_.back().to, path_.back().arc)) {
      path_.push_back(*step);
      if (place_[step->to] == kNone) {
        place_[step->to] = std::ssize(path_) - 1;
        continue;
      }
      const Size kept = move_round(place_[step->to] + 1);
      path_.pop_back();
      for (; std::ssize(path_) > kept; path_.pop_back()) place_[path_.back().to] = kNone;
    }
    place_[start] = kNone;
  }

  // Moves flow round the cycle at the end of the path, one way or the other, until an arc closes.
  // Returns the place of the first that has.
  Size move_round(Size first) {
    const auto cycle = std::span(path_).subspan(first);
    Size ahead = prime_, back = prime_;
    for (const Step& step : cycle) {
      const Arc& arc = arcs_[step.arc];
      const Size room = arc.head == step.to ? prime_ - arc.rest : arc.rest;
      pram::lower(ahead, room);
      pram::lower(back, prime_ - room);
    }
    const Size shift = pram::random_below(key_, draws_++, ahead + back) < back ? ahead : -back;
    for (const Step& step : cycle) {
      Arc& arc = arcs_[step.arc];
      arc.rest += arc.head == step.to ? shift : -shift;
      if (arc.rest < prime_) continue;
      arc.rest = 0;
      ++arc.amount;
    }
    pacer_.add(8 * std::ssize(cycle));
    while (arcs_[path_[first].arc].rest != 0) ++first;
    return first;
  }

  std::uint64_t key_, draws_ = 0;
  Index n_nodes_;
  std::vector<Arc> arcs_;
  Size prime_ = 0;
  std::vector<Size> next_, end_;  // of each node's steps
  std::vector<Step> steps_, path_;
  std::vector<Index> place_;  // of each node in the path
  pram::Pacer pacer_;
};

HolderLists round_off(Rounding rounding, const Chances& chances) {
  Size left = chances.denominator;
  for (Size prime = 2; left > 1; ++prime) {
    if (prime * prime > left) prime = left;
    for (; left % prime == 0; left /= prime) rounding.divide_by(prime);
  }
  std::vector<std::vector<Index>> holders(chances.item_labels.size());
  for (Index i = 0; i + 1 < std::ssize(chances.starts); ++i) {
    for (Size p = chances.starts[i]; p < chances.starts[i + 1]; ++p) {
      if (rounding.is_drawn(p)) holders[chances.items[p]].push_back(i);
    }
  }
  HolderLists lists;
  for (const std::vector<Index>& some : holders) {
    lists.holders.insert(lists.holders.end(), some.begin(), some.end());
    lists.starts.push_back(std::ssize(lists.holders));
  }
  return lists;
}

}  // namespace

Wide expected_total(const Problem& problem, const Chances& chances) {
  std::vector<Wide> totals(problem.n_agents(), 0);
  pram::parallel_for(problem.n_agents(), 16 * std::ssize(chances.items), [&](Size i) {
    for (Size p = chances.starts[i]; p < chances.starts[i + 1]; ++p) {
      totals[i] += Wide{problem.values().at(i, chances.items[p])} * chances.amounts[p];
    }
  });
  return std::accumulate(totals.begin(), totals.end(), Wide{0});
}

HolderLists draw(const Chances& chances, std::uint64_t key) {
  return round_off(Rounding(chances, key), chances);
}

HolderLists draw(const Problem& problem, SetFamilies families, const Chances& chances,
                 std::uint64_t key) {
  AssignmentNetwork network(problem, std::move(families));
  for (Index i = 0; i < network.n; ++i) {
    for (Size p = chances.starts[i]; p < chances.starts[i + 1]; ++p) {
      network.list(i, chances.items[p], 0);
    }
  }
  return round_off(Rounding(network, chances, key), chances);
}

}  // namespace fairpar
