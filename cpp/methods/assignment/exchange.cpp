// Local search over exchanges of one or two items.
//
// A sweep first finds, for all agents in parallel, the few items that each values most above what
// their present holders do. Then the agents in turn try the exchanges that would get them those
// items.
#include <array>

#include "methods/assignment/stages.hpp"
#include "pram/masks.hpp"
#include "pram/radix_sort.hpp"

namespace fairpar {
namespace {

constexpr Size kWishes = 8;    // items that an agent goes after in a sweep, and one for each held
constexpr Size kOffers = 16;   // of its own, the least valued, that it offers in return
constexpr Size kPartners = 4;  // holders of an item, those that value it least, that it approaches
constexpr Size kTrials = 4;    // exchanges that are tried for EF1 before it gives up its turn
constexpr int kMostSweeps = 24;
constexpr Value kWorthwhile = 2000;  // another sweep follows a gain of 1 / 2000 of the welfare

struct Exchange {
  Wide gain;
  std::array<Move, 3> moves;
  std::size_t count;
};

class Sweep {
 public:
  // With `repairing`, only agents that envy beyond one item act, and an exchange need only help
  // them. `fresh` counts the sweeps for which each agent's bundle still counts as new; two agents
  // with old bundles have nothing new to try.
  Sweep(Ef1Guard& guard, bool repairing, std::vector<int>& fresh)
      : guard_(guard),
        fresh_(fresh),
        allocation_(guard.allocation()),
        values_(allocation_.values()),
        repairing_(repairing),
        held_value_(allocation_.n_items(), 0),
        open_(allocation_.n_items()),
        wishes_(allocation_.n_agents()),
        fallback_(allocation_.n_agents(), kNone) {
    for (Index j = 0; j < allocation_.n_items(); ++j) {
      open_[j] = allocation_.left(j) > 0 ? ~Value{0} : 0;
      if (!open_[j]) held_value_[j] = loss_to_holder(j);
    }
    pram::parallel_for(allocation_.n_agents(), values_.work(), [&](Size i) { find_wishes(i); });
  }

  Size run() {
    Size made = 0;
    for (Index i = 0; i < allocation_.n_agents(); ++i) {
      for (std::size_t turn = 0; turn < wishes_[i].size(); ++turn, ++made) {
        if ((repairing_ && !guard_.violates_ef1(i)) || !improve(i)) break;
      }
    }
    for (int& sweeps : fresh_) --sweeps;
    return made;
  }

 private:
  // For an item with no copy left. A repair does not count it.
  Value loss_to_holder(Index item) const {
    const auto holders = allocation_.holders(item);
    if (holders.empty()) return kTotalLimit;
    if (repairing_) return 0;
    return std::ranges::min(holders, {}, &PartialAllocation::Link::value).value;
  }

  // The items that the agent values most above their holders, and the best open item that it lacks.
  void find_wishes(Index agent) {
    const Size wanted = kWishes + std::min(kOffers, std::ssize(allocation_.bundle(agent)));
    std::vector<pram::Ranked>& best = wishes_[agent];  // a heap, with the worst on top
    Value threshold = -kTotalLimit / 2, best_open = 0;
    auto consider = [&](Index j, Value value) {
      const bool wished = value - held_value_[j] > threshold;
      const bool spare = (value & open_[j]) > best_open;
      if (!(wished || spare) || allocation_.holds(agent, j)) return;
      if (value == 0 && !(values_.has_negatives && allocation_.may_take(agent, j))) return;
      if (spare) {
        best_open = value;
        fallback_[agent] = j;
      }
      if (!wished) return;
      if (std::ssize(best) == wanted) {
        std::ranges::pop_heap(best, pram::ahead);
        best.pop_back();
      }
      best.push_back({value - held_value_[j], j});
      std::ranges::push_heap(best, pram::ahead);
      if (std::ssize(best) == wanted) threshold = best.front().value;
    };
    if (values_.sparse() && !values_.has_negatives) {
      values_.for_each_valued(agent, consider);
    } else {
      Value buffer[64];
      for (Size from = 0; from < values_.n_items; from += 64) {
        const std::uint64_t count = std::min<Size>(64, values_.n_items - from);
        const Value* row = values_.block(agent, from, from + count, buffer);
        auto bits = pram::vectorized([=, held = &held_value_[from], open = &open_[from]] {
          std::uint64_t hits = 0;
          for (std::uint64_t k = 0; k < count; ++k) {
            hits |= std::uint64_t((row[k] - held[k] > threshold) | ((row[k] & open[k]) > best_open))
                    << k;
          }
          return hits;
        });
        pram::for_each_bit(bits, [&](int k) { consider(from + k, row[k]); });
      }
    }
    for (pram::Ranked& wish : best) wish.value += held_value_[wish.item];
  }

  void propose(Wide own_gain, Wide others_gain, std::initializer_list<Move> moves) {
    if ((repairing_ ? own_gain : own_gain + others_gain) <= 0) return;
    if (!allocation_.fits({moves.begin(), moves.end()})) return;
    Exchange& exchange =
        exchanges_.emplace_back(Exchange{own_gain + others_gain, {}, moves.size()});
    std::ranges::copy(moves, exchange.moves.begin());
  }

  // The ways for agent i to get a copy of one item.
  void propose_for(Index i, pram::Ranked wish, std::span<const PartialAllocation::Link> offers) {
    const auto [value, j] = wish;
    const auto dropped = std::ranges::find_if(offers, [&](const PartialAllocation::Link& offer) {
      return allocation_.fits(i, wish.item, offer.to);
    });
    const bool has_room = allocation_.room(i) > 0, can_drop = dropped != offers.end();
    const Value net = can_drop ? value - dropped->value : 0;
    const Move drop{can_drop ? dropped->to : kNone, i, kNone};
    if (allocation_.left(j) > 0) {
      if (has_room) propose(value, 0, {{j, kNone, i}});
      if (can_drop) propose(net, 0, {drop, {j, kNone, i}});
      return;
    }
    for (const auto [loss, k] : least_valued(allocation_.holders(j), kPartners)) {
      if (!repairing_ && fresh_[i] <= 0 && fresh_[k] <= 0) continue;
      if (has_room) propose(value, -loss, {{j, k, i}});
      for (const auto [given, g] : offers) {
        const Value received = values_.at(k, g);
        if ((repairing_ || Wide{value} + received > Wide{given} + loss) &&
            allocation_.may_take(k, g)) {
          propose(value - given, received - loss, {{j, k, i}, {g, i, k}});
        }
      }
      const Index spare = fallback_[k];
      if (can_drop && spare != kNone && allocation_.left(spare) > 0 &&
          !allocation_.holds(k, spare)) {
        propose(net, values_.at(k, spare) - loss, {drop, {j, k, i}, {spare, kNone, k}});
      }
    }
  }

  // The agent's worst chores go to its rival, or to one of the next agents with room.
  void propose_handing_on(Index i, std::span<const PartialAllocation::Link> offers) {
    for (const auto [given, chore] : offers) {
      if (given >= 0) continue;
      for (Size turn = 0; turn < std::min(4 * kPartners, allocation_.n_agents()); ++turn) {
        const Index k = turn == 0 ? guard_.rival(i) : (i + turn) % allocation_.n_agents();
        if (allocation_.room(k) > 0 && allocation_.may_take(k, chore)) {
          propose(-given, values_.at(k, chore), {{chore, i, k}});
        }
      }
    }
  }

  bool improve(Index agent) {
    exchanges_.clear();
    const auto offers = least_valued(allocation_.bundle(agent), kOffers);
    for (pram::Ranked wish : wishes_[agent]) {
      if (!allocation_.holds(agent, wish.item)) propose_for(agent, wish, offers);
    }
    if (repairing_) propose_handing_on(agent, offers);
    pacer_.add(1024 + std::ssize(allocation_.bundle(agent)));
    const Size trials = std::min(repairing_ ? 16 * kTrials : kTrials, std::ssize(exchanges_));
    std::ranges::stable_sort(exchanges_, std::greater<>(), &Exchange::gain);
    return std::any_of(exchanges_.begin(), exchanges_.begin() + trials, [&](const Exchange& e) {
      const auto moves = std::span(e.moves).first(e.count);
      if (!guard_.try_moves(moves)) return false;
      for (Move move : moves) {
        for (Index party : {move.from, move.to}) {
          if (party != kNone) fresh_[party] = 2;
        }
      }
      return true;
    });
  }

  Ef1Guard& guard_;
  std::vector<int>& fresh_;
  const PartialAllocation& allocation_;
  const Values& values_;
  bool repairing_;
  std::vector<Value> held_value_;  // each item's value to the holder that values it least, or 0
  std::vector<Value> open_;        // a mask: is a copy left?
  std::vector<std::vector<pram::Ranked>> wishes_;
  std::vector<Index> fallback_;
  std::vector<Exchange> exchanges_;
  pram::Pacer pacer_;
};

}  // namespace

Size repair_ef1(Ef1Guard& guard) {
  std::vector<int> fresh(guard.allocation().n_agents(), 1);
  Size made = 0;
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    const Size exchanges = Sweep(guard, /*repairing=*/true, fresh).run();
    if (exchanges == 0) break;
    made += exchanges;
  }
  return made;
}

Size raise_welfare(Ef1Guard& guard) {
  const std::vector<Value>& utilities = guard.allocation().utilities();
  std::vector<int> fresh(utilities.size(), 1);
  Size made = 0;
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    const Wide before = total_of(utilities);
    made += Sweep(guard, /*repairing=*/false, fresh).run();
    if ((total_of(utilities) - before) * kWorthwhile <= magnitude(before)) break;
  }
  return made;
}

}  // namespace fairpar
