#include "optimum/tight_flow.hpp"

#include "pram/masks.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

constexpr Size kWordsInATask = 1 << 14;  // of a layer's rows: some ten microseconds

std::uint64_t bit_of(Index item) { return std::uint64_t{1} << (item % 64); }

}  // namespace

TightFlow::TightFlow(AssignmentNetwork& network, Size words)
    : is_open(network.count(), true),
      network_(network),
      n_(network.n),
      words_(words),
      rows_(n_ * words),
      holders_(network.m),
      excess_(network.count(), 0) {}

void TightFlow::set_tight_pairs(const std::function<void(std::uint64_t*)>& mark) {
  mark(rows_.data());
  // A task has the items of whole words, so no two write to one.
  pram::parallel_for(words_, 64 * network_.m, [&](Size w) {
    for (Index j = 64 * w; j < std::min<Size>(64 * (w + 1), network_.m); ++j) {
      for (Holder& holder : holders_[j]) {
        std::uint64_t& word = word_of(rows_.data(), holder.agent, j);
        holder.is_tight = word & bit_of(j);
        word &= ~bit_of(j);
      }
    }
  });
}

void TightFlow::set_amount(Index node, Size amount) {
  AssignmentNetwork::Link& limit = network_.limits[node];
  const Size rise = amount - std::exchange(limit.amount, amount);
  excess_[limit.tail] -= rise;
  excess_[limit.head] += rise;
}

bool TightFlow::may_pass(Index from, Index to) const {
  const AssignmentNetwork::Link& limit = network_.limits[limit_between(from, to)];
  const bool has_room = limit.tail == from ? limit.amount < limit.most : limit.amount > limit.least;
  return has_room && is_open[limit_between(from, to)];
}

// Of an item or a root, and apart from its parent: its holders, or its side's agents or items.
Size TightFlow::n_neighbours(Index node) const {
  if (is_item(node)) return std::ssize(holders_[node - n_]);
  return node == network_.source() ? n_ : network_.m;
}

// Or kNone, if no flow can go there.
Index TightFlow::neighbour(Index node, Size k) const {
  if (is_item(node)) return holders_[node - n_][k].is_tight ? holders_[node - n_][k].agent : kNone;
  const Index member = node == network_.source() ? k : network_.item(k);
  return may_pass(node, member) ? member : kNone;
}

// Adds a layer, with the items that these agents are the first to reach.
void TightFlow::reach_items(std::span<const Index> agents, std::vector<Index>& reached) {
  const Size count = std::ssize(agents), each = ceil_div(kWordsInATask, words_);
  const bool is_any_left = std::ranges::any_of(unreached_, std::identity());
  const Size tasks = is_any_left ? ceil_div(count, each) : 0;
  std::vector<std::uint64_t> joined(tasks * words_, 0);
  pram::parallel_for(tasks, count * words_, [&](Size task) {
    pram::vectorized([&, into = &joined[task * words_], words = words_] {
      for (Index agent : agents.subspan(task * each, std::min(each, count - task * each))) {
        const std::uint64_t* row = &rows_[agent * words];
#pragma omp simd
        for (Size w = 0; w < words; ++w) into[w] |= row[w];
      }
    });
  });
  for (Size w = 0; w < words_; ++w) {
    std::uint64_t word = 0;
    for (Size task = 0; task < tasks; ++task) word |= joined[task * words_ + w];
    word &= unreached_[w];
    pram::for_each_bit(word, [&](int k) { reached.push_back(network_.item(64 * w + k)); });
  }
}

// Sets the depths and the layers. Returns whether a deficit is in reach.
bool TightFlow::search(bool stops_early) {
  depth_.assign(network_.count(), kNone);
  unreached_.assign(words_, 0);
  for (Index j = 0; j < network_.m; ++j) word_of(unreached_.data(), 0, j) |= bit_of(j);
  layers_.clear();
  std::vector<Index> found, layer, agents;
  for (Index node = 0; node < network_.count(); ++node) {
    if (excess_[node] > 0) found.push_back(node);
  }
  bool finds_deficit = false;
  for (Index depth = 0; !found.empty(); ++depth) {
    layers_.resize((depth + 1) * words_, 0);
    layer.clear();
    for (Index node : found) {
      if (is_reached(node)) continue;
      depth_[node] = depth;
      finds_deficit |= excess_[node] < 0;
      if (!is_root(node) || excess_[node] >= 0) layer.push_back(node);
      if (!is_item(node)) continue;
      word_of(layers_.data(), depth, node - n_) |= bit_of(node - n_);
      word_of(unreached_.data(), 0, node - n_) &= ~bit_of(node - n_);
    }
    if (finds_deficit && stops_early) break;
    found.clear();
    agents.clear();
    for (Index node : layer) {
      const Index above = above_of(node);
      if (!is_reached(above) && may_pass(node, above)) found.push_back(above);
      if (node < n_) agents.push_back(node);
      for (Size k = 0; node >= n_ && k < n_neighbours(node); ++k) {
        const Index next = neighbour(node, k);
        if (next != kNone && !is_reached(next)) found.push_back(next);
      }
    }
    reach_items(agents, found);
    pacer_.add(std::ssize(agents) * words_ + std::ssize(found));
  }
  layers_.resize(layers_.size() + words_, 0);
  return finds_deficit;
}

// Each agent starts at a place of its own, so that those with the same row take different items.
Index TightFlow::next_item_for(Index agent) {
  const std::uint64_t *row = &rows_[agent * words_],
                      *layer = &layers_[(depth_[agent] + 1) * words_];
  const Size first = pram::random_below(0, agent, 64 * words_), turn = first % 64;
  for (Index& k = cursor_[agent]; k < words_; ++k) {
    const Size w = first / 64 + k - (first / 64 + k < words_ ? 0 : words_);
    if (const std::uint64_t word = row[w] & layer[w]) {
      return network_.item(64 * w + (std::countr_zero(std::rotr(word, turn)) + turn) % 64);
    }
  }
  return kNone;
}

// A node of the next layer, or a root with a deficit; or else kNone.
Index TightFlow::next_after(Index node) {
  const Index above = above_of(node);
  auto is_next = [&](Index other) { return other != kNone && depth_[other] == depth_[node] + 1; };
  if ((excess_[above] < 0 || is_next(above)) && may_pass(node, above)) return above;
  if (node < n_) return next_item_for(node);
  for (Index& k = cursor_[node]; k < n_neighbours(node); ++k) {
    if (is_next(neighbour(node, k))) return neighbour(node, k);
  }
  return kNone;
}

void TightFlow::move_unit(Index from, Index to) {
  if (is_root(from) || is_root(to)) {
    AssignmentNetwork::Link& limit = network_.limits[limit_between(from, to)];
    limit.amount += limit.tail == from ? 1 : -1;
    return;
  }
  const Index agent = std::min(from, to), item = std::max(from, to) - n_;
  word_of(rows_.data(), agent, item) ^= bit_of(item);
  std::vector<Holder>& holders = holders_[item];
  if (from == agent) return holders.push_back({agent, true});
  holders[cursor_[from]] = holders.back();
  holders.pop_back();
}

void TightFlow::send_from(Index sender) {
  path_.assign(1, sender);
  while (excess_[sender] > 0 && !path_.empty()) {
    const Index node = path_.back();
    pacer_.add(16);
    if (excess_[node] < 0) {
      for (std::size_t k = 1; k < path_.size(); ++k) move_unit(path_[k - 1], path_[k]);
      --excess_[sender];
      ++excess_[node];
      path_.resize(1);
    } else if (const Index next = next_after(node); next != kNone) {
      path_.push_back(next);
    } else {
      if (is_item(node)) word_of(layers_.data(), depth_[node], node - n_) &= ~bit_of(node - n_);
      depth_[node] = kNone;
      path_.pop_back();
    }
  }
}

// The first phase takes only the shortest paths, which are most, before any can wander.
bool TightFlow::route() {
  for (bool is_first = true; search(is_first); is_first = false) {
    cursor_.assign(network_.count(), 0);
    for (Index node = 0; node < network_.count(); ++node) {
      if (excess_[node] > 0) send_from(node);
    }
  }
  return std::ranges::max(excess_) == 0;
}

}  // namespace fairpar
