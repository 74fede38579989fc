#include "checks/verify.hpp"

#include "checks/bundle_evaluator.hpp"
#include "checks/bundle_sums.hpp"

namespace fairpar {
namespace {

// Up to so many entries, setting up the dense pass costs more than it saves.
constexpr Size kFewEntries = 2048;

// The plain route takes about so many times as long as a search along the same row.
constexpr Size kPlainCost = 2;

// The first agent that is known to break one property. Agents may be judged in any order.
class FirstFailure {
 public:
  bool is_open_for(Index agent) const { return agent < first_.load(std::memory_order_relaxed); }
  void note(Index agent, bool holds) {
    if (!holds) pram::write_min(first_, agent);
  }
  Index agent() const { return first_ == kNobody ? kNone : first_.load(); }

 private:
  static constexpr Index kNobody = std::numeric_limits<Index>::max();
  std::atomic<Index> first_ = kNobody;
};

class Verifier {
 public:
  Verifier(const Problem& problem, Holdings holdings)
      : problem_(problem),
        values_(problem.values()),
        shares_(problem.shares()),
        holdings_(holdings),
        own_(problem.n_agents()),
        total_(problem.n_agents()) {}

  Verdict run(bool is_plain) && {
    const Size n = problem_.n_agents();
    const Limits& limits = problem_.limits();
    const bool hides_items = limits.forced || !limits.own_quotas.empty();
    if (is_plain || values_.sparse() || values_.n_entries() <= kFewEntries || hides_items ||
        limits.units) {
      judge_plainly(first_indices(n));
    } else if (!limits.capacities) {
      judge_by_sums(first_indices(n));
    } else {
      // Only the plain route can trim a bundle to an agent's capacity.
      const Size largest = std::ranges::max(bundle_sizes(problem_, holdings_));
      std::vector<Index> trimming, others;
      for (Index i = 0; i < n; ++i) {
        if (problem_.capacity(i) < largest) {
          trimming.push_back(i);
        } else {
          others.push_back(i);
        }
      }
      if (!trimming.empty()) judge_plainly(trimming);
      if (!others.empty()) judge_by_sums(others);
    }
    return {.ef = ef_.agent(),
            .ef1 = ef1_.agent(),
            .efx = efx_.agent(),
            .efx_positive = efx_positive_.agent(),
            .prop = prop_.agent(),
            .prop1 = prop1_.agent(),
            .own = std::move(own_),
            .total = std::move(total_)};
  }

 private:
  // Straight from the definitions.
  void judge_plainly(std::span<const Index> agents) {
    auto judge = [this](Index i, const BundleEvaluator& evaluator,
                        std::span<const BundleValue> bundles) {
      const Value own = evaluator.own();
      for (const BundleValue& bundle : bundles) {
        auto accepts = [&](Value worth) {
          return shares_ ? !shares_.is_less(own, i, worth, bundle.holder) : own >= worth;
        };
        if (accepts(bundle.whole)) continue;
        ef_.note(i, false);
        ef1_.note(i, own >= evaluator.needed_for_ef1(problem_, i, bundle));
        auto accepts_if_spared = [&](bool counts_zeros) {
          const Value chore = evaluator.lightest_chore(counts_zeros);
          return !problem_.has_chores() || chore == -kTotalLimit ||
                 !shares_.is_less(own - chore, i, bundle.whole, bundle.holder);
        };
        auto accepts_without = [&](Value rest) { return rest == kNoGood || accepts(rest); };
        efx_.note(i, accepts_without(bundle.less_least) && accepts_if_spared(true));
        efx_positive_.note(i,
                           accepts_without(bundle.less_least_positive) && accepts_if_spared(false));
      }
      own_[i] = own;
      total_[i] = evaluator.total();
      prop_.note(i, has_share(i, own));
      prop1_.note(i, has_share(i, own + std::max(evaluator.outside(), -evaluator.worst_chore())));
    };
    evaluate_each(problem_, holdings_, bundle_sizes(problem_, holdings_), agents, judge);
  }

  bool has_share(Index agent, Value worth) const {
    return Wide{worth} * shares_.sum(problem_.n_agents()) >=
           Wide{total_[agent]} * shares_.of(agent);
  }

  // The size of the worst chore that the agent holds, or 0.
  Value relief_of(const Bundles& bundles, Index agent) const {
    Value relief = 0;
    if (!problem_.has_chores() || bundles.of_agent(agent) == kNone) return relief;
    bundles.find_item(bundles.of_agent(agent), reach_, [&](Index item) {
      pram::raise(relief, -values_.at(agent, item));
      return false;
    });
    return relief;
  }

  // By how much the bundle is worth more to the agent than it can bear, given their shares.
  Value envy_of(Index agent, Value own, Index holder, Value worth) const {
    if (!shares_) return worth - own;
    if (!shares_.is_less(own, agent, worth, holder)) return 0;
    return worth + shares_.matching(holder, -own, agent);
  }

  Value utility_from(const Bundles& bundles, const AgentSums& sums) const {
    const Index mine = bundles.of_agent(sums.agent), lone = bundles.lone_item(sums.agent);
    if (mine != kNone) return sums.of_bundle[mine];
    return lone == kNone ? 0 : values_.at(sums.agent, lone);
  }

  // The sums settle most verdicts, and a search for one item the rest. A search runs on one thread,
  // so with processors to spare it gives up after the first stretch, and those that the team then
  // leaves undecided are judged plainly.
  void judge_by_sums(std::span<const Index> agents) {
    const Bundles bundles(problem_, holdings_);
    const Size stretches = bundles.stretches().count();
    const bool can_spare = pram::team_size(values_.work()) > kPlainCost * std::ssize(agents);
    reach_ = can_spare ? 1 : stretches;
    searched_items_ = bundles.stretches().begin(reach_);
    if (reach_ < stretches) is_undecided_.assign(problem_.n_agents(), false);
    pram::PerThread<std::vector<Index>> hints;
    sum_bundles(values_, bundles, agents, [&](const AgentSums& sums) {
      const Index i = sums.agent;
      own_[i] = utility_from(bundles, sums);
      total_[i] = sums.total;
      hints.local().resize(bundles.count(), kNone);
      const Value relief = ef1_.is_open_for(i) || prop1_.is_open_for(i) ? relief_of(bundles, i) : 0;
      judge_envy(bundles, sums, relief, hints.local());
      judge_lone_items(bundles, i);
      if (!holdings_.starts) judge_share(i, relief);
    });
    std::vector<Index> undecided;
    for (Index i = 0; i < std::ssize(is_undecided_); ++i) {
      if (is_undecided_[i]) undecided.push_back(i);
    }
    if (!undecided.empty()) judge_plainly(undecided);
  }

  // For a search that found nothing: does that settle it? If not, the agent is judged again.
  bool has_searched_all(Index agent) {
    if (is_undecided_.empty()) return true;
    is_undecided_[agent] = true;
    return false;
  }

  // hints[b] is the item that last excused envy of bundle b; where agents agree, it does again.
  void judge_envy(const Bundles& bundles, const AgentSums& sums, Value relief,
                  std::span<Index> hints) {
    const Index i = sums.agent;
    if (own_[i] < 0 && bundles.count() < problem_.n_agents()) {  // it envies an empty bundle
      ef_.note(i, false);
      if (own_[i] + relief < 0 && has_searched_all(i)) ef1_.note(i, false);
    }
    const Prefetcher row(values_, i, 0);
    for (Index b = 0; b < bundles.count() && ef1_.is_open_for(i); ++b) {
      const Index ahead = std::min<Size>(b + 16, bundles.count() - 1);
      if (sums.of_bundle[ahead] > own_[i] && hints[ahead] != kNone) row.fetch(hints[ahead]);
      const Value envy = envy_of(i, own_[i], bundles.holder(b), sums.of_bundle[b]);
      if (envy <= 0) continue;
      ef_.note(i, false);
      if (relief > 0 && envy_of(i, own_[i] + relief, bundles.holder(b), sums.of_bundle[b]) <= 0) {
        continue;
      }
      auto excuses = [&](Index item) { return values_.at(i, item) >= envy; };
      if (envy > values_.largest) {
        hints[b] = kNone;
      } else if (hints[b] == kNone || !excuses(hints[b])) {
        hints[b] = bundles.find_item(b, reach_, excuses);
      }
      if (hints[b] == kNone) {  // no item excuses it, which breaks EFX as well
        const Value best_case = own_[i] + (problem_.has_chores() ? values_.largest : 0);
        const bool is_beyond_any_item =
            envy > values_.largest &&
            envy_of(i, best_case, bundles.holder(b), sums.of_bundle[b]) > 0;
        if (!is_beyond_any_item && !has_searched_all(i)) return;
        for (FirstFailure* property : {&ef1_, &efx_, &efx_positive_}) property->note(i, false);
      }
      if (efx_positive_.is_open_for(i) && !problem_.has_chores()) judge_efx(bundles, i, b, envy);
    }
  }

  // Every item of the envied bundle must be worth as much as the envy.
  void judge_efx(const Bundles& bundles, Index i, Index bundle, Value envy) {
    const Index last = bundles.find_item(bundle, reach_, [&](Index item) {
      const Value value = values_.at(i, item);
      efx_.note(i, value >= envy);
      efx_positive_.note(i, value >= envy || value == 0);
      return !efx_positive_.is_open_for(i);
    });
    if (last == kNone) has_searched_all(i);
  }

  // Bundles of one item can break EF alone.
  void judge_lone_items(const Bundles& bundles, Index i) {
    const auto lone = bundles.lone_items();
    Value worth[kBlock];
    for (Size from = 0; from < std::ssize(lone) && ef_.is_open_for(i); from += kBlock) {
      const Size count = std::min(kBlock, std::ssize(lone) - from);
      const Index first = lone[from];
      const Value* row = worth;
      if (lone[from + count - 1] == first + count - 1) {
        row = values_.block(i, first, first + count, worth);
      } else {
        values_.gather(i, lone.subspan(from, count), worth);
      }
      ef_.note(i, pram::vectorized([row, count, own = own_[i]] {
                 return std::count_if(row, row + count, [own](Value x) { return x > own; }) == 0;
               }));
    }
  }

  void judge_share(Index i, Value relief) {
    if (has_share(i, own_[i])) return;
    prop_.note(i, false);
    if (!prop1_.is_open_for(i) || has_share(i, own_[i] + relief)) return;
    const Wide share = divide_up(Wide{total_[i]} * shares_.of(i), shares_.sum(problem_.n_agents()));
    const Value lacking = share - own_[i];
    constexpr Size kStride = 64;
    Value buffer[kStride];
    pram::Pacer pacer;
    for (Size from = 0; from < searched_items_ && lacking <= values_.largest; from += kStride) {
      const Size count = std::min(kStride, searched_items_ - from);
      const Value* row = values_.block(i, from, from + count, buffer);
      for (Size k = 0; k < count; ++k) {
        if (row[k] >= lacking && holdings_.holders[from + k] != i) return;
      }
      pacer.add(kStride);
    }
    if (lacking > values_.largest || has_searched_all(i)) prop1_.note(i, false);
  }

  const Problem& problem_;
  const Values& values_;
  const Shares& shares_;
  Holdings holdings_;
  Array<Value> own_, total_;
  Size reach_ = 0, searched_items_ = 0;  // how far a search goes, in stretches and in items
  std::vector<char> is_undecided_;       // empty if it goes to the end
  FirstFailure ef_, ef1_, efx_, efx_positive_, prop_, prop1_;
};

}  // namespace

Verdict verify(const Problem& problem, Holdings holdings) {
  return Verifier(problem, holdings).run(/*is_plain=*/false);
}

Verdict verify_plainly(const Problem& problem, Holdings holdings) {
  return Verifier(problem, holdings).run(/*is_plain=*/true);
}

}  // namespace fairpar
