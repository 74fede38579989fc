// The acceptable pairs of a two-sided problem, and how each side ranks them.
#pragma once

#include "model/two_sides.hpp"

namespace fairpar {

enum class MarketSide { agents, items };

constexpr MarketSide other_than(MarketSide side) {
  return side == MarketSide::agents ? MarketSide::items : MarketSide::agents;
}

struct Contract {
  Value to_agent, to_item;
  Index agent, item;

  Index party(MarketSide side) const { return side == MarketSide::agents ? agent : item; }
  Value worth_to(MarketSide side) const { return side == MarketSide::agents ? to_agent : to_item; }
};

// A strict order for each side. Ties go to the lower ticket, and so by one lot for all. A
// supervisor ranks two contracts with one agent as that agent does.
struct ContractOrder {
  Tickets tickets;

  bool prefers(MarketSide side, const Contract& a, const Contract& b) const {
    if (side == MarketSide::items && a.agent != b.agent) {
      if (a.to_item != b.to_item) return a.to_item > b.to_item;
      return std::pair(tickets.of_agent[a.agent], a.agent) <
             std::pair(tickets.of_agent[b.agent], b.agent);
    }
    if (a.to_agent != b.to_agent) return a.to_agent > b.to_agent;
    return std::pair(tickets.of_item[a.item], a.item) < std::pair(tickets.of_item[b.item], b.item);
  }
};

// Those of party p are all[starts[p]..ends[p]), in no set order.
struct Contracts {
  Array<Contract> all;
  std::vector<Size> starts, ends;
};

// By the parties of one side. Work O(the values), in parallel.
Contracts list_contracts(const TwoSides& sides, MarketSide by);

}  // namespace fairpar
