#include "methods/assignment/ef1_guard.hpp"

#include <numeric>

#include "checks/large_items.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

Array<Value> transposed(const Values& values) {
  const Size n = values.n_agents;
  constexpr Size kBand = 8;  // rows that fill one cache line of the result
  Array<Value> by_item(n * values.n_items);
  values.for_each_item_range([&](Size begin, Size end) {
    Value buffers[kBand][kBlock];
    const Value* rows[kBand];
    for (Size from = begin; from < end; from += kBlock) {
      const Size count = std::min(kBlock, end - from);
      pram::checkpoint();
      for (Size top = 0; top < n; top += kBand) {
        const Size height = std::min(kBand, n - top);
        for (Size r = 0; r < height; ++r) {
          rows[r] = values.block(top + r, from, from + count, buffers[r]);
        }
        for (Size k = 0; k < count; ++k) {
          for (Size r = 0; r < height; ++r) by_item[(from + k) * n + top + r] = rows[r][k];
        }
      }
    }
  });
  return by_item;
}

}  // namespace

Ef1Guard::Ef1Guard(const Problem& problem)
    : allocation_(problem),
      bearable_(allocation_.utilities()),
      entries_(problem.n_agents(), 0),
      kept_(problem.n_agents()),
      scratch_{Array<Value>(problem.n_agents(), 0), Array<Value>(problem.n_agents(), 0)},
      envy_bound_(problem.n_agents(), 0),
      objector_(problem.n_agents(), kNone),
      rival_(problem.n_agents(), kNone) {
  if (problem.values().sparse() && !is_general()) {
    columns_.emplace(problem.values(), /*with_values=*/true);
  }
}

Ef1Guard::Ef1Guard(const Problem& problem, Holdings start, std::span<const Ef1Ratio> ratios)
    : Ef1Guard(problem) {
  for (Index j = 0; j < problem.n_items(); ++j) {
    for (Index holder : start.of(j)) {
      if (!problem.forces(holder, j)) apply({j, kNone, holder});
    }
  }
  for (Index i = 0; i < problem.n_agents(); ++i) {
    envy_bound_[i] = ratios[i].less_best;
    pram::raise(bearable_[i], envy_bound_[i]);
  }
}

Value Ef1Guard::renew_tolerance(Index agent) {
  const Value utility = allocation_.utilities()[agent];
  bearable_[agent] = violates_ef1(agent) ? envy_bound_[agent] : utility;
  return bearable_[agent] - utility;
}

bool Ef1Guard::tolerates_envy() {
  bool any = false;
  for (Index i = 0; i < allocation_.n_agents(); ++i) any |= renew_tolerance(i) > 0;
  return any;
}

Size Ef1Guard::column_size(Index item) const {
  return columns_ ? std::ssize(columns_->bidders(item)) + 1 : allocation_.n_agents();
}

Value Ef1Guard::value_of(Index agent, Index item) const {
  return by_item_.empty() ? allocation_.values().at(agent, item)
                          : by_item_[item * allocation_.n_agents() + agent];
}

void Ef1Guard::add_column(Index item, Tallies& tallies) const {
  Value *sum = tallies.sum.data(), *best = tallies.best.data();
  if (columns_) {
    for (Size at = columns_->starts[item]; at < columns_->starts[item + 1]; ++at) {
      sum[columns_->agents[at]] += columns_->values[at];
      pram::raise(best[columns_->agents[at]], columns_->values[at]);
    }
    return;
  }
  pram::vectorized(
      [=, n = allocation_.n_agents(), column = &by_item_[item * allocation_.n_agents()]] {
#pragma omp simd
        for (Size i = 0; i < n; ++i) {
          sum[i] += column[i];
          pram::raise(best[i], column[i]);
        }
      });
}

// Takes an item that the holder has just lost out of its kept tallies.
void Ef1Guard::remove_column(Index item, Index holder) {
  Tallies& tallies = kept_[holder];
  auto remove = [&](Index i, Value value) {
    tallies.sum[i] -= value;
    if (value == 0 || value < tallies.best[i]) return;
    tallies.best[i] = 0;
    for (const PartialAllocation::Link& link : allocation_.bundle(holder)) {
      pram::raise(tallies.best[i], value_of(i, link.to));
      if (tallies.best[i] == value) break;
    }
  };
  if (!columns_) {
    for (Index i = 0; i < allocation_.n_agents(); ++i) remove(i, value_of(i, item));
    return;
  }
  for (Size at = columns_->starts[item]; at < columns_->starts[item + 1]; ++at) {
    remove(columns_->agents[at], columns_->values[at]);
  }
}

void Ef1Guard::apply(Move move) {
  auto count_utilities = [&](int sign) {
    for (Index party : {move.from, move.to}) {
      if (party != kNone) bearable_[party] += sign * allocation_.utilities()[party];
    }
  };
  count_utilities(-1);
  allocation_.apply(move);
  count_utilities(1);
  pacer_.add(column_size(move.item) + 16);
  if (move.from != kNone) {
    entries_[move.from] -= column_size(move.item);
    if (!kept_[move.from].sum.empty()) remove_column(move.item, move.from);
  }
  if (move.to == kNone) return;
  entries_[move.to] += column_size(move.item);
  pram::raise(largest_bundle_, std::ssize(allocation_.bundle(move.to)));
  if (!kept_[move.to].sum.empty()) add_column(move.item, kept_[move.to]);
}

// The agent's value for the holder's bundle without its best item, within the agent's capacity.
Value Ef1Guard::less_best(Index agent, Index holder) {
  if (is_general()) return needed(agent, holder);
  worths_.clear();
  for (const PartialAllocation::Link& link : allocation_.bundle(holder)) {
    worths_.push_back(value_of(agent, link.to));
  }
  pacer_.add(std::ssize(worths_));
  if (const Size counted = allocation_.capacity(agent) + 1; std::ssize(worths_) > counted) {
    std::ranges::nth_element(worths_, worths_.begin() + counted, std::greater<>());
    worths_.resize(counted);
  }
  return worths_.empty() ? 0
                         : std::reduce(worths_.begin(), worths_.end()) - std::ranges::max(worths_);
}

// The same from the bundle's tallies. Where it is within the agent's utility, only a bound.
Value Ef1Guard::less_best(Index agent, Index holder, Value sum, Value best) {
  if (std::ssize(allocation_.bundle(holder)) <= allocation_.capacity(agent) + 1) return sum - best;
  const Wide bound = std::min<Wide>(sum - best, Wide{best} * allocation_.capacity(agent));
  return bound <= allocation_.utilities()[agent] ? static_cast<Value>(bound)
                                                 : less_best(agent, holder);
}

// The greatest less_best over the other bundles. Notes which bundle that is.
Value Ef1Guard::worst_envy(Index agent) {
  if (is_general()) return most_needed(agent);
  const Values& values = allocation_.values();
  Value worst = 0;
  auto consider = [&](Index k, Value sum, Value best) {
    if (k == agent || sum - best <= worst) return;
    const Value envy = less_best(agent, k, sum, best);
    if (envy <= worst) return;
    worst = envy;
    rival_[agent] = k;
  };
  pacer_.add(values.row_start(agent + 1) - values.row_start(agent) + values.n_agents / 8);
  if (!columns_) {
    row_.resize(values.n_items);
    const Value* row = nullptr;
    auto add_up = [&](Index k) {
      if (!row) row = values.block(agent, 0, values.n_items, row_.data());
      Value sum = 0, best = 0;
      for (const PartialAllocation::Link& link : allocation_.bundle(k)) {
        sum += row[link.to];
        pram::raise(best, row[link.to]);
      }
      consider(k, sum, best);
    };
    if (largest_bundle_ <= kMostItemsForBar) {
      row = values.block(agent, 0, values.n_items, row_.data());
      auto look_at = [&](Index item) {
        for (const PartialAllocation::Link& holder : allocation_.holders(item)) add_up(holder.to);
      };
      if (for_each_large_item(row, values.n_items, largest_bundle_, worst, look_at)) return worst;
    }
    for (Index k = 0; k < values.n_agents; ++k) {
      if (kept_[k].sum.empty()) {
        add_up(k);
      } else {
        consider(k, kept_[k].sum[agent], kept_[k].best[agent]);
      }
    }
    return worst;
  }
  touched_.clear();
  values.for_each_valued(agent, [&](Index item, Value value) {
    for (const PartialAllocation::Link& holder : allocation_.holders(item)) {
      if (scratch_.sum[holder.to] == 0) touched_.push_back(holder.to);
      scratch_.sum[holder.to] += value;
      pram::raise(scratch_.best[holder.to], value);
    }
  });
  for (Index k : touched_) {
    consider(k, std::exchange(scratch_.sum[k], 0), std::exchange(scratch_.best[k], 0));
  }
  return worst;
}

bool Ef1Guard::violates_ef1(Index agent) {
  const Value utility = allocation_.utilities()[agent];
  if (is_general() || envy_bound_[agent] > utility) envy_bound_[agent] = worst_envy(agent);
  return envy_bound_[agent] > utility;
}

// Does every agent accept the holder's bundle, up to one item? Also raises their envy bounds;
// after an objection, only if the bundle `stays` all the same.
bool Ef1Guard::is_accepted(Index holder, bool stays) {
  const auto bundle = allocation_.bundle(holder);
  if (bundle.size() < 2) return true;
  const Size n = allocation_.n_agents();
  const bool untallied = kept_[holder].sum.empty();
  const bool afresh = untallied && entries_[holder] <= kKeptColumns * n;
  // The coarse copy costs about as much as reading one column in kColumnsForCopy from the rows.
  if (!columns_ && afresh && ++columns_read_ < allocation_.n_items() / kColumnsForCopy) {
    return is_accepted_by_rows(holder, stays);
  }
  if (!columns_ && afresh) return is_roughly_accepted(holder, stays);
  if (!columns_ && by_item_.empty()) by_item_ = transposed(allocation_.values());
  Tallies& tallies = afresh ? scratch_ : kept_[holder];
  if (untallied) {
    if (!afresh) tallies = {Array<Value>(n, 0), Array<Value>(n, 0)};
    for (const PartialAllocation::Link& link : bundle) add_column(link.to, tallies);
  }

  const Value own_bound = envy_bound_[holder];
  const Value* bearable = bearable_.data();
  bool accepted = true;
  auto judge = [&](Index i) {
    const Value envy = less_best(i, holder, tallies.sum[i], tallies.best[i]);
    pram::raise(envy_bound_[i], envy);
    if (envy <= bearable[i]) return;
    accepted = false;
    objector_[holder] = i;
  };
  if (afresh) {
    for (const PartialAllocation::Link& link : bundle) {
      for (Index i : columns_->bidders(link.to)) {
        if (tallies.sum[i] > 0) judge(i);
        tallies.sum[i] = tallies.best[i] = 0;
      }
    }
  } else {
    const Value *sum = tallies.sum.data(), *best = tallies.best.data();
    const bool doubtful = pram::vectorized([=, bound = envy_bound_.data()] {
      Value doubts = 0;
#pragma omp simd reduction(| : doubts)
      for (Size i = 0; i < n; ++i) {
        const Value envy = sum[i] - best[i], doubt = envy > bearable[i];
        doubts |= doubt;
        pram::raise<Value>(bound[i], envy & (doubt - 1));
      }
      return doubts != 0;
    });
    for (Index i = 0; doubtful && i < n; ++i) {
      if (sum[i] - best[i] > bearable[i]) judge(i);
    }
  }
  envy_bound_[holder] = own_bound;
  return accepted;
}

// The same for a small bundle of a dense matrix, from each agent's own row.
bool Ef1Guard::is_accepted_by_rows(Index holder, bool stays) {
  bool accepted = true;
  for (Index i = 0; i < allocation_.n_agents() && (accepted || stays); ++i) {
    if (i == holder) continue;
    const Value envy = less_best(i, holder);
    if (envy <= bearable_[i] || stays) pram::raise(envy_bound_[i], envy);
    if (envy <= bearable_[i]) continue;
    accepted = false;
    objector_[holder] = i;
  }
  return accepted;
}

// The same once that has been done often. Values that are rounded up settle most agents.
bool Ef1Guard::is_roughly_accepted(Index holder, bool stays) {
  if (!coarse_) coarse_.emplace(allocation_.values());
  constexpr Size kStretch = 256;
  const auto bundle = allocation_.bundle(holder);
  const Value own_bound = envy_bound_[holder];
  bool accepted = true;
  for (Size from = 0; from < allocation_.n_agents() && (accepted || stays); from += kStretch) {
    const Size count = std::min(kStretch, allocation_.n_agents() - from);
    Value doubt[kStretch];
    const bool doubtful = pram::vectorized([&] {
      std::uint16_t sum[kStretch] = {};
      std::uint8_t best[kStretch] = {};
      for (const PartialAllocation::Link& link : bundle) {
        const std::uint8_t* column = coarse_->column(link.to) + from;
#pragma omp simd
        for (Size k = 0; k < count; ++k) {
          sum[k] += column[k];
          pram::raise(best[k], column[k]);
        }
      }
      const Value *shift = coarse_->shifts() + from, *bearable = &bearable_[from];
      Value *bound = &envy_bound_[from], doubts = 0;
#pragma omp simd reduction(| : doubts)
      for (Size k = 0; k < count; ++k) {
        const Value envy = Value{sum[k] - best[k]} << shift[k];
        doubt[k] = envy > bearable[k];
        doubts |= doubt[k];
        pram::raise<Value>(bound[k], envy & (doubt[k] - 1));
      }
      return doubts != 0;
    });
    for (Index i = from; doubtful && i < from + count; ++i) {
      if (!doubt[i - from]) continue;
      const Value envy = less_best(i, holder);
      if (envy > bearable_[i]) {
        accepted = false;
        objector_[holder] = i;
        if (!stays) break;
      }
      pram::raise(envy_bound_[i], envy);
    }
  }
  envy_bound_[holder] = own_bound;
  return accepted;
}

}  // namespace fairpar
