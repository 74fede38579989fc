#include "graph/ranked_matcher.hpp"

namespace fairpar::graph {
namespace {
constexpr pram::Ranked kNothing{0, kNone};
}

RankedMatcher::RankedMatcher(std::vector<std::span<pram::Ranked>> lists, Size columns)
    : lists_(std::move(lists)),
      held_(lists_.size(), kNothing),
      columns_(columns),
      used_(columns, false),
      rows_(first_indices(std::ssize(lists_))) {}

std::vector<std::pair<Index, Index>> RankedMatcher::next_round() {
  std::erase_if(rows_, [&](Index row) {
    auto& list = lists_[row];
    while (!list.empty() && used_[list.front().item]) list = list.subspan(1);
    return list.empty();
  });
  for (Index row : rows_) augment(row);
  std::vector<std::pair<Index, Index>> matched;
  for (Index row : rows_) {
    const Index column = std::exchange(held_[row], kNothing).item;
    if (column == kNone) continue;
    used_[column] = true;
    matched.emplace_back(row, column);
  }
  return matched;
}

// A distance is weight lost. `base` is what the path loses if this row ends up with nothing.
void RankedMatcher::scan(Index row, Value base, Exit& exit) {
  if (base < exit.distance) exit = {base, row, kNothing};
  auto& list = lists_[row];
  Size end = 0, dead = 0;
  for (; end < std::ssize(list); ++end) {
    const pram::Ranked edge = list[end];
    if (base - edge.value >= exit.distance) break;
    if (used_[edge.item]) {
      ++dead;
      continue;
    }
    Column& column = columns_[edge.item];
    const Value distance = base - edge.value + column.price;
    if (column.row == kNone) {
      exit = {distance, row, edge};
    } else if (distance < std::min(column.distance, exit.distance)) {
      if (column.distance == kMaxValue) reached_.push_back(edge.item);
      column.distance = distance;
      column.weight = edge.value;
      column.parent = row;
      heap_.push_back({distance, edge.item});
      std::ranges::push_heap(heap_);
    }
  }
  pacer_.add(end + 16);
  if (dead == 0) return;
  // Close up toward the rest of the list, so that no used column is passed twice.
  std::ignore = std::remove_if(list.rend() - end, list.rend(),
                               [&](const pram::Ranked& edge) { return used_[edge.item]; });
  list = list.subspan(dead);
}

void RankedMatcher::augment(Index root) {
  Exit exit{kMaxValue, kNone, kNothing};
  heap_.clear();
  scan(root, 0, exit);
  while (!heap_.empty() && heap_.front().distance < exit.distance) {
    std::ranges::pop_heap(heap_);
    const auto [distance, index] = heap_.back();
    heap_.pop_back();
    const Column& column = columns_[index];
    if (column.distance != distance) continue;
    scan(column.row, column.distance + held_[column.row].value - column.price, exit);
  }
  for (Index index : reached_) {
    Column& column = columns_[index];
    column.price += std::max<Value>(0, exit.distance - std::exchange(column.distance, kMaxValue));
  }
  reached_.clear();

  for (auto [distance, row, edge] = exit;;) {
    if (edge.item != kNone) columns_[edge.item].row = row;
    const Index freed = std::exchange(held_[row], edge).item;
    if (row == root) return;
    row = columns_[freed].parent;
    edge = {columns_[freed].weight, freed};
  }
}

}  // namespace fairpar::graph
