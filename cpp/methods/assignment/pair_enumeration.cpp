#include "methods/assignment/pair_enumeration.hpp"

namespace fairpar {

PairEnumeration::PairEnumeration(const Problem& problem, Size most_steps, bool valued_only)
    : problem_(problem),
      n_(problem.n_agents()),
      m_(problem.n_items()),
      held_(problem),
      values_(n_, std::vector<Value>(m_)),
      keenest_(m_),
      copies_from_(m_ + 1, 0),
      gain_from_(n_, std::vector<std::vector<Value>>(m_ + 1, {0})),
      most_steps_(most_steps) {
  for (Index i = 0; i < n_; ++i) {
    for (Index j = 0; j < m_; ++j) values_[i][j] = problem.values().at(i, j);
    placed_ += held_.load(i);
  }
  std::vector<std::vector<Value>> later(n_);
  for (Index j = m_ - 1; j >= 0; --j) {
    for (Index i = 0; i < n_; ++i) {
      if (problem.is_free(i, j) && (!valued_only || values_[i][j] > 0)) {
        keenest_[j].push_back(i);
        later[i].push_back(std::max<Value>(0, values_[i][j]));
      }
      std::ranges::sort(later[i], std::greater<>());
      std::partial_sum(later[i].begin(), later[i].end(), std::back_inserter(gain_from_[i][j]));
    }
    std::ranges::stable_sort(keenest_[j], std::greater<>(), [&](Index i) { return values_[i][j]; });
    copies_from_[j] = copies_from_[j + 1] + std::min(held_.left(j), std::ssize(keenest_[j]));
  }
}

bool PairEnumeration::enumerate() {
  start_item(0);
  return steps_ <= most_steps_;
}

void PairEnumeration::start_item(Index item) {
  for (Index i = 0; i < n_; ++i) {
    if (held_.excess_load(i) + room_from(i, item) < 0) return;
  }
  if (!is_promising(item)) return;
  if (item < m_) return add_holders(item, 0);
  if (held_.shortfall() == 0) consider();
}

// Tries every set of further holders among the keenest from `first` on.
void PairEnumeration::add_holders(Index item, std::size_t first) {
  for (std::size_t k = first; k < keenest_[item].size() && held_.left(item) > 0; ++k) {
    const Index agent = keenest_[item][k];
    if (held_.room(agent) == 0 || !held_.fits(agent, item)) continue;
    if (++steps_ > most_steps_) return;
    pacer_.add(16 * n_);
    held_.apply({item, kNone, agent});
    ++placed_;
    took(agent);
    add_holders(item, k + 1);
    held_.apply({item, agent, kNone});
    --placed_;
    gave_back();
  }
  if (held_.excess_copies(item) >= 0) start_item(item + 1);
}

}  // namespace fairpar
