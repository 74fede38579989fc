#include "checks/holdable.hpp"

#include <array>

namespace fairpar {
namespace {

// The place of a key in a short list, to which it is added if it is new.
Index place_among(std::vector<std::array<Size, 2>>& keys, std::array<Size, 2> key) {
  const Index place = std::ranges::find(keys, key) - keys.begin();
  if (place == std::ssize(keys)) keys.push_back(key);
  return place;
}

}  // namespace

void HoldablePart::list_uses(const Problem& problem, Index agent) {
  const auto quotas = problem.limits().own_quotas;
  std::vector<std::array<Size, 2>> rooms{{kNone, 0}}, kinds;
  room_.assign(1, problem.capacity(agent));
  uses_.resize(goods_.size());
  for (Size k = 0; k < std::ssize(goods_); ++k) {
    const Index item = goods_[k].item;
    uses_[k].assign(1, {0, kNone, 1});
    for (Size q = 0; q < std::ssize(quotas); ++q) {
      const OwnQuota& quota = quotas[q];
      const Value amount = quota.sums.weight(agent, item);
      for (Index group : quota.sums.items.groups.row(item)) {
        const Index room = place_among(rooms, {q, group});
        room_.resize(rooms.size(),
                     std::min(quota.most_by_agent[agent], quota.most_by_group[group]));
        if (!quota.kinds) uses_[k].push_back({room, kNone, amount});
        for (Index kind : quota.kinds.row(item)) {
          uses_[k].push_back({room, place_among(kinds, {room, kind}), amount});
        }
      }
    }
  }
  of_kind_.assign(kinds.size(), 0);
  overfull_ = 0;
}

// With a sign of -1, it is put back.
void HoldablePart::take(Size good, int sign) {
  for (const Use& use : uses_[good]) {
    if (use.kind != kNone && (of_kind_[use.kind] += sign) != (sign > 0)) continue;
    overfull_ -= room_[use.room] < 0;
    room_[use.room] -= sign * use.amount;
    overfull_ += room_[use.room] < 0;
  }
}

// Dantzig's bound for the tightest room: goods by their value for each unit, and a part of the
// last.
Value HoldablePart::bound_from(Size good) const {
  Value bound = 0, room = room_[tightest_];
  for (Index k : by_density_) {
    if (k < good || k == left_out_) continue;
    if (size_[k] > room) return bound + Value(Wide{goods_[k].value} * room / size_[k]);
    bound += goods_[k].value;
    room -= size_[k];
  }
  return bound;
}

void HoldablePart::search(Size first, Value worth) {
  if (worth > best_) {
    best_ = worth;
    best_taken_ = taken_;
  }
  for (Size k = first; k < std::ssize(goods_) && worth + bound_from(k) > best_; ++k) {
    if (k == left_out_) continue;
    pacer_.add(std::ssize(goods_));
    take(k, 1);
    taken_.push_back(k);
    if (overfull_ == 0) search(k + 1, worth + goods_[k].value);
    taken_.pop_back();
    take(k, -1);
  }
}

Value HoldablePart::best_without(Size good) {
  left_out_ = good;
  best_ = 0;
  best_taken_.clear();
  search(0, 0);
  return best_;
}

std::optional<HoldablePart::Worth> HoldablePart::of(const Problem& problem, Index agent,
                                                    std::span<const Good> goods) {
  const Size count = std::ssize(goods);
  goods_.assign(goods.begin(), goods.end());
  std::ranges::sort(goods_, std::greater<>(), &Good::value);
  list_uses(problem, agent);
  const std::vector<Value> at_first = room_;
  for (Size k = 0; k < count; ++k) take(k, 1);
  if (overfull_ == 0) return std::nullopt;
  tightest_ = std::ranges::min(first_indices(std::ssize(room_)), {},
                               [&](Index r) { return room_[r] / (at_first[r] + 0.5); });
  size_.assign(count, 0);
  for (Size k = 0; k < count; ++k) {
    take(k, -1);
    for (const Use& use : uses_[k]) {
      if (use.room == tightest_ && use.kind == kNone) size_[k] = use.amount;
    }
  }
  by_density_ = first_indices(count);
  std::ranges::sort(by_density_, [&](Index a, Index b) {
    return Wide{goods_[a].value} * size_[b] > Wide{goods_[b].value} * size_[a];
  });
  const Value whole = best_without(kNone);
  Worth worth{whole, whole};
  for (Size k : std::vector(best_taken_)) {
    if (whole - goods_[k].value < worth.less_best) pram::lower(worth.less_best, best_without(k));
  }
  return worth;
}

}  // namespace fairpar
