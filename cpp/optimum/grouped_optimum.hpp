// The greatest total under disjoint groups, or under any sets that a network can have. Exact.
//
// Each group is a set of the network. Its first pairs come from an auction, or else are those that
// were of use without the groups. Column generation does the rest, and the loads are then evened
// out among the listed pairs that tie.
#pragma once

#include "optimum/best_assignment.hpp"
#include "optimum/optimum.hpp"

namespace fairpar {

// The arguments are as for find_optimum, and `loose` need not keep to the groups. If the result is
// short, no assignment is feasible.
BestAssignment grouped_optimum(const Problem& problem, const HolderLists& loose, Size wanted,
                               bool is_most, const graph::FlowProgress& progress);

// Under these sets in place of groups, and for objectives in stages. `wanted` copies must be
// possible without the sets. If the result is short, no assignment is feasible.
BestAssignment best_under_sets(const Problem& problem, SetFamilies families, Size wanted,
                               std::span<const Objective> stages);

}  // namespace fairpar
