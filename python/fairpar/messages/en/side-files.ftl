### What is said of side files.

## files/previous

previous-not-by-name = it must list the {$items} of each {$agent}, by name
previous-all-unknown = none of the earlier pairs has names known here; the first is
    {QUOTE($pair, most: 80)}
previous-transposed = the earlier assignment has {$agents} and {$items} the other way round
names-gone = {COUNT($count, $kind)} {FORM($count, "is", "are")} gone since the earlier assignment:
    {LIST($names, 20)}

## files/side/chances

caps-columns = it needs a column each of {$agents}, {$items} and caps; if it has more, name that of
    the caps, as in FILE:COLUMN
row-lacks-name = it lacks a name; write both on every row
caps-form = caps are read from a table, with rows of {$agent}, {$item} and cap

## files/side/clashes

clashes-columns = it needs two columns of {$items} that clash; if it lists each {$item}'s time slot,
    give it as --groups, with the slot headed 'group', and a column 'at most' that holds 1
clash-lacks-item = {$place} lacks its first {$item}; write it on every row
clashes-by-first-item = a row's first {$item} clashes with each of the rest, and no more than that

## files/side/constraints

constraint-unreadable = cannot read {QUOTE($line, most: 80)}; write 'A at most 5', 'A at least 5',
    'A no more than B', 'if A over 5 then B over 2', 'budget 100' or 'cap 20'

## files/side/counts

not-a-whole-number = {QUOTE($cell)} is not a whole number
names-column-lacking = it needs a column of names beside that one
counts-wrong-heading = its numbers are headed {QUOTE($heading)}, not {QUOTE($what)}
counts-column-unclear = it needs one column of numbers beside the names, and has {$count}; name the
    right one, as in FILE:COLUMN, or head it, and no other, {QUOTE($what)}
counts-column-chosen = read {$column} as the {$what}
listed-twice = {QUOTE($name)} is listed twice
entries-count = it has {$count} entries for {$wanted}
two-defaults = {$what} takes one number beside its files, and has {$count}
unnamed = {$place} does not name {COUNT($count, $kind)} ({LIST($names, 4)})
unnamed-have-one-piece = {unnamed}, left with one piece; to change that, add {FLAG($option)} N
unnamed-have-one-copy = {unnamed}, left with one {$copy}; to change that, add {FLAG($option)} N
unnamed-have-no-limit = {unnamed}, left with no limit; to change that, add {FLAG($option)} N
unnamed-come-last = {unnamed}, who come last

## files/side/groups

group-limit-twice = two of its columns give the limit {QUOTE($limit)}
groups-without-limit = it gives the groups no limit; add a column headed 'at most' or 'at least',
    for each {$agent}, or 'total', for all of them together
groups-columns = it needs a column of {$items}, and a column of their groups
groups-column-unclear = {$titles} could hold the groups; head the right one 'group'
limit-without-group = it has a limit, but no group
group-limits-differ = group {QUOTE($name)} has {$limit} {$count} here, and {$before} above
group-empty = group {QUOTE($name)} has no {$items}
groups-unlimited = it sets no limit for {LIST($names)}
groups-json-form = groups in JSON are a list of objects, each with a name, items and limits
items-in-no-group = {$count} of its {$items} {FORM($count, "is", "are")} in no group

## files/side/pairs

pairs-columns = it needs a column of {$agents} and a column of {$items}, and has only one
pairs-transposed = the {$items} come first in it, and the {$agents} after them
pair-marks-unclear = column {$column} holds only 0 and 1, and 1 could mark a conflict or, as for
    OpenReview, a forced pair; head it 'conflict', or write conflicts as -1
pair-lacks-name = {$place} lacks its first name; write it on every row
further-pairs-marked = it also marks {COUNT($count, $what)}, which will be kept to
rows-not-forced = {COUNT($count, "row")} did not mark a forced pair
pair-form = a {$what} must be a pair of names

## files/side/rosters

roster-ids-differ = it gives {QUOTE($name)} the ID {$listed}, and the main file {$own}; only the
    main file's IDs are used, so make sure that those are the right ones
roster-repeats = left out {COUNT($count, "row")} with the same cells as an earlier one
roster-json-form = a roster in JSON must be a list of names
no-name = {$place} has no name
roster-deleted = it marks {LIST($names)} as deleted, so that is left out
silent-reviewers-stay = the earlier reviews of {LIST($names)} stay, though the sheet has no row for
    them; for one who has left, use {OPTION("ignore", $first)}
roster-ignored = left {LIST($names)} out of the roster too, as {OPTION("ignore")} asks
roster-count = the file does not name its {COUNT($count, $kind)}, so {$name} must list just that
    many, in order; it lists {$listed}
roster-lacks = it lacks {COUNT($count, $kind)} with values ({LIST($names, 4)}); list them too, or
    leave them out, as in {OPTION("ignore", $picks)}
roster-adds = the roster adds {COUNT($count, $kind)} with no values: {LIST($names)}

## files/side/shares

shares-column-unclear = it needs one column of shares beside the names, and has {$count}; name the
    right one, as in FILE:COLUMN, or head it, and no other, 'share'
share-twice = {QUOTE($name)} is listed twice, or has two different shares

## files/side/table

name-is-ignored = {OPTION("ignore")} leaves out {QUOTE($name)}; take it out of here too
side-columns-left-out = left out {LIST($titles)}
json-has-no-sheets = JSON has no sheet or column {QUOTE($name)}
line-on-other-side = it does not have a cell for each {$kind}; if {$agents} and {$items} have
    changed places, use {OPTION("transpose")}
side-column-unknown = no one sheet or column is {QUOTE($column)}; its first row has {$first}
outside-reviews = metareviews, and reviews from outside the committee, are left as they are, and do
    not count: {LIST($names, 4)}
unscored-rows = left out {COUNT($count, "row")} for reviewers or papers with no scores ({$places});
    to assign those too, list all with --agents or --items
side-row-left-out = {$place} names no {$agent} or {$item}, and was left out
side-title = {$place} was read as a title
side-header = {$place} was read as a header
roster-advice = if it has no values, list all the {PLURAL($kind)} in a file, with
    {OPTION($roster, "FILE")}

## files/side/teams

teams-joined = teams that share a member were joined into one, through {LIST($names)}
no-teams = it puts no two {$agents} together

## attributes

nobody-apart = it names no two who are to be kept apart
attribute-lines = read {LIST($names)} for a rule or for the job itself, and not as values
attribute-read-as-list = in {QUOTE($name)}, cells such as {QUOTE($cell, most: 60)} were read as
    lists; if the commas belong to names, put semicolons between the entries of a list
attribute-read-whole = in {QUOTE($name)}, cells such as {QUOTE($cell, most: 60)} were each read as
    one value; to list several, put semicolons between them
attribute-differs = the {$name} of {$who} is given as {QUOTE($first)} and as {QUOTE($second)};
    correct one of them
attribute-empty = {COUNT($count, $kind)} {FORM($count, "has", "have")} no {$name}, and so
    {FORM($count, "is", "are")} in no group of a rule that goes by it: {LIST($names)}
attribute-of-pairs = a rule names {QUOTE($name)}, but that differs between the rows of one {$agent},
    and of one {$item}; an attribute must belong to one or the other
rules-need-json = only JSON holds the rules; give an output such as -o instance.json

## files/side/budgets
budget-form = {QUOTE($cell, most: 60)} is no amount of money; leave it empty for no limit

## files/side/item_values
mark-form = {QUOTE($cell, most: 60)} is no mark; marks are numbers
marks-column-unclear = {LIST($names)} could each hold the marks; name one, as in FILE:COLUMN
marks-rise = read as one mark for each {$agent}, of which a higher one is better; {if-item-ranks}
if-item-ranks = if 1 is the best, use {FLAG("item_ranks")}
marks-are-ranks = read as one rank for each {$agent}, of which 1 is the best
marks-lacking = {LIST($names, 6)} {FORM($count, "has no mark, and comes", "have no mark, and come")}
    last
item-numbers-are-ranks = the numbers were read as ranks, of which 1 is the best; if more is better,
    use --no-item-ranks
item-numbers-unclear = the numbers could be ranks or scores; {if-item-ranks}, and if more is better,
    --no-item-ranks
item-numbers-rise = the numbers were read as scores, of which a higher one is better, and 0 is a no;
    {if-item-ranks}
rankings-unclear = {$cause}. Flags on layout are for the main file; so give a row for each {$item},
    with its name and then its {$agents} from the best down, under the headings 1st choice, 2nd
    choice and so on
of-item-values = {$place}{IF($place, ": ")}{$remark}
