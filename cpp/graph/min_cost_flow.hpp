// A circulation of least cost, exactly, where most arcs are too many to list.
//
// Cost scaling (Goldberg and Tarjan, "Finding Minimum-Cost Circulations by Successive
// Approximation", 1990) runs on the arcs that are known. After each phase, the caller prices all
// the others and adds those that would gain. Coarse phases thus find rough prices from few arcs,
// and fine ones need few more. It ends with whole prices at which no arc, known or not, would gain:
// the proof of optimality. Prices have 128 bits, so any 63-bit costs will do.
#pragma once

#include <bit>
#include <functional>

#include "graph/refine.hpp"

namespace fairpar::graph {

// Appends empty arcs that the network lacks and whose reduced cost is below -tolerance; at least
// one, if there is any. It may add others that come close. Returns how many are below.
using Pricing =
    std::function<Size(const FlowNetwork&, const Prices&, Wide tolerance, std::vector<Arc>&)>;

// Called after each phase, with a share that rises toward 1.
using FlowProgress = std::function<void(double)>;

// For a stage that takes the work from one share to another.
inline FlowProgress part_of(const FlowProgress& whole, double from, double to) {
  if (!whole) return {};
  return [=](double done) { whole(from + done * (to - from)); };
}

// `arcs` must start as a feasible circulation, and end as an optimal one. No cost, known or not,
// may be far above `largest_cost` in size. Returns the prices, with a shift of 0.
Prices min_cost_flow(Size n_nodes, std::vector<Arc>& arcs, Value largest_cost,
                     const Pricing& pricing, const FlowProgress& progress = {});

// The shift of the prices while a network is being solved. With more steps in a unit than there are
// nodes, the last phase leaves a gap to round in.
inline int price_shift(Size n_nodes) { return std::bit_width(static_cast<std::uint64_t>(n_nodes)); }

// As min_cost_flow, from a circulation that is nearly optimal: at the prices `start`, which have
// that shift, few reduced costs are far below -epsilon.
Prices finish_min_cost_flow(std::vector<Arc>& arcs, Prices start, Wide epsilon,
                            const Pricing& pricing);

}  // namespace fairpar::graph
