#include "checks/bundles.hpp"

#include <numeric>

namespace fairpar {

Bundles::Bundles(const Problem& problem, Holdings holdings)
    : holdings_(holdings),
      stretches_(item_stretches(problem)),
      few_(problem.n_agents() <= kFewAgents && !holdings.starts),
      of_agent_(problem.n_agents(), kNone),
      lone_item_(problem.n_agents(), kNone),
      listings_(few_ ? 0 : stretches_.count()) {
  if (few_ || stretches_.count() > 1) {
    std::iota(of_agent_.begin(), of_agent_.end(), 0);
    holders_ = of_agent_;
    return;
  }
  const std::vector<Size> held = bundle_sizes(problem, holdings);
  const Size fewest = problem.has_shares_or_chores() ? 1 : 2;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    if (held[i] < fewest) continue;
    of_agent_[i] = count();
    sizes_.push_back(held[i]);
    holders_.push_back(i);
  }
  if (fewest == 1 || std::ranges::find(held, 1) == held.end()) return;
  lone_items_.reserve(problem.n_agents());
  for (Index j = 0; j < problem.n_items(); ++j) {
    for (Index holder : holdings.of(j)) {
      if (held[holder] != 1) continue;
      lone_item_[holder] = j;
      if (lone_items_.empty() || lone_items_.back() != j) lone_items_.push_back(j);
    }
  }
}

std::vector<Size> Bundles::sizes_in(Size stretch) const {
  if (std::ssize(sizes_) == count()) return sizes_;
  std::vector<Size> sizes(count(), 0);
  count_held(holdings_, stretches_.begin(stretch), stretches_.end(stretch), sizes.data());
  return sizes;
}

void Bundles::list_items(Size stretch, Listing& listing) const {
  const std::vector<Size> sizes = sizes_in(stretch);
  listing.starts.assign(count() + 1, 0);
  std::partial_sum(sizes.begin(), sizes.end(), listing.starts.begin() + 1);
  listing.items.resize(listing.starts.back());
  std::vector<Size> next = listing.starts;
  for (Index j = stretches_.begin(stretch), end = stretches_.end(stretch); j < end; ++j) {
    for (Index holder : holdings_.of(j)) {
      if (of_agent_[holder] != kNone) listing.items[next[of_agent_[holder]]++] = j;
    }
  }
}

}  // namespace fairpar
