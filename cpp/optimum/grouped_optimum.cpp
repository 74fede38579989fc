#include "optimum/grouped_optimum.hpp"

#include "model/partial_allocation.hpp"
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
  std::vector<Index> group_of;
  for (Index j = 0; j < network.m; ++j) {
    group_of.push_back(network.families().items_within_agent.innermost(j));
  }
  return hold_auction(network.problem(), placed, {}, group_of);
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
    for (const auto [i, j, value, is_held] : auction->pairs) network.list(i, j, value, is_held);
    start = {std::move(auction->prices), auction->last_step};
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

BestAssignment best_under_sets(const Problem& problem, SetFamilies families, Size wanted,
                               std::span<const Objective> stages) {
  AssignmentNetwork network(problem, std::move(families));
  const HolderLists loose = make_feasible(problem, {}, wanted > 0).assignment;
  list_pairs_of(
      find_optimum(problem, loose, wanted, wanted > 0 && wanted == std::ssize(loose.holders)),
      network);
  auto keeps_limits = [&](auto is_kept) { return std::ranges::all_of(network.limits, is_kept); };
  BestAssignment best{{}, {}, /*is_short=*/true};
  if (!keeps_limits([](const auto& limit) { return limit.amount <= limit.most; })) return best;
  network.total().least = wanted;
  ColumnGeneration(network).meet_lower_limits();
  pram::lower(network.total().least, network.total().amount);
  if (!keeps_limits([](const auto& limit) { return limit.amount >= limit.least; })) return best;
  maximise_in_stages(network, stages);
  even_out_on_listed(network, stages.back());
  return {{network.assignment(), std::nullopt}};
}

}  // namespace fairpar
