### German, written by a language model. Nouns stand where their gender and case do not show.
language = de

## all

rule-words = at most=höchstens, at least=mindestens, exactly=genau, between=zwischen, and=und,
    only if=nur wenn, not in=nicht in, per=pro, where=wobei, is=ist, or none=oder keine, or=oder,
    different=verschiedene, penalty=Strafe
nth-choice = {$rank}. Wahl
not-chosen = nicht gewählt
not-ranked = ohne Rang
no-bid = keine Angabe

who-gets-what = Wer was bekommt
who-pays-whom = Wer an wen zahlt
needs-attention = Zu beachten
changes = Änderungen
verdicts-heading = Ist es gerecht?
in-a-picture = Im Bild
who-has-each = Besetzung je {$item}
alternates = Ersatz
about-the-result = Zu diesem Ergebnis
by-agent = Je {$agent}
by-item = Je {$item}
summary = Zusammenfassung
lists-by-item = Listen je {$item}
rules = Regeln
breaches = Wo eine Regel mit Strafe verletzt ist

column-holders = belegt
column-load = Anzahl
column-share = Anteil
column-value = Wert
column-choice = Wahl
column-bid = Angabe
column-pays = zahlt
column-gets = erhält
column-payment = Zahlung
column-email = E-Mail
column-title = Titel
column-added = neu
column-dropped = entfällt
column-alternates = Ersatz
column-checked = geprüft
column-holds = gilt
column-what = was
column-kind = Art
column-name = Name
column-detail = Näheres
column-summary = Zusammenfassung
column-number = Nr.
column-present = anwesend
column-rule = Regel
column-outcome = Ergebnis
column-tightness = wie knapp
column-breach = Verstoß

answer = { $answer ->
    [yes] ja
    [no] nein
   *[unknown] offen
    }
why-not-yes = {IF($is_no, "Nein", "Nicht bekannt")}: {$reason}.
concern-names = {$names}{IF($is_cut, "; siehe die Tabelle unten")}.
more-agents = ... und {$count} weitere {$agents}; siehe --all oder --report.
more-rows = ... und {$count} weitere; siehe --all oder --report.
more-payments = ... und {$count} weitere Zahlungen.
even-loads = Alle {$agents} haben {COUNT($load, $item)}.
range-of-loads = Es sind {$least} bis {$most} {$items} pro Person, im Mittel {$mean}.
first-load = {COUNT($count, $agent)} {FORM($count, "hat", "haben")} {COUNT($load, $item)}
further-load = {COUNT($count, "hat", "haben")} {IF($load, $load, "keine")}
pays-another = {$payer} zahlt {$amount} an {$payee}.
pays-in = {$payer} zahlt {$amount} {IF($is_rent, "für die Miete", "für die Schulden")}.
is-paid-out = {$payee} erhält {$amount} {IF($is_cash, "aus dem Bargeld", "von außen")}.
no-debts = Es fließt kein Geld.
agents-unserved = {$Agents}, die nichts Gewünschtes bekommen
has-of = hat {$count} von {$needed}
nothing-changed = Seit der früheren Einteilung hat sich nichts geändert.
changes-in-brief = Gegenüber der früheren Einteilung {FORM($kept, "bleibt", "bleiben")}
    {COUNT($kept, "Zuordnung", "Zuordnungen")}; neu: {$added}; gestrichen:
    {$dropped}.{IF($gone, others-gone)}
others-gone = {" "}Weitere {$gone} entfallen, weil {$agents} oder {$items} nicht mehr dabei sind.
is-gone = {$name} (nicht mehr dabei)
stand-in = {$name} ({$wish}{IF($is_full, ", ausgelastet")})
given-the-shares = {IF($has_shares, ", gemessen an den Anteilen")}
property-feasible = Alle Vorgaben sind eingehalten
as-seen-by = Aus Sicht von {$name}
scaled-to-share = , auf den eigenen Anteil umgerechnet
from-to = {$first} bis {$last}
range-of-parts = {$least} bis {$most}
agents-by-load = {$Agents}, nach Anzahl der {$items}
hardly-any-chance = unter 0,1 %
all-but-certain = über 99,9 %

rule-is-kept = eingehalten
rule-is-broken = in {COUNT($count, "Fall", "Fällen")} verletzt
rule-reached = {$amount}; an der Grenze in {$count} von {COUNT($cases, "Fall", "Fällen")}
rule-counts-nothing = keine Zuordnung fällt darunter
rules-out-pairs = sie schließt {COUNT($count, "Paar", "Paare")} aus
breaches-cost = Regeln mit Strafe sind in {COUNT($count, "Fall", "Fällen")} verletzt; das kostet
    insgesamt {$cost}.
the-assignment = die Einteilung
so-many-pairs = {COUNT($count, "Zuordnung", "Zuordnungen")}
amount-of = {$amount} mit {$kind}
different-names = {$count} verschiedene {PLURAL($kind)}
different-values = {$count} verschiedene Werte für {$name}
quota-exceeded = {$who} hat {$what}; die Obergrenze ist {$bound}
quota-unmet = {$who} hat {$what}, braucht aber mindestens {$bound}{IF($or_none, " oder keine")}
soft-breach = {$breach}; das kostet {$cost}

fixed-things = dem vorab Festgelegten
apart-from-fixed = {IF($has_forced, ", abgesehen von dem vorab Festgelegten")}
with-added-scores = {IF($has_added_scores, ", mit den zusätzlichen Punkten")}
claim-apart-from-fixed = {$claim}, abgesehen von {fixed-things}
holds-counting-fixed = Das gilt auch, wenn man es mitzählt
envy-fault = {$envious} hätte lieber die von {$envied}
decided-by-lot = Bei gleichen Angaben hat das Los entschieden; die Reihenfolge in der Tabelle
    spielte keine Rolle.
aims-and-lot = Unter gleich guten Ergebnissen hatte Vorrang: {ALL($aims)}. {decided-by-lot}
aim-of-even-loads = gleichmäßige Verteilung
aim-of-even-filling = gleichmäßig belegte {$items}
small-print = Erstellt mit {$parts}.
print-method = Verfahren {$method}
print-seed = Loszahl {$seed}
print-checked = geprüft: {$names}
print-rounded = Werte gerundet
why = Warum
addressed-to = Für {$name}{IF($email, ", ")}{$email}
ask-contact = Fragen bitte an {$contact}.

sheet-wishes = Wünsche
sheet-people = Personen
sheet-items = Angebote
sheet-rules = Regeln
sheet-settings = Einstellungen
heading-name = Name
heading-email = E-Mail
heading-class = Klasse
heading-shares = Anteil
heading-priority = Vorrang
heading-units = Anzahl
heading-budgets = Budget
heading-seats = Plätze
heading-min_size = Mindestzahl
heading-max_load = Höchstlast
heading-reviews = Gutachten
heading-take = Kurszahl
heading-periods = Runden
heading-room = Raum
heading-hours = Stunden
heading-min_hours = Mindeststunden
heading-needed = Bedarf
heading-day = Tag
heading-week = Woche
heading-start = Beginn
heading-end = Ende
yes-or-no = ja, nein
marks = ja, vielleicht, lieber nicht, befangen
headings-of-settings = Einstellung, Wert, Bedeutung
example-items = Roboter, Karten, Bienen
example-rule = höchstens 2 pro {$item}
on-choices = Eine Zeile je {$agent}. Für weitere Wünsche Spalten anfügen: 4. Wahl und so fort.
on-grid = Eine Zeile je {$agent} und eine Spalte je {$item}.
on-rosters = Je eine Zeile. Spalten dürfen leer bleiben. Eigene Spalten können Regeln nutzen.
on-rules = Eine Regel je Zeile. Eine Zeile, die mit # beginnt, zählt nicht.
on-settings = Die zweite Spalte ausfüllen. Eine leere Zelle bedeutet das Übliche.
setting-job = Die Aufgabe. Bitte nicht ändern.
setting-language = Sprache der Ergebnisse und der Regeln.
setting-title = Die Überschrift der Ergebnisse.
setting-nouns = Eigene Wörter, etwa Pflegekraft/Pflegekräfte,Dienst/Dienste.
setting-date = Für die Briefe, etwa 2027-03-01.
setting-sender = Wer die Briefe unterschreibt.
setting-contact = Wer Fragen beantwortet.
setting-seed = Eine Zahl für das Los, falls sie öffentlich gezogen wird.
setting-cash = Geld im Nachlass. Auch bei 0 sind Ausgleichszahlungen möglich.
setting-rent = Die Miete der ganzen Wohnung.
setting-reviews = Je {$item}, wenn die Zeile nichts anderes sagt.
setting-max_load = Die Höchstzahl je {$agent}, wenn die Zeile nichts anderes sagt.
setting-take = Wie viele {$items} je {$agent}, wenn die Zeile nichts anderes sagt.
setting-seats = Je {$item}, wenn die Zeile nichts anderes sagt.
setting-worst_first = Ob zuerst die schlechteste erfüllte Wahl so gut wie möglich werden soll.
setting-periods = Zahl der Runden. Bei den Angeboten heißt 1;2 zweimal, und 1+2 einmal lang.
setting-lists_by = Die Spalte, nach der die Listen gehen, falls nicht die Klasse.
setting-rest = Die Mindestruhezeit in Stunden.
setting-hours = Die Höchststunden im ganzen Plan, wenn die Zeile nichts anderes sagt.
setting-min_hours = Ebenso die Mindeststunden.
column-count = Anzahl
values-are-for-a-piece = Wo es von etwas mehrere gibt, gilt jede Zahl für ein Stück.
some-pieces = {$counted}
pieces-left = {$count} von {$total}

## estate, rent, chores

terms = {with-added-scores}{IF($has_conflicts, ", soweit jeweils zulässig")}
by-amount = {IF($amount, ", um ")}{IF($amount, $amount)}
envy-fault = {$envious} hätte lieber die von {$envied}{by-amount}
aim-of-even-loads = gleich viele für alle
on-verdicts = Jedes Urteil richtet sich nach den eigenen Angaben der Beteiligten.
no-envy = Niemand hätte lieber die {$items} einer anderen Person
envy-ends = Ein solcher Wunsch {ends-with-one-fewer}
ends-with-one-fewer = entfiele, wenn {IF($has_chores, "eine Seite", "die andere Person")} eines
    davon weniger hätte
fails-for = das gilt nicht für {LIST($names)}
no-waste = Keine andere Aufteilung ist für jemanden besser und für alle anderen ebenso gut
there-is-waste = es gibt eine
claim-within-a-coin = {$claim}, bis auf {$amount}
views-caption = {what-is-compared}{scaled}{apart-from-fixed}. Der dunkle Balken ist der eigene.
would-not-swap = Nach Ihren Angaben hätten Sie nicht lieber die {$items} einer anderen
    Person{own-terms}.
would-swap = Nach Ihren Angaben hätten Sie lieber die {$items} von {COUNT($count, "anderen Person",
    "anderen Personen")}{own-terms}{by-up-to}.{IF($is_ef1, that-would-end)}
only-what-you-may = , soweit für Sie zulässig
by-up-to = {IF($amount, ", um bis zu ")}{IF($amount, $amount)}
that-would-end = {" "}Das {ends-with-one-fewer}.
budgets-not-binding = Jede Zahlung bleibt im Rahmen dessen, was die Beteiligten zahlen können.
budgets-envy-free = Was die Beteiligten zahlen können, hat das Ergebnis mitbestimmt, und jede
    Zahlung bleibt in diesem Rahmen.
budgets-shares = {IF($has_shares, budgets-envy-free, no-envy-free-within)}
none-within-budgets = Im Rahmen dessen, was die Beteiligten zahlen können,
    {IF($is_best, "gibt es", "fand die Suche")} keine Aufteilung
no-envy-free-within = {none-within-budgets}, bei der niemand tauschen möchte. Diese gibt allen ihren
    Anteil.
budgets-nearest-shares = {none-within-budgets}, die allen ihren Anteil gibt. Diese kommt dem am
    nächsten.
budgets-least-envy = {none-within-budgets}, bei der niemand tauschen möchte. Bei dieser ist der
    größte solche Wunsch so klein wie {IF($is_best, "möglich", "gefunden")}.

## estate

nouns = Person/Personen,Gegenstand/Gegenstände,Stück/Stücke
example-items = Klavier, Uhr, Schreibtisch
title = Die Teilung des Nachlasses
on-values = Der Wert ist der, den die Person selbst für ihre {$items} genannt hat.
column-value = Wert
column-payer = von
column-payee = an
column-amount = Betrag
payments-sheet = Zahlungen
the-estate = Nachlass
headline = {COUNT($heirs, $agent)} {FORM($heirs, "erhält", "teilen sich")} {COUNT($count, $item)}.
headline-with-cash = {COUNT($heirs, $agent)} {FORM($heirs, "erhält", "teilen sich")}
    {COUNT($count, $item)} und {$cash} {IF($is_debt, "Schulden", "in bar")}.
keeps = {$name} behält {$things}, wie vorab festgelegt; das wird auf den Anteil angerechnet.
parts-of-the-estate = Nach den eigenen Werten erhalten alle {$parts}
    {IF($has_conflicts, "dessen, was sie bekommen dürfen", "des Ganzen")}.
things-left-over = {$Items}, die übrig bleiben
things-unasked-for = {$Items}, die an jemanden gehen, der sie nicht wollte
has-share = Alle haben mindestens ihren Anteil am Ganzen{terms}
has-share-with-money = Mit dem Geld haben alle mindestens ihren
    Anteil{IF($coin, to-within)}{terms}{kept-at}
to-within = , bis auf {$coin}
kept-at = {IF($has_forced, ", wobei Behaltenes zum Wert der behaltenden Person zählt")}
no-paid-envy = Niemand hätte lieber die {$items} und das Geld einer anderen Person
to-the-highest = Alle {IF($has_forced, "freien ")}{$items} gehen an jemanden, der sie am höchsten
    bewertet{IF($has_conflicts, ", soweit zulässig")}
gain-by-selling = kauft {$buyer} {$name} für {$price} von {$seller}, gewinnen beide je {$gain}
gain-by-paying = zahlt {$seller} {$price} an {$buyer} für die Übernahme von {$name}, gewinnen
    beide je {$gain}
wanted-but-left = niemand hat {$name}, was für {$buyer} {$value} wert ist
what-is-compared = Was die {$items}{IF($has_money, " und das Geld")} jeder Person den Einzelnen wert
    sind
you-get = Sie erhalten {IF($names, LIST($names), none-of-the-things)}.
none-of-the-things = keine {$items}
you-get-these = Sie erhalten diese {COUNT($count, $item)}:
you-pay = Sie zahlen {$amount} {IF($name, "an ", "in den Nachlass")}{$name}.
you-receive = Sie erhalten {$amount} {IF($name, "von ", "aus dem Geld des Nachlasses")}{$name}.
fair-to-you = Ist es Ihnen gegenüber gerecht?
your-part = Sie haben alle {your-things} mit {$total} bewertet. Ihr Anteil von {$share} wäre {$due},
    und Ihre {$items} sind Ihnen {$has} wert.
your-things = {IF($is_barred, "für Sie zulässigen ")}{$items}
working = So ergibt sich Ihr Betrag
rule-of-surplus = {to-the-highest}. Haben alle nach ihren Werten ihren Anteil, wird ein Überschuss
    {IF($has_shares, "nach den Anteilen verteilt", so-that-nobody-swaps)}.
so-that-nobody-swaps = so verteilt, dass niemand tauschen möchte und die am schlechtesten gestellte
    Person möglichst viel hat
sum-of-things = Alle {your-things}, nach Ihren Werten{kept-at}
sum-of-cash = Das Geld
sum-due = Ihr Anteil von {$share} daran
sum-of-own = Abzüglich Ihrer {$items}, nach Ihren Werten
sum-of-surplus = {IF($is_gain, "Ihr Teil des Überschusses",
    "Abzüglich des Ausgleichs der Zahlungen")}
sum-paid = Sie {IF($is_gain, "erhalten", "zahlen")} also
things-missed = {$Items}, die Sie nicht erhalten
in-brackets = Ihre Angabe steht jeweils in Klammern.
kept-by-another = Wie vorab festgelegt, behält jemand anderes {$things}.
ruled-out = Wie vorab festgelegt, ist für Sie ausgeschlossen: {$things}.
nobody-gets = Niemand erhält {$things}.
outbid = Jemand anderes hat mehr geboten für {$things}.
as-much = Jemand anderes hat gleich viel geboten
tied-and-full = {as-much}, und Sie haben schon Ihre Höchstzahl: {$things}.
tied-and-drawn = {as-much} und das Los gewonnen: {$things}.
tied-and-evened = {as-much} und hätte sonst weniger {$items} als Sie: {$things}.
tied = {as-much} für {$things}.
valued-higher = Jemand anderes hat {$things} höher bewertet.
for-balance = Zum Ausgleich der Anteile erhält jemand anderes {$things}.
another-gets = Jemand anderes erhält {$things}.
for-budgets = Damit die Zahlungen tragbar bleiben, erhält eine andere Person {$things}.
sum-beyond-share = Was Sie über Ihren Anteil hinaus haben
sum-of-shortfall = Abzüglich dessen, was Ihnen zu Ihrem Anteil fehlt

## rent

nouns = Person/Personen,Zimmer/Zimmer,Bett/Betten
example-items = Vorne, Mitte, Dach
title = {$Items} und Mieten
on-values = Der Wert ist das, was die Person nach eigener Angabe dafür zahlen würde.
column-value = Wert
column-pays = Miete
column-gets = erhält
headline = {COUNT($count, $agent)} {FORM($count, "zahlt", "teilen sich")} eine Miete von {$rent}.
empty-rooms = {$Items}, die leer bleiben
no-envy = Niemand möchte {$item} und Miete mit einer anderen Person tauschen
envy-fault = {$envious} würde gern mit {$envied} tauschen{by-amount}
what-is-compared = Was die {$items} den Einzelnen wert sind, abzüglich der Miete
your-rent = Sie bekommen {$room}, und Ihre Miete beträgt {$amount}.
you-are-paid = Sie bekommen {$room} und erhalten dafür {$amount}.
no-better-deal = Nichts{IF($is_barred, " Zulässiges")}{IF($is_any_empty, ", was vergeben ist,")} ist
    für Sie {IF($gain, by-over)}günstiger. So viel sind Ihnen die {$items} nach Ihrer Angabe wert,
    abzüglich der Miete:
by-over = um mehr als {$gain}{" "}
deal = {$room}{IF($is_own, " (Ihres)")}, {$worth} abzüglich {$rent}
how-rents-were-set = So wurden die Mieten bestimmt
rule-of-rents = Die Mieten ergeben zusammen die Gesamtmiete. Unter allen, bei denen niemand tauschen
    möchte, sind sie die besten für die Person, der am wenigsten bleibt.
no-negative-rent = In Betracht kamen nur Mieten, von denen keine unter 0 liegt.

## chores

nouns = Person/Personen,Aufgabe/Aufgaben,Einsatz/Einsätze
example-items = Abwasch, Wäsche, Einkauf
title = Die {$items}
on-values = Die Last ist, wie sehr die eigenen {$items} nach den eigenen Zahlen stören.
column-value = Last
headline = {COUNT($people, $agent)} {FORM($people, "übernimmt", "teilen sich")} {COUNT($count,
    $item)}.
parts-of-the-work = Nach den eigenen Zahlen erledigen alle {$parts} der Arbeit.
negative-burden = Eine Last unter 0 heißt, dass die {$items} unterm Strich Freude machen.
chores-undone = {$Items}, für die jemand fehlt
has-share = Niemand hat mehr als den eigenen Anteil an der Arbeit
what-is-compared = Wie sehr die {$items} jeder Person die Einzelnen stören würden
your-chores = {IF($count, "Ihre", "Sie haben keine")} {$items}{IF($count, ":", ".")}
enjoyed-chore = {$name} (macht Ihnen Freude)
minded-chore = {$name} (für Sie eine Last von {$burden}{IF($is_repeated, " je Mal")})
your-part = Nach Ihren Zahlen ergeben alle {IF($is_barred, "für Sie zulässigen ")}{$items} {$total}.
    Ihr Anteil von {$share} wäre {$due}, und Ihre ergeben {$has}.
some-pieces = {$name} {$count}-mal
values-are-for-a-piece = Wo etwas mehrmals zu tun ist, gilt jede Zahl für ein Mal.

## reviewers, courses, projects, workshops, shifts

verdicts-heading = Was geprüft wurde
since-earlier = Seit der früheren Einteilung
nothing-changed-for-you = Hier hat sich nichts geändert.
own-added = Neu: {ALL($names)}.
own-dropped = Entfällt: {ALL($names)}.
own-gone = Zurückgezogen: {ALL($names)}.

## reviewers

nouns = Mitglied/Mitglieder,Beitrag/Beiträge,Gutachten/Gutachten
example-items = Beitrag 1, Beitrag 2, Beitrag 3
title = Die Verteilung der {$copies}
column-value = {IF($has_added_scores, "Punkte", IF($has_bids, "Gebot", "Punkte"))}
column-copies = braucht
column-holders = hat
headline = {$coverage}. Das Komitee umfasst {COUNT($count, $agent)}.
reviews-lacking = Nur {$placed} von {$needed} {$copies} konnten vergeben werden, für
    {COUNT($count, $item)}
each-paper-has = {COUNT($count, $item)} {FORM($count, "hat", "haben")}
    {IF($is_even, each-so-many, all-its-reviewers)}
each-so-many = je {COUNT($needs, $copy)}
all-its-reviewers = alle nötigen {$copies}
range-of-scores = Die Werte der Zuordnungen reichen von {$least} bis {$most}.
reviews-by-bid = {$Copies} nach Gebot: {ALL($parts)}.
reviews-with-bid = {$count} × {$bid}
suits-best = Keine Verteilung innerhalb der Vorgaben passt insgesamt besser.
suits-nearly = Insgesamt erreicht sie {$percent} dessen, was die Vorgaben zulassen.
papers-short = {$Items}, denen {$copies} fehlen
papers-unwanted = {$Items}, bei denen niemand der Zugeteilten
    {IF($has_bids, "geboten hat", "einen Wert über 0 hat")}
reviewers-unserved = {$Agents}, die nur {$items} ohne eigenes Gebot bekommen haben
limits-are-kept = Alle Vorgaben sind eingehalten{IF($has_conflicts, ", und niemand ist befangen")}
no-envy = Niemand hätte lieber die {$items} einer anderen Person, bis auf eine Zuordnung
no-envy-of-papers = Keiner der {$items} stünde mit der Besetzung eines anderen besser da, bis auf
    eine Zuordnung
envy-fault = {$envious} {IF($is_turned, "stünde besser da mit denen", "hätte lieber die")} von
    {$envied}
drawn = Die Verteilung wurde ausgelost.
drawn-within = {drawn} Keine Zuordnung hatte eine Chance von über {$chance}{apart-from-fixed}.
spread-caption = Wie die Arbeit verteilt ist und wie gut sie passt.
chart-of-bids = {$Copies}, nach Gebot
chart-of-scores = {$Copies}, nach Wert
your-papers = Sie haben {COUNT($count, $item)} zu begutachten:
no-papers = Sie haben keine {$items} zu begutachten.
chair-chose = Die Leitung hat Sie für {$things} ausgewählt.
by-match = Die {$items} wurden danach verteilt, wie gut sie zu den Einzelnen passen.
you-bid = {IF($has_all_items, "Sie haben", "In dieser Runde haben Sie")}
bids-met = {you-bid} für {COUNT($count, $item)} geboten und {$got} davon bekommen.
no-bids = {you-bid} für keine {$items} geboten.
bids-withdrawn = Trotz Ihres Gebots zurückgezogen: {$things}.
bids-ruled-out = Trotz Ihres Gebots für Sie ausgeschlossen: {$things}.
load-is-full = Sie haben so viele {$items}, wie für Sie vorgesehen waren.
others-are-covered = Die übrigen, für die Sie geboten haben, sind voll besetzt.
unasked-papers = Für {$things} haben Sie nicht geboten. Alle {$items} brauchen ihre {$copies}, und
    die Angaben des ganzen Komitees wurden gemeinsam abgewogen.

## courses, projects, workshops

headline = {IF($is_all, "Alle", $count)}{IF($is_all, "", " der")} {COUNT($students, $agent)}
    {FORM($count, "ist", "sind")} {what-is-had}. Freie {$copies}: {$free}.
closed = {COUNT($count, $item)} {FORM($count, "findet", "finden")} nicht statt: {$things}.
lower-choice = eine spätere Wahl
given-unchosen = {$Agents}, die etwas nicht Gewähltes bekommen haben
chose-nothing = {$Agents}, die nichts{IF($has_all_items, "", " Angebotenes")} gewählt haben und
    eingeteilt wurden
rules-are-kept = Nichts ist überbelegt{none-too-small}{partners-together}, und alle übrigen
    Vorgaben sind eingehalten
none-too-small = {IF($has_minimums, ", nichts findet mit zu wenigen statt")}
partners-together = {IF($has_teams, ", Teams sind zusammen")}
suits-best = Keine andere Einteilung innerhalb der Vorgaben erfüllt die Wünsche insgesamt
    besser{terms}
chart-of-choices = Belegte {$copies}, nach Wahl
wishes-caption = Wie gut die Wünsche erfüllt wurden.
have-first-choice = {COUNT($count, $agent)} {FORM($count, "hat", "haben")} die 1. Wahl bekommen.
aim-of-total = Alle Wünsche wurden gemeinsam abgewogen, damit die Gruppe insgesamt gut abschneidet.
    Darum kann etwas an jemanden gehen, der es weiter hinten genannt hat, wenn das anderen ein
    schlechteres Ergebnis erspart.
aim-of-worst-off = Zuerst sollte die schlechteste erfüllte Wahl so gut wie möglich sein und
    möglichst wenige treffen.
aim-of-priority = Es wurden möglichst viele {$copies} belegt. Zuerst zählten die Wünsche derer mit
    dem höchsten Vorrang, dann die der nächsten, und so fort.
aim-of-no-change = Frühere {$copies} blieben nach Möglichkeit erhalten; der Rest ging nach den
    Wünschen aller.
aim-of-no-change-and-priority = Frühere {$copies} blieben nach Möglichkeit erhalten. Beim Rest
    zählten zuerst die Wünsche derer mit dem höchsten Vorrang, dann die der nächsten, und so fort.
aim-of-few-changes = Frühere {$copies} blieben erhalten, wenn eine Änderung nicht genug brachte; der
    Rest ging nach den Wünschen aller.
aim-of-balance = Alle Wünsche wurden gemeinsam abgewogen. Eine späte Wahl wiegt umso schwerer, je
    mehr davon jemand schon hat; so verteilen sich die guten. Wer nichts gewählt hat, bekam die
    übrigen {$copies}.
scores-were-added = Zu den Wünschen kamen weitere Punkte hinzu.
your-places = Zugeteilte {$items}:
your-place = Zugeteilt: {$name}.
no-place = Leider konnte nichts zugeteilt werden.
why-not = Warum nicht{IF($has_own, " diese Wünsche")}?
was-withdrawn = {$name} wurde zurückgezogen.
further-missed = Dazu {COUNT($count, $item)}, die nicht weiter vorn standen.
how-decided = So wurden die {$copies} vergeben
no-answer = Es lagen keine eigenen Wünsche vor{IF($has_all_items, "", ", die im Angebot sind")}.
own-tier = Vorranggruppe: {$tier} von {$count}.
ruled-out = war ausgeschlossen
takes-none = kam nicht infrage, da keine {$items} vorgesehen waren
clashes-with = überschneidet sich mit {$things}
group-is-full = gehört zu {$group}; daraus sind nur {$most} erlaubt
replaces-only-fixed = könnte nur {$name} ersetzen, und das war vorab festgelegt
leaves-group-short = ließe eine Lücke in {$group}: Dort braucht es mindestens
    {COUNT($least, $item)}, bei insgesamt nur {$load}
has-no-places = hat keine {$copies}
does-not-run = findet nicht statt: Es braucht mindestens {COUNT($count, $agent)}
was-full = war voll: Es gibt {COUNT($count, $copy)}
was-full-of-firsts = {was-full}, und {COUNT($keen, $agent)} hatten es als 1.
    Wahl{IF($is_exact, "", " unter den Angeboten")}
group-total-reached = gehört zu {$group}; dort ist die Gesamtzahl von {$count} erreicht
has-free-place = ist nicht voll
own-would-be-too-small = {has-free-place}, aber {$name} hätte dann zu wenige {$agents}
team-goes-together = {has-free-place}, aber das Team bleibt zusammen
keeps-earlier-place = {has-free-place}, aber die frühere Einteilung bleibt bestehen
against-rule = war nach der Regel „{$rule}“ nicht möglich
free-but-against-rule = {has-free-place}, aber der Wechsel würde die Regel „{$rule}“ verletzen
free-but-kept-apart = {has-free-place}, aber eine Vorgabe der Leitung steht dem entgegen
free-for-the-asking = {has-free-place}; wer wechseln möchte, kann nachfragen

## courses

nouns = Person/Personen,Kurs/Kurse,Platz/Plätze
example-items = Algebra, Biologie, Zeichnen
title = Die Einteilung in die {$items}
what-is-had = vollständig eingeteilt
seats-unchosen = {$count} der {COUNT($seats, $copy)} gingen an {$agents}, die sie nicht gewählt
    hatten.
too-few-courses = {$Agents}, denen {$items} fehlen
no-envy = Niemand hätte lieber die {$items} einer anderen Person, bis auf eine Zuordnung
envy-fault = mindestens eine Person schon

## courses, projects, workshops

is-stable = Es gibt keine Person und Betreuung, die beide lieber einander hätten
pairs-would = {COUNT($count, "solches Paar", "solche Paare")}
never-placed = {$Agents} ohne {$item} in jedem stabilen Ergebnis{IF($has_ties, " mit diesen Losen")}
stability-is-free = Die Stabilität hat nichts gekostet: Kein anderes Ergebnis erfüllt die Wünsche
    insgesamt besser.
cost-of-stability = Dieses Ergebnis erreicht {$percent} der besten Summe allein nach den Wünschen.
    Dort bekämen {$firsts} die erste Wahl{IF($more_chosen, more-chosen)};
    {IF($pairs, but-it-is-blocked, stable-too)}.
but-it-is-blocked = aber es gäbe {COUNT($pairs, "Paar", "Paare")} aus Person und Betreuung, die
    lieber einander hätten
stable-too = und auch jenes ist stabil
more-chosen = {" "}und {$more_chosen} weitere etwas Gewähltes
lot-among-equals = Bei Gleichstand in den Reihungen entschied ein Los für alle.
aim-of-stability = {IF($for_agents, agents-propose, items-propose)}, wenn keine Person und Betreuung
    einander dem vorziehen sollen, was sie haben.{IF($has_ties, given-the-lot)} Niemand bekam etwas,
    das nicht gewählt war.
given-the-lot = {" "}Das gilt, nachdem das Los die Gleichstände entschieden hat.
agents-propose = Alle haben die höchste Wahl, die möglich ist
items-propose = Jede Betreuung hat die besten Personen, die möglich sind
those-ahead = Personen, die {IF($by_marks, "besser bewertet sind", ranked-higher)}{IF($has_ties,
    or-by-lot)}
ranked-higher = die Betreuung höher gereiht hat
or-by-lot = {" "}oder die bei Gleichstand das Los gewannen
filled-by-others = ging an {those-ahead}
supervisor-filled = {has-free-place}, aber alle Plätze der Betreuung gingen an {those-ahead}
not-on-the-list = {has-free-place}, aber Sie stehen nicht auf der Liste der Betreuung

## projects

nouns = Person/Personen,Projekt/Projekte,Platz/Plätze
title = Die Einteilung in die {$items}
what-is-had = eingeteilt
got-unchosen = {$count} × nicht gewählt
got-marked = {$count} × „{$wish}“
got-choice = {$count} × {$wish}
unplaced = {$Agents} ohne {$item}

## workshops

nouns = Schüler/Schüler,Workshop/Workshops,Platz/Plätze
title = Die {$items}
what-is-had = vollständig eingeteilt
places-by-choice = {$Copies} nach Wahl: {ALL($parts)}.
answered-first-choice = {$count} der {COUNT($answered, $agent)}, die gewählt haben,
    {FORM($count, "hat", "haben")} eine 1. Wahl bekommen.
numbered-period = Runde {$name}
column-period = Runde
column-room = Raum
timetables = Stundenpläne
attendance-lists = Anwesenheit
class-lists = Listen je {$heading}
without-class = Die Übrigen
rules-are-kept = Alle sind in jeder Runde einmal eingeteilt und nirgends doppelt, nichts ist
    überbelegt, und alle übrigen Vorgaben sind eingehalten
your-timetable = Der Stundenplan:
missed-run = {$name} ({$choice}) in {ALL($periods)} {$reason}.
own-lasts-longer = {has-free-place}, aber dafür müsste {$name} entfallen, und das dauert länger
runs-when-better = findet nur statt, wenn schon ein mindestens ebenso guter Wunsch erfüllt ist
overlaps-better = überschneidet sich mit {$name}, und das stand mindestens ebenso weit vorn

## shifts

nouns = Person/Personen,Dienst/Dienste,Platz/Plätze
example-items = Mo früh, Mo spät, Mo Nacht
marks = bevorzugt, möglich, ungern, unmöglich
title = Der Dienstplan
headline = {COUNT($people, $agent)} {FORM($people, "besetzt", "besetzen")}
    {COUNT($count, $item)}{IF($lacking, places-lacking, " vollständig")}.
places-lacking = , bis auf {COUNT($lacking, $copy)}
hours-of-contract = Alle arbeiten {$parts} ihrer Vertragsstunden.
unwanted-parts = Je Person sind {$parts} der {IF($has_hours, "Stunden", $items)} nicht bevorzugt.
none-preferred = {$Agents}, die nichts bevorzugt haben und dabei nicht mitzählen
column-copies = Bedarf
column-holders = besetzt
column-bid = Wunsch
column-hours = Stunden
column-contract = Vertrag
column-unwanted = nicht bevorzugt
column-day = Tag
column-time = Zeit
hours-of-each = Stunden
rota-grid = Dienstplan
days-from-to = {$first} bis {$last}
rota-is-kept = Alle {$items} sind besetzt, niemand hat zwei {IF($rest, too-close, "zugleich")} oder
    etwas als unmöglich Markiertes, und alle übrigen Vorgaben sind eingehalten
too-close = mit weniger als {$rest} Stunden Abstand
aim-of-rota = Zuerst wurde die Arbeit aller nahe an ihren Anteil am Ganzen
    gebracht{IF($has_contract, ", gemessen am Vertrag")}. Dann wurden die nicht bevorzugten {$items}
    gering gehalten und im Verhältnis zur Arbeitszeit gleichmäßig verteilt.
earlier-shifts-kept = Der frühere Plan blieb erhalten, soweit {IF($has_cost, "sinnvoll",
    "möglich")}.
you-have-shifts = Sie haben {COUNT($count, $item)}
you-have-none = Sie haben keine {$items}
with-hours = {" "}und {$hours} Stunden{IF($contract, of-contract)}
of-contract = ; Ihr Vertrag umfasst {$contract}
preferred-met = Sie haben {COUNT($count, $item)} bevorzugt und {$got} davon bekommen.
preferred-near-own = Wegen Überschneidung oder zu kurzer Ruhezeit nicht möglich: {$things}.
preferred-ruled-out = Für Sie ausgeschlossen: {$things}.
preferred-against-rule = Nach der Regel „{$rule}“ für Sie nicht möglich: {$things}.
preferred-to-others = An andere vergeben: {$things}.
