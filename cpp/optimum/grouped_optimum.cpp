#include "optimum/grouped_optimum.hpp"

#include "model/partial_allocation.hpp"
#include "model/sparse_copy.hpp"
#include "network/stages.hpp"
#include "optimum/auction.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

// If the groups only limit what one agent may hold, an auction can keep to them.
std::optional<AuctionResult> auction_within_groups(const AssignmentNetwork& network, Size placed) {
  const Limits& limits = network.problem().limits();
  const bool has_totals = std::ranges::min(limits.groups.total) < Groups::kNoLimit;
  if (has_totals || !limits.groups.with_minimums.empty() || limits.forced) return std::nullopt;
  return hold_auction(network.problem(), placed, {}, network.families());
}

// Whether an auction keeps every upper bound of these sets.
bool suit_an_auction(const SetFamilies& families) {
  auto is_flat = [](const LaminarFamily& family) {
    return std::ranges::all_of(family.sets,
                               [](auto& set) { return set.parent == kNone && set.most > 0; });
  };
  return families.of_agents.sets.empty() && families.of_items.sets.empty() &&
         is_flat(families.items_within_agent) && is_flat(families.agents_within_item);
}

WarmStart list_pairs_of(AuctionResult auction, AssignmentNetwork& network) {
  for (const auto [i, j, value, is_held] : auction.pairs) network.list(i, j, value, is_held);
  return {std::move(auction.prices), auction.last_step};
}

// None of them is held, unless it is forced.
void list_pairs_of(const OptimalFlow& optimum, AssignmentNetwork& network) {
  for (const graph::Arc& arc : optimum.arcs) {
    if (is_pair(network, arc)) network.list(arc.tail, arc.head - network.item(0), -arc.cost);
  }
}

}  // namespace

BestAssignment grouped_optimum(const Problem& problem, const HolderLists& loose, Size wanted,
                               bool is_most, const graph::FlowProgress& progress) {
  const Groups& groups = problem.limits().groups;
  // Any group could be the first, but released lotteries start from the optimum that this one
  // gives.
  AssignmentNetwork network(problem, families_of(groups, pram::random_below(0, 0, groups.count())));
  ColumnGeneration solver(network, progress);
  network.total().least = wanted;
  WarmStart start;
  if (auto auction = is_most ? auction_within_groups(network, wanted) : std::nullopt) {
    start = list_pairs_of(std::move(*auction), network);
  } else {
    list_pairs_of(find_optimum(problem, loose, wanted, is_most), network);
  }
  if (!solver.meet_lower_limits()) {
    const HolderLists reached = network.assignment();
    if (PartialAllocation(problem, reached.view()).shortfall() > 0) {
      return {{reached, std::nullopt}, {}, /*is_short=*/true};
    }
    network.total().least = network.total().amount;
  }
  solver.maximise({}, std::move(start));
  maximise_on_listed(network, {}, {{network.prices}});
  even_out_on_listed(network, {});
  BestAssignment best{{network.assignment(), std::nullopt}, {network.prices}};
  best.has_binding_sets = has_binding_sets(network);
  return best;
}

BestAssignment best_under_sets(const Problem& given, SetFamilies families, Size wanted,
                               std::span<const Objective> stages) {
  const std::optional<SparseCopy> copy = SparseCopy::of(given.values());
  const Problem problem(copy ? copy->values() : given.values(), given.limits());
  AssignmentNetwork network(problem, std::move(families));
  const HolderLists loose = make_feasible(problem, {}, wanted > 0).assignment;
  const bool is_most = wanted > 0 && wanted == std::ssize(loose.holders);
  const Objective& first = stages.front();
  const bool is_total =
      stages.size() == 1 && first.weight == 1 && first.counted.empty() && !first.bonus;
  const bool holds_auction =
      is_most && !problem.limits().forced && suit_an_auction(network.families());
  WarmStart start;
  if (auto auction =
          holds_auction ? hold_auction(problem, wanted, {}, network.families()) : std::nullopt) {
    start = list_pairs_of(std::move(*auction), network);
  } else {
    list_pairs_of(find_optimum(problem, loose, wanted, is_most), network);
  }
  auto keeps_limits = [&](auto is_kept) { return std::ranges::all_of(network.limits, is_kept); };
  BestAssignment best{{}, {}, /*is_short=*/true};
  if (!keeps_limits([](const auto& limit) { return limit.amount <= limit.most; })) return best;
  network.total().least = wanted;
  ColumnGeneration(network).meet_lower_limits();
  pram::lower(network.total().least, network.total().amount);
  if (!keeps_limits([](const auto& limit) { return limit.amount >= limit.least; })) return best;
  if (is_total) {
    ColumnGeneration solver(network);
    solver.takes_shortcuts = true;
    solver.maximise(first, std::move(start));
  } else {
    maximise_in_stages(network, stages);
  }
  even_out_on_listed(network, stages.back());
  return {{network.assignment(), std::nullopt}, {}, /*is_short=*/false, /*has_binding_sets=*/true};
}

}  // namespace fairpar
