### The documents of a result. `Summary.conditions` has the has_ and is_ fields that all may use.
### A job may have entries of its own for some of these.

## Headings

title = {IF($is_assignment, "The assignment", "The division")}
who-gets-what = Who gets what
on-values = A value is what the {$items} are worth to the {$agent} that gets them.
who-pays-whom = Who pays whom
needs-attention = Needs attention
changes = Changes
verdicts-heading = Is it fair?
in-a-picture = In a picture
own-views = Each one's own view
who-has-each = Who has each {$item}
alternates = Alternates
about-the-result = About this result
assignments = Assignments
by-agent = By {$agent}
by-item = By {$item}
summary = Summary

## Columns, by their keys

column-agent = {$agent}
column-agents = {$agents}
column-item = {$item}
column-items = {$items}
column-copies = {$copies}
column-holders = {IF($is_job, "filled", "holders")}
column-load = {IF($is_job, "how many", "load")}
column-capacity = capacity
column-willing = willing
column-share = share
column-value = value
column-choice = choice
column-bid = bid
column-pays = pays
column-gets = gets
column-payment = payment
column-view = own view
column-email = email
column-title = title
column-added = added
column-dropped = dropped
column-alternates = alternates
column-checked = checked
column-holds = holds
column-what = what
column-kind = kind
column-name = name
column-detail = detail
column-summary = summary
column-number = no.
column-present = present

## What a language gives beside sentences

# Such as "Kind/Kinder,Kurs/Kurse,Platz/Plätze"; and "at most=höchstens, per=pro".
nouns = {""}
rule-words = {""}
nth-choice = {ORDINAL($rank)} choice
not-chosen = not chosen
not-ranked = not ranked
no-bid = no bid

## The media

answer = {$answer}
why-not-yes = {IF($is_no, "No", "Not known")}: {$reason}.
verdict-in-a-line = {$statement}: {answer}{IF($reason, "; ")}{$reason}.
concern-heading = {$heading} ({$count})
concern-names = {$names}{IF($is_cut, "; see the table below")}.
concern-in-a-line = {concern-heading}: {$names}.
more-agents = ... and {$count} more {$agents}; use --all, or --report.
more-rows = ... and {$count} more; use --all, or --report.
more-payments = ... and {$count} more payments.
report-suffix = {$place}: a report is written as .html, .xlsx or .csv{IF($is_json, save-advice)}
save-advice = ; to save an allocation as JSON, use -o{IF($is_job, "", " (save)")}
picture-suffix = {$place}: a picture is saved as .png, .svg or .pdf
too-many-rows = this result has too many rows for a workbook, {$count} on the sheet {QUOTE($title)};
    write the report as .csv

## The overview

general-headline = {$problem}: {COUNT($count, "assignment")}{IF($method, by-method)}.
by-method = {" "}by {$method}
first-agents = {$Agents}: {IF($names, ALL($names), "none")}.
first-items = {$Items}: {IF($names, ALL($names), "none")}.
so-many-more = {$count} more
lack-of-room = The {$agents} have room for only {$room} of the {$count}
    {IF($has_copies, $copies, $items)}{IF($is_full, all-are-full)}.
all-are-full = , and every {$agent} has a full load
even-loads = Every {$agent} has {COUNT($load, $item)}.
range-of-loads = Loads run from {$least} to {$most} {$items}, and average {$mean}.
first-load = {COUNT($count, $agent)} {FORM($count, "has", "have")} {COUNT($load, $item)}
further-load = {COUNT($count, "has", "have")} {IF($load, $load, "none")}
list-of-counts = {ALL($parts)}.
counts-by = Assignments by {$by}: {ALL($parts)}.
count-by-rank = {$count} got {IF($is_ranked, their-choice, unranked-item)}
their-choice = their {$label}
unranked-item = {$an_item} that they had not ranked
count-by-value = {$count} worth {$label}
count-by-bid = {$count} {$label}
count-of-the-rest = {$count} a lower one
the-total = The total{IF($has_ranks, "", total-amount)}
total-amount = , {$total},
total-is-best = {the-total} is the best possible.
total-near-best = {the-total} {IF($percent, is-percent, "falls short")} of the best
    possible{IF($has_ranks, "", best-amount)}.
is-percent = is {$percent}
best-amount = , {$best}
spread-and-total = By their own values, the {$agents} get from {$least} to {$most}, and {$total} in
    all.
outside-money = The {$agents} {IF($is_got, "get", "pay")} {$amount} in all.
short-of-share = Counting the money, these have less than their share: {LIST($names)}.
shares-within-a-coin = Counting the money, everyone has their share to within {$coin},
    {by-own-values}.
shares-are-met = Counting the money, everyone has at least their share, {by-own-values}.
by-own-values = by their own values{IF($has_forced, forced-at-holders-value)}
forced-at-holders-value = , with each forced {$item} at its {$holder}'s value
if-forced-counted = Forced pairs are not counted as ground for envy. If they are,
no-envy-counting-forced = {if-forced-counted} nobody envies anyone.
envy-counting-forced = {if-forced-counted} {$envy}.
ef1-counting-forced = {if-forced-counted} {$envy}, and any envy comes down to one {$item}.
pays-another = {$payer} pays {$payee} {$amount}.
pays-in = {$payer} pays {$amount} toward {IF($is_rent, "the rent", "what is owed")}.
is-paid-out = {$payee} gets {$amount} from {IF($is_cash, "the cash", "outside")}.
no-debts = No money changes hands.
items-left-over = {$Items} that nobody got
items-short-of-holders = {$Items} short of {$holders}
items-closed = {$Items} that do not run
items-unwanted = {$Items} with no willing {$holder}
agents-unserved = {$Agents} with nothing that they asked for
agents-idle = {IF($are_others, other-agents, $Agents)} with no {$items}
other-agents = Other {$agents}
agents-with-room = {$Agents} below their capacity
has-of = has {$count} of {$needed}
short-by = by {$count}
values-were-rounded = Values were rounded to multiples of {$unit}.
order-was-drawn = The order was drawn with seed {$seed}: {LIST($names, 20)}.
ties-by-lot = Ties were broken by lot, with seed {$seed}.
evened-before-the-lot = Even loads, and even numbers of {$holders}, came before the lot.
ties-by-order = Ties were decided by the order of the rows: {$better} and {$worse} gave the same
    answers, and {$better} fared better. To break ties by lot, use --seed N (seed=).
picks-may-not-stand = With picking, picks may be skipped or exchanged, so an early turn promises
    nothing. For picks that stand, use round_robin.
method-note = Note: {$note}.

## Changes and tiers

nothing-changed = Nothing has changed since the earlier assignment.
changes-in-brief = Since the earlier assignment, {COUNT($kept, "pair stays", "pairs stay")},
    {COUNT($added, "is new", "are new")} and
    {pairs-dropped}.{IF($gone, others-gone)}
pairs-dropped = {IF($dropped, COUNT($dropped, "is dropped", "are dropped"), "none is dropped")}
others-gone = {" "}Another {$gone} went with {$agents} or {$items} that are gone.
is-gone = {$name} (gone)
stand-in = {$name} ({$wish}{IF($is_full, ", full")})
best-for-tiers = {IF($is_revised, "With so few changes, the", "The")} total is the best for tier 1,
    then for tier 2, and so on.
some-envy = {IF($count, COUNT($count, "envies someone", "envy someone"), "none envies anyone")}
envy-within-tier = Within tier {$tier}, of {COUNT($size, $agent)}, {some-envy} else in it.
envy-within-tiers = Within the tiers, {some-envy} in their own.
envy-across-tiers = Across the tiers,
    {IF($earlier, COUNT($earlier, "envies someone", "envy someone"), "none envies anyone")} in an
    earlier one, and
    {IF($later, COUNT($later, "envies someone", "envy someone"), "none envies anyone")} in a later
    one.

## Verdicts

on-verdicts = Each verdict goes by the {$agents}' own values. To envy someone is to value what they
    get above what one gets oneself.
given-the-shares = {IF($has_shares, ", given the shares")}
counting-the-money = {IF($has_money, ", counting the money")}
keeping-forced = {IF($has_forced, ", keeping the forced pairs")}
envy-terms = {given-the-shares}{IF($has_forced, ", forced pairs aside")}
efficiency-terms = {keeping-forced}{IF($has_loads, ", within the limits")}{unless-money}
unless-money = {IF($has_money, ", if no money changes hands")}
property-ef = Nobody envies anyone{envy-terms}{counting-the-money} (EF)
property-ef1 = Any envy comes down to one {$item}{envy-terms} (EF1)
property-efx = Any envy ends without any one {$item}{envy-terms} (EFX)
property-efx_positive = Any envy ends without any one valued {$item}{envy-terms}
property-prop = Everyone has a proportional share (PROP)
property-prop1 = Everyone is within one {$item} of their share (PROP1)
property-complete = Everything is given out
property-feasible = Every limit is kept
property-envy_freeable = Payments could end all envy{envy-terms}
property-fpo = Nobody can gain unless another loses, even with {$items} split{efficiency-terms}
    (fPO)
property-max_welfare = The total is the greatest possible
property-po = Nobody can gain unless another loses{efficiency-terms} (PO)
property-mms = Nobody would gain by cutting and choosing last (MMS)
property-stable = No {$agent} and {$item} would both rather have each other (stable)
efficient-with-money = Nobody can gain unless another loses{keeping-forced}, counting the money
gain-by-selling = if {$buyer} buys {$name} from {$seller} for {$price}, each gains {$gain}
gain-by-paying = if {$seller} pays {$buyer} {$price} to take {$name}, each gains {$gain}
wanted-but-left = nobody has {$name}, which is worth {$value} to {$buyer}
envy-within = Nobody envies anyone by over {$most}{envy-terms}{counting-the-money}
guarantees-that-hold = Guarantees: {$names}.
others-that-hold = Also holds: {$names}.
others-that-fail = Does not hold: {$names}.

## Pictures

as-seen-by = As {$name} sees it
bundles-caption = What each bundle is worth to each
    {$agent}{counting-the-money}{IF($has_shares, scaled-to-share)}{without-forced}. The dark bar is
    its own.
scaled-to-share = , scaled to that {$agent}'s share
without-forced = {IF($has_forced, ", without what was forced on others")}
spread-caption = How loads and scores are spread.
from-to = {$first} to {$last}
agents-by-load = {$Agents}, by their number of {$items}
assignments-by = Assignments, by {$by}
agents-by-value = {$Agents}, by the value of their {$items}
items-by-holders = {$Items}, by their number of {$holders}

## Lotteries

hardly-any-chance = under 0.1%
all-but-certain = over 99.9%
one-draw = This is one draw of a lottery by {$method}, with seed {$seed}.
share-of-best = {$percent} of the best possible
total-and-best = {$total}, and the best is {$best}
on-average = On average over all draws, the total is {$total}. The greatest chance of any
    pair{IF($has_forced, ", forced pairs aside,")} is {$chance}.
every-draw-alike = Every draw gives this same result{IF($is_spread, more-chance-advice)}.
more-chance-advice = ; to leave more to chance, use --max-chance or --quality, or --method eating
no-envy-of-chances = Before the draw, nobody would rather have had another's chances.
no-chances = Before the draw, {$name} had no chance of any {$item}.
chance-is-forced = forced
further-chances = {more-items} (each {$most} or less)
own-chances = Before the draw, the chances of {$name} were: {ALL($parts)}.

## One agent's view

more-items = {$count} more {FORM($count, $item, $items)}
own-holdings = {$name} {$holds}{$worth}{$paid}.
gets-goods = gets {$listed}
takes-on-chores = takes on {$listed}
spared-all-chores = is spared every chore
gets-nothing = gets nothing
worth-to-holder = , worth {$own} to {$name}{IF($whole, of-all-items)}
of-all-items = {" "}out of {$whole} for all the {$items}
burden-to-holder = , a burden of {$own} to {$name}{IF($whole, of-all-chores)}
of-all-chores = {" "}out of {$whole} in all
own-payment = , and {IF($is_paid, "is paid", "pays")} {$amount}
own-share = To {$name}, a share of {$share} of {IF($is_paid, "the", "all the")}
    {$items}{IF($is_paid, " and the money")} is worth {$due}, and {$name} has {$has}.
own-envy = {$envy}; {$remedy}.
own-envy-with-forced = Counting the forced pairs, {own-envy}
ends-without-item = that ends if {$name} goes without {$what}
ends-without-chore = that ends if {$name} is spared {$what}
no-one-item-ends-it = no one {$item} accounts for that
holds-with-forced = That holds if the forced pairs count, too.
envies-others-too = {$name} also envies {COUNT($count, "other")}, by that or less.
payments-make-up = {$name} values the {$items} of {$other} at {$more} more, and the payments make up
    for it.
content = {$name} envies nobody{$aside}.
content-given-shares = {$name}, given their shares, envies nobody{$aside}.
brief-view = Envies {$view}.
brief-view-either-way = {brief-view} That holds with or without the forced pairs.
two-brief-views = Forced pairs aside: envies {$view}. Counting them: envies {$counting}.
nobody = nobody
others-within-one = {COUNT($count, "other")}, by one {$item} at most
others-beyond-one = {COUNT($count, "other")}; {$beyond} of them by more than one {$item}

## rules

rules = Rules
column-rule = rule
column-outcome = outcome
column-tightness = how tightly
rule-reached = {$amount}; at the bound in {IF($count, $count, "none")} of {COUNT($cases, "case")}
rule-counts-nothing = no assignment comes under it
rules-out-pairs = it rules out {COUNT($count, "pair")}
rule-is-kept = kept
rule-is-broken = broken in {COUNT($count, "case", "cases")}
breaches = Where a rule with a penalty is broken
column-breach = breach
breaches-cost = Rules that have a penalty are broken in {COUNT($count, "case", "cases")}, at a cost
    of {$cost} in all.

## units
values-are-for-a-piece = Where there are several of {$an_item}, each number is for one of them.
for-each-piece = {$amount}{FORM($count, "", " each")}
some-pieces = {$counted}
pieces-left = {$count} of {$total}
column-count = how many
