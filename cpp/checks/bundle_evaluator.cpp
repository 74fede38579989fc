#include "checks/bundle_evaluator.hpp"

namespace fairpar {
namespace {

// In simple steps: adding one entry to a tally, and giving an evaluator's memory back.
constexpr Size kTallyWork = 4, kFreeingWork = 128;

// How many of a holder's pieces the agent counts. A forced pair stands for one piece.
Size pieces_seen(const Problem& problem, Holdings holdings, Index agent, const Index* holder,
                 Index item, Value value) {
  const bool hides_one = *holder != agent && problem.as_seen(value, *holder, item) == 0;
  return holdings.pieces_at(holder) - hides_one;
}

// The holder's forced items that the agent passes over.
Size hidden_items(const Problem& problem, Holdings holdings, Index agent, Index holder) {
  if (holder == agent) return 0;
  return std::ranges::count_if(problem.forced_on(holder), [&](Index item) {
    return std::ranges::binary_search(holdings.of(item), holder) &&
           !(problem.has_chores() && problem.values().at(agent, item) < 0);
  });
}

}  // namespace

std::span<const BundleValue> BundleEvaluator::evaluate(const Problem& problem, Holdings holdings,
                                                       std::span<const Size> sizes, Index agent) {
  tally(problem, holdings, agent, 0, problem.n_items());
  return conclude(problem, holdings, sizes, agent);
}

inline BundleEvaluator::Tally& BundleEvaluator::tally_of(Index holder) {
  if (slot_of_[holder] == kNone) {
    slot_of_[holder] = std::ssize(tallies_);
    return tallies_.emplace_back(Tally{.holder = holder});
  }
  return tallies_[slot_of_[holder]];
}

void BundleEvaluator::tally(const Problem& problem, Holdings holdings, Index agent, Size begin,
                            Size end) {
  const Values& values = problem.values();
  slot_of_.resize(values.n_agents, kNone);
  tallies_.clear();
  tallies_.reserve(std::min<Size>(values.n_agents, 64));
  if (values.sparse() && !holdings.starts) {
    for (Index item : values.stored.row(agent, begin, end))
      __builtin_prefetch(holdings.holders + item);
  }
  Value total = 0, outside = 0;
  const bool is_one_each = !problem.limits().forced && !holdings.counts;
  values.for_each_nonzero(agent, begin, end, [&](Index item, Value value) {
    Size mine = 0;
    for (const Index& holder : holdings.of(item)) {
      const Size pieces =
          is_one_each ? 1 : pieces_seen(problem, holdings, agent, &holder, item, value);
      if (pieces == 0) continue;
      Tally& tally = tally_of(holder);
      tally.sum += value * pieces;
      tally.best = std::max(tally.best, value);
      tally.least = std::min(tally.least, value);
      tally.count += pieces;
      if (values.has_negatives && value > 0) pram::lower(tally.least_good, value);
      if (value < 0) pram::raise(tally.lightest_chore, value);
      mine += holder == agent ? pieces : 0;
    }
    total += value * problem.pieces(item);
    if (mine < problem.pieces(item)) outside = std::max(outside, value);
  });
  total_ = total;
  outside_ = outside;
}

void BundleEvaluator::take_in(BundleEvaluator other) {
  for (const Tally& more : other.tallies_) {
    Tally& tally = tally_of(more.holder);
    tally.sum += more.sum;
    tally.best = std::max(tally.best, more.best);
    tally.least = std::min(tally.least, more.least);
    tally.count += more.count;
    pram::lower(tally.least_good, more.least_good);
    pram::raise(tally.lightest_chore, more.lightest_chore);
  }
  total_ += other.total_;
  outside_ = std::max(outside_, other.outside_);
}

std::span<const BundleValue> BundleEvaluator::conclude(const Problem& problem, Holdings holdings,
                                                       std::span<const Size> sizes, Index agent) {
  const bool any_forced = static_cast<bool>(problem.limits().forced);
  const Size capacity = problem.capacity(agent);
  bool too_large = false;
  seen_.resize(tallies_.size());
  for (std::size_t k = 0; k < seen_.size(); ++k) {
    const auto [sum, best, least, least_good, lightest_chore, count, holder] = tallies_[k];
    const Size hidden = any_forced ? hidden_items(problem, holdings, agent, holder) : 0;
    const Size zeros = sizes[holder] - hidden - count;
    const Value least_of_all = least * (zeros == 0);  // a branch here would be hard to predict
    seen_[k] = {holder, sum, sum - best, sum - least_of_all, sum - least};
    too_large |= count > capacity || (least < 0 && count + zeros > capacity);
  }
  if (too_large) trim_to_capacity(problem, holdings, sizes, agent);
  if (!problem.limits().own_quotas.empty()) trim_to_quotas(problem, holdings, agent);

  const Index mine = slot_of_[agent];
  own_ = mine == kNone ? 0 : seen_[mine].whole;
  worst_chore_ = mine == kNone ? 0 : std::min<Value>(0, tallies_[mine].least);
  if (problem.has_chores()) conclude_with_chores(problem, holdings, sizes, agent);
  for (const Tally& tally : tallies_) slot_of_[tally.holder] = kNone;
  return seen_;
}

// Of the bundles in which the agent values nothing, one is listed: if it can, one that is not
// empty.
void BundleEvaluator::conclude_with_chores(const Problem& problem, Holdings holdings,
                                           std::span<const Size> sizes, Index agent) {
  const bool has_goods = problem.values().has_positives;
  auto has_zeros = [&](Index holder, Size valued) {
    return sizes[holder] - hidden_items(problem, holdings, agent, holder) > valued;
  };
  for (std::size_t k = 0; k < seen_.size(); ++k) {
    const Tally& tally = tallies_[k];
    const Value less_good = tally.least_good == kMaxValue ? kNoGood : tally.sum - tally.least_good;
    seen_[k].less_least_positive = less_good;
    seen_[k].less_least = has_goods && has_zeros(tally.holder, tally.count) ? tally.sum : less_good;
  }
  const Index mine = slot_of_[agent];
  lightest_chore_ = mine == kNone ? -kTotalLimit : tallies_[mine].lightest_chore;
  owns_zero_chore_ = !has_goods && has_zeros(agent, mine == kNone ? 0 : tallies_[mine].count);
  Index worthless = kNone;
  for (Index holder = 0; holder < std::ssize(slot_of_); ++holder) {
    if (slot_of_[holder] != kNone || holder == agent) continue;
    if (worthless == kNone || has_zeros(holder, 0)) worthless = holder;
    if (!has_goods || has_zeros(holder, 0)) break;
  }
  if (worthless == kNone) return;
  seen_.push_back({worthless, 0, 0, has_goods && has_zeros(worthless, 0) ? 0 : kNoGood, kNoGood});
}

// Of a bundle too large for the agent, only the best `capacity` items count. Taking out the best
// lets the next one in; taking out the least changes nothing.
void BundleEvaluator::trim_to_capacity(const Problem& problem, Holdings holdings,
                                       std::span<const Size> sizes, Index agent) {
  const Size capacity = problem.capacity(agent);
  auto zeros_in = [&](const Tally& tally) {  // these matter only where they displace a chore
    if (tally.least > 0) return Size{0};
    return sizes[tally.holder] - hidden_items(problem, holdings, agent, tally.holder) - tally.count;
  };
  auto is_too_large = [&](Index holder) {
    const Tally& tally = tallies_[slot_of_[holder]];
    return tally.count + zeros_in(tally) > capacity;
  };
  overflow_.clear();
  problem.values().for_each_nonzero(agent, [&](Index item, Value value) {
    for (const Index& holder : holdings.of(item)) {
      const Size pieces = pieces_seen(problem, holdings, agent, &holder, item, value);
      if (pieces > 0 && is_too_large(holder)) overflow_.push_back({holder, value, pieces});
    }
  });
  for (const Tally& tally : tallies_) {
    if (tally.least > 0 || !is_too_large(tally.holder)) continue;
    if (zeros_in(tally) > 0) overflow_.push_back({tally.holder, 0, zeros_in(tally)});
  }
  std::ranges::sort(overflow_, [](const Held& a, const Held& b) {
    return a.holder != b.holder ? a.holder < b.holder : a.value > b.value;
  });
  for (BundleValue& bundle : seen_) {
    if (!is_too_large(bundle.holder)) continue;
    const auto best = std::ranges::lower_bound(overflow_, bundle.holder, {}, &Held::holder);
    auto next = best;  // ends at the best piece that does not fit
    Size room = capacity;
    for (bundle.whole = 0; next->pieces <= room; room -= next->pieces, ++next) {
      bundle.whole += next->value * next->pieces;
    }
    bundle.whole += next->value * room;
    bundle.less_best = bundle.whole - best->value + next->value;
    bundle.less_least = bundle.less_least_positive = bundle.whole;
  }
}

// A bundle with a chore stays as it is, since to leave out what does not fit would only raise it.
void BundleEvaluator::trim_to_quotas(const Problem& problem, Holdings holdings, Index agent) {
  goods_.resize(std::max(goods_.size(), seen_.size()));
  for (std::size_t k = 0; k < seen_.size(); ++k) goods_[k].clear();
  problem.values().for_each_valued(agent, [&](Index item, Value value) {
    for (const Index& holder : holdings.of(item)) {
      for (Size k = pieces_seen(problem, holdings, agent, &holder, item, value); k > 0; --k) {
        goods_[slot_of_[holder]].push_back({item, value});
      }
    }
  });
  for (std::size_t k = 0; k < seen_.size(); ++k) {
    if (tallies_[k].least < 0) continue;
    if (const auto worth = holdable_.of(problem, agent, goods_[k])) {
      seen_[k] = {seen_[k].holder, worth->whole, worth->less_best, worth->whole, worth->whole};
    }
  }
}

void evaluate_each(const Problem& problem, Holdings holdings, std::span<const Size> sizes,
                   std::span<const Index> agents, const EvaluationVisit& visit) {
  const Size count = std::ssize(agents), n = problem.n_agents();
  const Size row_work = kTallyWork * ceil_div(problem.values().work(), n), work = count * row_work;
  auto whole_row = [&](Index i, BundleEvaluator& evaluator) {
    visit(i, evaluator, evaluator.evaluate(problem, holdings, sizes, i));
  };
  if (work < pram::kGrain) {
    BundleEvaluator evaluator;
    for (Index i : agents) whole_row(i, evaluator);
    return;
  }
  const Size parts = std::min({pram::parts_for(count, work), item_stretches(problem).count(),
                               ceil_div(row_work, pram::kGrain)});
  if (parts == 1) {
    pram::PerThread<BundleEvaluator> evaluators;
    pram::parallel_for(count, work, [&](Size k) { whole_row(agents[k], evaluators.local()); });
    return;
  }
  const Size m = problem.n_items();
  std::vector<BundleEvaluator> pieces(count * parts);
  pram::parallel_for(count * parts, work, [&](Size task) {
    const Size p = task % parts;
    pieces[task].tally(problem, holdings, agents[task / parts], m * p / parts, m * (p + 1) / parts);
  });
  pram::merge_parts(count, parts, kTallyWork * n + kFreeingWork, [&](Size k, Size into, Size from) {
    pieces[k * parts + into].take_in(std::move(pieces[k * parts + from]));
  });
  pram::parallel_for(count, work, [&](Size k) {
    BundleEvaluator& whole = pieces[k * parts];
    visit(agents[k], whole, whole.conclude(problem, holdings, sizes, agents[k]));
  });
}

}  // namespace fairpar
