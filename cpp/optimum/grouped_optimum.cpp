#include "optimum/grouped_optimum.hpp"

#include "model/partial_allocation.hpp"
#include "optimum/auction.hpp"
#include "optimum/menu_flow.hpp"
#include "optimum/pair_search.hpp"

namespace fairpar {
namespace {

constexpr Size kFewestOptionsWanted =
    6;  // new pairs for an agent in a round, and one for each held

// How pairs are judged against a flow's prices.
struct Judging {
  int price_shift;  // 63 puts the prices above any value, so that the values do not count
  Wide gain;        // a pair gains if its score is more than this above its slot's price
  Wide slack;       // but those that come this near are added too
};
constexpr Judging kForLimits{.price_shift = 63, .gain = kTotalLimit, .slack = 0};

class GroupMenus {
 public:
  explicit GroupMenus(const Problem& problem)
      : problem_(problem),
        groups_(problem.limits().groups),
        group_of_(problem.n_items(), kNone),
        menus_(problem.n_agents()),
        slot_groups_(problem.n_agents()) {
    for (Index group = 0; group < groups_.count(); ++group) {
      if (!groups_.limits_agents(group)) continue;
      for (Index item : groups_.members.row(group)) group_of_[item] = group;
    }
    for (Index i = 0; i < problem.n_agents(); ++i) {
      slot_for(i, kNone);
      for (Index group : groups_.with_minimums) slot_for(i, group);
    }
  }

  std::span<Menu> menus() { return menus_; }
  std::span<const Index> group_of() const { return group_of_; }

  void add(Index agent, Index item, Value value, bool is_held = false) {
    const bool held = is_held || problem_.forces(agent, item);
    slot_for(agent, group_of_[item]).options.push_back({item, value, held});
  }

  // Whether any pair that the menus lacked would gain.
  bool add_gaining_pairs(const MenuFlow& flow, Judging judging) {
    auto shifted = [&](Wide price) { return price * (Wide{1} << judging.price_shift); };
    std::vector<Wide> item_prices = flow.item_prices();
    for (Wide& price : item_prices) price = shifted(price);
    const PairSearch search(problem_, item_prices, 0);
    std::atomic<bool> any = false;
    ++round_;
    pram::parallel_for(problem_.n_agents(), problem_.values().work(), [&](Size i) {
      const auto [listed, load] = items_of(i);
      const Size wanted = problem_.capacity(i) ? kFewestOptionsWanted + load : 0;
      // Scores here are less the price at which a pair gains.
      std::vector<ScoredPair> found;
      std::vector<Index> skipped = listed;
      const Wide own_price = shifted(flow.prices().of_node[i]) + judging.gain;
      for (Size slot = 1; slot < std::ssize(menus_[i]); ++slot) {
        const Wide price = shifted(flow.slot_price(i, slot)) + judging.gain;
        if (price == own_price) continue;
        for (Index item : groups_.members.row(slot_groups_[i][slot])) {
          skipped.push_back(item);
          if (item_prices[item] + problem_.values().largest - price <= -judging.slack) continue;
          const Value value = problem_.values().at(i, item);
          const Wide score = value + item_prices[item] - price;
          if (score > -judging.slack && problem_.is_free(i, item) &&
              !std::ranges::binary_search(listed, item)) {
            found.push_back({score, value, item});
          }
        }
      }
      std::ranges::sort(skipped);
      for (ScoredPair pair : search.best({.agent = Index(i),
                                          .threshold = own_price - judging.slack,
                                          .wanted = wanted,
                                          .skipped = skipped,
                                          .margin = shifted(1) - 1,
                                          .salt = round_,
                                          .needed = own_price})) {
        found.push_back({pair.score - own_price, pair.value, pair.item});
      }
      std::ranges::stable_sort(found, std::greater<>(), &ScoredPair::score);
      found.resize(std::min(wanted, std::ssize(found)));
      for (const ScoredPair& pair : found) add(i, pair.item, pair.value);
      if (!found.empty() && found[0].score > 0) any = true;
    });
    return any;
  }

 private:
  struct Listed {
    std::vector<Index> items{};  // rising
    Size held = 0;
  };

  Listed items_of(Index agent) const {
    Listed listed;
    for (const Slot& slot : menus_[agent]) {
      for (const Slot::Option& option : slot.options) {
        listed.items.push_back(option.item);
        listed.held += option.held;
      }
    }
    std::ranges::sort(listed.items);
    return listed;
  }

  Slot& slot_for(Index agent, Index group) {
    std::vector<Index>& known = slot_groups_[agent];
    const auto found = std::ranges::find(known, group);
    if (found != known.end()) return menus_[agent][found - known.begin()];
    known.push_back(group);
    if (group == kNone) return menus_[agent].emplace_back(Slot{{}, 0, Groups::kNoLimit});
    return menus_[agent].emplace_back(Slot{{}, groups_.at_least[group], groups_.at_most[group]});
  }

  const Problem& problem_;
  const Groups& groups_;
  std::vector<Index> group_of_;  // each item's group, of those that limit agents
  std::vector<Menu> menus_;
  std::vector<std::vector<Index>> slot_groups_;
  std::uint64_t round_ = 0;
};

// Whether the groups only limit what one agent may hold, which an auction can keep to.
bool has_only_upper_limits(const Problem& problem) {
  const Groups& groups = problem.limits().groups;
  const bool has_totals = std::ranges::min(groups.total) < Groups::kNoLimit;
  return !has_totals && groups.with_minimums.empty() && !problem.limits().forced;
}

}  // namespace

BestAssignment grouped_optimum(const Problem& problem, const HolderLists& loose, Size wanted,
                               bool is_most, const graph::FlowProgress& progress) {
  GroupMenus lists(problem);
  std::optional<AuctionResult> auction;
  if (is_most && has_only_upper_limits(problem)) {
    auction = hold_auction(problem, wanted, {}, lists.group_of());
  }
  if (auction) {
    for (const auto [agent, item, value, is_held] : auction->pairs)
      lists.add(agent, item, value, is_held);
  } else {
    const Nodes nodes(problem);
    for (const graph::Arc& arc : find_optimum(problem, loose, wanted, is_most).arcs) {
      if (nodes.is_pair(arc)) lists.add(arc.tail, arc.head - nodes.item(0), -arc.cost);
    }
  }
  double share_left = 1;
  auto next_flow = [&] {
    share_left *= 0.85;
    if (progress) progress(1 - share_left);
    return MenuFlow(problem, lists.menus(), wanted);
  };

  // First the lower limits, and as many of the wanted copies as can be placed.
  while (!auction) {
    MenuFlow flow = next_flow();
    const bool are_met = flow.meet_lower_limits();
    flow.update(lists.menus());
    if (!are_met && lists.add_gaining_pairs(flow, kForLimits)) continue;
    const HolderLists reached = flow.assignment();
    if (PartialAllocation(problem, reached.view()).shortfall() > 0) {
      return {{reached, std::nullopt}, {}, /*is_short=*/true};
    }
    pram::lower(wanted, std::ssize(reached.holders));
    break;
  }

  // Then the total. The slack also brings in the tied pairs, among which loads are evened out.
  // Each flow starts from the prices of the last.
  graph::Prices near = auction ? auction->prices : graph::Prices{};
  Wide epsilon = auction ? auction->last_step : 0;
  auto best_flow = [&] {
    MenuFlow flow = next_flow();
    flow.meet_lower_limits();
    if (near.of_node.empty()) {
      flow.raise_total();
    } else {
      flow.raise_total(near, std::exchange(epsilon, 0));
    }
    near = flow.prices();
    return flow;
  };
  const Judging for_total{.price_shift = 0, .gain = 0, .slack = 1 + problem.values().largest / 64};
  while (true) {
    const MenuFlow flow = best_flow();
    flow.update(lists.menus());
    if (!lists.add_gaining_pairs(flow, for_total)) break;
  }
  MenuFlow flow = best_flow();
  flow.even_out();
  return {{flow.assignment(), std::nullopt}, std::move(near)};
}

}  // namespace fairpar
