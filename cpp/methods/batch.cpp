#include "methods/batch.hpp"

#include "checks/domination.hpp"
#include "checks/maximin.hpp"
#include "checks/pareto.hpp"
#include "checks/verify.hpp"
#include "methods/assignment/iterated_matching.hpp"
#include "methods/assignment/max_welfare.hpp"
#include "methods/few_agents/adjusted_winner.hpp"
#include "methods/few_agents/three_agents.hpp"
#include "methods/market/market.hpp"
#include "methods/search/searches.hpp"
#include "methods/turns/envy_cycles.hpp"
#include "methods/turns/in_blocks.hpp"
#include "methods/turns/round_robin.hpp"
#include "methods/unwanted.hpp"
#include "model/grid.hpp"

namespace fairpar {
namespace {

// Calls body(k, problem) for each valid instance. The body returns whether it succeeded.
template <class Body>
BatchTrouble for_each_problem(const Batch& batch, Size work_each, Body&& body) {
  std::atomic<Size> refused = batch.count, rounded = batch.count, failed = batch.count;
  pram::parallel_for(batch.count, batch.count * work_each, [&](Size k) {
    if (k > std::min<Size>(refused, failed)) return;
    Values values{batch.n_agents, batch.n_items, batch.data, batch.storage};
    values.data = values.with_data(
        [&](const auto* data) -> const void* { return data + k * values.n_entries(); });
    const Grid grid = fit_grid(values);
    if (grid.bad_entry != kNone || grid.overflowing != kNone) {
      pram::write_min(refused, k);
      return;
    }
    if (!grid.is_sound()) pram::write_min(rounded, k);
    if (!body(k, Problem(values))) pram::write_min(failed, k);
  });
  auto first = [&](Size k) { return k < batch.count ? k : kNone; };
  if (failed < refused) return {.failed = failed};
  return {.refused = first(refused), .rounded = first(rounded)};
}

using Owned = std::optional<Owners>;  // nothing, if the method gave up
using Budgets = const BatchBudgets&;

struct BatchKernel {
  std::string_view method;
  Size work_for_a_value;
  Owned (*run)(const Problem&, Budgets);
};

Owned without_unwanted(const Problem& problem, Owners owner) {
  drop_unwanted(problem, owner);
  return owner;
}

// Each as its Python function calls it by default, and without the items that nobody values.
const BatchKernel kBatchKernels[] = {
    {"round_robin", 8,
     [](const Problem& x, Budgets) -> Owned {
       return round_robin(x, first_indices(x.n_agents()));
     }},
    {"round_robin_in_blocks", 8,
     [](const Problem& x, Budgets) -> Owned { return round_robin_in_blocks(x).owner; }},
    {"envy_cycles", 32,
     [](const Problem& x, Budgets) -> Owned { return envy_cycles(x, NextItem::in_order); }},
    {"max_welfare", 8, [](const Problem& x, Budgets) -> Owned { return max_welfare(x); }},
    {"iterated_matching", 64,
     [](const Problem& x, Budgets) -> Owned { return iterated_matching(x); }},
    {"adjusted_winner", 32,
     [](const Problem& x, Budgets) -> Owned {
       return adjusted_winner_by_selection(x, Split::first);
     }},
    {"three_agents", 32,
     [](const Problem& x, Budgets) { return without_unwanted(x, three_agents(x).owner); }},
    {"market", 256,
     [](const Problem& x, Budgets budgets) -> Owned {
       MarketResult result = market(x, {.steps = budgets.market_steps});
       if (result.status != MarketResult::Status::checked) return std::nullopt;
       return std::move(result.owner);
     }},
    {"max_nash", 1024,
     [](const Problem& x, Budgets budgets) -> Owned {
       Budget budget{.most_work = budgets.search_work};
       return max_nash(x, budget).owner;
     }},
    {"leximin", 1024,
     [](const Problem& x, Budgets budgets) -> Owned {
       Budget budget{.most_work = budgets.search_work};
       return leximin(x, kMaxValue, budget).owner;
     }},
    {"fairest", 1024,
     [](const Problem& x, Budgets budgets) -> Owned {
       Budget budget{.most_work = budgets.search_work};
       return fairest(x, {}, budget).owner;
     }},
};

const BatchKernel* batch_kernel(std::string_view method) {
  return std::ranges::find(kBatchKernels, method, &BatchKernel::method);
}

std::vector<Value> utilities_from(const Problem& problem, std::span<const Index> owner) {
  std::vector<Value> utilities(problem.n_agents(), 0);
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (owner[j] != kNone) utilities[owner[j]] += problem.values().at(owner[j], j);
  }
  return utilities;
}

std::int8_t has_maximin_shares(const Problem& problem, std::span<const Index> owner, Size steps) {
  const std::vector<Value> own = utilities_from(problem, owner);
  const std::vector<ShareRange> shares = maximin_shares(problem, steps, own);
  if (!std::ranges::equal(own, shares, std::greater_equal<>(), {}, &ShareRange::least)) return 0;
  return std::ranges::equal(own, shares, std::greater_equal<>(), {}, &ShareRange::most) ? 1 : -1;
}

}  // namespace

bool has_batch_kernel(std::string_view method) {
  return batch_kernel(method) != std::end(kBatchKernels);
}

BatchAllocation allocate_batch(const Batch& batch, std::string_view method, bool complete,
                               BatchBudgets budgets) {
  const BatchKernel& kernel = *batch_kernel(method);
  Array<Index> owners(batch.count * batch.n_items);
  const Size work_each = kernel.work_for_a_value * (batch.n_agents * batch.n_items + 32);
  const BatchTrouble trouble =
      for_each_problem(batch, work_each, [&](Size k, const Problem& problem) {
        Owned owner = kernel.run(problem, budgets);
        if (!owner) return false;
        if (complete) deal_unallocated(problem, *owner);
        std::ranges::copy(*owner, owners.data() + k * batch.n_items);
        return true;
      });
  return {std::move(owners), trouble};
}

BatchFindings find_in_batch(const Batch& batch, const Sought& wanted, bool needs_maximin_shares,
                            BatchBudgets budgets) {
  BatchFindings all{
      pram::filled(batch.count * batch.n_items, kNone), Array<std::int8_t>(batch.count, -1), {}};
  const Size work_each = 256 * (batch.n_agents * batch.n_items + 32);
  all.trouble = for_each_problem(batch, work_each, [&](Size k, const Problem& problem) {
    Sought own = wanted;
    bool are_floors_exact = true;
    if (needs_maximin_shares) {
      for (const ShareRange& share : maximin_shares(problem, budgets.maximin_steps)) {
        own.floors.push_back(share.most);
        are_floors_exact &= share.least == share.most;
      }
    }
    Budget budget{.most_work = budgets.search_work};
    const Found found = find_allocation(problem, own, budget);
    if (found.owner) std::ranges::copy(*found.owner, all.owners.data() + k * batch.n_items);
    all.outcome[k] = found.owner ? 1 : found.is_settled && are_floors_exact ? 0 : -1;
    return true;
  });
  return all;
}

Array<std::int8_t> check_batch(const Batch& batch, const Index* owners, std::string_view property,
                               BatchBudgets budgets) {
  Array<std::int8_t> holds(batch.count, 0);
  const Size work_each = 64 * (batch.n_agents * batch.n_items + 32);
  for_each_problem(batch, work_each, [&](Size k, const Problem& problem) {
    const std::span owner(owners + k * batch.n_items, batch.n_items);
    if (property == "mms") {
      holds[k] = has_maximin_shares(problem, owner, budgets.maximin_steps);
    } else if (check_pareto(problem, owner).exchange.empty()) {
      holds[k] = 1;
    } else if (property == "po") {
      const Domination found = find_domination(problem, owner, budgets.domination_work);
      holds[k] = found.better ? 0 : found.is_settled ? 1 : -1;
    }
    return true;
  });
  return holds;
}

BatchUtilities utilities_of_batch(const Batch& batch, const Index* owners) {
  BatchUtilities all{Array<Value>(batch.count * batch.n_agents, 0),
                     Array<double>(2 * batch.count, 1)};
  for_each_problem(batch, batch.n_agents * batch.n_items + 32, [&](Size k, const Problem& problem) {
    const std::span owner(owners + k * batch.n_items, batch.n_items);
    std::ranges::copy(utilities_from(problem, owner), &all.units[k * batch.n_agents]);
    std::ranges::copy(problem.values().scale, &all.factors[2 * k]);
    return true;
  });
  return all;
}

BatchVerdicts verify_batch(const Batch& batch, const Index* owners) {
  const Array<std::uint8_t> unset(batch.count, 0);
  BatchVerdicts all{unset, unset, unset, unset, unset, unset, {}};
  const Size work_each = 8 * (batch.n_agents * batch.n_items + 32);
  all.trouble = for_each_problem(batch, work_each, [&](Size k, const Problem& problem) {
    const Verdict verdict = verify(problem, {owners + k * batch.n_items});
    all.ef[k] = verdict.ef == kNone;
    all.ef1[k] = verdict.ef1 == kNone;
    all.efx[k] = verdict.efx == kNone;
    all.efx_positive[k] = verdict.efx_positive == kNone;
    all.prop[k] = verdict.prop == kNone;
    all.prop1[k] = verdict.prop1 == kNone;
    return true;
  });
  return all;
}

}  // namespace fairpar
