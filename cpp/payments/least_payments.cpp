#include "payments/least_payments.hpp"

#include <numeric>

#include "pram/cycle.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

// The greatest of worth[b] + extra[b].
Value greatest_sum(const Value* worth, std::span<const Value> extra) {
  return pram::vectorized([=] {
    Value most = -kTotalLimit;
    for (std::size_t b = 0; b < extra.size(); ++b) most = std::max(most, worth[b] + extra[b]);
    return most;
  });
}

class FixedPoint {
 public:
  FixedPoint(const EnvyGraph& graph, std::span<const Rule> rules)
      : graph_(graph),
        rules_(rules),
        n_(graph.n_agents()),
        paid_(n_, 0),
        latest_(n_, kNone),
        follows_(n_, kNone),
        changed_(n_, true) {}

  Payments solve() && {
    for (bool raised = true; raised;) {
      raised = raise_for_envy();
      raised |= raise_for_rules();
      if (const auto cycle = pram::find_cycle(follows_); !cycle.empty()) {
        Payments failure;
        for (Index agent : cycle) failure.reason.push_back(log_[latest_[agent]].raise);
        return failure;
      }
    }
    const Index breached = first_breach(paid_, rules_);
    if (breached == kNone) return {.amounts = std::move(paid_)};
    const Index agent = rules_[breached].kind == Rule::kAtMost ? rules_[breached].i : best_paid();
    Payments failure{.breached = breached, .total = std::reduce(paid_.begin(), paid_.end())};
    for (Size at = latest_[agent]; at != kNone; at = log_[at].cause) {
      failure.reason.push_back(log_[at].raise);
    }
    std::ranges::reverse(failure.reason);
    return failure;
  }

 private:
  struct Entry {
    Raise raise;
    Size cause;  // the entry for the source's payment at the time
  };

  Index best_paid() const { return std::ranges::max_element(paid_) - paid_.begin(); }

  Entry entry_for(Raise raise) const {
    return {raise, raise.source == kNone ? kNone : latest_[raise.source]};
  }

  bool apply(const Entry& entry) {
    const auto [agent, source, rule, amount] = entry.raise;
    if (amount <= paid_[agent]) return false;
    paid_[agent] = amount;
    changed_[agent] = true;
    follows_[agent] = rule == kNone || rules_[rule].kind == Rule::kNoMoreThan ? source : kNone;
    latest_[agent] = std::ssize(log_);
    log_.push_back(entry);
    return true;
  }

  // The payments during one round. Relative to the largest, sums fit in a word: a bundle whose
  // holder is paid far less than that is envied less than the best-paid agent is.
  struct Round {
    Index richest;
    Wide top;
    // For a dense graph: each column's relative payment, and the columns that were just raised.
    std::vector<Value> offsets{};
    std::vector<Size> raised_columns{};

    bool has_few_raised() const { return 16 * raised_columns.size() < offsets.size(); }
  };

  Value relative(const Round& round, Index agent) const {
    return std::max<Wide>(paid_[agent] - round.top, -kTotalLimit);
  }

  Round start_round() const {
    const Index richest = best_paid();
    Round round{richest, paid_[richest]};
    if (!graph_.dense()) return round;
    for (Index holder : graph_.row(0).holders) {
      if (changed_[holder]) round.raised_columns.push_back(std::ssize(round.offsets));
      round.offsets.push_back(relative(round, holder));
    }
    return round;
  }

  // What the agent must be paid so as not to envy the lot that it likes best.
  Raise demand_of(const Round& round, Index agent) const {
    const EnvyGraph::Row row = graph_.row(agent);
    Value best = graph_.least_worth();
    Index envied = round.richest;
    auto consider = [&](Size b) {
      const Value lot = row.worth[b] + relative(round, row.holders[b]);
      if (lot <= best) return;
      best = lot;
      envied = row.holders[b];
    };
    if (round.has_few_raised()) {
      std::ranges::for_each(round.raised_columns, consider);
    } else if (!graph_.dense()) {
      for (Size b = 0; b < std::ssize(row.holders); ++b) consider(b);
    } else {
      const Value most = greatest_sum(row.worth, round.offsets);
      if (most > best && round.top + most - graph_.own(agent) > paid_[agent]) {
        Size b = 0;
        while (row.worth[b] + round.offsets[b] < most) ++b;
        consider(b);
      }
    }
    return {.agent = agent,
            .source = envied,
            .rule = kNone,
            .amount = round.top + best - graph_.own(agent)};
  }

  // One round of Bellman-Ford, with all agents at once.
  bool raise_for_envy() {
    const Round round = start_round();
    const Size work =
        round.has_few_raised() ? 8 * n_ * std::ssize(round.raised_columns) : graph_.n_edges();
    std::vector<Entry> demands(n_);
    pram::parallel_for(n_, n_ + work, [&](Size i) { demands[i] = entry_for(demand_of(round, i)); });
    changed_.assign(n_, false);
    bool raised = false;
    for (const Entry& demand : demands) raised |= apply(demand);
    pacer_.add(n_ + std::ssize(rules_));
    return raised;
  }

  bool raise_for_rules() {
    bool raised = false;
    for (Index r = 0; r < std::ssize(rules_); ++r) {
      const auto [kind, i, j, x, y] = rules_[r];
      if (kind == Rule::kAtLeast) raised |= apply(entry_for({i, kNone, r, x}));
      if (kind == Rule::kNoMoreThan) raised |= apply(entry_for({j, i, r, paid_[i]}));
      if (kind == Rule::kImplies && paid_[i] > x) raised |= apply(entry_for({j, i, r, y + 1}));
    }
    return raised;
  }

  const EnvyGraph& graph_;
  std::span<const Rule> rules_;
  Size n_;
  std::vector<Wide> paid_;
  std::vector<Entry> log_;
  std::vector<Size> latest_;    // each agent's last entry in the log
  std::vector<Index> follows_;  // the agent whose payment this one's is tied to
  std::vector<bool> changed_;
  pram::Pacer pacer_;
};

}  // namespace

Index first_breach(std::span<const Wide> amounts, std::span<const Rule> rules) {
  const Wide total = std::reduce(amounts.begin(), amounts.end()), top = std::ranges::max(amounts);
  const auto breach = std::ranges::find_if(rules, [&](const Rule& rule) {
    return (rule.kind == Rule::kAtMost && amounts[rule.i] > rule.x) ||
           (rule.kind == Rule::kBudget && total > rule.x) ||
           (rule.kind == Rule::kCap && top > rule.x);
  });
  return breach == rules.end() ? kNone : breach - rules.begin();
}

Payments least_payments(const EnvyGraph& graph, std::span<const Rule> rules) {
  return FixedPoint(graph, rules).solve();
}

}  // namespace fairpar
