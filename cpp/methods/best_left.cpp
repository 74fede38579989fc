#include "methods/best_left.hpp"

namespace fairpar {
namespace {

// With a hundred items each, independent values then take two or three lists.
constexpr Size kFirstListLength = 256;

}  // namespace

BestLeft::BestLeft(const Values& values, const std::vector<Size>& left, std::vector<Index> places)
    : values_(values),
      left_(left),
      places_(std::move(places)),
      open_(first_indices(values.n_items)),
      lists_(values.n_agents) {}

Index BestLeft::next(Index agent) {
  List& list = lists_[agent];
  while (true) {
    while (!list.entries.empty()) {
      const Index item = list.entries.back().item;
      list.entries.pop_back();
      if (left_[item] > 0) return item;
    }
    if (list.is_whole) return kNone;
    top_up_short_lists();
  }
}

// Others will run out soon too, and together they make a parallel step.
void BestLeft::top_up_short_lists() {
  std::vector<Index> agents;
  for (Index i = 0; i < values_.n_agents; ++i) {
    const List& list = lists_[i];
    if (!list.is_whole && 4 * std::ssize(list.entries) <= list.length) agents.push_back(i);
  }
  std::erase_if(open_, [&](Index item) { return left_[item] == 0; });
  const Size work = std::ssize(agents) * ceil_div(values_.work(), values_.n_agents);
  pram::parallel_for(std::ssize(agents), work, [&](Size k) { top_up(agents[k]); });
}

void BestLeft::top_up(Index agent) {
  List& list = lists_[agent];
  list.length = std::max(kFirstListLength, 2 * list.length);
  std::vector<Entry> found;
  Value floor = 1;
  auto keep_best = [&] {
    std::nth_element(found.begin(), found.begin() + list.length - 1, found.end());
    found.resize(list.length);
    floor = found.back().value;
  };
  auto passes = [&](Value value) { return value >= floor; };
  auto consider = [&](Index item, Value value) {
    const Entry entry{value, places_[item], item};
    if (list.last < entry && left_[item] > 0) found.push_back(entry);
    if (std::ssize(found) == 2 * list.length) keep_best();
  };
  if (values_.sparse() || std::ssize(open_) == values_.n_items) {
    values_.for_each_if(agent, 0, values_.n_items, passes, consider);
  } else {
    Value worth[kBlock];
    for (Size from = 0; from < std::ssize(open_); from += kBlock) {
      const auto items = std::span(open_).subspan(from, std::min(kBlock, std::ssize(open_) - from));
      values_.gather(agent, items, worth);
      for (Size k = 0; k < std::ssize(items); ++k) {
        if (passes(worth[k])) consider(items[k], worth[k]);
      }
    }
  }
  list.is_whole = std::ssize(found) < list.length;
  if (!list.is_whole) keep_best();
  std::sort(found.rbegin(), found.rend());
  if (!found.empty()) list.last = found.front();
  list.entries.insert(list.entries.begin(), found.begin(), found.end());
}

}  // namespace fairpar
