#include "methods/stable/contracts.hpp"

#include <stdexcept>

#include "pram/tree.hpp"

namespace fairpar {
namespace {

// Listing a pair takes about this many simple steps.
constexpr Size kListingWork = 8;

void make_room(Contracts& contracts) {
  const Size count = pram::sums_before(contracts.starts);
  if (count > std::numeric_limits<Index>::max()) {
    throw std::length_error("stable takes up to 2^31 acceptable pairs");
  }
  contracts.all.resize(count);
}

// The agents, in stretches that are each worth a task, and have `least` entries or more.
pram::Stretches agent_stretches(const Values& values, Size least) {
  const Size entries_each = ceil_div(values.work(), values.n_agents);
  return {values.n_agents, ceil_div(std::max(least, pram::kGrain / kListingWork), entries_each)};
}

Contracts by_agent(const TwoSides& sides) {
  const Values& values = sides.problem().values();
  const pram::Stretches stretches = agent_stretches(values, 0);
  auto for_each_agent = [&](auto visit) {
    pram::parallel_for(stretches.count(), kListingWork * values.work(), [&](Size s) {
      for (Size i = stretches.begin(s); i < stretches.end(s); ++i) visit(static_cast<Index>(i));
    });
  };
  Contracts contracts{{}, std::vector<Size>(values.n_agents), std::vector<Size>(values.n_agents)};
  for_each_agent([&](Index i) {
    Size count = values.stored.row(i).size();
    if (!values.sparse()) values.for_each_valued(i, [&](Index, Value) { ++count; });
    contracts.starts[i] = count;
  });
  make_room(contracts);
  for_each_agent([&](Index i) {
    Size end = contracts.starts[i];
    sides.for_each_acceptable(i, [&](Index j, Value to_agent, Value to_item) {
      contracts.all[end++] = {to_agent, to_item, i, j};
    });
    contracts.ends[i] = end;
  });
  return contracts;
}

// A counting sort. Each stretch of the agents has a count for every item, so a stretch is given at
// least as many entries as there are items.
Contracts by_item(const TwoSides& sides) {
  const Values& values = sides.problem().values();
  const Size m = values.n_items, work = kListingWork * values.work();
  const Size share = ceil_div(values.work(), pram::parts_for(1, work));
  const pram::Stretches stretches = agent_stretches(values, std::max(m, share));
  std::vector<std::vector<Size>> places(stretches.count());
  auto for_each_contract = [&](auto visit) {
    pram::parallel_for(stretches.count(), work, [&](Size s) {
      places[s].resize(m, 0);
      pram::Pacer pacer;
      for (Index i = stretches.begin(s); i < stretches.end(s); ++i) {
        pacer.add(kListingWork * (values.row_start(i + 1) - values.row_start(i)));
        sides.for_each_acceptable(i, [&](Index j, Value to_agent, Value to_item) {
          visit(places[s][j], Contract{to_agent, to_item, i, j});
        });
      }
    });
  };
  for_each_contract([](Size& count, const Contract&) { ++count; });
  Contracts contracts{{}, std::vector<Size>(m, 0), {}};
  pram::parallel_for(m, m * stretches.count(), [&](Size j) {
    Size before = 0;
    for (std::vector<Size>& own : places) before += std::exchange(own[j], before);
    contracts.starts[j] = before;
  });
  contracts.ends = contracts.starts;
  make_room(contracts);
  for (Size j = 0; j < m; ++j) contracts.ends[j] += contracts.starts[j];
  for_each_contract([&](Size& place, const Contract& contract) {
    contracts.all[contracts.starts[contract.item] + place++] = contract;
  });
  return contracts;
}

}  // namespace

Contracts list_contracts(const TwoSides& sides, MarketSide by) {
  return by == MarketSide::agents ? by_agent(sides) : by_item(sides);
}

}  // namespace fairpar
