### What is said of the cells of a sheet.

## files/tabular/block

mixed-currencies = {QUOTE($first)} and {QUOTE($second)} are in different currencies; use only one
against-decimal-mark = {$place} does not fit the decimal mark {QUOTE($decimal)}
mixed-decimal-marks = {$place} and {$other_place} use different decimal marks
cell = {$place}: {QUOTE($text, most: 60)}

## files/tabular/choices

no-choices = there are no choices in it
not-item-and-number = {$place}: {QUOTE($entry)} is not {$an_item} and its number
read-as-wanting-nothing = each was read as {$an_agent} that wants nothing{$advice}
nothing-chosen = nothing is chosen on {LIST($places, 4)}; {$fate}
item-with-two-numbers = {$an_item} has two numbers on {$places}; remove one
item-chosen-twice = {$an_item} is chosen twice on {$places}; only its better place counts

## files/tabular/grid

far-cell = the sheet is too large for what it holds, since it reaches to {$column}{$row}; clear the
    cells that lie far from the table ({sheet-too-large})
sheet-too-large = a sheet may span {$limit} cells at most; save it as CSV

## files/tabular/letters

column-unknown = no one column is {QUOTE($entry)}; {$place} has {$first}

## files/tabular/long

conflict-values = values of {$conflict_at} or less were read as conflicts, as in {$export}
not-a-number = {$place} is not a number
below-zero-advice = ; those below 0 count as 0, unless you use {OPTION("negatives", "keep")}
pair-twice-by-case = names that differ only in letter case give the same pair twice; if they are the
    same, use {OPTION("duplicates", "last")}, and if not, {OPTION("duplicates", "rename")}
name-filled-down = {$place} has no name; each such row got the one above
stand-in-values = where the value is 0, a hundredth of {QUOTE($heading)} stands in, as in {$export}

## files/tabular/naming

or-ignore-advice = , or use {OPTION("ignore", $picks)}
names-column-empty = the column of names is empty; name another with {OPTION("names")}, or leave it
    out with {OPTION("ignore")}
two-names = the {PLURAL($kind)} {QUOTE($first)} and {QUOTE($second)}
names-look-alike = {$alike} look alike, but were kept apart
names-merged-by-case = {$same} were read as one, as were any others that differ only in letter case;
    to keep them apart, use {OPTION("duplicates", "rename")}
if-two-agents = if they are two {$agents}
item-names-recur = the same few {$item} names recur throughout: {LIST($names, 4)}
correct-that = {$more}; correct that{$advice}
name-is-broken-formula = {$place}: {QUOTE($text, most: 60)} is a formula that gave no name
if-heading-advice = ; if a row is only a heading, leave it out, as with {OPTION("ignore", $picks)}

## files/tabular/other_workbooks

workbook-too-large = it is too large, if only by a far cell: {sheet-too-large}
workbook-unreadable = it cannot be read as a workbook; {$doubt} ({$error})
workbook-damaged-or-large = it is damaged, or too large: {sheet-too-large}

## files/tabular/scoring

formula-not-computed = {$place} is a formula that was never computed; open the workbook, recalculate
    it, and save it
cell-not-a-number = {$place} is not a number; correct it
number-without-score = {$place} has no score, though other numbers do; give it one in
    {OPTION("scores")}
not-a-rank = {$place} is not a rank; to read the numbers as values, use {OFF("ranks")}
ranks-in-words = its cells are ranks in words, so {OFF("ranks")} does not apply
ranks-among-scored-words = some cells are ranks and others are words with scores; score all, or
    those as 0
ranks-not-mergeable = ranks cannot be merged by {$rule}; use first or last
empty-cells = {COUNT($count, "empty cell")} counted as {$meaning}

## files/tabular/sheet

no-table = there is no table in it
stray-cell = {$place} is filled only in a row that holds no values; clear it, or use
    {OPTION("ignore", $place)}
ragged-row = {$place} has {COUNT($count, "cell")}, but {$other_place} has {$expected}

## files/tabular/wide

items-for-groups = as in {$export}, {$an_item} that has groups is only for those who are in one of
    them
unwanted-item = {$an_item} that nobody wants
agent-wanting-nothing = {$an_agent} that wants nothing
line-without-values = {$place} has no values, and was read as {$fate}{$more}{$advice}

## files/tabular/workbook

sheet-chosen = read the sheet {QUOTE($name)}; for another, use {OPTION("sheet")}
with-sheet-advice = with {OPTION("sheet")}
empty-workbook = the workbook is empty
unknown-sheet = there is no sheet {QUOTE($name)}, only {LIST($known)}
ignore-hidden-advice = ; to leave them out, use {OPTION("ignore", $picks)}
hidden-cells = hidden cells were read too, in {LIST($places)}{$advice}
several-sheets = it has the sheets {LIST($names)}; choose one, {$advice}

## files/tabular/xlsx

formula-saved-as-zero = the formula in row {$row}, column {$column} is saved as 0, but may never
    have been computed; if in doubt, recalculate the workbook and save it
