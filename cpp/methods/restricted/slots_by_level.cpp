#include "methods/restricted/slots_by_level.hpp"

#include <queue>

namespace fairpar {
namespace {

// A row is an item, by its place in the list. An agent's filled slots are always its first ones, so
// no search looks beyond the first that is free.
class LevelMatcher {
 public:
  LevelMatcher(const Columns& columns, std::span<const Index> items,
               std::span<const Size> first_slot)
      : columns_(columns),
        items_(items),
        first_slot_(first_slot),
        first_free_(first_slot.begin(), first_slot.end() - 1),
        slots_(first_slot.back()),
        slot_of_(items.size(), kNone),
        tight_(items.size()) {
    for (Index i = 0; i < std::ssize(first_free_); ++i) {
      for (Size s = first_slot[i]; s < first_slot[i + 1]; ++s) slots_[s].agent = i;
    }
  }

  void add_level(std::span<const Index> rows) {
    for (Index row : rows) augment(row);
    movable_.insert(movable_.end(), rows.begin(), rows.end());
    for (Index row : movable_) keep_tight_edges(row);
    std::erase_if(movable_, [&](Index row) { return tight_[row].size() == 1; });
    for (Index s : priced_) slots_[s].is_closed |= std::exchange(slots_[s].price, 0) > 0;
    priced_.clear();
  }

  std::vector<Index> slots() && { return std::move(slot_of_); }

 private:
  struct Slot {
    Index agent = kNone, row = kNone;
    Index reached_from = kNone;  // a row, in the search at hand
    bool is_closed = false;
    Value price = 0, distance = kMaxValue;
  };

  // Only the rows of this level have a cost, and they alone have no tight edges yet.
  Value cost_with_price(Index row, Index s) const {
    return slots_[s].price + (tight_[row].empty() ? s - first_slot_[slots_[s].agent] + 1 : 0);
  }

  template <class Visit>
  void for_each_edge(Index row, Visit&& visit) {
    pacer_.add(std::ssize(tight_[row].empty() ? slot_of_ : tight_[row]));
    for (Index s : tight_[row]) visit(s);
    if (!tight_[row].empty()) return;
    for (Index i : columns_.bidders(items_[row])) {
      for (Index s = first_slot_[i]; s < std::min(first_free_[i] + 1, first_slot_[i + 1]); ++s) {
        if (!slots_[s].is_closed) visit(s);
      }
    }
  }

  // Dijkstra's search. Among equally near slots a free one comes first, and ends it.
  void augment(Index root) {
    using Entry = std::tuple<Value, bool, Index>;  // distance, whether filled, slot
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> nearest;
    std::vector<Index> reached;
    auto relax = [&](Index row, Value base) {
      for_each_edge(row, [&](Index s) {
        Slot& slot = slots_[s];
        const Value distance = base + cost_with_price(row, s);
        if (distance >= slot.distance) return;
        if (slot.distance == kMaxValue) reached.push_back(s);
        slot.distance = distance;
        slot.reached_from = row;
        nearest.emplace(distance, slot.row != kNone, s);
      });
    };
    relax(root, 0);
    while (std::get<bool>(nearest.top())) {
      const auto [distance, is_filled, s] = nearest.top();
      nearest.pop();
      if (distance > slots_[s].distance) continue;
      relax(slots_[s].row, distance - cost_with_price(slots_[s].row, s));
    }
    auto [length, is_filled, end] = nearest.top();
    for (Index s : reached) {
      const Value gap = length - std::exchange(slots_[s].distance, kMaxValue);
      if (gap <= 0) continue;
      if (slots_[s].price == 0) priced_.push_back(s);
      slots_[s].price += gap;
    }
    ++first_free_[slots_[end].agent];
    while (end != kNone) {
      slots_[end].row = slots_[end].reached_from;
      end = std::exchange(slot_of_[slots_[end].row], end);
    }
  }

  void keep_tight_edges(Index row) {
    const Value paid = cost_with_price(row, slot_of_[row]);
    std::vector<Index> kept;
    for_each_edge(row, [&](Index s) {
      if (cost_with_price(row, s) == paid) kept.push_back(s);
    });
    tight_[row] = std::move(kept);
  }

  const Columns& columns_;
  std::span<const Index> items_;
  std::span<const Size> first_slot_;
  std::vector<Size> first_free_;  // of each agent's slots
  std::vector<Slot> slots_;
  std::vector<Index> slot_of_;
  std::vector<std::vector<Index>> tight_;  // the slots that a row of an earlier level may take
  std::vector<Index> movable_;             // the rows that have more than one
  std::vector<Index> priced_;              // the slots that have a price
  pram::Pacer pacer_;
};

}  // namespace

std::vector<Index> match_by_level(const Columns& columns, std::span<const Index> items,
                                  std::span<const Index> bucket, std::span<const Size> first_slot) {
  std::vector<std::vector<Index>> levels(std::ranges::max(bucket) + 1);
  for (Index row = 0; row < std::ssize(items); ++row) levels[bucket[items[row]]].push_back(row);
  LevelMatcher matcher(columns, items, first_slot);
  for (const std::vector<Index>& rows : levels) matcher.add_level(rows);
  return std::move(matcher).slots();
}

}  // namespace fairpar
