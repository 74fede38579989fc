#include "methods/batch.hpp"

#include "checks/verify.hpp"
#include "methods/assignment/max_welfare.hpp"
#include "methods/market/market.hpp"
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

}  // namespace

BatchAllocation allocate_batch(const Batch& batch, BatchMethod method, bool complete,
                               Size max_steps) {
  const std::vector<Index> order = first_indices(batch.n_agents);
  Array<Index> owners(batch.count * batch.n_items);
  const Size entries = batch.n_agents * batch.n_items + 32;
  const Size work_each = (method == BatchMethod::market ? 256 : 8) * entries;
  const BatchTrouble trouble =
      for_each_problem(batch, work_each, [&](Size k, const Problem& problem) {
        Owners owner;
        if (method == BatchMethod::round_robin) {
          owner = round_robin(problem, order);
        } else if (method == BatchMethod::max_welfare) {
          owner = max_welfare(problem);
        } else {
          MarketResult result = market(problem, {.steps = max_steps});
          if (result.status != MarketResult::Status::checked) return false;
          owner = std::move(result.owner);
        }
        if (complete) deal_unallocated(problem, owner);
        std::ranges::copy(owner, owners.data() + k * batch.n_items);
        return true;
      });
  return {std::move(owners), trouble};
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
