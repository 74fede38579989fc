#include "methods/few_agents/three_agents.hpp"

#include <array>

#include "methods/few_agents/cut_and_choose.hpp"

namespace fairpar {
namespace {

using Parts = std::array<ItemRanges, 3>;
constexpr Index kFirst = 0, kSecond = 1, kThird = 2;

class Procedure {
 public:
  explicit Procedure(const Values& values) : queries_(values), n_items_(values.n_items) {}

  QueryResult run() && {
    const Parts parts = split(kFirst, ItemRanges(0, n_items_));
    if (!give_different_favourites(parts)) trim_and_share(parts);
    return {gifts_.owners(n_items_), queries_.asked(), branches_};
  }

 private:
  Value value(Index agent, const ItemRanges& items) { return queries_.value(agent, items); }

  std::array<Value, 3> values(Index agent, const Parts& parts) {
    return {value(agent, parts[0]), value(agent, parts[1]), value(agent, parts[2])};
  }

  // Sorts bundles from the agent's best to its worst.
  void rank(Index agent, std::span<ItemRanges> bundles) {
    std::vector<std::pair<Value, ItemRanges>> ranked;
    for (const ItemRanges& items : bundles) ranked.emplace_back(value(agent, items), items);
    std::ranges::stable_sort(ranked, std::greater<>(), &std::pair<Value, ItemRanges>::first);
    for (std::size_t k = 0; k < bundles.size(); ++k) bundles[k] = ranked[k].second;
  }

  // Three bundles that are EF1 toward each other under the agent's values.
  Parts split(Index agent, ItemRanges items) {
    const Value total = value(agent, items);
    if (total == 0) {
      branches_ |= kSplitWorthless;
      return {items, {}, {}};
    }
    // The longest prefix and the longest suffix that are each worth a third at most.
    Size head = queries_.first_exceeding(agent, items, total / 3) - 1;
    Size tail = queries_.first_exceeding(agent, items.reversed(), total / 3) - 1;
    if (value(agent, items.first(head)) < value(agent, items.reversed().first(tail))) {
      branches_ |= kSplitReversed;
      items = items.reversed();
      std::swap(head, tail);
    }
    const Size pivot = items.size() - tail - 1;
    const Value last = value(agent, items.after(pivot + 1));
    const Size lead = queries_.first_exceeding(agent, items, last - 1);
    if (last >= value(agent, items.slice(lead, pivot))) {
      branches_ |= kSplitInOrder;
      return {items.first(lead), items.slice(lead, pivot + 1), items.after(pivot + 1)};
    }
    branches_ |= kSplitByCut;
    const Size cut = find_cut(queries_, agent, items.first(pivot));
    return {items.first(cut), items.slice(cut, pivot), items.after(pivot)};
  }

  bool give_different_favourites(const Parts& parts) {
    const auto second = values(kSecond, parts), third = values(kThird, parts);
    for (auto [a, b] : {std::pair{1, 2}, {2, 1}, {0, 2}, {0, 1}, {2, 0}, {1, 0}}) {
      if (second[a] < std::ranges::max(second) || third[b] < std::ranges::max(third)) continue;
      branches_ |= kDifferentFavourites;
      gifts_.give(parts[a], kSecond);
      gifts_.give(parts[b], kThird);
      gifts_.give(parts[3 - a - b], kFirst);
      return true;
    }
    return false;
  }

  void choose_in_turn(Parts parts, std::array<Index, 3> order) {
    for (std::size_t turn = 0; turn < 3; ++turn) {
      rank(order[turn], std::span(parts).subspan(turn));
      gifts_.give(parts[turn], order[turn]);
    }
  }

  void trim_and_share(Parts parts) {
    rank(kSecond, parts);
    // Keep what fits under the second-best bundle, and set aside up to three items that do not.
    ItemRanges kept, rest = parts[0];
    std::vector<ItemRanges> large;
    for (Value room = value(kSecond, parts[1]); large.size() < 3 && rest.size() > 0;) {
      const Size fit = queries_.first_exceeding(kSecond, rest, room) - 1;
      room -= value(kSecond, rest.first(fit));
      kept += rest.first(fit);
      if (fit < rest.size()) large.push_back(rest.slice(fit, fit + 1));
      rest = rest.slice(std::min(fit + 1, rest.size()), rest.size());
    }
    if (large.size() == 3) branches_ |= kThreeLargeItems;

    const auto third = values(kThird, parts);
    if (value(kThird, kept) >= std::max(third[1], third[2])) {
      branches_ |= kThirdTakesTrimmed;
      gifts_.give(kept, kThird);
      gifts_.give(parts[1], kSecond);
      gifts_.give(parts[2], kFirst);
      for (const ItemRanges& item : large) rest += item;
      return choose_in_turn(split(kSecond, rest), {kThird, kFirst, kSecond});
    }
    branches_ |= kSecondTakesTrimmed;
    const int better = third[1] >= third[2] ? 1 : 2;
    gifts_.give(kept, kSecond);
    gifts_.give(parts[better], kThird);
    gifts_.give(parts[3 - better], kFirst);
    Parts shares = split(kThird, rest);
    rank(kThird, shares);
    rank(kThird, large);
    for (std::size_t k = 0; k < large.size(); ++k) shares[2 - k] += large[k];
    choose_in_turn(shares, {kSecond, kFirst, kThird});
  }

  ValueQueries queries_;
  Size n_items_;
  Gifts gifts_;
  unsigned branches_ = 0;
};

}  // namespace

QueryResult three_agents(const Problem& problem) { return Procedure(problem.values()).run(); }

}  // namespace fairpar
