// Each agent's best item of those that are left, for methods in which nobody knows who is next.
//
// An agent keeps a short list. When one runs out, all those that are nearly out are topped up, by a
// parallel pass over the items left. Work O(m) for each list, and the lists double.
#pragma once

#include "model/values.hpp"

namespace fairpar {

class BestLeft {
 public:
  // An item is left while its entry in `left` is above 0. Of equal items, the lower place is
  // better.
  BestLeft(const Values& values, const std::vector<Size>& left, std::vector<Index> places);

  // The best that the agent values and has not been given before, or kNone.
  Index next(Index agent);

  // The agent will not ask again.
  void stop(Index agent) { lists_[agent] = {.is_whole = true}; }

 private:
  struct Entry {
    Value value;
    Index place, item;

    bool operator<(const Entry& other) const {  // is better
      return value != other.value ? value > other.value : place < other.place;
    }
  };
  struct List {
    std::vector<Entry> entries{};  // the best last
    Entry last{kMaxValue, 0, 0};   // the worst that was ever listed
    Size length = 0;               // of the last top-up
    bool is_whole = false;
  };

  void top_up_short_lists();
  void top_up(Index agent);

  const Values& values_;
  const std::vector<Size>& left_;
  std::vector<Index> places_, open_;
  std::vector<List> lists_;
};

}  // namespace fairpar
