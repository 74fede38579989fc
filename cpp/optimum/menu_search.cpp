#include "optimum/menu_search.hpp"

#include "model/partial_allocation.hpp"
#include "network/listed_flow.hpp"
#include "network/pair_search.hpp"
#include "optimum/menu_builder.hpp"
#include "optimum/seat_prices.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

using Among = PairSearch::Among;

constexpr Size kWork = 1'500'000;  // agents and copies placed, summed over the rounds
constexpr Size kFewestRounds = 4, kMostRounds = 40;
constexpr Size kSpareOptions = 6;      // on a menu, beyond those that go with the agent's load
constexpr Value kWorthwhile = 10'000;  // a round has helped if it adds 1 / 10,000 to the total

// A network cannot share a total among groups that overlap, so the room in those that it has no set
// for is dealt out among their items. The salt decides which those are, and who gets the odd
// copies.
AssignmentNetwork network_of(const Problem& problem, std::span<const Menu> menus,
                             std::uint64_t salt) {
  const Groups& groups = problem.limits().groups;
  const Size first_group = groups ? pram::random_below(salt, 0, groups.count()) : 0;
  AssignmentNetwork network(problem, {.of_items = families_of(groups, first_group).of_items});
  for (Index i = 0; i < network.n; ++i) {
    for (const Slot& slot : menus[i]) {
      const Index node = network.add_set(network.agent(i), slot.least, 1);
      for (const auto [item, value, held] : slot.options) network.list(i, item, value, held, node);
    }
  }
  for (Size turn = 0; turn < groups.count(); ++turn) {
    const Index group = (first_group + turn) % groups.count();
    const bool has_set = !network.families().of_items.sets[turn].members.empty();
    if (has_set || groups.total[group] == Groups::kNoLimit) continue;
    const auto members = groups.members.row(group);
    Size room = groups.total[group];
    for (Index item : members) room -= network.limits[network.item(item)].amount;
    const Size size = std::ssize(members), first = pram::random_below(salt, group + 1, size);
    for (Size k = 0; k < size; ++k) {
      AssignmentNetwork::Link& limit = network.limits[network.item(members[(first + k) % size])];
      pram::lower(limit.most, limit.amount + ceil_div(room, size - k));
      pram::lower(limit.least, limit.most);
      room -= limit.most - limit.amount;
    }
  }
  return network;
}

class MenuSearch {
 public:
  MenuSearch(const Problem& problem, Size wanted, Holdings start, bool keeps_start)
      : problem_(problem),
        wanted_(wanted),
        keeps_start_(keeps_start),
        value_prices_(problem.n_items(), 0),
        wishes_(problem.n_agents()) {
    now_.emplace(problem, start);
    usual_load_ = ceil_div(problem.all_copies(), problem.n_agents());
    if (start.holders) return;
    SeatPrices seats = price_seats(problem);
    std::ranges::transform(seats.of_item, value_prices_.begin(), std::negate<>());
    wishes_ = std::move(seats.bundles);
  }

  // If time runs out after a round that met the lower limits, the best round stands.
  BestAssignment run(const graph::FlowProgress& progress) && {
    const bool is_finished = pram::finishes_by({}, [&] { play_rounds(progress); });
    if (!is_finished && best_.shortfall > 0) throw pram::OutOfTime{};
    BestAssignment found;
    found.is_short = best_.shortfall > 0;
    found.prices = {best_flow_->prices};
    found.assignment = best_flow_->assignment();
    pram::finishes_by({}, [&] {
      even_out_on_listed(*best_flow_, {});
      found.assignment = best_flow_->assignment();
    });
    return found;
  }

 private:
  void play_rounds(const graph::FlowProgress& progress) {
    const Size size = problem_.n_agents() + std::max(wanted_, problem_.n_agents());
    const Size rounds = std::clamp(kWork / size, kFewestRounds, kMostRounds);
    for (Size idle = 0; round_ < rounds; ++round_) {
      idle = improve() ? 0 : idle + 1;
      if (progress) progress(double(round_ + 1) / rounds);
      if (best_.shortfall == 0 && (keeps_start_ || idle > rounds / 16)) break;
    }
  }

  struct Merit {
    Size shortfall = kMaxValue, placed = 0;
    Wide total = 0;

    auto key() const { return std::tuple(-shortfall, placed, total); }
  };

  // One round. Returns whether it made a difference worth another.
  bool improve() {
    const PairSearch by_value(problem_, value_prices_, 0);
    const PairSearch by_need(problem_, need_prices_, 0);
    std::vector<Menu> menus(problem_.n_agents());
    pram::parallel_for(problem_.n_agents(), problem_.values().work() + 4096 * problem_.n_agents(),
                       [&](Size i) { menus[i] = menu_for(i, by_value, by_need); });
    for (std::vector<Index>& wish : wishes_) wish.clear();

    AssignmentNetwork flow = network_of(problem_, menus, round_);
    flow.total().least = wanted_;
    need_prices_.clear();
    if (!meet_limits_on_listed(flow)) {
      for (Wide price : flow.item_prices(flow.prices))
        need_prices_.push_back(price * (Wide{1} << 63));
    }
    maximise_on_listed(flow, {});
    value_prices_ = flow.item_prices(flow.prices);
    const HolderLists found = flow.assignment();
    now_.emplace(problem_, found.view());

    const Merit merit{now_->shortfall(), std::min(wanted_, std::ssize(found.holders)),
                      total_of(now_->utilities())};
    if (merit.key() < best_.key()) return false;
    best_flow_ = std::move(flow);
    Merit before = std::exchange(best_, merit);
    before.total += magnitude(before.total) / kWorthwhile;
    return merit.key() > before.key();
  }

  Slot::Option option(Index agent, Index item) const {
    const bool held = now_->holds(agent, item);
    const Value bonus = held && keeps_start_ ? problem_.values().largest + 1 : 0;
    return {item, problem_.values().at(agent, item) + bonus, held};
  }

  // Breaks ties between items, differently for each agent and each round.
  Size lot_of(Index agent, Index item) const {
    return pram::random_below(round_ * problem_.n_agents() + agent, item, 1 << 30);
  }

  // The group's items that the agent may take: those that it holds, and then the most promising.
  std::vector<Index> members_for(Index agent, Index group) const {
    struct Member {  // compared in this order
      bool is_held;
      Wide need, score;
      Size lot;
      Index item;
      auto operator<=>(const Member&) const = default;
    };
    const bool ignores_values = round_ % 2 == 1 && best_.shortfall > 0;
    std::vector<Member> ranked;
    for (Index item : problem_.limits().groups.members.row(group)) {
      if (!problem_.is_free(agent, item)) continue;
      const Wide score = problem_.values().at(agent, item) + value_prices_[item];
      ranked.push_back({.is_held = now_->holds(agent, item),
                        .need = need_prices_.empty() ? 0 : need_prices_[item],
                        .score = ignores_values ? 0 : score,
                        .lot = lot_of(agent, item),
                        .item = item});
    }
    std::ranges::sort(ranked, std::greater<>());
    std::vector<Index> items;
    for (const Member& member : ranked) items.push_back(member.item);
    return items;
  }

  // The groups' minimums come before the items that the agent holds, which may be in their way.
  void reserve_for_groups(Index agent, MenuBuilder& builder, std::vector<Index>& further) const {
    const Groups& groups = problem_.limits().groups;
    const Size count = std::ssize(groups.with_minimums);
    const bool is_short = now_->group_shortfall(agent) > 0;
    for (Size turn = 0; turn < count; ++turn) {
      const Index group = groups.with_minimums[(turn + (is_short ? round_ : 0)) % count];
      const std::vector<Index> members = members_for(agent, group);
      for (auto item = members.begin(); builder.reserve(group) > 0 && item != members.end();
           ++item) {
        builder.add_slot(option(agent, *item));
      }
      const Size shown = std::min(std::ssize(members), 2 * groups.at_least[group] + kSpareOptions);
      further.insert(further.end(), members.begin(), members.begin() + shown);
    }
  }

  Menu menu_for(Index agent, const PairSearch& by_value, const PairSearch& by_need) const {
    MenuBuilder builder(problem_, agent);
    std::vector<Index> further;
    for (Index item : problem_.forced_on(agent)) builder.add_slot(option(agent, item));
    reserve_for_groups(agent, builder, further);
    for (const auto& link : now_->bundle(agent)) builder.add_slot(option(agent, link.to));
    for (Index item : wishes_[agent]) builder.add_slot(option(agent, item));

    const Size load =
        std::min(problem_.capacity(agent),
                 std::max({now_->load(agent), problem_.min_load(agent), usual_load_}));
    auto list = [&](const PairSearch& search, Among among, Size count, Wide margin) {
      std::vector<ScoredPair> found = search.best({.agent = agent,
                                                   .threshold = PairSearch::kAnyScore,
                                                   .wanted = load > 0 ? count : 0,
                                                   .among = among,
                                                   .margin = margin,
                                                   .salt = std::uint64_t(round_)});
      auto key = [&](const ScoredPair& pair) {  // the order changes, so that all get their turn
        const Wide rough_score = round_ % 3 == 2 ? 0 : pair.score / (margin + 1);
        return std::pair(rough_score, lot_of(agent, pair.item));
      };
      std::ranges::sort(found, std::greater<>(), key);
      for (const ScoredPair& pair : found) further.push_back(pair.item);
    };
    if (round_ % 2 == 1) list(by_need, Among::all, load + kSpareOptions / 2, kMaxValue);
    list(by_value, Among::valued, 2 * load + kSpareOptions, 0);
    if (wanted_ > 0 || best_.shortfall > 0) {
      const Size lacking = std::max<Size>(0, load - now_->load(agent));
      list(by_value, Among::worthless, 2 * lacking + 2, 0);
    }
    for (Index item : further) {
      if (!now_->holds(agent, item)) builder.add(option(agent, item), round_ + item);
    }
    return std::move(builder).menu();
  }

  const Problem& problem_;
  Size wanted_, usual_load_ = 0, round_ = 0;
  bool keeps_start_;
  std::optional<PartialAllocation> now_;
  std::vector<Wide> value_prices_;
  std::vector<Wide> need_prices_;           // for the lower limits; empty while they are met
  std::vector<std::vector<Index>> wishes_;  // for the first round
  Merit best_;
  std::optional<AssignmentNetwork> best_flow_;
};

}  // namespace

BestAssignment search_by_menus(const Problem& problem, Size wanted, Holdings start,
                               const graph::FlowProgress& progress) {
  return MenuSearch(problem, wanted, start, /*keeps_start=*/false).run(progress);
}

BestAssignment meet_lower_limits(const Problem& problem, Holdings start) {
  if (!problem.limits_item_sets()) return {make_feasible(problem, start, /*fill=*/false)};
  const PartialAllocation given(problem, start);
  HolderLists lists = given.to_lists();
  if (given.shortfall() == 0) return {{std::move(lists), std::nullopt}};
  return MenuSearch(problem, std::ssize(lists.holders), start, /*keeps_start=*/true).run({});
}

}  // namespace fairpar
