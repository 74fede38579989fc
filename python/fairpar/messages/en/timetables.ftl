### Notes and errors on the sheets of a workshop day or a rota.

## Columns

bad-cell = {$kind} {QUOTE($name)}, column {QUOTE($heading)}: {$cause}
cell-is-empty = it is empty
cells-differ = one sheet has {LIST($texts, joint: "and the other")}
two-columns = the columns {QUOTE($first)} and {QUOTE($second)} say the same thing; rename one
not-an-amount = {QUOTE($text, most: 40)} is not a number of 0 or more
column-read-as = the column {QUOTE($heading)} was read as {FLAG($name)}
no-such-column = {FLAG($name)} names the column {QUOTE($heading)}, which the {$agents} do not have

## Workshops

periods-range = {$text} may mean two things; write {$each} if it runs in each of those periods, or
    {$one} if it lasts them all
periods-form = {QUOTE($text, most: 40)} is no list of periods; write 1;3 for two runs, or 1+2 for one
    that lasts both
periods-unstated = say how many periods there are, from 1 to {$most}: with --periods N, or with a
    column of periods in --items FILE
periods-count = there are to be {COUNT($count, "period")}, but the {$items} name {LIST($names, 12)}
period-unknown = there is no period {QUOTE($name)}, only {LIST($known, 12)}
period-empty = no {$item} runs in period {$name}
length-against-periods = its periods do not fit a length of {$count}
lists-against-periods = --choices gives {$count} lists, for {COUNT($periods, "period")}; give one
    list, or one for each
lists-for-periods-advice = give {FLAG("choices")} once for each period, in their order
list-for-each-period = {$count} lists, one for each period
periods-from-lists = each {$item} runs in the periods for which someone chose it; to change that, use
    --items FILE with a column of periods
column-limits-nothing = the column {QUOTE($heading)} keeps nobody out; for that, add --rule
    {QUOTE($rule)}

## Shifts

time-form = {QUOTE($text, most: 40)} is no time of day; write it as 07:30
not-a-date = {QUOTE($text, most: 40)} is no date; write it as 2027-01-31
date-unclear = in {$text}, the day or the month may come first; write it as 2027-01-31
ends-before-start = it is not after the start
days-in-order = the days were taken to follow each other: {LIST($names, 8)}
times-incomplete = {$an_item} with times needs a day, a start, and an end or its hours
rest-needs-times = --rest needs the day, the start and the end of each {$item}, in --items FILE
no-times = nothing says when the {$items} are, so none are taken to overlap; give their days and
    times in --items FILE
one-shift-a-day = the {$items} have days but no times, so nobody gets two on one day
one-for-each-shift = each {$item} gets one {$agent}; to change that, give --items FILE a column
    "needed"
shifts-lack-hours = {FLAG($name)} needs the hours of each {$item}, or its start and end, in --items
    FILE
hours-lacking = no hours are given for {LIST($names)}; add them, or add --hours N for all the others
too-few-hours = the {$items} take {$needed} hours in all, but the contracts come to only {$had}; those
    count for the whole rota, and not for a week
rota-unfilled = {IF($is_proved, "the rota cannot be filled", "no way was found to fill the rota")}. The
    fullest {IF($is_proved, "", "that was found ")}lacks {COUNT($count, $agent)}.
    {$reasons}{IF($names, " Also short: ")}{LIST($names, 40)}{IF($names, ".")}
shift-is-short = {$name} has {$count} of {$needed}; {IF($parts, of-the-others, "there is nobody else")}.
of-the-others = of the others, {ALL($parts)}
cannot-come = {$count} cannot come
on-another-shift = {$count} {FORM($count, "has", "have")} {$an_item} that overlaps it or leaves too
    little rest
hours-used-up = {$count} would go over their hours
kept-by-rule = {$count} would break the rule "{$rule}"
kept-otherwise = {$count} would break another limit
