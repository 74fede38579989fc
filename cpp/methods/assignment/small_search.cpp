#include "methods/assignment/small_search.hpp"

#include <numeric>

#include "checks/ef1_ratios.hpp"
#include "model/partial_allocation.hpp"

namespace fairpar {
namespace {

constexpr Size kMostPairs = 200, kMostSteps = 400'000;

// Compared in this order.
struct Merit {
  Size placed;
  Wide total;
  auto operator<=>(const Merit&) const = default;
};

class Ef1Search {
 public:
  Ef1Search(const Problem& problem, Size most_placed, Size placed, Wide total)
      : problem_(problem),
        n_(problem.n_agents()),
        m_(problem.n_items()),
        values_(n_, std::vector<Value>(m_)),
        keenest_(m_),
        most_placed_(most_placed),
        best_merit_{placed, total},
        held_(problem),
        needed_(n_, -kTotalLimit),
        copies_from_(m_ + 1, 0),
        total_from_(m_ + 1, 0),
        chores_from_(m_ + 1, 0),
        gain_from_(n_, std::vector<std::vector<Value>>(m_ + 1, {0})) {
    for (Index i = 0; i < n_; ++i) {
      for (Index j = 0; j < m_; ++j) values_[i][j] = problem.values().at(i, j);
      placed_ += held_.load(i);
      total_ += held_.utilities()[i];
    }
    std::vector<std::vector<Value>> later(n_);
    for (Index j = m_ - 1; j >= 0; --j) {
      for (Index i = 0; i < n_; ++i) {
        if (problem.is_free(i, j)) {
          keenest_[j].push_back(i);
          later[i].push_back(std::max<Value>(0, values_[i][j]));
        }
        std::ranges::sort(later[i], std::greater<>());
        std::partial_sum(later[i].begin(), later[i].end(), std::back_inserter(gain_from_[i][j]));
      }
      std::ranges::stable_sort(keenest_[j], std::greater<>(),
                               [&](Index i) { return values_[i][j]; });
      const Size copies = std::min(held_.left(j), std::ssize(keenest_[j]));
      copies_from_[j] = copies_from_[j + 1] + copies;
      total_from_[j] = total_from_[j + 1];
      chores_from_[j] = chores_from_[j + 1];
      for (Size k = 0; k < copies; ++k) {
        const Value value = values_[keenest_[j][k]][j];
        total_from_[j] += std::max<Value>(value, 0);
        chores_from_[j] += std::min<Value>(value, 0);
      }
    }
  }

  std::optional<HolderLists> run() && {
    start_item(0);
    return std::move(best_);
  }

 private:
  void count_pair(Index agent, Index item, int sign) {
    held_.apply(sign > 0 ? Move{item, kNone, agent} : Move{item, agent, kNone});
    placed_ += sign;
    total_ += sign * values_[agent][item];
  }

  // Whether the items from this one on could still lead to a better EF1 assignment.
  bool is_promising(Index item) const {
    Size more_placed = 0;
    Wide more_total = 0;
    for (Index i = 0; i < n_; ++i) {
      const std::vector<Value>& gain = gain_from_[i][item];
      const Size more = std::min(held_.room(i), std::ssize(gain) - 1);
      if (held_.excess_load(i) + more < 0 || held_.utilities()[i] + gain[more] < needed_[i]) {
        return false;
      }
      more_placed += more;
      more_total += gain[more];
    }
    const Size placed = std::min(most_placed_, placed_ + std::min(more_placed, copies_from_[item]));
    const bool needs_every_copy = placed_ + copies_from_[item] == best_merit_.placed;
    const Wide more = total_from_[item] + (needs_every_copy ? chores_from_[item] : 0);
    return Merit{placed, total_ + std::min(more_total, more)} > best_merit_;
  }

  void start_item(Index item) {
    if (!is_promising(item)) return;
    if (item < m_) return add_holders(item, 0);
    if (held_.shortfall() > 0) return;
    if (Merit{placed_, total_} <= best_merit_) return;
    HolderLists lists = held_.to_lists();
    if (problem_.has_chores()) {  // envy can then fall as well as rise, so only now is it known
      steps_ += n_;
      if (!worst_ef1_ratio(problem_, lists.view()).is_ef1()) return;
    }
    best_merit_ = {placed_, total_};
    best_ = std::move(lists);
  }

  // The agent's value for the bundle without its best item, within the agent's capacity.
  Value less_best(Index agent, Index holder) {
    worths_.clear();
    for (const auto& link : held_.bundle(holder)) worths_.push_back(values_[agent][link.to]);
    std::ranges::sort(worths_, std::greater<>());
    const Size counted = std::min(std::ssize(worths_), problem_.capacity(agent) + 1);
    return std::reduce(worths_.begin() + 1, worths_.begin() + counted);
  }

  // After the holder's bundle has gained a good.
  void raise_needs(Index holder) {
    for (Index i = 0; i < n_; ++i) {
      pram::raise(needed_[i], problem_.shares().matching(i, less_best(i, holder), holder));
    }
  }

  // Tries every set of further holders among the keenest from `first` on.
  void add_holders(Index item, std::size_t first) {
    for (std::size_t k = first; k < keenest_[item].size() && held_.left(item) > 0; ++k) {
      const Index agent = keenest_[item][k];
      if (held_.room(agent) == 0 || !held_.fits(agent, item)) continue;
      if (++steps_ > kMostSteps) return;
      const std::vector<Value> needed_before = needed_;
      count_pair(agent, item, 1);
      if (!problem_.has_chores()) raise_needs(agent);
      add_holders(item, k + 1);
      count_pair(agent, item, -1);
      needed_ = needed_before;
    }
    if (held_.excess_copies(item) >= 0) start_item(item + 1);
  }

  const Problem& problem_;
  Index n_, m_;
  std::vector<std::vector<Value>> values_;
  std::vector<std::vector<Index>> keenest_;  // the agents that may take each item, by falling value
  Size most_placed_;
  Merit best_merit_;
  std::optional<HolderLists> best_;

  PartialAllocation held_;
  std::vector<Value> needed_, worths_;
  Size placed_ = 0, steps_ = 0;
  Wide total_ = 0;

  // Bounds on what the items from j on can add: at [j], and to agent i in k items at [i][j][k].
  std::vector<Size> copies_from_;
  std::vector<Wide> total_from_, chores_from_;
  std::vector<std::vector<std::vector<Value>>> gain_from_;
};

}  // namespace

bool suits_small_search(const Problem& problem) {
  return problem.n_agents() * problem.n_items() <= kMostPairs;
}

std::optional<HolderLists> search_for_ef1(const Problem& problem, Size most_placed, Size placed,
                                          Wide total) {
  return Ef1Search(problem, most_placed, placed, total).run();
}

}  // namespace fairpar
