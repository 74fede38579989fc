// Maximum-weight matchings, one after another, where each uses up the columns that it matches.
//
// Each row lists its columns by falling weight, and may stay unmatched. A free column has price 0,
// so in a search for an augmenting path it beats everything further down the list: a row is read
// only as far as its first free column. So a round costs O(rows^3 log rows) at worst, however many
// columns there are, and O(rows) where the rows seldom compete.
#pragma once

#include <span>

#include "pram/radix_sort.hpp"
#include "pram/threads.hpp"

namespace fairpar::graph {

class RankedMatcher {
 public:
  // Each list has positive weights, best first. The lists are rearranged as columns are used up.
  RankedMatcher(std::vector<std::span<pram::Ranked>> lists, Size columns);

  // The (row, column) pairs of the next matching; none once every list is used up.
  std::vector<std::pair<Index, Index>> next_round();

 private:
  struct Column {
    Value price = 0, distance = kMaxValue;
    Value weight = 0;  // of the edge from `parent`
    Index row = kNone, parent = kNone;
  };
  // The best way found so far to end a path: `row` takes a free column or, with kNone, nothing.
  struct Exit {
    Value distance;
    Index row;
    pram::Ranked edge;
  };

  struct Visit {
    Value distance;
    Index column;

    // Puts the nearest on top of a heap.
    auto operator<=>(const Visit& other) const {
      return std::pair(other.distance, column) <=> std::pair(distance, other.column);
    }
    bool operator==(const Visit&) const = default;
  };

  void augment(Index root);
  void scan(Index row, Value base, Exit& exit);

  std::vector<std::span<pram::Ranked>> lists_;
  std::vector<pram::Ranked> held_;  // each row's edge in this round
  std::vector<Column> columns_;
  std::vector<bool> used_;
  std::vector<Index> rows_, reached_;
  std::vector<Visit> heap_;
  pram::Pacer pacer_;
};

}  // namespace fairpar::graph
