// Probabilistic serial (Bogomolnaia and Moulin, 2001): all eat their best item that is left, at one
// speed, and what an agent has eaten of an item is its chance of it.
//
// An agent moves on when the item is gone or it has eaten a whole copy, and stops at its capacity.
// Of equal items, it first eats the one that all the agents together value least. It passes once it
// values nothing that is left; when all have, those with room eat the rest.
//
// Time runs in ticks, in each of which an agent eats one unit of chance. What it eats in one whole
// unit of time is a labelled set, which makes every draw EF1 where no limits bind (Aziz, 2020).
//
// Each agent lists its best items in a few parallel passes, O(nm). The eating itself is serial,
// O(log n) for each pair with a chance.
#pragma once

#include "methods/lottery/chances.hpp"

namespace fairpar {

// For goods, under copies, capacities and conflicts.
Chances eating(const Problem& problem, Size denominator);

// Whether no agent would rather have the best of another's chances that it has room for, to within
// a unit of chance for each item. Work O(n) for each piece.
bool is_envy_free_in_expectation(const Problem& problem, const Chances& chances);

}  // namespace fairpar
