### What is said of the values, names and limits of an instance.

## model/allocation

no-single-owner = some {$items} have several {$holders}, so there is no owner; use bundles
allocation-size = the allocation is for {COUNT($count, $kind)}, but the instance has {$expected}
item-given-twice = {$what} is given twice: to {$first} and to {$second}

## model/pieces
no-owner-of-pieces = {$an_agent} has several pieces of one {$item}, so there is no owner; use counts
owners-of-pieces = an owner for each {$item} does not say how many of its pieces they have; give a
    dict of bundles or of counts
rows-of-pieces-unclear = each row could list {$an_agent}'s {$items}, or count their pieces; give a
    dict of bundles, or a NumPy array of the counts
pieces-form = {QUOTE($who)} must have a whole number of pieces of {QUOTE($what)}, from 0, and not
    {QUOTE($given, most: 60)}
pieces-given-beyond = {$what} has {COUNT($most, "piece")}, but {$count} {FORM($count, "is", "are")}
    given out
pieces-forced-beyond = {$what} has {COUNT($most, "piece")}, but is forced on {COUNT($count, $agent)}
pieces-without-units = {$what} is given twice to {$who}; if it comes in several pieces, state
    their number as {OPTION("units")}
units-not-taken = {$what} cannot take units; for pieces that go to different {$agents}, use
    {OPTION("copies")}
units-beside-limits = units cannot go with {LIST($limits)}; a rule can bound the pieces of any
    {$items}
too-many-pieces = {$what} goes piece by piece, and with these {$agents} takes up to {$most} pieces,
    not {$count}; round_robin and max_welfare take any number, under conflicts, capacities and
    shares

## model/containers

row-form = values need one row for each {$agent}, but row {$index} is {QUOTE($row, most: 60)}
row-length = row {$index} has {$count} values, but row 0 has {$expected}
agent-not-listed = the values name {$agent} {QUOTE($who)}, who is not in agents=
item-not-listed = {$agent} {QUOTE($who)} values {$item} {QUOTE($what)}, which is not in items=
rows-partly-labelled = some rows of the values have labels and others none; label all, or none
values-dimensions = values must have 2 dimensions ({$agents}, {$items}), not {$ndim}
sparse-index-outside = the sparse matrix has a column index outside its shape
names-in-other-order = {$side}s= puts {QUOTE($name)} at {$index}, but the values have it at
    {$other_index}

## model/edge_weights

weights-too-large = sums could overflow: weights must be at most {$limit} in size
weight-not-finite = the weight at row {$row}, column {$column} is {$weight}
weights-dimensions = weights must be a matrix, not an array of {$ndim} dimensions

## model/frames

frame-row-lacks = row {$row} of the frame lacks its {QUOTE($heading)}
frame-too-rich = the frame has a row for each pair, under {LIST($headings)}, but ranks and further
    columns are only understood in a file: write it as CSV, and use fairpar.read
frame-pair-twice = the frame has the pair {$pair} twice; keep one row for each pair
frame-row-numbers = the column {QUOTE($heading)} holds the row numbers of a saved frame, and was
    left out
frame-rows-are-items = the frame's rows are {$items}, under {QUOTE($heading)}; transpose it, so that
    each row is {$an_agent}
frame-agent-column = the column {QUOTE($heading)} was read as the {$agents}, and no ID as {$an_item}
frame-rows-are-agents = the rows, under {QUOTE($heading)}, were read as the {$agents}; if they are
    the {$items}, transpose the values
frame-heading-lacking = a column of the frame has no heading, but <NA>; give it one
frame-of-pairs-columns = {$what}: a frame needs two columns, with a row for each pair, and has
    {$count}

## model/holdings

item-twice-in-bundle = {$what} is given twice to {$who}
bundle-form = the bundle of {QUOTE($who)} must be a list of {$items}, not {QUOTE($bundle, most: 60)}
bundles-count = got {COUNT($count, "bundle")} for {COUNT($expected, $agent)}
allocation-rows-unclear = each row could list {$an_agent}'s {$items}, or mark them with 1; give a
    dict of bundles, or an array of bools
allocation-form = an allocation is an Allocation, a dict of bundles, or {$an_agent} index for each
    {$item}; or for each {$agent} a list of its {$items}, or a row of 0 and 1
owners-count = got {COUNT($count, "owner")} for {COUNT($expected, $item)}
owner-range = the owner of {$what} is {$owner}; it must be from 0 to {$last}, or -1 for nobody

## model/instance

instance-too-large = an instance has at most {$limit} {$agents} and as many {$items}
transposed-without-items = an instance needs at least one {$agent}, and this one has no {$items}

## model/limits/clashes

clashes-not-transposable = clashes are between {$items}, so {$agents} and {$items} cannot change
    places

## model/limits/counts

count-form = {$what} must be a whole number from 0 to {$limit}, not {QUOTE($value, most: 60)}
counts-length = {$what} has {$count} entries for {$expected} {PLURAL($kind)}
too-many-holders = {$what} has {$count} more {FORM($count, $holder, $holders)} than {$copies}
over-capacity = {$who} has {COUNT($count, $item)} over its capacity

## model/limits/groups

group-items-form = group {QUOTE($name)} needs a list of {$items}, not {QUOTE($given, most: 60)}
group-bounds-cross = group {QUOTE($name)} has at_least {$at_least} and at_most {$at_most}
group-form = a group must be a fairpar.Group, or have its fields ({$known}), and one is
    {QUOTE($given, most: 60)}
groups-form = groups must be a list of fairpar.Group, not {QUOTE($given, most: 60)}
group-total-exceeded = the {$agents} have {$held} in all, and {$limit}
groups-not-transposable = groups are of {$items}, so {$agents} and {$items} cannot change places;
    transpose first, and then add the groups

## model/limits/min_if_open

minimum-to-run-not-transposable = {KEYWORD("min_if_open")} is for {$items}, so {$agents} and
    {$items} cannot change places; transpose first
too-few-to-run = {$what} has {COUNT($count, $holder)}, and needs {$least} or none

## model/limits/pairs

pairs-form = {$many} must be {$shape} pairs or a dict, not {QUOTE($given, most: 60)}
pair-shape = a {$one} must be an {$shape} pair, not {QUOTE($entry, most: 60)}
pairs-of-agent-form = the {$many} of {QUOTE($who)} must be a list of {$items}, not {QUOTE($listed)}

## model/limits/shares

share-not-positive = {$given} is not positive; leave out {$an_agent} that has no claim
shares-form = shares must give one for each {$agent}, as a list or a dict, not {QUOTE($given)}
shares-length = shares has {$count} entries for {$expected} {$agents}
shares-lacking = every {$agent} needs a share, and none is given for {LIST($names)}
shares-mixed = some shares are percentages and some are not, and they do not add up to 100%; write
    them all in one way
shares-rescaled = the shares add up to {$percent}%, and were taken in proportion
shares-rounded = the shares were rounded to 18 decimal places of the whole
shares-not-transposable = {$agents} and {$items} cannot change places, since the {$agents} have
    shares

## model/limits/together

teams-form = {$what} must be lists of {$agents}, not {QUOTE($given, most: 60)}
team-form = {$what} must be lists of {$agents}, and one is {QUOTE($names, most: 60)}
teams-not-transposable = teams are of {$agents}, so {$agents} and {$items} cannot change places

## model/names

name-is-na = {$kind} {$index} has no name, but <NA>; give it one
names-count = got {$count} {$kind} names for {COUNT($expected, $kind)}
name-twice = the {$kind} name {QUOTE($name)} is used twice
unknown-number = unknown {$kind} {QUOTE($name)}: they are numbered 0 to {$last}
unknown-name = unknown {$kind} {QUOTE($name)}{IF($near, did-you-mean)}
did-you-mean = ; did you mean {QUOTE($near)}?

## model/numbers

masked-entries = masked entries have no place in the result; fill them or leave them out
integers-too-large = integers must be under 2^63 in size

## model/rankings

ranked-twice = {$agent} {QUOTE($who)} lists {QUOTE($what)} twice; a ranking has each {$item} once

## model/scale

amount-not-a-number = {QUOTE($amount, most: 60)} is not a number
amount-not-finite = {$amount} is not a finite number
amount-out-of-range = {$amount} is out of range

## model/series

series-label-twice = {$place}: the label {QUOTE($label)} is used twice
series-row-numbers = {$place}: the Series is labelled {LIST($numbers, 4)}, which look like leftover
    row numbers; label it by {$kind} with set_index, or pass a list in order
series-name-and-index = {$place}: one {$kind} is given both by name and by index

## model/storage

negative-entry = {$value} is negative; for chores or dislikes, use negatives='keep'
value-too-large = it is too large

## model/values

values-too-large = the values of {$who} add up to {$limit} or more, so totals could overflow; scale
    them down
values-distorted = the values of {$who} are so small beside the largest that rounding changes them
    visibly; scale each {$agent}'s values to a like size
value-rounded = {$place} is {$value}, and rounding to multiples of {$unit} moves it by over 1%;
    verdicts are about the rounded values, so make such small values 0, or narrow their range

## errors

not-a-choice = {$name} must be one of {$choices}, not {QUOTE($given)}
negative-option = {$name} must not be negative, and is {$given}

## model/limits/minimums

under-minimum = {$who} has {COUNT($count, $kind)}, and must have {$least}

## model/rules

attributes-form = attributes must be a dict of columns, a dict with a row for each name, or a data
    frame, not {QUOTE($given, most: 60)}
attributes-first-column = the first column, {QUOTE($heading)}, has names of {PLURAL($kind)}. If it
    says whose each row is, head it "name"; if not, put such a column before it
attribute-cell-form = a cell must be a value or a list of values, not {QUOTE($given, most: 60)}
attribute-heading = {QUOTE($heading)} cannot be an attribute: its name must be text, and differ from
    the others, and from "agent" and "item", by more than case
attribute-name-form = an attribute is named by text, not by {QUOTE($given, most: 60)}
attribute-of-both-sides = {QUOTE($name)} is an attribute of both sides; write agent.{$name} or
    item.{$name}
attribute-of-other-side = {QUOTE($name)} is no attribute of the {PLURAL($kind)}; a condition names
    the {$agent}'s first, and then the {$item}'s
unknown-attribute = unknown attribute {QUOTE($name, most: 60)}{IF($near, did-you-mean,
    known-attributes)}
known-attributes = ; there are only {LIST($known, 12)}
unknown-attribute-value = no {$name} is {QUOTE($value, most: 60)}{IF($near, did-you-mean)}
attribute-no-number = the {$name} of {$who} must be one number, but is {IF($is_empty, "empty",
    QUOTE($given, most: 60))}
weight-negative = the {$name} of {$who} must not be negative
weights-too-fine = the {$name} are too large, or have too many decimals, to be added up exactly;
    round them
bound-not-constant = {$name} cannot be the bound, since it differs between {LIST($who)}, which count
    in one group
quota-bound-form = {$what} must be a number of 0 or more, or an attribute, not
    {QUOTE($given, most: 60)}
quota-where-form = where must be a dict from attributes to their values, not {QUOTE($given, most:
    60)}
quota-two-measures = a quota takes sum or distinct, but not both
quota-without-bound = a quota needs {IF($or_none, "at_least, for or_none to mean anything",
    "at_least or at_most")}
quota-bounds-cross = at least {$at_least} is more than at most {$at_most}
quota-sums-names = {$name} cannot be added up; to count the pairs, leave that word out, or write
    "different {$name}"
quota-matches-nobody = no {$kind} has all the values that it asks for
quota-too-many-groups = it has over {$most} groups; name fewer attributes after "per"
rules-form = rules must be a list of texts, Quota and OnlyIf, not {QUOTE($given, most: 60)}
rule-ends-early = it ends where {$expected} should come
rule-syntax = at character {$place}, expected {$expected}, not {QUOTE($found, most: 40)}{IF($near,
    did-you-mean)}
rule-tests-twice = it tests {$name} twice; join the values with "or"
the-assignment = the assignment
so-many-pairs = {COUNT($count, "pair")}
amount-of = {$amount} of {$kind}
different-names = {$count} different {FORM($count, $kind, PLURAL($kind))}
different-values = {$count} different {FORM($count, "value", "values")} for {$name}
quota-exceeded = {$who} has {$what}, but at most {$bound} {IF($is_one, "is", "are")} allowed
quota-unmet = {$who} has {$what}, but needs at least {$bound}{IF($or_none, ", or none")}
condition-unmet = {$who} ({$own}) has {$what} ({$other}), against the rule "{$rule}"
condition-not-transposable = the rule "{$rule}" reads empty cells, which mean one thing for
    {$agents} and another for {$items}, so the two cannot change places
not-apart = {LIST($who)} both have {$what}, but are to be kept apart
apart-not-transposable = it is {$agents} who are kept apart, so {$agents} and {$items} cannot change
    places
penalty-form = a penalty must be a number above 0, not {QUOTE($given, most: 60)}
soft-bounds-cross = no amount lies between its bounds, so a breach has no size
soft-breach = {$breach}, which costs {$cost}

## model/item_values, model/two_sides, checks/stability
item-values-shape = their shape is {$given}, and that of the instance is {$expected}
item-values-match-nothing = they name no {$agent} or no {$item} of the instance; they start with
    {LIST($names)}
items-only-with-lists = {LIST($names, 6)} {FORM($count, "has a list", "have lists")}, but no
    {$agent} names {FORM($count, "it", "them")}
names-only-in-item-values = {LIST($names, 6)} {FORM($count, "is", "are")} named by this side alone,
    and left out
item-values-not-transposable = an instance with item_values cannot be transposed; for the other
    side's best, use optimal_for="items"
needs-item-values = needs the {$items}' rankings of the {$agents}, as {OPTION("item_values")}
stable-without-capacity = no capacity was given, so {$an_agent} may have several {$items}
group-is-no-supervisor = stability is defined for a group's total, but group {QUOTE($name)} also has
    an at_most or an at_least
supervisors-need-one-each = beside groups with a total, stability needs a capacity of 1
two-supervisors = {$what} is in two groups with a total, and stability needs one supervisor for it
supervisor-ranks-twice = the {$items} of group {QUOTE($name)} share a total, and so need one
    ranking, but {LIST($what)} put {$who} in different places; give one list, under the name of the
    group
blocking-pair = {$who} would {IF($given_up, rather-than, like-to-have)}, and
    {$reason}{FORM($count, "", so-many-blocking)}
rather-than = rather have {$what} than {$given_up}
like-to-have = like to have {$what}
so-many-blocking = ; there are {$count} such pairs
item-prefers = {$what} would rather have {$who} than {$other}
item-has-room = {$what} has room for {$who}
supervisor-prefers = its supervisor {$name} would rather have {$who} than {$other}
unacceptable-pair = {$who} has {$what}, which {IF($by_agent, "they did not choose",
    "does not list them")}

## model/oracle
oracle-not-taken = {$what} cannot take an Oracle; only cut_and_choose, envy_cycles, allocate and
    verify do
oracle-raised = the oracle raised {$error} for {$who} and the {$items} {$what}
oracle-gave-no-number = the oracle gave {QUOTE($given, most: 60)} for {$who} and the {$items}
    {$what}, which is no finite number
oracle-not-monotone = the oracle is not monotone: to {$who}, {$part} is worth {$more}, but {$whole}
    only {$less}
