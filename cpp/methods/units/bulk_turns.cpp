#include "methods/units/bulk_turns.hpp"

namespace fairpar {
namespace {

class BulkPlay {
 public:
  BulkPlay(std::vector<TurnTaker> pickers, const Shares& shares, Direction direction,
           PieceLedger& ledger)
      : pickers_(std::move(pickers)),
        shares_(shares),
        is_forward_(direction == Direction::forward),
        ledger_(ledger),
        demand_(ledger.left.size(), 0),
        last_taken_(ledger.room.size(), kNone) {}

  void run() && {
    pram::Pacer pacer;
    while (true) {
      std::erase_if(pickers_, [&](TurnTaker& picker) { return !can_pick(picker); });
      if (pickers_.empty()) return;
      pacer.add(256 * std::ssize(pickers_));
      const TurnTaker& pace = *std::ranges::max_element(
          pickers_, {}, [&](const TurnTaker& picker) { return shares_.of(picker.agent); });
      pace_share_ = shares_.of(pace.agent);
      // Nobody has a turn before `fitting`. By `beyond`, something has run out, or play is over.
      Size fitting = is_forward_ ? 0 : pace.turn + 1;
      Size beyond = is_forward_ ? pace.turn + ledger_.left[pace.wants.back()] + 1 : -1;
      while (std::abs(beyond - fitting) > 1) {
        const Size middle = std::midpoint(fitting, beyond);
        (fits(middle) ? fitting : beyond) = middle;
      }
      for (TurnTaker& picker : pickers_) take(picker, turns_until(picker, fitting));
      if (beyond >= 0) play_round_until(beyond);
    }
  }

 private:
  // Moves it on to its best item that is left.
  bool can_pick(TurnTaker& picker) const {
    std::vector<Index>& wants = picker.wants;
    while (!wants.empty() && ledger_.left[wants.back()] == 0) wants.pop_back();
    return !wants.empty() && ledger_.room[picker.agent] > 0 && (is_forward_ || picker.turn > 0);
  }

  // The turns between now and the start of this round.
  Size turns_until(const TurnTaker& picker, Size round) const {
    const Size turn = divide_up(Wide{round} * shares_.of(picker.agent), pace_share_);
    return std::max<Size>(0, is_forward_ ? turn - picker.turn : picker.turn - turn);
  }

  // Whether all can spend those turns on their present items.
  bool fits(Size round) {
    const bool all_fit = std::ranges::all_of(pickers_, [&](const TurnTaker& picker) {
      const Size turns = turns_until(picker, round);
      const Index item = picker.wants.back();
      return turns <= ledger_.room[picker.agent] && (demand_[item] += turns) <= ledger_.left[item];
    });
    for (const TurnTaker& picker : pickers_) demand_[picker.wants.back()] = 0;
    return all_fit;
  }

  void play_round_until(Size round) {
    std::vector<TurnTaker*> due;
    for (TurnTaker& picker : pickers_) {
      if (turns_until(picker, round) > 0) due.push_back(&picker);
    }
    const Size back = is_forward_ ? 0 : 1;
    std::ranges::sort(due, [&](const TurnTaker* a, const TurnTaker* b) {
      return std::pair(Wide{a->turn - back} * shares_.of(b->agent), a) <
             std::pair(Wide{b->turn - back} * shares_.of(a->agent), b);
    });
    if (!is_forward_) std::ranges::reverse(due);
    for (TurnTaker* picker : due) {
      if (can_pick(*picker)) take(*picker, 1);
    }
  }

  void take(TurnTaker& picker, Size pieces) {
    if (pieces == 0) return;
    const Index item = picker.wants.back();
    picker.turn += is_forward_ ? pieces : -pieces;
    ledger_.left[item] -= pieces;
    ledger_.room[picker.agent] -= pieces;
    Size& last = last_taken_[picker.agent];
    if (last == kNone || ledger_.taken[last].item != item) {
      last = std::ssize(ledger_.taken);
      ledger_.taken.push_back({picker.agent, item, 0});
    }
    ledger_.taken[last].pieces += pieces;
  }

  std::vector<TurnTaker> pickers_;
  const Shares& shares_;
  bool is_forward_;
  PieceLedger& ledger_;
  Value pace_share_ = 1;
  std::vector<Size> demand_;      // for each item; all 0 between trials
  std::vector<Size> last_taken_;  // each agent's latest entry in the ledger
};

}  // namespace

void play_in_bulk(std::vector<TurnTaker> pickers, const Shares& shares, Direction direction,
                  PieceLedger& ledger) {
  BulkPlay(std::move(pickers), shares, direction, ledger).run();
}

}  // namespace fairpar
