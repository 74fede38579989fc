### What all the jobs say. `Facts.conditions` has further fields that these may use.

## Verdicts and remarks

fixed-things = what was fixed beforehand
apart-from-fixed = {IF($has_forced, ", apart from ")}{IF($has_forced, fixed-things)}
with-added-scores = {IF($has_added_scores, ", with the added scores")}
terms = {with-added-scores}
claim-on-envy = {$claim}{given-the-shares}{terms}
claim-apart-from-fixed = {$claim}, apart from {fixed-things}
holds-counting-fixed = That holds counting those too
envy-fault = {$envious} would rather have those of {$envied}
decided-by-lot = Ties between {$agents} with the same answers were decided by lot, and the order of
    the sheet played no part.
aims-and-lot = Among equally good results, {ALL($aims)} came first. {decided-by-lot}
aim-of-even-loads = even loads
aim-of-even-filling = evenly filled {$items}
small-print = Made by {$parts}.
print-method = method {$method}
print-seed = seed {$seed}
print-checked = checked: {$names}
print-rounded = values rounded

## Letters

why = Why
addressed-to = For {$name}{IF($email, ", ")}{$email}
ask-contact = If you have questions, ask {$contact}.
list-of-people = {COUNT($count, $agent)}
lists-by-item = Lists by {$item}
calendars-need-a-folder = the calendars are written only beside letters in a folder
letters-path = {$place}: letters go into a folder, or into one .csv for a mail merge
not-a-letter = {$place} is no letter, and would be replaced; choose another folder
stale-letters = {$place} loses earlier letters that are not to be sent: {LIST($names)}
emails-lacking = the sheet gives no email for {COUNT($count, $agent)} ({LIST($names, 4)}), so that
    cell is empty

## Uploads

job-has-no-upload = the job {$job} has no upload; reviewers has
keys-lacking = {$system} needs the {$key} of each {$side}, and the sheet gives none for
    {LIST($names, 4)}; add a column of them, or list them in {FLAG($roster)} FILE
keys-alike = the {$side}s {QUOTE($first)} and {QUOTE($second)} have the same {$key}, {$text}
review-by-hand = reviewer {$reviewer} on paper {$paper}
remove-by-hand = the file cannot take away {COUNT($count, "earlier review")}, since
    {IF($clears, they-have-no-key, "it only lists reviews")}; remove in {$system} itself:
    {LIST($reviews, 20)}
they-have-no-key = they have no {$key}
openreview-needs-a-script = OpenReview does not take this file itself: a script must post each
    review as an edge from the paper to the reviewer, under the invitation Proposed_Assignment

## Flags and amounts

two-names-of-an-option = {$name} is this job's name for {$general}; give only one
two-methods = {$first} and {$second} each decide how to assign; give only one
option-needs = {FLAG($name)} needs {FLAG($needed)}
would-overwrite = {FLAG($name)} {$place} would overwrite a file that this command uses; rename it
count-or-file = {FLAG($name)} takes a whole number in digits, such as 2, or a file; {QUOTE($text)}
    is neither
negatives-are-dislikes = negative numbers were read as dislikes; to count them as 0, use
    --negatives zero
ranks-against-money = the sheet has ranks or words, which cannot be weighed against money; ask each
    {$agent} what they would pay for each {$item}
amount-read-as = {$name} {$text} was read as {$value}
percentages-and-amounts = some values are percentages of the rent, but {$place} is not; write them
    all one way
percentages-of-rent = the percentages were read as parts of the rent, {$rent}
percentages-against-cash = the values are percentages, which cannot be weighed against --cash; give
    what each {$item} is worth in money, or for a rent, use --rent
currencies-differ = {$name} is in {$given}, and the sheet in {$own}; they were taken as the same
    currency
negative-rent = --rent must not be negative, and is {$rent}
loads-against-rent = {FLAG($name)} does not apply to --rent, which gives each one room

## Languages, nouns and letterheads

language-unknown = there is no language {QUOTE($name)}, and no such file; fairpar has {ALL($known)}
locale-unknown = the language {QUOTE($name)} is unknown; give its code, such as it or pt-BR
section-unknown = there is no job {QUOTE($name)}; a line with ## names jobs, or all
not-an-entry = {QUOTE($text, most: 40)} is no entry; write name = text, and indent its further lines
entry-syntax = the entry {$code} cannot be read: {$cause}
entry-refers-to-itself = the entry {$code} refers to itself
entry-unknown = there is no entry {QUOTE($code)}{IF($near, did-you-mean)}
entry-field-unknown = the entry {$code} has no field ${$name}{IF($fields,
    "; it has ")}{LIST($fields, 12)}
nouns-form = --nouns takes the words for the people and for the things, each with its plural, as in
    nurse/nurses,ward/wards; not {QUOTE($given, most: 60)}
date-form = --date takes a date such as 2027-03-01, or today; not {QUOTE($given, most: 60)}
in-english-alone = the report leaves out this remark, which has no translation: {$note}

## budgets
pays-whole-budget = {LIST($names)} {FORM($count, "pays their whole budget",
    "pay their whole budgets")}; no page or letter says so, but whoever sees the payments may guess
    it

## stable
lot-among-equals = Any ties in the rankings were decided by one lot for all.
