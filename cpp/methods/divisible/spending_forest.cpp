#include "methods/divisible/spending_forest.hpp"

namespace fairpar {

// Their lowest common ancestor, or kNone.
Index SpendingForest::meeting_of(Index a, Index b) {
  ++searches_;
  for (; a != kNone; a = parent_[a]) seen_by_[a] = searches_;
  while (b != kNone && seen_by_[b] != searches_) b = parent_[b];
  return b;
}

void SpendingForest::make_root(Index node) {
  Index below = kNone;
  double money = 0;
  while (node != kNone) {
    std::swap(money, money_[node]);
    const Index above = std::exchange(parent_[node], below);
    below = std::exchange(node, above);
  }
}

// The new pair gives its money up. On the way up from either end, the first pair gains, the second
// loses, and so on: so those above a node of the end's own side gain.
void SpendingForest::add(Index agent, Index item, double money) {
  const Index node = n_ + item;
  const bool is_new_item = seen_by_[node] == 0;
  const Index top = is_new_item ? kNone : meeting_of(agent, node);
  seen_by_[node] = ++searches_;
  if (top != kNone) {
    auto for_each_pair = [&](auto visit) {
      for (Index end : {agent, node}) {
        for (Index k = end; k != top; k = parent_[k]) visit(k, (k < n_) == (end < n_));
      }
    };
    double shifted = money;
    Index emptied = kNone;
    for_each_pair([&](Index k, bool gains) {
      if (gains || money_[k] >= shifted) return;
      shifted = money_[k];
      emptied = k;
    });
    for_each_pair([&](Index k, bool gains) { money_[k] += gains ? shifted : -shifted; });
    if (emptied == kNone) return;
    parent_[emptied] = kNone;
    money -= shifted;
  }
  make_root(node);
  parent_[node] = agent;
  money_[node] = money;
}

}  // namespace fairpar
