### What is said of the layout of a sheet.

## files/sniff/choices

choices-joined-unevenly = {OPTION("choices")} must join as many columns for each
choice-column = {$place} was read as the {$rank}
ranking-column = read {$place} as a ranking; to go by the numbers, use {$values}
choice-columns = read {$titles} as choices, the best first; to say otherwise, use
    {OPTION("choices")}
tick-columns = read {$titles} as ticked boxes, each worth 1; if the best comes first, use {$ordered}
item-list-row = {$place} was read as a list of the {$items}, and was skipped
may-be-a-choice = {$place} names the same {$items} as the choices, and may be one of them
choices-have-no-values = a table of choices has no values, so {QUOTE($name)} cannot be kept
one-of-several-lists = each {$agent} filled in one of {$count} lists of choices; all were read
choose-list-advice = choose one, as in {OPTION("choices", $columns)}, and run it once for each; or
    if they are for periods, use the job workshops
several-lists = it has more than one list of choices; {$advice}
listed-numbers-unclear = {$place} lists {$items} with numbers, which may be values, ranks or costs
by-numbers-advice = to go by the numbers, use {OPTION("values", $name)}
listed-numbers-left-out = the order of each list counts, and its numbers were left out; {$advice}
choices-disjoint = nobody's first choice is anyone's second, so one {$item} may have several names,
    such as with its place; correct those, or, if they all differ, use {OPTION("choices")}
choices-limit-in-row = {$place} is a row, and a table of choices has its limits in columns
ties-in-cell = {$items} in one cell, parted by {QUOTE($separator)}, were read as liked equally
filler-is-no-choice = each {$filler} was read as no choice
unheaded-choice = {$place} has no heading, and may hold a further choice
choices-mostly-empty = most rows have nothing under {$place}, which would be the choices

## files/sniff/direction

ranks-from-zero = each {$agent} counts 0, 1, 2, so the best may be 0, 1 or the highest
if-values-advice = if more is better, use {OFF("ranks")}
read-as-ranks = the numbers were read as ranks, so 1 is the best; {if-values-advice}
headed-as-costs = the numbers are headed as costs; if 1 is the best, use {ON("ranks")}, and if more
    is better, {OFF("ranks")}
ranks-down-columns = each column counts 1, 2, 3, so the {$agents} may be the columns, and the
    numbers ranks
read-as-points = the numbers were read as points, so more is better; {if-ranks-advice}
question-unclear = fairpar cannot tell what the question says of its numbers, and read 1 as the
    best; if it is the worst, use {OFF("ranks")}
question-gives-best = as the question says, {$top} was read as the best
direction-from-question = {$told}; if it is the worst, use {OPTION("ranks", $is_more)}
title-speaks-of-ranks = the title speaks of ranks, but the numbers were read as values, so more is
    better; if 1 is the best, use {ON("ranks")}
ranks-with-zero = the numbers may be ranks with 0 for none, or points from 0 up
points-like-ranks = the question asks for points, but the numbers count 1, 2, 3 as ranks do
ranks-with-minus-one = the numbers may be ranks with -1 for what is ruled out, or points

## files/sniff/doubts

columns-are-tiers = {LIST($titles, 5)} seem to sort the same {$items} into tiers; name the wanted
    ones, the best first, with {OPTION("choices")}
numbers-may-be-choices = there is no header, so the numbers may be those of the {$items} that each
    {$agent} chose, or each column may be {$an_item}
headless-read-as-values = there is no header, so each column was read as {$an_item}, and the numbers
    as its values; if they are the numbers of each {$agent}'s choices, use
    {OPTION("choices", $columns)}
column-read-as-item = {$cause}, so it was read as {$an_item}; if not, use
    {OPTION("choices", $columns)}
run-may-be-choices = {$first} to {$last} may hold the numbers of each {$agent}'s choices
run-read-as-items = {$cause}, but were read as {$items}; if they do, use
    {OPTION("choices", $columns)}
no-names-at-all = it names neither the {$agents} nor the {$items}
wishes-would-be-values = {$titles} may list what each {$agent} wants, but would be read as values
wishes-would-be-lost = {$titles} may list what each {$agent} wants, but would be left out
wish-would-be-lost = {$place} may say what each {$agent} wants, but would be left out
agents-would-be-numbered = the {$agents} would be numbered, though {$place} may name them
choice-numbers-repeat = {$place} is headed as a choice, but many rows have a number twice
names-repeat = {$titles} repeat, as in a table with a row for each pair
values-all-empty = none of the cells that would be values is filled

## files/sniff/headers

header-unclear = {$place} could hold {$item} names or values
header-one-short = {$place} is one cell short, and was read as naming the {$items} alone
if-header-advice = if it names the {$items}, use {ON("header")}
if-sideways-advice = ; if each column lists one {$agent}'s choices, {ON("sideways")} with
    {OPTION("layout", "choices")}
first-row-is-values = {$place} was read as values; {$advice}
row-names-unclear = {$place} ({QUOTE($heading)}) could hold {$agent} names or values; say which,
    with {ON("row_names")} or {OFF("row_names")}

## files/sniff/layout

long-or-wide = the table at {$place} could list one {$agent}, {$item} and value a row, or be a
    matrix

## files/sniff/limits

limit-line-replaced = {$place} holds {$what}, and those that were given take their place
limit-line = {$place} was read as {$meaning}; if it holds values, use {$keep}
copies-in-words = the {$copies} of each {$item}
units-in-words = the number of pieces of each {$item}
budgets-in-words = the most that each {$agent} can pay
min-copies-in-words = the fewest {$holders} for each {$item}
capacity-in-words = the most {$items} for each {$agent}
min-load-in-words = the fewest {$items} for each {$agent}
limit-line-unknown = {OPTION($option, $name)}: no one row or column has that name

## files/sniff/long

columns-count = columns must name three columns: the {$agent}, the {$item} and the value; or only
    the first two, if each pair is worth 1
columns-repeated = columns must name three different columns
columns-joined-value = columns can join several for a name, but not for the value
value-column-unclear = the values could be those under {LIST($names, joint: "or")}; leave out the
    others, as in {OPTION("ignore", $picks)}
long-needs-three = a long table needs three columns, and this has {$count}; name the {$agent}'s, the
    {$item}'s and the value's, as in {OPTION("columns", "A,B,C")}
rows-are-wishes = each row was read as a wish that is worth 1, whatever its place in the list
long-columns = read {LIST($parts)}{$others}; to choose others, use {OPTION("columns")}
papers-are-agents = the papers are the {$agents} and the reviewers the {$items}, as in OpenReview's
    own matcher; to be fair to the reviewers instead, use {ON("transpose")}
item-column-unclear = the {$item} may be named by {$first}, by {$second}, or by both
nameless-row-unclear = {$place} has no name, and may belong to the one above it; with
    {OPTION("columns")}, each such row does
long-limit-in-row = {$place} is a row, and a long table has its limits in columns
pairs-told-apart = most pairs have several rows, which {$place} tells apart

## files/sniff/margins

title-skipped = {$place} was read as a title, and everything above {$top} was skipped; to keep it,
    use {OPTION("skip_rows", 0)}
currencies-in-header = {$place} gives different currencies, {LIST($currencies)}; use only one

## files/sniff/names

same-key-other-names = {$place} and {$other_place} have the same {QUOTE($heading)} under different
    names, and were kept apart; to go by {QUOTE($heading)}, use {OPTION("ignore", $chosen)}
names-and-preferences = {$place} cannot hold both names and preferences

## files/sniff/odd_choices

stray-answers = only one {$agent} each names {LIST($names, 5)}, unlike the other {$items}; if such
    an answer is no {$item}, leave it out, as with {OPTION("ignore", $picks)}
always-together = {$pairs} always stand together, but were read as two {$items}; if they are one
    name, list the {$items} in a file, with {OPTION("items", "FILE")}
choice-in-two-cells = some choose {$an_item} twice, with different cells beside it, as under
    {$place}; if those are part of its name, use {OPTION("choices", $joined)}

## files/sniff/odd_columns

if-item-advice = if it is one, use {OPTION("keep", $picks)}
column-may-be-no-item = {$titles} {$why}, and may be no {$item}; {$advice}

## files/sniff/odd_rows

if-limits-advice = if it holds limits, use {OPTION("copies", $line)}
row-without-first-choice = {$place} ({QUOTE($name)}) has no first choice; {$limits}, and if it is
    {$an_agent}, {OPTION("keep", $place)}
row-with-odd-total = {$place} ({QUOTE($name)}) adds up to {$total}, and each other row to {$usual};
    if it is {$an_agent}, use {OPTION("keep", $place)}

## files/sniff/planner

export-scores = as in an export of {$export}, the scores are {$scores}
nothing-left = there is no table in what is left of it
conflict-line-left-out = left out {$place}; to keep to it, use {OPTION("conflicts", $name)}
keep-column-advice = ; to read one as values, name it with {OPTION("keep")}
lines-left-out = left out {LIST($parts, 12)}{$advice}

## files/sniff/repeats

answered-again = {LIST($names, 8)} answered more than once, and only the latest answer counts; to
    count each, use {OPTION("duplicates", "rename")}
namesakes-told-apart = {$place} was added to each name, to tell apart those called
    {LIST($names, 8)}; to go by the names alone, use {OPTION("names", $columns)}
names-told-apart = most names have several rows, which {$place} tells apart

## files/sniff/survey

if-data-advice = if it is data, use {OFF("header")}
no-values-below-header = there are no values below the header at {$place}
column-named-twice = {OPTION($name)} names a column twice
columns-all-left-out = {OPTION($name)} names only columns that are left out
only-vetoes = {$place} seems to say what is not wanted, and no column what is
header-guessed = {$place} was read as a header; {$advice}

## files/sniff/totals

totals-advice = {OPTION("totals", "drop")} or {OPTION("totals", "keep")}
total-unclear = {$cause}; say what it is, with {$advice}
total-to-keep = {$cause}; to keep it, use {OPTION("keep", $last)}
total-kept = {$cause}, but was kept; if it is a total, use {OPTION("ignore", $last)}
totals-left-out = {$place} holds totals, and was left out
sum-of-the-others = {$place} ({QUOTE($name)}) is the sum of the others

## files/sniff/values

may-be-two-ranks = {$place} may be two ranks, one from each side; keep only each {$agent}'s own, or,
    if it is one number, use {OPTION("decimal", ",")}
read-as-thousands = {$place} was read as thousands; if it is a decimal, use
    {OPTION("decimal", $other)}
read-with-point = {$place} was read with a decimal point; if the point separates thousands, use
    {OPTION("decimal", ",")}
decimal-unclear = {$place} could be thousands or a decimal, by the decimal mark

## files/sniff/wide

several-grids = it has several grids: {LIST($names)}; choose one, as in {OPTION("values", $columns)}
sides-unclear = no heading says whether the {$agents} are the rows or the columns
rows-are-items = the rows, under {QUOTE($heading)}, were read as the {$items}; if they are the
    {$agents}, use {OFF("transpose")}
which-side-are-people = which side are the people? The rows ({LIST($rows, 3)}) were read as the
    people, and the columns ({LIST($columns, 3)}) as what they get; if the people are the columns,
    use {ON("transpose")}
no-values = no row or column of it holds values; to keep one, use {OPTION("keep")}
only-totals = it has only totals, and no column of values
odd-line-kept = {$place} was read as {IF($is_agent, $an_agent, $an_item)}; if it is none, use
    {OPTION("ignore", $name)}
if-swapped-advice = {"."} If {$agents} and {$items} have changed places, use --transpose

## files/sniff/words

score-bids-advice = if bids are words, score each, as in {OPTION("scores", $scores)}
if-table-starts-advice = if the table starts there, use {OPTION("skip_rows", $above)}
if-header-goes-on-advice = ; if the header goes on, {OPTION("header_rows", $joined)}
ignore-rows-advice = if that row holds no values, use {OPTION("ignore", $picks)}
ignore-columns-advice = if that column holds no values, use {OPTION("ignore", $picks)}
ignore-non-bids-advice = if that column holds no bids, use {OPTION("ignore", $picks)}
unknown-words = {$cause}, and fairpar does not know what {LIST($words, 4)} may be worth; if bids are
    words, score each, as in {OPTION("scores", $scores)}
usual-scores = the words got their usual scores; to change them, use {OPTION("scores", $scores)}
words-need-scores = {$cause}; score each, as in {OPTION("scores", $scores)}
read-as-tick = each {QUOTE($tick)} was read as a tick, worth 1
words-not-wanted = {LIST($words)} counted as not wanted
stray-words = {$cause}; correct it, or, {$advice}
words-beside-bids = {$cause}, or a bid like those beside it; {$advice}
word-may-be-choice = {$cause}, and may be a choice
mostly-words = {$cause}, and nor are most of the cells that would be values
labelled-number = {$place} is a number with a label
scale-unclear = {$cause}, and either end of the scale may be the best
tick-may-be-veto = each {QUOTE($tick)} may mark what someone cannot take
