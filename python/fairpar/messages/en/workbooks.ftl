### The workbook that `template` writes, and the complaints about it.

## Its words. A workbook is read by these, so they never change.

sheet-wishes = Wishes
sheet-people = People
sheet-items = Items
sheet-rules = Rules
sheet-settings = Settings
heading-name = name
heading-email = email
heading-class = class
heading-shares = share
heading-priority = priority
heading-units = how many
heading-budgets = budget
heading-seats = seats
heading-min_size = min size
heading-max_load = max load
heading-reviews = reviews
heading-take = take
heading-periods = periods
heading-room = room
heading-hours = hours
heading-min_hours = min hours
heading-needed = needed
heading-day = day
heading-week = week
heading-start = start
heading-end = end
yes-or-no = yes, no
marks = yes, maybe, rather not, conflict

## Its advice and its examples

headings-of-settings = setting, value, meaning
example-items = Robots, Maps, Bees
example-rule = at most 2 per {$item}
on-choices = A row for each {$agent}. For more choices, add columns: 4th choice, and so on.
on-grid = A row for each {$agent}, and a column for each {$item}.
on-rosters = A row for each. Columns may stay empty. Add any of your own, for rules to use.
on-rules = One rule on each row. A row that starts with # is left out.
on-settings = Fill in the second column. An empty cell means the usual.
setting-job = What is to be done. Leave it as it is.
setting-language = Of the results and the rules.
setting-title = The heading of the results.
setting-nouns = Your own words, as in nurse/nurses,ward/wards.
setting-date = For the letters, as in 2027-03-01.
setting-sender = Who signs the letters.
setting-contact = Whom to ask.
setting-seed = A number for the lots that decide ties, if it is drawn in public.
setting-cash = Money in the estate. Even with 0, {$agents} may pay each other.
setting-rent = The rent of the whole home.
setting-reviews = For each {$item}, unless its row says otherwise.
setting-max_load = The most for each {$agent}, unless their row says otherwise.
setting-take = How many {$items} each {$agent} takes, unless their row says otherwise.
setting-seats = In each {$item}, unless its row says otherwise.
setting-worst_first = Whether first to make the lowest choice that anyone gets high.
setting-periods = How many there are. For {$an_item}, 1;2 is two runs, and 1+2 one long run.
setting-lists_by = The column by which {$agents} are listed, if not their class.
setting-rest = The fewest hours between two {$items}.
setting-hours = The most in the whole rota, unless a row says otherwise.
setting-min_hours = The fewest, likewise.

## Complaints

template-suffix = {$place}: the workbook is written as .xlsx
template-exists = {$place} exists, and may have been filled in; choose another name
template-written = Fill in {$path} in place of its example, and then give it to fairpar run.
result-written = the result is in {$path}
template-advice = Or fill in a workbook that is read with no guess: fairpar template {$job} new.xlsx
not-a-template = it has no sheet of settings; start from fairpar template JOB PATH.xlsx
job-unstated = a row must have "job" here, and the job's name beside it
setting-unknown = this job has no setting {QUOTE($name)}{IF($near, did-you-mean)}
setting-lacking = the setting {$name} needs a value
cell-without-heading = its column has no heading in row 1
formula-without-result = its formula has no saved result; open the workbook, and save it again
row-without-name = this row needs a name
name-stands-above = {QUOTE($name)} is in row {$row} too
not-on-sheet = {QUOTE($name)} is not on the sheet {$sheet}{IF($near, did-you-mean)}
cell-lacks-number = it needs a number, as the other rows have
choice-heading = this heading must end with {QUOTE($heading)}
no-wishes = there are no wishes
