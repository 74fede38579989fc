#include "search/bounds.hpp"

namespace fairpar {
namespace {

constexpr int kRootSteps = 60, kSteps = 6;
constexpr Size kFewItemsEach = 8;
constexpr double kMargin = 1e-12;  // of the sizes of the terms in a sum

}  // namespace

Bounds::Bounds(const Choices& choices, const Aim& aim, const Branching& branching)
    : choices_(choices),
      aim_(aim),
      branching_(branching),
      has_chores_(choices.problem.has_chores()),
      covers_(choices),
      loads_(choices),
      terms_(choices.n + 1),
      prices_(choices.m) {
  const bool has_twins = std::ranges::count(choices.twin, kNone) < choices.n;
  is_near_identical_ = !choices.shares && (has_twins || choices.has_many_ties());
  uses_covers_ = !has_chores_ && aim.goal != Goal::nash && choices.m <= kFewItemsEach * choices.n;
}

template <class Keeps>
bool Bounds::keep_bids(Node& node, Keeps keeps) {
  auto& [starts, bids] = node.standing;
  Index kept = 0;
  for (Size k = node.depth; k < choices_.m; ++k) {
    const Index begin = std::exchange(starts[k], kept), end = starts[k + 1];
    for (Index at = begin; at < end; ++at) {
      bids[kept] = bids[at];
      kept += keeps(k, bids[at], end - begin == 1);
    }
    if (kept == starts[k]) return false;
  }
  starts[choices_.m] = kept;
  work += std::ssize(bids);
  bids.resize(kept);
  return true;
}

// The range in which each agent's utility must end.
bool Bounds::find_ranges(const Node& node) {
  if (choices_.limits_loads && !loads_.count_places(node)) return false;
  sure_ = node.partial.utility;
  low_.assign(choices_.n, 0);
  high_.assign(choices_.n, 0);
  least_bid_.assign(choices_.n, kTotalLimit);
  contested_.clear();
  most_total_ = 0;
  for (Size k = node.depth; k < choices_.m; ++k) {
    const auto bids = node.standing.of(k);
    if (bids.size() == 1) {
      if (bids[0].value != 0) sure_[bids[0].agent] += bids[0].value;
      continue;
    }
    contested_.push_back(k);
    Value most = bids[0].value;
    for (const auto [value, agent] : bids) {
      pram::raise(most, value);
      if (value == 0) continue;
      high_[agent] += std::max<Value>(value, 0);
      low_[agent] += std::min<Value>(value, 0);
      pram::lower(least_bid_[agent], value);
    }
    most_total_ += most;
  }
  work += std::ssize(node.standing.bids) + 8 * choices_.n;
  for (Index i = 0; i < choices_.n; ++i) {
    most_total_ += sure_[i];
    if (choices_.limits_loads && loads_.is_cramped(i)) lower_for_capacity(node, i);
    high_[i] += sure_[i];
    low_[i] = std::max(low_[i] + sure_[i], branching_.floors()[i]);
    if (!has_chores_) pram::raise(low_[i], node.envy.needed(choices_, i));
  }
  return std::ranges::equal(low_, high_, std::less_equal<>());
}

// Only its best bids count. With room for many, that seldom repays the work.
void Bounds::lower_for_capacity(const Node& node, Index agent) {
  const Size room = loads_.most(agent);
  if (room > kFewItemsEach) return;
  own_bids_.assign(room, 0);
  for (Index k : contested_) {
    for (Bid bid : node.standing.of(k)) {
      if (bid.agent == agent) own_bids_.push_back(bid.value);
    }
  }
  std::ranges::nth_element(own_bids_, own_bids_.begin() + room, std::greater<>());
  high_[agent] = total_of(std::span<const Value>(own_bids_).first(room));
  work += std::ssize(node.standing.bids);
}

// An agent that can at most match the best solution at one level leaves the next to the others.
bool Bounds::raise_for_leximin(std::span<const Value> best) {
  const Shares& shares = choices_.shares;
  const auto ours = worst_off_first(shares, high_), theirs = worst_off_first(shares, best);
  const Size levels = aim_.goal == Goal::maximin ? 1 : std::min(aim_.levels, choices_.n);
  work += 16 * choices_.n;
  for (Size level = 0; level < levels; ++level) {
    const Index rival = theirs[level];
    for (Index i : std::span(ours).subspan(level)) {
      Value least = shares.matching(i, best[rival], rival);
      const bool only_ties = !shares.is_less(best[rival], rival, least, i);
      if (aim_.goal == Goal::maximin && only_ties) ++least;
      pram::raise(low_[i], least);
      if (low_[i] > high_[i]) return false;
    }
    if (shares.is_less(best[rival], rival, high_[ours[level]], ours[level])) return true;
  }
  return levels < choices_.n && most_total_ > total_of(best);
}

// No solution is better than the most even spread of the greatest total over the ranges.
bool Bounds::evenest_beats(std::span<const Value> best) {
  auto spread = [&](Value level) {
    evenest_.clear();
    for (Index i = 0; i < choices_.n; ++i) evenest_.push_back(std::clamp(level, low_[i], high_[i]));
    work += choices_.n;
    return most_total_ - total_of(evenest_);
  };
  Value level = std::ranges::min(low_), top = std::ranges::max(high_);
  while (level < top) {
    const Value middle = std::midpoint(top, level);
    if (spread(middle) >= 0) {
      level = middle;
    } else {
      top = middle - 1;
    }
  }
  Wide left = spread(level);
  if (left < 0) return false;
  for (Index i = 0; i < choices_.n && left > 0; ++i) {
    if (evenest_[i] != level || level == high_[i]) continue;
    ++evenest_[i];
    --left;
  }
  return best.empty() || is_better(choices_.shares, aim_, evenest_, best);
}

// The least bound that a few of Polyak's steps find, or -HUGE_VAL once it is under `target`.
template <class Worth, class SetTerms>
double Bounds::relax(Node& node, std::vector<double>& weights, std::vector<double>& load_prices,
                     double target, Worth worth, SetTerms set_terms) {
  double least = HUGE_VAL, pace = 1.5;
  trial_ = weights;
  if (choices_.limits_loads) {
    load_prices.resize(choices_.n + 1, 0);
    loads_.trial = load_prices;
  }
  auto offer_of = [&](Bid bid) { return trial_[bid.agent] * worth(bid) - loads_.trial[bid.agent]; };
  const bool is_root = node.depth == 0;
  for (int step = 0; step < (is_root ? kRootSteps : kSteps); ++step) {
    if (!set_terms(trial_)) return -HUGE_VAL;
    slopes_.assign(choices_.n + 1, 0);
    double bound = 0, size = std::abs(target), norm = 0, turnover = 0;
    for (Index k : contested_) {
      double price = -HUGE_VAL;
      Index buyer = 0;
      for (Bid bid : node.standing.of(k)) {
        const double offer = offer_of(bid);
        buyer = offer > price ? bid.agent : buyer;
        pram::raise(price, offer);
      }
      const double weighted = price + loads_.trial[buyer];
      slopes_[buyer] += weighted;
      turnover += std::abs(weighted);
      bound += price;
      size += std::abs(price);
      loads_.note_buyer(buyer);
    }
    if (choices_.limits_loads) {
      const auto refund = loads_.close_round(turnover / std::max<Size>(std::ssize(contested_), 1));
      bound += refund.amount;
      size += refund.size;
      norm += refund.norm;
    }
    for (Index i = 0; i < choices_.n; ++i) {
      const double cost = trial_[i] * terms_[i].wanted;
      bound += terms_[i].value - cost;
      size += std::abs(terms_[i].value) + std::abs(cost);
      slopes_[i] -= cost;
      norm += slopes_[i] * slopes_[i];
    }
    work += std::ssize(node.standing.bids) + 8 * choices_.n;
    pacer_.add(std::ssize(node.standing.bids));
    bound += kMargin * size;
    if (bound < target) return -HUGE_VAL;
    if (bound < least) {
      least = bound;
      weights = trial_;
      if (choices_.limits_loads) load_prices = loads_.trial;
    } else {
      pace *= is_root ? 0.85 : 0.6;
    }
    if (!(norm > 0)) break;
    const double length = pace * (bound - target) / norm;
    for (Index i = 0; i < choices_.n; ++i) {
      trial_[i] *= std::clamp(1 - length * slopes_[i], 0.6, 1.6);
      trial_[i] = std::clamp(trial_[i], 1e-60, 1e60);
    }
    if (choices_.limits_loads) loads_.step(length);
  }
  trial_ = weights;
  if (choices_.limits_loads) loads_.trial = load_prices;
  for (Index k : contested_) {
    prices_[k] = -HUGE_VAL;
    for (Bid bid : node.standing.of(k)) pram::raise(prices_[k], offer_of(bid));
  }
  const bool any = keep_bids(node, [&](Size k, Bid bid, bool is_alone) {
    const double offer = offer_of(bid), size = std::abs(offer) + std::abs(loads_.trial[bid.agent]);
    return is_alone || prices_[k] - offer <= least - target + kMargin * size;
  });
  return any ? least : -HUGE_VAL;
}

// Without chores, an item counts for no more than the agent still needs.
bool Bounds::bound_floors(Node& node) {
  bool any_need = has_chores_;
  for (Index i = 0; i < choices_.n; ++i) {
    terms_[i] = {0, double(low_[i] - sure_[i])};
    any_need |= low_[i] > sure_[i];
  }
  if (!any_need) return true;
  auto worth = [&](Bid bid) {
    return has_chores_ ? double(bid.value) : std::min<double>(bid.value, terms_[bid.agent].wanted);
  };
  return relax(node, node.floor_weights, node.floor_load_prices, 0, worth,
               [](auto&) { return true; }) > -HUGE_VAL;
}

bool Bounds::bound_covers(Node& node) {
  if (node.item_prices.empty()) node.item_prices.assign(choices_.m, 1);
  needs_.resize(choices_.n);
  std::ranges::transform(low_, sure_, needs_.begin(), std::minus<>());
  return covers_.could_meet(node, contested_, needs_, work);
}

// The utility at which share times its logarithm is furthest above its weighted cost.
Bounds::Term Bounds::nash_term(Index i, double weight) const {
  const double share = choices_.shares.of(i), ideal = share / weight;
  const Value sure = sure_[i], high = high_[i];
  Value low = std::max<Value>(low_[i], 1);
  if (low > sure) low = std::min(high, std::max(low, sure + least_bid_[i]));
  auto term_at = [&](Value utility) {
    return Term{share * std::log(utility), double(utility - sure)};
  };
  if (ideal <= low) return term_at(low);
  if (ideal >= high) return term_at(high);

  // Utilities are whole, and none is within the least bid of either end of the range; but under
  // a capacity, one may be near the top.
  const bool is_cramped = choices_.limits_loads && loads_.is_cramped(i);
  Value below = ideal, above = below + 1;
  if (below < sure + least_bid_[i]) {
    below = low;
    above = sure + least_bid_[i];
  } else if (!is_cramped && above > high - least_bid_[i]) {
    below = std::max(low, high - least_bid_[i]);
    above = high;
  } else if (below > 100) {
    return {share * std::log(ideal), ideal - sure};
  }
  const Term lower = term_at(below), upper = term_at(above);
  return upper.value - lower.value > weight * (above - below) ? upper : lower;
}

// Where not all can have something, those that would add least go without.
bool Bounds::set_nash_terms(std::span<const double> weights) {
  Size without = choices_.n - choices_.most_served;
  optional_.clear();
  for (Index i = 0; i < choices_.n; ++i) {
    terms_[i] = high_[i] > 0 ? nash_term(i, weights[i]) : Term{0, 0};
    without -= high_[i] == 0;
    if (high_[i] > 0 && low_[i] == 0) optional_.push_back(i);
  }
  if (without < 0 || without > std::ssize(optional_)) return false;
  if (without == 0) return true;
  std::ranges::sort(optional_, {}, [&](Index i) {
    return std::pair(terms_[i].value - weights[i] * terms_[i].wanted, i);
  });
  for (Index i : std::span(optional_).first(without)) terms_[i] = {0, 0};
  return true;
}

bool Bounds::bound_goal(Node& node, std::span<const Value> best) {
  auto worth = [](Bid bid) { return double(bid.value); };
  if (aim_.goal == Goal::nash) {
    double target = aim_.least_log_nash;
    if (count_served(best) == choices_.most_served) {
      pram::raise(target, log_nash(choices_.shares, best));
    }
    if (target == -HUGE_VAL) return true;
    auto set_terms = [&](auto& weights) { return set_nash_terms(weights); };
    pram::lower(node.bound,
                relax(node, node.goal_weights, node.goal_load_prices, target, worth, set_terms));
  } else if (aim_.goal == Goal::total && !best.empty()) {
    const Wide target = total_of(best) + 1;
    if (most_total_ < target) return false;
    auto set_terms = [&](auto& weights) {
      for (Index i = 0; i < choices_.n; ++i) {
        pram::raise(weights[i], 1.0);
        terms_[i] = {double(low_[i]), double(low_[i] - sure_[i])};
      }
      return true;
    };
    pram::lower(node.bound,
                relax(node, node.goal_weights, node.goal_load_prices, target, worth, set_terms));
  }
  return node.bound > -HUGE_VAL;
}

bool Bounds::tighten(Node& node, std::span<const Value> best) {
  if (aim_.efficiency == Efficiency::fpo) {
    work += std::ssize(node.standing.bids) * choices_.n;
    auto admitted = [&](Size k, Bid bid, bool) { return branching_.admits(node, k, bid.agent); };
    if (!keep_bids(node, admitted)) return false;
  }
  if (choices_.limits_loads) {
    auto is_of_use = [&](Size k, Bid bid, bool) { return branching_.has_use_for(node, k, bid); };
    if (!keep_bids(node, is_of_use)) return false;
  }
  if (!find_ranges(node)) return false;
  const bool by_worst_off = aim_.goal == Goal::maximin || aim_.goal == Goal::leximin;
  if (by_worst_off && !best.empty() && !raise_for_leximin(best)) return false;
  if (is_near_identical_ && !evenest_beats(best)) return false;
  const std::size_t before = node.standing.bids.size();
  if (!bound_goal(node, best)) return false;
  if (node.standing.bids.size() < before && !find_ranges(node)) return false;
  return (!uses_covers_ || bound_covers(node)) && bound_floors(node);
}

void Bounds::order_children(const Node& node, std::vector<Index>& agents) const {
  auto promise = [&](Index i) {
    if (i == choices_.nobody()) return std::tuple(0, 0.0, -HUGE_VAL, -i);
    const Value value = choices_.value(i, node.depth);
    const Value need = low_[i] - sure_[i];
    const bool by_goal = aim_.goal == Goal::nash || aim_.goal == Goal::total;
    const Value useful = has_chores_ ? value : std::min(value, need);
    double offer = by_goal ? node.goal_weights[i] * value : node.floor_weights[i] * useful;
    const std::vector<double>& prices = by_goal ? node.goal_load_prices : node.floor_load_prices;
    if (!prices.empty()) offer -= prices[i];
    const int votes = uses_covers_ ? covers_.times_chosen(i) : 0;
    return std::tuple(votes, offer, -double(sure_[i]) / choices_.shares.of(i), -i);
  };
  agents.clear();
  for (Bid bid : node.standing.of(node.depth)) agents.push_back(bid.agent);
  std::ranges::sort(agents, {}, promise);
}

}  // namespace fairpar
