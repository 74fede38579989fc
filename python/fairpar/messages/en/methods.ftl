### What the methods, checks, lotteries and payments say.

## batch

unknown-chunk-sizes = the {$what} are a Dask array whose chunk sizes are unknown, as after a filter;
    call compute_chunk_sizes() on it first
batch-dimensions = values must have 3 dimensions (instances, {$agents}, {$items}), not {$ndim}
no-agents = an instance needs at least one {$agent}
batch-masked = values must have no masked entries
batch-owners-shape = owners must be a {$n_instances} × {$n_items} array of {$agents}' indices, not
    {$dtype} of shape {$shape}
batch-owner-range = instance {$instance}: the owner of {$item} {$index} is {$owner}; it must be from
    0 to {$last}, or -1 for nobody
batch-values-rounded = instance {$instance}, and perhaps later ones: {$remark}

## methods/reassign

negative-change-cost = {KEYWORD("change_cost")} must not be negative, and is {$change_cost}
change-cost-too-large = a {KEYWORD("change_cost")} of {$change_cost} is too large for values this
    fine; omit it
seek-ef1-advice = ; to seek one at a cost to the total, use {OPTION("prefer", "ef1")}

## checks/paid_envy

payments-form = payments must be an amount for each {$agent}, as a sequence or a dict
payments-count = got {$count} payments for {$expected} {$agents}

## checks/report

unknown-property = unknown property {QUOTE($name)}; choose from {$choices}

## lots/caps

proportion-form = {$what} must be a number from 0 to 1, not {QUOTE($given, most: 60)}
max-chance-form = {KEYWORD("max_chance")} must be {$forms}, not {QUOTE($given, most: 60)}
max-chance-entry-form = {KEYWORD("max_chance")} must be {$forms}, and has {QUOTE($entry, most: 60)}
cap-twice = {$what} is given twice, as {$first} and as {$second}
max-chance-shape = {KEYWORD("max_chance")} has the shape {$shape}, and the values {$expected}; give
    triples as a list
cap-on-forced-pair = the caps cannot be met: {$what} is forced on {$who}, and that pair has a cap of
    {$cap}

## lots/lottery

draw-infeasible = the draw is not feasible: {$breach}

## lots/methods

lottery-misfit = a lottery by {$method} {$reason}; use {$instead}
too-few-items = {$group} can get too few {$items}
too-few-holders = {$group} can get too few {$holders}
caps-unmet = the caps cannot be met: {$who}, so that the chances fall {$lacking} short of
    {COUNT($count, "assignment")}; raise
    {KEYWORD("max_chance")}{IF($has_conflicts, ", or remove conflicts")}
quality-unmet = a quality of {$quality} cannot be met: the caps allow an expected total of {$most},
    and the best total is {$best}; {$advice}, or raise {KEYWORD("max_chance")}
eating-takes-no-caps = {KEYWORD("max_chance")} and quality do not apply to eating; use the method
    spread

## methods/assignment

filling-broke-ef1 = placing every {$copy} broke EF1: {$witness}. To keep EF1 and place fewer, use
    {OPTION("prefer", "ef1")}
more-might-be-placed = more {$copies} might be placed
priority-needs-complete = priority places all that can be placed, so it needs complete=True

## methods/market

market-out-of-steps = market used up its budget after {COUNT($count, "step")}; raise max_steps, or
    for EF1 alone {$hint}
market-too-fine = market's result failed the exact check, because some value ratios differ only
    beyond 28 digits; round the values, or for EF1 alone {$hint}

## methods/order

order-repeats = order must list every {$agent} once, but lists {$who} {$times} times
seed-needs-random-order = a seed needs {OPTION("order", "random")}

## methods/priority

two-tiers = priority: {$who} is in two tiers

## methods/restricted

not-restricted = needs each {$item} to have one positive value, but {$what} is worth {$worth}
alpha-range = alpha must be between 0 and 1, not {$alpha}

## methods/search

too-large-to-search = {$method} searches among {$limit} pairs at most, and this instance is larger;
    use auto
as-time-limit-sets = , as {OPTION("time_limit")} sets it
levels-range = levels must be 1 or more, and is {$levels}
fpo-undefined = {$reason}; use efficiency='po' (--efficiency po)

## methods/turns

picks-infeasible = after the picks in this order, {$breach}; use assign, or another order
not-identical = needs all {$agents} to have the same values, but {$who} and {$other} differ on
    {$what}

## money/coins

payment-too-fine = a payment would have too many digits; scale the values down, or take a larger
    step

## money/constraints

amount-too-large = the amount is too large beside the values

## money/infeasibility

envy-not-freeable = no payments can end the envy: {$reason}{$remark}

## money/least_payments

shares-need-settle = {$function} cannot honour unequal shares; use settle
allocation-infeasible = the allocation is not feasible: {$breach}
paths-take-no-constraints = shortest_paths takes no constraints; use auto or rejection_graph
payment-overflows = the constraints force a payment that does not fit in 64 bits

## money/rent

too-few-rooms = --rent gives each {$agent} a room, but there are {COUNT($rooms, "room")} for
    {$count} {$agents}; for rooms that are shared, use {FLAG("copies")}

## money/settle

amount-form = {$place}: {$error}; write an amount like 1200 or 1200.50
conflict-worth-nothing = {$error}. {$An_item} in conflict counts as worth 0 here; give it a large
    negative value instead
shares-unaffordable = with this allocation, {$lacking} is lacking to give everyone their share
budget-negative = {$given} is negative; a budget is the most that someone can pay
budgets-too-low = the budgets add up to {$total}, which is {$lacking} short of the {$needed} to be
    paid
budgets-fall-short = within the budgets, {IF($is_proved, "there is no", "the search found no")}
    result that {IF($has_shares, "gives everyone their share", "is free of envy")}{IF($parts,
    what-would-do)}
what-would-do = : {LIST($parts, 8)}
budget-short-by = the budget of {$who} falls short by {$amount}
step-form = step must be a positive decimal, such as 0.01 or 5, and is {$step}
not-whole-coins = {$total} is no whole number of coins of {$step}; take a smaller step
shares-misfit = settle cannot honour unequal shares here, since {$reason}

## money/subsidize

subsidize-misfit = subsidize {$reason}; {$hint}, and pass its result as the allocation
subsidy-method-misfit = the {$method} method {$misfit}; use max_welfare

## optimum/budget

time-limit-range = time_limit must be 0 or more seconds, and is {$time_limit}

## optimum/by_kernels

lower-limits-not-found = the search gave up before it met the lower limits, or proved that it
    cannot: in its best attempt, {$breach}; lower the minimums, or remove clashes

## optimum/rule_faults

holders-or-none = give {$what} {$least} {$holders} or none
lower-minimum-to-run = lower {KEYWORD("min_if_open")}
rules-unmet = within the other limits, there is no way to {LIST($parts)}; {$remedies}, or ease the
    {$copies}, minimums, conflicts or forced pairs
keep-together = keep {LIST($names)} together

## optimum/shortage

limits-unmet = the limits cannot be met: {$reason}
forced-in-conflict = {$what} is forced on {$who}, despite a conflict
forced-pairs-breach = by the forced pairs alone, {$breach}
minimum-forced = {$count} in forced pairs
minimum-stated = a {KEYWORD($name)} of {$count}
minimum-over-capacity = {$who} has {$need}, and a capacity of only {$most}
minimum-over-copies = {$what} has {$need}, and only {COUNT($most, $copy)}
all-of-a-side = the {COUNT($count, $kind)}
some-of-a-side = {COUNT($count, $kind)} ({LIST($names, 4)})
may-take-only = may take only {$partners}, with room for {$room}
may-go-only = may go only to {$partners}, with room for {$room}
may-take-none = may take no {$item}
may-go-nowhere = may go to no {$agent}
room-for-only = there is room for only {$room} with {$partners}
agents-short = {$who} {FORM($count, "needs", "need")}
    {COUNT($needed, $item)}{FORM($count, "", " in all")}, but {$supply}; lower
    {KEYWORD("min_load")}, or add {$items} or {$copies}{IF($has_conflicts, ", or remove conflicts")}
items-short = {$who} {FORM($count, "needs", "need")}
    {COUNT($needed, $holder)}{FORM($count, "", " in all")}, but {$supply}; lower
    {KEYWORD("min_copies")}, or add {$agents} or
    capacity{IF($has_conflicts, ", or remove conflicts")}
minimums-unmet = the {$causes} leave too little for the minimums; in the best attempt,
    {$breach}{IF($short, all-that-fall-short)}; lower the minimums, or ease the {$causes}
all-that-fall-short = , and in all {LIST($short)} fall short

## optimum/under_rules

class-rules-not-found = the search gave up before it kept the teams and the minimums to run, or
    proved that it cannot; lower the minimums, or split large teams

## methods/table

method-misfit = {$method} {$reason}; {$hint}

change-cost-with-priority = a cost for each change cannot be set against tiers; leave it out, and
    the fewest changes come first
rules-fit-no-network = cannot honour {IF($rule, this-rule,
    "these lists of agents who are kept apart")}, since a draw keeps only counts over groups that
    nest or are disjoint
this-rule = the rule "{$rule}" beside the other limits

## optimum/by_program

penalty-too-large = the penalties are too large, or have too many decimals, to be set against the
    values exactly
quotas-too-large = these rules do not fit one network, and an integer program takes at most {$most}
    pairs; split the problem
quotas-not-found = the search gave up before it kept the rules, or proved that it cannot; ease a
    rule, or give it a penalty
keep-rule = keep the rule "{$rule}"
keep-apart = keep {LIST($names)} apart
quotas-unmet = within the other limits, there is no way to {LIST($parts)}{IF($breaches,
    nearest-breaches)}
nearest-breaches = . In the assignment that comes nearest, {$breaches}{IF($more, more-breaches)}
more-breaches = ; and there {FORM($more, "is", "are")} {$more} more like that
no-ef1-under-quotas = no EF1 allocation was {IF($was_sought, "found", "sought, at this size,")}
    within
    the rules: {$witness}
best-found-under-quotas = this is the best that was found{IF($most, at-most-under-quotas,
    ", but it is not proved")}
at-most-under-quotas = ; the total{IF($has_penalties, " less the penalties")} can be {$most} at most

## methods/find, methods/maximin, methods/order
property-undefined = {$name} does not apply here: {$reason}
find-needs-properties = name at least one property, of {LIST($choices, 9)}
none-has-them = no allocation of all the {$items} is {LIST($names, 9)}
find-ran-out = the search ran out before it found an allocation that is {LIST($names, 9)}, or proved
    that there is none; a higher time_limit would let it go on
sequence-empty = the sequence has no turns
sequence-letter = {QUOTE($letter)} is no turn: use the letters from A to {$last}, or a list of
    {$agents}
