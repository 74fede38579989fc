#include "methods/assignment/small_search.hpp"

#include "checks/ef1_ratios.hpp"
#include "methods/assignment/pair_enumeration.hpp"

namespace fairpar {
namespace {

constexpr Size kMostSteps = 400'000;  // about a tenth of a second

// Compared in this order.
struct Merit {
  Size placed;
  Wide total;
  auto operator<=>(const Merit&) const = default;
};

class Ef1Search final : PairEnumeration {
 public:
  Ef1Search(const Problem& problem, Size most_placed, Merit to_beat)
      : PairEnumeration(problem, kMostSteps, /*valued_only=*/false),
        most_placed_(most_placed),
        best_merit_(to_beat),
        needed_{std::vector<Value>(n_, -kTotalLimit)},
        total_from_(m_ + 1, 0),
        chores_from_(m_ + 1, 0) {
    for (Index j = m_ - 1; j >= 0; --j) {
      total_from_[j] = total_from_[j + 1];
      chores_from_[j] = chores_from_[j + 1];
      for (Index agent : keenest(j).first(copies_from(j) - copies_from(j + 1))) {
        total_from_[j] += std::max<Value>(value(agent, j), 0);
        chores_from_[j] += std::min<Value>(value(agent, j), 0);
      }
    }
  }

  std::optional<HolderLists> run() && {
    enumerate();
    return std::move(best_);
  }

 private:
  // Whether the items from this one on could still lead to a better EF1 assignment.
  bool is_promising(Index item) override {
    Size room = 0;
    Wide by_agents = 0;
    for (Index i = 0; i < n_; ++i) {
      if (most_utility(i, item) < needed_.back()[i]) return false;
      room += room_from(i, item);
      by_agents += most_utility(i, item);
    }
    const Size copies = std::min(most_placed_, placed() + std::min(room, copies_from(item)));
    const bool needs_every_copy = placed() + copies_from(item) == best_merit_.placed;
    const Wide by_items = total_of(held().utilities()) + total_from_[item] +
                          (needs_every_copy ? chores_from_[item] : 0);
    return Merit{copies, std::min(by_agents, by_items)} > best_merit_;
  }

  void consider() override {
    HolderLists lists = held().to_lists();
    if (problem_.has_chores()) {  // envy can then fall as well as rise, so only now is it known
      count_steps(n_);
      if (!worst_ef1_ratio(problem_, lists.view()).is_ef1()) return;
    }
    best_merit_ = {placed(), total_of(held().utilities())};
    best_ = std::move(lists);
  }

  // The agent's value for the bundle without its best item, within the agent's capacity.
  Value less_best(Index agent, Index holder) {
    worths_.clear();
    for (const auto& link : held().bundle(holder)) worths_.push_back(value(agent, link.to));
    std::ranges::sort(worths_, std::greater<>());
    const Size counted = std::min(std::ssize(worths_), problem_.capacity(agent) + 1);
    return std::reduce(worths_.begin() + 1, worths_.begin() + counted);
  }

  void took(Index holder) override {
    needed_.push_back(needed_.back());
    if (problem_.has_chores()) return;
    for (Index i = 0; i < n_; ++i) {
      pram::raise(needed_.back()[i], problem_.shares().matching(i, less_best(i, holder), holder));
    }
  }

  void gave_back() override { needed_.pop_back(); }

  Size most_placed_;
  Merit best_merit_;
  std::optional<HolderLists> best_;
  std::vector<std::vector<Value>> needed_;  // by each agent for EF1, after each pair so far
  std::vector<Value> worths_;
  std::vector<Wide> total_from_, chores_from_;  // bounds on what the items from j on can add
};

}  // namespace

std::optional<HolderLists> search_for_ef1(const Problem& problem, Size most_placed, Size placed,
                                          Wide total) {
  if (!suits_enumeration(problem)) return std::nullopt;
  return Ef1Search(problem, most_placed, {placed, total}).run();
}

}  // namespace fairpar
