#include "methods/lottery/balance.hpp"

#include <stdexcept>

#include "methods/lottery/listing.hpp"

namespace fairpar {
namespace {

constexpr Size kFewPairsEach = 4;  // for a first attempt at a path; later ones double the lists

class Balancer {
 public:
  // Each limit takes the sum of what is below it, or as near as its bounds allow.
  Balancer(AssignmentNetwork& network, bool moves_all)
      : network_(network), excess_(network.n_nodes()) {
    for (const Link& pair : network.pairs) note_flow(pair);
    const std::vector<Index> nodes = network.from_the_roots();
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      Link& limit = network.limits[*node];
      const Size sum = limit.tail == *node ? excess_[*node] : -excess_[*node];
      limit.amount = std::clamp(sum, limit.least, limit.most);
      note_flow(limit);
    }
    note_flow(network.total());
    list_links(moves_all);
  }

  // Returns the excess that has no way to a deficit.
  Size route() {
    while (true) {
      std::vector<Index> senders;
      Size left = 0;
      for (Index node = 0; node < network_.n_nodes(); ++node) {
        if (excess_[node] > 0) senders.push_back(node);
        left += std::max<Size>(excess_[node], 0);
      }
      if (!search_from(senders)) return left;
      next_ = starts_;
      for (Index node : senders) send_from(node);
    }
  }

  // Finds the distances from these nodes. True if a deficit is in reach.
  bool search_from(std::vector<Index> queue) {
    distance_.assign(network_.n_nodes(), kNone);
    for (Index node : queue) distance_[node] = 0;
    bool finds_deficit = false;
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const Index node = queue[at];
      finds_deficit |= excess_[node] < 0;
      for (Size k = starts_[node]; k < starts_[node + 1]; ++k) {
        const Way& way = ways_[k];
        if (distance_[way.to] != kNone || way.room() == 0) continue;
        distance_[way.to] = distance_[node] + 1;
        queue.push_back(way.to);
      }
    }
    pram::checkpoint();
    return finds_deficit;
  }

  bool has_reached(Index node) const { return distance_[node] != kNone; }

  // Lists pairs that lead on from where the last search stopped, and so ends this object's use.
  bool lists_ways_on() {
    std::vector<double> tolls(network_.n_nodes());
    for (Index node = 0; node < network_.n_nodes(); ++node) {
      const bool is_item = !network_.is_on_source_side(node);
      tolls[node] = has_reached(node) == is_item ? HUGE_VAL : 0;
    }
    const Wanted wanted{.weight = 0, .tolls = tolls, .floor = -1, .each = kFewPairsEach};
    return list_best_pairs(network_, wanted) > -HUGE_VAL;
  }

 private:
  using Link = AssignmentNetwork::Link;

  // A link as seen from one of its ends.
  struct Way {
    Link* link;
    Index to;
    bool is_forward;

    Size room() const {
      return is_forward ? link->most - link->amount : link->amount - link->least;
    }
  };

  void note_flow(const Link& link) {
    excess_[link.tail] -= link.amount;
    excess_[link.head] += link.amount;
  }

  void list_links(bool moves_all) {
    auto for_each_movable = [&](auto visit) {
      for (Link& pair : network_.pairs) {
        const bool is_inside = pair.least < pair.amount && pair.amount < pair.most;
        if (moves_all ? pair.is_free() : is_inside) visit(pair);
      }
      for (Link& limit : network_.limits) {
        if (limit.is_free()) visit(limit);
      }
    };
    starts_.assign(network_.n_nodes() + 1, 0);
    for_each_movable([&](const Link& link) {
      ++starts_[link.tail + 1];
      ++starts_[link.head + 1];
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ways_.resize(starts_.back());
    next_ = starts_;
    for_each_movable([&](Link& link) {
      ways_[next_[link.tail]++] = {&link, link.head, true};
      ways_[next_[link.head]++] = {&link, link.tail, false};
    });
  }

  // Along paths on which the distance rises, until the node has no excess or no such path.
  void send_from(Index sender) {
    path_.clear();
    while (excess_[sender] > 0) {
      const Index node = path_.empty() ? sender : path_.back()->to;
      if (excess_[node] < 0) {
        Size amount = std::min(excess_[sender], -excess_[node]);
        for (const Way* way : path_) pram::lower(amount, way->room());
        for (const Way* way : path_) way->link->amount += way->is_forward ? amount : -amount;
        excess_[sender] -= amount;
        excess_[node] += amount;
        path_.clear();
      } else if (const Way* way = way_down(node)) {
        path_.push_back(way);
      } else {
        distance_[node] = kNone;
        if (path_.empty()) return;
        path_.pop_back();
      }
    }
  }

  const Way* way_down(Index node) {
    for (Size& k = next_[node]; k < starts_[node + 1]; ++k) {
      if (distance_[ways_[k].to] == distance_[node] + 1 && ways_[k].room() > 0) return &ways_[k];
    }
    return nullptr;
  }

  AssignmentNetwork& network_;
  std::vector<Size> excess_, starts_, next_;
  Array<Way> ways_;
  std::vector<Index> distance_;
  std::vector<const Way*> path_;
};

CapShortage shortage_at(const AssignmentNetwork& network, const Balancer& stuck, Size lacking) {
  CapShortage shortage{{}, {}, lacking};
  for (Index i = 0; i < network.n; ++i) {
    if (stuck.has_reached(i)) shortage.agents.push_back(i);
  }
  for (Index j = 0; j < network.m; ++j) {
    if (!stuck.has_reached(network.item(j))) shortage.items.push_back(j);
  }
  return shortage;
}

}  // namespace

// The nodes that the source can still reach are one side of a minimum cut. A flow is a greatest one
// just if the links across that cut stay as they are.
std::optional<CapShortage> keep_fullest(AssignmentNetwork& network) {
  while (true) {
    Balancer balancer(network, true);
    const Size lacking = balancer.route();
    if (lacking == 0) balancer.search_from({network.source()});
    if (balancer.lists_ways_on()) continue;
    if (lacking > 0) return shortage_at(network, balancer, lacking);
    std::vector<Wide> sides;
    for (Index node = 0; node < network.n_nodes(); ++node)
      sides.push_back(balancer.has_reached(node));
    network.freeze({{.weight = 0}, std::move(sides)});
    return std::nullopt;
  }
}

void mend_sums(AssignmentNetwork& network) {
  if (Balancer(network, false).route() == 0 || Balancer(network, true).route() == 0) return;
  throw std::logic_error("the chances could not be made to meet the limits");
}

}  // namespace fairpar
