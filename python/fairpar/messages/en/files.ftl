### What is said of files, their formats and the options for reading them.

## files/advice

say-which = say which, with {OPTION($name, $first)} or {OPTION($name, $second)}
negatives-advice = for chores or dislikes, use {OPTION("negatives", "keep")}; or, to count such
    values as 0, use {OPTION("negatives", "zero")}
negative-cell = {$place} is negative; {negatives-advice}

## files/entries

duplicates-advice = {$case}, use {OPTION("duplicates", $rule)}
name-used-twice = {$place}: the {$kind} name {QUOTE($name)} was already used
    ({$first_place}){$more}; {$advice}
pair-given-twice = {$place}: the pair {$pair} was already given ({$first_place}); choose with
    {OPTION("duplicates", "last")}, or first, sum or max

## files/formats/arrays

array-not-real = the array must hold real numbers, not {$dtype}
empty-array-too-large = an empty array may have {$limit} rows or columns at most
sparse-too-large = its shape is {$rows} by {$columns}, and the limit for each is {$limit}
sparse-pointers-shape = its index pointers do not match its shape
sparse-pointers-fall = its index pointers fall
sparse-layout = the layout {QUOTE($layout)} is not supported; save it as csr, csc or coo
sparse-indices = its indices do not match its shape
several-arrays = it holds the arrays {LIST($names)}, and not one matrix

## files/formats/cmt

xml-not-cmt = XML is read only as CMT's assignments, with a submissionId for each submission and an
    email for each user

## files/formats/detect

other-format = this is {$found}, and not {$stated}

## files/formats/json_input

json-too-deep = the JSON is nested more than {$limit} deep, which is the limit
json-key-twice = the key {QUOTE($name)} appears twice in one object; remove one, or for values
    choose with {OPTION("duplicates", "last")} or first
not-json = line {$line}, column {$column}: not JSON ({$cause})
saved-not-values = this is a saved allocation, and not the values
json-unknown-field = fairpar does not support {QUOTE($name)}; it reads {LIST($known)}
json-not-names = {QUOTE($name)} must be a list of names
json-valuations-form = the valuations must be a list of rows, or an object with one for each
    {$agent}
json-rows-mixed = each {$agent}'s values must be a list, or each an object from {$item} to value
json-row-form = the values of {$agent} {QUOTE($who)} must be a list or an object, not
    {QUOTE($row, most: 40)}
json-not-a-number = the value of {$agent} {QUOTE($who)} for {$item} {QUOTE($what)} is not a number
json-unvalued-items = {LIST($names)} in item_capacities had no values, and counted as 0 for all
json-pairs-form = {QUOTE($field)} must give a list of {$items} for each {$kind}
json-not-a-name = {QUOTE($field)} has {QUOTE($name, most: 40)} where a name belongs
json-groups-form = 'groups' must be a list of objects, each with a name, items and limits
null-values = {COUNT($count, "null value")} counted as {$meaning}

## files/formats/preflib

preflib-no-number = the header needs a line '# NUMBER {$what}: n'
preflib-claims-too-many = the header claims {$claimed} {$what}; the limit is {$limit}
preflib-no-names = the header must have '# {$what} NAME k' for each k from 1 to {$count}
preflib-bad-group = cannot read {QUOTE($text)} as a group such as {"{"}3,7{"}"} or 3
preflib-bad-line = expected 'count: preferences'
preflib-too-many-voters = it claims {$claimed} voters; the limit is {$limit}
preflib-bad-alternative = {QUOTE($entry, most: 20)} is not an alternative from {$first} to {$last}
preflib-alternative-twice = alternative {$alternative} is listed twice
preflib-unknown-category = scores: there is no category {QUOTE($name)}, only {LIST($known)}
unscored-categories = with no score given, {LIST($names)} counted as 0
preflib-scores-count = got {$count} scores for the {$categories} categories {LIST($names)}
preflib-scores-form = a ranking takes its scores as a list, one for each place from the top
uncategorised-pairs = {COUNT($count, "pair")} in no category counted as 0. In conference data these
    can be conflicts of interest: if so, use {OPTION("unlisted", "conflict")}
preflib-unknown-type = the PrefLib data type {QUOTE($given)} is not one of {LIST($known)}
preflib-groups-count = it has {$count} groups for {$expected} categories
preflib-incomplete-order = it lists {$count} alternatives, but .{$suffix} needs all {$expected}
preflib-voters-count = the header promises {$promised} voters, but the lines hold {$found}

## files/options

too-many-cells = that makes {$count} {$what}; the limit is {$limit}
score-too-large = scores must be at most 2^53 in size, and one is {$value}
scores-form = scores must give each word one number, as in yes=2,maybe=1
delimiter-form = the delimiter must be one plain character, not {QUOTE($delimiter)}
two-layouts = {$first} and {$second} are for different layouts; give one
role-against-layout = {$name} is for the layout {QUOTE($wanted)}, not {QUOTE($layout)}
names-against-columns = names cannot go with columns, or with row_names=False
header-against-rows = header={$header} belies header_rows={$header_rows}
negative-score = the score {$score} is negative; {negatives-advice}
option-without-effect = {OPTION($name)} does not apply to {$what}
plus-file-twice = --plus names one file twice; give it once, with the whole weight
option-type = {$name} must be of the type {$wanted}, not {QUOTE($given, most: 60)}

## files/outputs

written-twice = {$path} would be written twice; give one of the two another name

## files/plus

plus-one-without-names = its values are matched by name, and only one of the files has names
plus-shape = with no names, it must have the shape {$shape}
plus-no-match = its names match no pair of the main file; it has {$sides}
plus-two-names = two of its names stand for {$name}
plus-form = plus must be a dict from paths to weights, or a list of such pairs, not
    {QUOTE($plus, most: 60)}
plus-limits-ignored = {$place}: of its limits, only the pairs that it marks among its values count
plus-names = {$place}: {COUNT($count, $kind)} only in this file ({LIST($names, 4)})
plus-names-added = {plus-names}, added
plus-names-left-out = {plus-names}, left out, as the roster lacks them

## files/ranks

if-ranks-advice = if 1 is the best, use {ON("ranks")}
look-like-ranks = the numbers look like ranks, but were read as values, so more is better;
    {if-ranks-advice}
columns-look-like-ranks = each {$item}'s numbers look like ranks, but were read as values;
    {if-ranks-advice}, and if the {$items} are the ones who rank, {OPTION("transpose", $is_on)}
value-not-a-rank = {$value} is not a rank

## files/reader

negatives-zeroed = {COUNT($count, "negative value")} counted as 0
scores-list-without-ranks = a list of scores is for ranks; if the numbers are ranks, add
    {ON("ranks")}, or score words by name, as in {OPTION("scores", "yes=2,no=0")}
scores-unused = {OPTION("scores")} does not apply: no cell holds a word that it names
keep-values-advice = if it holds values, use {OPTION("keep", $name)}
line-read-as-shares = {QUOTE($name)} was read as the {$agents}' shares, {$ratio}; {$keep}
ignore-advice = or to leave it out, {OPTION("ignore", $name)}
unreadable-limit-line = {QUOTE($name)} holds {$what}, but {$cause}; {$keep}, {$ignore}
negative-value = {$value} is negative; {negatives-advice}
pick-unknown = {OPTION($option)}: no row or column is named {QUOTE($name)}

## files/saved/as_csv

name-not-unicode = the name {QUOTE($name)} is not valid Unicode, so CSV cannot hold it; use .json
not-a-plain-number = {QUOTE($cell, most: 40)} is not a plain number
two-payments = {QUOTE($who)} has two different payments
about-cell-form = the about cell must hold a JSON object
saved-count-differs = it was saved with {$stated} {$side}, but now has {$count}

## files/saved/by_hand

allocation-header-lacking = without its instance, it needs a header with the columns agent and item
unowned-items = no {$agent} is named on {LIST($places, 4)}, so those {$items} go to nobody

## files/saved/document

name-not-savable = only text and whole numbers can be saved as names, not {QUOTE($name)}
names-differ-in-type = two {$kind} names differ only in being a number or text
report-advice = ; for people to read, use --report{IF($is_job, "", " (write_report)")}
saved-suffix = {$place}: an allocation is saved as .json or .csv{$advice}
saved-field-type = {QUOTE($name)} must be a {$wanted}, not {QUOTE($value, most: 40)}
saved-too-many = it claims {$count} {PLURAL($kind)}; the limit is {$limit}
saved-amount-range = the {$what} {QUOTE($amount, most: 40)} is not a number within range
saved-payments-count = it has {$count} payments for {$expected} {$agents}
saved-prices-count = it has {$count} prices for {$expected} {$items}
saved-form = an allocation must be an object with the {$items} of each {$agent}
saved-version = it has format version {$version}, and this fairpar reads {$readable}
saved-bundles-form = the bundles must give a list of {$items} for each {$agent}
saved-was-edited = {$place} was edited after it was saved, so it has no method or guarantees
saved-name-form = {QUOTE($name, most: 40)} is not the name of an {$side}

## files/source

expands-too-much = it expands to over {$factor} times its size and over {$mebibytes} MiB, which is
    the limit; save it uncompressed
damaged-gzip = the gzip data is damaged ({$error})
input-closed = it is closed
damaged-file = it cannot be read as {$what} ({$error})
encoding-mark-wins = the file marks itself as {$marked}, so {$given} was not used
give-encoding-advice = , or give its encoding with {OPTION("encoding")}
undecodable = {$cause}; save it as UTF-8{$advice}
encoding-sample = with {OPTION("encoding", $encoding)}, it reads {QUOTE($sample)}
encoding-unclear = {$cause}; {$advice}
unknown-encoding = unknown encoding {QUOTE($encoding)}
binary-data = it holds binary data, and is not in a format that fairpar reads
empty-file = the file is empty
encoding-guessed = the file is not UTF-8, and was read as Windows-1252; if names look wrong, save it
    as UTF-8{IF($is_main, give-encoding-advice)}

## files/table

markup-without-table = it holds markup, and no table that fairpar reads; save it as CSV
sheet-with-choices = read the sheet {QUOTE($sheet)}, which has choices, and no other; to read
    another, use {OPTION("sheet")}, and for limits on one, {OPTION("copies", "FILE:SHEET")}

## files/export

values-suffix = {$place}: values are saved as .csv, .json, .npy or .npz
