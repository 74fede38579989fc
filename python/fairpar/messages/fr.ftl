### French, written by a language model. Nouns stand where their gender does not show.
language = fr

## all

rule-words = at most=au plus, at least=au moins, exactly=exactement, between=entre, and=et,
    only if=seulement si, not in=hors de, in=dans, per=par, where=où, is=est, or none=ou aucun,
    or=ou, different=différents, penalty=pénalité
nth-choice = {$rank}{FORM($rank, "er", "e")} choix
not-chosen = hors choix
not-ranked = sans rang
no-bid = sans avis

who-gets-what = Qui reçoit quoi
who-pays-whom = Qui paie qui
needs-attention = À examiner
changes = Changements
verdicts-heading = Est-ce équitable ?
in-a-picture = En image
who-has-each = Composition par {$item}
alternates = Suppléances
about-the-result = À propos de ce résultat
by-agent = Par {$agent}
by-item = Par {$item}
summary = Résumé
lists-by-item = Listes par {$item}
rules = Règles
breaches = Écarts aux règles à pénalité

column-holders = effectif
column-load = nombre
column-share = part
column-value = valeur
column-choice = choix
column-bid = avis
column-pays = paie
column-gets = reçoit
column-payment = paiement
column-email = e-mail
column-title = titre
column-added = ajout
column-dropped = retrait
column-alternates = suppléances
column-checked = vérifié
column-holds = vrai
column-what = quoi
column-kind = type
column-name = nom
column-detail = détail
column-summary = résumé
column-number = n°
column-present = présence
column-rule = règle
column-outcome = résultat
column-tightness = marge
column-breach = écart

answer = { $answer ->
    [yes] oui
    [no] non
   *[unknown] inconnu
    }
why-not-yes = {IF($is_no, "Non", "Inconnu")} : {$reason}.
verdict-in-a-line = {$statement} : {answer}{IF($reason, " ; ")}{$reason}.
concern-in-a-line = {concern-heading} : {$names}.
concern-names = {$names}{IF($is_cut, " ; voir le tableau plus bas")}.
more-agents = ... et {$count} autres {$agents} ; voir --all ou --report.
more-rows = ... et {$count} autres ; voir --all ou --report.
more-payments = ... et {$count} autres paiements.
even-loads = Chaque {$agent} a {COUNT($load, $item)}.
range-of-loads = Les charges vont de {$least} à {$most} {$items}, pour une moyenne de {$mean}.
first-load = {COUNT($count, $agent)} {FORM($count, "a", "ont")} {COUNT($load, $item)}
further-load = {COUNT($count, "en a", "en ont")} {$load}
pays-another = {$payer} verse {$amount} à {$payee}.
pays-in = {$payer} verse {$amount} pour {IF($is_rent, "le loyer", "les dettes")}.
is-paid-out = {$payee} reçoit {$amount} {IF($is_cash, "des liquidités", "de l’extérieur")}.
no-debts = Aucune somme n’est versée.
agents-unserved = {$Agents} sans rien de ce qui était demandé
has-of = en a {$count} sur {$needed}
nothing-changed = Rien n’a changé depuis la répartition précédente.
changes-in-brief = Depuis la répartition précédente, {COUNT($kept, "affectation reste",
    "affectations restent")} ; ajouts : {$added} ; retraits : {$dropped}.{IF($gone, others-gone)}
others-gone = {" "}En outre, {$gone} disparaissent avec des {$agents} ou des {$items} qui ne sont
    plus là.
is-gone = {$name} (n’est plus là)
stand-in = {$name} ({$wish}{IF($is_full, ", charge pleine")})
given-the-shares = {IF($has_shares, ", compte tenu des parts")}
property-feasible = Toutes les limites sont respectées
as-seen-by = Du point de vue de {$name}
scaled-to-share = , en proportion de sa part
from-to = {$first} à {$last}
range-of-parts = de {$least} à {$most}
agents-by-load = {$Agents}, selon leur charge
hardly-any-chance = moins de 0,1 %
all-but-certain = plus de 99,9 %

rule-is-kept = respectée
rule-is-broken = enfreinte dans {COUNT($count, "cas", "cas")}
rule-reached = {$amount} ; à la limite dans {$count} cas sur {$cases}
rule-counts-nothing = aucune affectation n’en relève
rules-out-pairs = elle exclut {COUNT($count, "paire")}
breaches-cost = Les règles à pénalité sont enfreintes dans {COUNT($count, "cas", "cas")}, pour un
    coût total de {$cost}.
the-assignment = la répartition
so-many-pairs = {COUNT($count, "affectation")}
amount-of = {$amount} avec {$kind}
different-names = {COUNT($count, $kind)} sans répétition
different-values = {COUNT($count, "valeur distincte", "valeurs distinctes")} pour {$name}
quota-exceeded = {$who} a {$what}, mais le maximum est {$bound}
quota-unmet = {$who} a {$what}, mais il en faut au moins {$bound}{IF($or_none, ", ou zéro")}
soft-breach = {$breach}, ce qui coûte {$cost}

fixed-things = ce qui était fixé d’avance
apart-from-fixed = {IF($has_forced, ", hormis ce qui était fixé d’avance")}
with-added-scores = {IF($has_added_scores, ", avec les points ajoutés")}
claim-apart-from-fixed = {$claim}, hormis {fixed-things}
holds-counting-fixed = Cela reste vrai si on le compte
envy-fault = {$envious} préférerait le lot de {$envied}
decided-by-lot = À réponses égales, un tirage au sort a tranché ; l’ordre du tableau n’a joué aucun
    rôle.
aims-and-lot = Entre des résultats aussi bons, la priorité est allée à {ALL($aims)}.
    {decided-by-lot}
aim-of-even-loads = des charges égales
aim-of-even-filling = des effectifs égaux
small-print = Établi avec {$parts}.
print-method = méthode {$method}
print-seed = numéro du tirage {$seed}
print-checked = vérifié : {$names}
print-rounded = valeurs arrondies
why = Pourquoi
addressed-to = Pour {$name}{IF($email, ", ")}{$email}
ask-contact = Pour toute question : {$contact}.

sheet-wishes = Souhaits
sheet-people = Personnes
sheet-items = Offres
sheet-rules = Règles
sheet-settings = Réglages
heading-name = nom
heading-email = e-mail
heading-class = classe
heading-shares = part
heading-priority = priorité
heading-units = quantité
heading-budgets = budget
heading-seats = places
heading-min_size = effectif minimal
heading-max_load = charge maximale
heading-reviews = relectures
heading-take = nombre de cours
heading-periods = créneaux
heading-room = salle
heading-hours = heures
heading-min_hours = heures minimum
heading-needed = besoin
heading-day = jour
heading-week = semaine
heading-start = début
heading-end = fin
yes-or-no = oui, non
marks = oui, peut-être, plutôt non, conflit
headings-of-settings = réglage, valeur, sens
example-items = Robots, Cartes, Abeilles
example-rule = au plus 2 par {$item}
on-choices = Une ligne par {$agent}. Pour plus de choix, ajoutez des colonnes : 4e choix, etc.
on-grid = Une ligne par {$agent} et une colonne par {$item}.
on-rosters = Une ligne par nom. Des colonnes peuvent rester vides. Ajoutez les vôtres pour les
    règles.
on-rules = Une règle par ligne. Une ligne qui commence par # ne compte pas.
on-settings = Remplissez la deuxième colonne. Une cellule vide vaut le réglage habituel.
setting-job = La tâche. Ne la modifiez pas.
setting-language = La langue des résultats et des règles.
setting-title = Le titre des résultats.
setting-nouns = Vos propres mots, comme infirmière/infirmières,garde/gardes.
setting-date = Pour les lettres, comme 2027-03-01.
setting-sender = Qui signe les lettres.
setting-contact = À qui s’adresser.
setting-seed = Un nombre pour le tirage au sort, s’il est tiré en public.
setting-cash = Les liquidités de la succession. Même avec 0, des soultes sont possibles.
setting-rent = Le loyer de tout le logement.
setting-reviews = Par {$item}, sauf indication sur sa ligne.
setting-max_load = Le maximum par {$agent}, sauf indication sur sa ligne.
setting-take = Combien de {$items} par {$agent}, sauf indication sur sa ligne.
setting-seats = Par {$item}, sauf indication sur sa ligne.
setting-worst_first = Faut-il d’abord améliorer le plus mauvais choix attribué ?
setting-periods = Le nombre de créneaux. Dans les offres, 1;2 fait deux séances, et 1+2 une longue.
setting-lists_by = La colonne qui regroupe les listes, si ce n’est pas la classe.
setting-rest = Le repos minimal, en heures.
setting-hours = Le maximum d’heures sur tout le planning, sauf indication sur la ligne.
setting-min_hours = De même, le minimum.
column-count = quantité
values-are-for-a-piece = Lorsqu’il y en a plusieurs, chaque chiffre vaut pour une seule pièce.
some-pieces = {$counted}
pieces-left = {$count} sur {$total}

## estate, rent, chores

terms = {with-added-scores}{IF($has_conflicts, ", en ne comptant que ce qui est permis")}
by-amount = {IF($amount, ", de ")}{IF($amount, $amount)}
envy-fault = {$envious} préférerait le lot de {$envied}{by-amount}
aim-of-even-loads = des lots de même taille
on-verdicts = Chaque constat repose sur les réponses des personnes elles-mêmes.
no-envy = Personne ne préférerait les {$items} d’autrui
envy-ends = Une telle préférence {ends-with-one-fewer}
ends-with-one-fewer = disparaîtrait avec un élément de moins {IF($has_chores, "d’un côté",
    "dans l’autre lot")}
fails-for = ce n’est pas le cas pour {LIST($names)}
no-waste = Aucun autre partage n’est meilleur pour une personne et aussi bon pour les autres
there-is-waste = il en existe un
claim-within-a-coin = {$claim}, à {$amount} près
views-caption = {what-is-compared}{scaled}{apart-from-fixed}. La barre foncée est la sienne.
would-not-swap = D’après vos réponses, vous ne préféreriez les {$items} de personne
    d’autre{own-terms}.
would-swap = D’après vos réponses, vous préféreriez les {$items} de {COUNT($count, "autre personne",
    "autres personnes")}{own-terms}{by-up-to}.{IF($is_ef1, that-would-end)}
only-what-you-may = , en ne comptant que ce qui vous est permis
by-up-to = {IF($amount, ", d’au plus ")}{IF($amount, $amount)}
that-would-end = {" "}Cela {ends-with-one-fewer}.
budgets-not-binding = Chaque paiement reste dans les moyens que les personnes ont indiqués.
budgets-envy-free = Les moyens des personnes ont pesé sur ce résultat, et chaque paiement les
    respecte.
budgets-shares = {IF($has_shares, budgets-envy-free, no-envy-free-within)}
none-within-budgets = Dans la limite des moyens indiqués,
    {IF($is_best, "il n’existe", "la recherche n’a trouvé")} aucun partage
no-envy-free-within = {none-within-budgets} où personne ne voudrait échanger. Celui-ci donne sa part
    à tout le monde.
budgets-nearest-shares = {none-within-budgets} qui donne sa part à tout le monde. Celui-ci s’en
    approche le plus.
budgets-least-envy = {none-within-budgets} où personne ne voudrait échanger. Dans celui-ci, le plus
    fort de ces souhaits est le plus faible {IF($is_best, "possible", "trouvé")}.

## estate

nouns = personne/personnes,bien/biens,exemplaire/exemplaires
example-items = Piano, Horloge, Bureau
title = Le partage de la succession
on-values = La valeur est celle que la personne a elle-même donnée à ses {$items}.
column-value = valeur
column-payer = de
column-payee = à
column-amount = montant
payments-sheet = Paiements
the-estate = la succession
headline = {COUNT($heirs, $agent)} {FORM($heirs, "reçoit", "se partagent")} {COUNT($count, $item)}.
headline-with-cash = {COUNT($heirs, $agent)} {FORM($heirs, "reçoit", "se partagent")}
    {COUNT($count, $item)} et {$cash} {IF($is_debt, "de dettes", "de liquidités")}.
keeps = {$name} garde {$things}, comme convenu d’avance ; cela compte dans sa part.
parts-of-the-estate = Selon ses propres valeurs, chaque {$agent} reçoit {$parts}
    {IF($has_conflicts, "de ce qui lui est permis", "de l’ensemble")}.
things-left-over = {$Items} qui restent
things-unasked-for = {$Items} qui vont à quelqu’un qui n’en a pas fait la demande
has-share = Chaque {$agent} a au moins sa part de l’ensemble{terms}
has-share-with-money = Argent compris, chaque {$agent} a au moins sa
    part{IF($coin, to-within)}{terms}{kept-at}
to-within = , à {$coin} près
kept-at = {IF($has_forced, ", ce qui est gardé comptant à la valeur de qui le garde")}
no-paid-envy = Personne ne préférerait les {$items} et l’argent d’autrui
to-the-highest = Chaque {$item}{IF($has_forced, " disponible")} va à qui lui donne le plus de
    valeur{IF($has_conflicts, ", parmi qui peut y prétendre")}
gain-by-selling = si {$buyer} achète {$name} à {$seller} pour {$price}, chacun y gagne {$gain}
gain-by-paying = si {$seller} verse {$price} à {$buyer} pour reprendre {$name}, chacun y gagne
    {$gain}
wanted-but-left = personne n’a {$name}, qui vaut {$value} pour {$buyer}
what-is-compared = Ce que vaut chaque lot{IF($has_money, ", argent compris,")} pour chaque {$agent}
you-get = {IF($names, "Vous recevez ", "Vous ne recevez rien en nature")}{LIST($names)}.
you-get-these = Vous recevez ces {COUNT($count, $item)} :
you-pay = Vous versez {$amount} à {IF($name, $name, "la succession")}.
you-receive = Vous recevez {$amount} de {IF($name, $name, "la succession")}.
fair-to-you = Est-ce équitable pour vous ?
your-part = Vous avez estimé {your-things} à {$total}. Votre part de {$share} serait de {$due}, et
    vos {$items} valent {$has} pour vous.
your-things = l’ensemble des {$items}{IF($is_barred, " que vous pouvez recevoir")}
working = Le calcul de votre montant
rule-of-surplus = {to-the-highest}. Une fois que tout le monde a sa part selon ses valeurs, tout
    surplus est réparti {IF($has_shares, "selon les parts", so-that-nobody-swaps)}.
so-that-nobody-swaps = pour que personne ne veuille échanger et que la personne la moins bien lotie
    ait le plus possible
sum-of-things = Selon vos valeurs, {your-things}{kept-at}
sum-of-cash = Les liquidités
sum-due = Votre part de {$share} de ce total
sum-of-own = Moins vos {$items}, selon vos valeurs
sum-of-surplus = {IF($is_gain, "Votre part du surplus", "Moins ce qui équilibre les paiements")}
sum-paid = Vous {IF($is_gain, "recevez", "versez")} donc
things-missed = Les {$items} que vous ne recevez pas
in-brackets = Votre réponse figure entre parenthèses.
kept-by-another = Comme convenu d’avance, quelqu’un d’autre garde {$things}.
ruled-out = Comme convenu d’avance, vous ne pouvez pas recevoir {$things}.
nobody-gets = Personne ne reçoit {$things}.
outbid = Quelqu’un d’autre a offert davantage pour {$things}.
as-much = Quelqu’un d’autre a offert autant
tied-and-full = {as-much}, et vous avez déjà votre maximum : {$things}.
tied-and-drawn = {as-much} et a gagné le tirage au sort : {$things}.
tied-and-evened = {as-much} et aurait sinon un lot plus petit que le vôtre : {$things}.
tied = {as-much} pour {$things}.
valued-higher = Quelqu’un d’autre a donné plus de valeur à {$things}.
for-balance = Pour équilibrer les parts, quelqu’un d’autre reçoit {$things}.
another-gets = Quelqu’un d’autre reçoit {$things}.
for-budgets = Pour que les paiements restent supportables, une autre personne reçoit {$things}.
sum-beyond-share = Ce que vous avez au-delà de votre part
sum-of-shortfall = Moins ce qui manque à votre part

## rent

nouns = colocataire/colocataires,chambre/chambres,lit/lits
example-items = Rue, Cour, Grenier
title = {$Items} et loyers
on-values = La valeur est ce que la personne a dit accepter de payer.
column-value = valeur
column-pays = loyer
column-gets = reçoit
headline = Un loyer de {$rent} est réparti entre {COUNT($count, $agent)}.
empty-rooms = {$Items} qui restent vides
no-envy = Personne ne voudrait échanger {$item} et loyer avec autrui
envy-fault = {$envious} voudrait échanger avec {$envied}{by-amount}
what-is-compared = Ce que vaut chaque {$item} pour chaque {$agent}, moins son loyer
your-rent = Votre {$item} est {$room}, et votre loyer est de {$amount}.
you-are-paid = Votre {$item} est {$room}, et vous recevez {$amount} pour l’occuper.
no-better-deal = Rien{IF($is_barred, " de ce qui vous est permis")}{IF($is_any_empty,
    ", parmi ce qui est attribué,")} n’est plus avantageux pour vous{IF($gain, by-over)}.
    Voici la valeur que vous avez donnée à chaque {$item}, moins son loyer
    :
by-over = , à {$gain} près
deal = {$room}{IF($is_own, " (à vous)")}, {$worth} moins {$rent}
how-rents-were-set = Comment les loyers ont été fixés
rule-of-rents = La somme des loyers fait le total. Parmi ceux pour lesquels personne ne voudrait
    échanger, ce sont les meilleurs pour la personne à qui il reste le moins.
no-negative-rent = Seuls ont été retenus ceux dont aucun n’est inférieur à 0.

## chores

nouns = personne/personnes,tâche/tâches,tour/tours
example-items = Vaisselle, Lessive, Courses
title = Les {$items}
on-values = La charge dit combien ses {$items} pèsent à une personne, selon ses propres chiffres.
column-value = charge
headline = {COUNT($people, $agent)} {FORM($people, "assure", "se partagent")} {COUNT($count,
    $item)}.
parts-of-the-work = Selon ses propres chiffres, chaque {$agent} fait {$parts} du travail.
negative-burden = Une charge négative signifie que ses {$items} plaisent, tout compte fait.
chores-undone = {$Items} sans assez de monde
has-share = Personne n’a plus que sa part du travail
what-is-compared = Combien chaque lot pèserait à chaque {$agent}
your-chores = {IF($count, these-chores, "Vous n’avez rien à faire.")}
these-chores = Vos {$items} :
enjoyed-chore = {$name} (ce qui vous plaît)
minded-chore = {$name} (une charge de {$burden} pour vous{IF($is_repeated, " à chaque fois")})
your-part = Selon vos chiffres, les {$items}{IF($is_barred, " que vous pouvez faire")} totalisent
    {$total}. Votre part de {$share} serait de {$due}, et les vôtres totalisent {$has}.
some-pieces = {$name} {$count} fois
values-are-for-a-piece = Pour ce qui se fait plusieurs fois, chaque chiffre vaut pour une fois.

## reviewers, courses, projects, workshops, shifts

verdicts-heading = Ce qui a été vérifié
since-earlier = Depuis la répartition précédente
nothing-changed-for-you = Rien n’a changé pour vous.
own-added = Nouveau : {ALL($names)}.
own-dropped = Vous n’avez plus : {ALL($names)}.
own-gone = N’existe plus : {ALL($names)}.

## reviewers

nouns = membre/membres,article/articles,relecture/relectures
example-items = Article 1, Article 2, Article 3
title = La répartition des {$copies}
column-value = {IF($has_added_scores, "score", IF($has_bids, "avis", "score"))}
column-copies = besoin
column-holders = effectif
headline = {$coverage}. Le comité compte {COUNT($count, $agent)}.
reviews-lacking = Il n’a été possible d’attribuer que {COUNT($placed, $copy)} sur {$needed}, pour
    {COUNT($count, $item)}
each-paper-has = Chaque {$item} ({$count} en tout) a
    {IF($is_even, COUNT($needs, $copy), all-its-reviewers)}
all-its-reviewers = ses {$copies} au complet
range-of-scores = Les scores des affectations vont de {$least} à {$most}.
reviews-by-bid = {$Copies} par avis : {ALL($parts)}.
reviews-with-bid = {$count} × {$bid}
suits-best = Dans ces limites, aucune répartition ne convient mieux au total.
suits-nearly = Au total, elle atteint {$percent} de ce que les limites permettent.
papers-short = {$Items} qui manquent de {$copies}
papers-unwanted = {$Items} dont aucune des personnes désignées
    {IF($has_bids, "ne voulait", "n’a un score positif")}
reviewers-unserved = {$Agents} qui n’ont que des {$items} hors de leurs souhaits
limits-are-kept = Toutes les limites sont respectées{IF($has_conflicts, ", sans aucun conflit")}
no-envy = Personne ne préférerait les {$items} d’autrui, à une affectation près
no-envy-of-papers = Parmi les {$items}, aucun échange d’équipe ne serait un gain, à une affectation
    près
envy-fault = {$envious} {IF($is_turned, "gagnerait à avoir", "préférerait")} le lot de {$envied}
drawn = La répartition a été tirée au sort.
drawn-within = {drawn} Aucune affectation n’avait plus de {$chance} de chances{apart-from-fixed}.
spread-caption = Comment le travail est réparti, et à quel point il convient.
chart-of-bids = {$Copies}, par avis
chart-of-scores = {$Copies}, par score
your-papers = Vous avez {COUNT($count, $item)} à relire :
no-papers = Vous n’avez rien à relire.
chair-chose = La présidence vous a confié {$things}.
by-match = La répartition suit l’affinité de chaque {$agent} avec les {$items}.
you-bid = {IF($has_all_items, "Vous", "Pour ce tour, vous")}
bids-met = {you-bid} avez demandé {COUNT($count, $item)}, et vous en avez {$got}.
no-bids = {you-bid} n’avez rien demandé.
bids-withdrawn = Retrait, malgré votre demande : {$things}.
bids-ruled-out = Exclusion, malgré votre demande : {$things}.
load-is-full = Votre charge est complète.
others-are-covered = Vos autres demandes ont déjà leurs {$copies} au complet.
unasked-papers = Vous n’avez pas demandé {$things}. Chaque {$item} a besoin de ses {$copies}, et les
    réponses de tout le comité ont été pesées ensemble.

## courses, projects, workshops

headline = {COUNT($count, $agent)} sur {$students} {FORM($count, "a", "ont")} {what-is-had}.
    {$Copies} libres : {$free}.
closed = {COUNT($count, $item)} {FORM($count, "n’a", "n’ont")} pas lieu : {$things}.
lower-choice = un choix plus bas
given-unchosen = {$Agents} avec une affectation hors de leurs choix
chose-nothing = {$Agents} sans choix{IF($has_all_items, "", " dans l’offre")}, qui ont une
    affectation
rules-are-kept = Aucun effectif n’est dépassé{none-too-small}{partners-together}, et toutes les
    autres limites sont respectées
none-too-small = {IF($has_minimums, ", aucun n’est trop faible")}
partners-together = {IF($has_teams, ", les équipes sont réunies")}
suits-best = Dans ces limites, aucune autre répartition ne suit mieux les choix au total{terms}
chart-of-choices = {$Copies}, par rang de choix
wishes-caption = Dans quelle mesure les souhaits sont satisfaits.
have-first-choice = {COUNT($count, $agent)} {FORM($count, "a son", "ont leur")} 1er choix.
aim-of-total = Tous les choix ont été pesés ensemble, pour le meilleur résultat du groupe. Une
    affectation peut donc aller à qui l’a classée plus bas, si cela évite pire à quelqu’un d’autre.
aim-of-worst-off = Le premier but était que le plus mauvais choix attribué soit le meilleur
    possible, et touche le moins de monde possible.
aim-of-priority = On a fait le plus d’affectations possible. Les choix des personnes les plus
    prioritaires ont compté d’abord, puis ceux des suivantes, et ainsi de suite.
aim-of-no-change = Les affectations précédentes ont été gardées autant que possible ; le reste suit
    les choix de tout le monde.
aim-of-no-change-and-priority = Les affectations précédentes ont été gardées autant que possible.
    Pour le reste, les choix des personnes les plus prioritaires ont compté d’abord, et ainsi de
    suite.
aim-of-few-changes = Les affectations précédentes ont été gardées, sauf gain suffisant ; le reste
    suit les choix de tout le monde.
aim-of-balance = Tous les choix ont été pesés ensemble. Un choix bas pèse d’autant plus qu’on en a
    déjà, si bien que les bons sont répartis. Qui n’a rien choisi a reçu ce qui restait.
scores-were-added = D’autres points ont été ajoutés aux choix.
your-places = Vos {$items} :
your-place = Votre {$item} : {$name}.
no-place = Vous n’avez pas d’affectation.
why-not = Pourquoi pas{IF($has_own, " l’un de ces choix")} ?
was-withdrawn = {$name} n’est plus au programme.
further-missed = Et {COUNT($count, $item)} que vous n’avez pas mis plus haut.
how-decided = Comment la répartition a été faite
no-answer = Aucun choix de votre part n’était enregistré{IF($has_all_items, "", " dans l’offre")}.
own-tier = Vous étiez dans le groupe de priorité {$tier} sur {$count}.
ruled-out = n’était pas possible pour vous
takes-none = n’était pas possible, car rien n’était prévu pour vous
clashes-with = a lieu en même temps que {$things}
group-is-full = relève de {$group}, où votre maximum est {$most}
replaces-only-fixed = ne pourrait remplacer que {$name}, affectation fixée d’avance
leaves-group-short = laisserait un manque dans {$group} : il y faut au moins {COUNT($least, $item)},
    et vous n’en prenez que {$load}
has-no-places = n’accueille personne
does-not-run = n’a pas lieu : il faut au moins {COUNT($count, $agent)}
was-full = était au complet, avec {COUNT($count, $copy)}
was-full-of-firsts = {was-full}, et c’était le 1er choix de
    {COUNT($keen, $agent)}{IF($is_exact, "", " dans l’offre")}
group-total-reached = relève de {$group}, dont le total de {COUNT($count, $copy)} est atteint
has-free-place = n’est pas au complet
own-would-be-too-small = {has-free-place}, mais l’effectif de {$name} serait trop faible sans vous
team-goes-together = {has-free-place}, mais votre équipe reste ensemble
keeps-earlier-place = {has-free-place}, mais vous gardez votre affectation précédente
against-rule = n’était pas possible selon la règle « {$rule} »
free-but-against-rule = {has-free-place}, mais vous y mettre enfreindrait la règle « {$rule} »
free-but-kept-apart = {has-free-place}, mais une consigne de l’organisation s’y oppose
free-for-the-asking = {has-free-place} ; vous pouvez demander à changer

## courses

nouns = personne/personnes,cours/cours,place/places
example-items = Algèbre, Biologie, Dessin
title = La répartition des {$items}
what-is-had = un programme complet
seats-unchosen = {COUNT($count, $copy)} sur {$seats} {FORM($count, "est", "sont")} hors choix.
too-few-courses = {$Agents} au programme incomplet
no-envy = Personne ne préférerait les {$items} d’autrui, à une affectation près
envy-fault = c’est le cas d’au moins une personne

## courses, projects, workshops

is-stable = Aucune personne et aucun responsable ne se préféreraient mutuellement
pairs-would = {COUNT($count, "paire le ferait", "paires le feraient")}
never-placed = {$Agents} sans {$item} dans tout résultat stable{IF($has_ties, " avec ce tirage")}
stability-is-free = La stabilité n’a rien coûté : aucun autre résultat ne satisfait mieux les vœux
    au total.
cost-of-stability = Ce résultat atteint {$percent} du meilleur total selon les seuls vœux. Dans
    celui-là, {$firsts} auraient leur premier choix{IF($more_chosen, more-chosen)} ;
    {IF($pairs, but-it-is-blocked, stable-too)}.
but-it-is-blocked = mais il y aurait {COUNT($pairs, "paire", "paires")} d’une personne et d’un
    responsable qui se préfèrent
stable-too = et il est stable lui aussi
more-chosen = , et {$more_chosen} de plus un de leurs choix
lot-among-equals = Les égalités dans les classements ont été départagées par un seul tirage.
aim-of-stability = {IF($for_agents, agents-propose, items-propose)}, sans qu’une personne et un
    responsable se préfèrent à ce qu’ils ont.{IF($has_ties, given-the-lot)} Personne n’a reçu ce qui
    ne figurait pas dans ses vœux.
given-the-lot = {" "}Cela vaut une fois les égalités départagées par le tirage.
agents-propose = Chaque personne a le meilleur vœu possible
items-propose = Chaque responsable a les meilleures personnes possibles
those-ahead = des personnes {IF($by_marks, "mieux notées", ranked-higher)}{IF($has_ties, or-by-lot)}
ranked-higher = mieux classées par le responsable
or-by-lot = , ou à égalité et tirées au sort
filled-by-others = a vu toutes ses places aller à {those-ahead}
supervisor-filled = {has-free-place}, mais le total du responsable a été atteint avec {those-ahead}
not-on-the-list = {has-free-place}, mais vous ne figurez pas sur la liste du responsable

## projects

nouns = élève/élèves,projet/projets,place/places
title = La répartition des {$items}
what-is-had = une affectation
got-unchosen = {$count} × hors choix
got-marked = {$count} × « {$wish} »
got-choice = {$count} × {$wish}
unplaced = {$Agents} sans {$item}

## workshops

nouns = élève/élèves,atelier/ateliers,place/places
title = Les {$items}
what-is-had = un programme complet
places-by-choice = {$Copies} par rang de choix : {ALL($parts)}.
answered-first-choice = Sur {COUNT($answered, $agent)} ayant répondu, {$count} {FORM($count, "a",
    "ont")} un 1er choix.
numbered-period = Créneau {$name}
column-period = créneau
column-room = salle
timetables = Emplois du temps
attendance-lists = Présences
attendance-list = {$name} : {ALL($periods)}{IF($room, ", ")}{$room}
class-lists = Listes par {$heading}
without-class = Les autres
rules-are-kept = Chaque {$agent} a une affectation par créneau, sans doublon, aucun effectif n’est
    dépassé, et toutes les autres limites sont respectées
your-timetable = Votre emploi du temps :
missed-run = {$name} ({$choice}, {ALL($periods)}) {$reason}.
own-lasts-longer = {has-free-place}, mais il faudrait quitter {$name}, qui dure plus longtemps
runs-when-better = n’a lieu que lorsque vous avez déjà un choix au moins aussi haut
overlaps-better = chevauche {$name}, que vous avez mis au moins aussi haut

## shifts

nouns = personne/personnes,service/services,place/places
example-items = Lun matin, Lun soir, Lun nuit
marks = préféré, possible, à éviter, impossible
title = Le planning
headline = {COUNT($people, $agent)} {FORM($people, "assure", "assurent")}
    {COUNT($count, $item)}{IF($lacking, places-lacking, " au complet")}.
places-lacking = , sauf {COUNT($lacking, $copy)}
hours-of-contract = Chaque {$agent} fait {$parts} des heures de son contrat.
unwanted-parts = Par {$agent}, {$parts} des {IF($has_hours, "heures", $items)} sont hors de ses
    préférences.
none-preferred = {$Agents} sans aucune préférence, qui n’entrent pas dans ce compte
column-copies = besoin
column-holders = effectif
column-bid = souhait
column-hours = heures
column-contract = contrat
column-unwanted = hors préférences
column-day = jour
column-time = horaire
hours-of-each = Heures
rota-grid = Planning
days-from-to = Du {$first} au {$last}
rota-is-kept = Chaque {$item} a son effectif, personne n’en a deux {IF($rest, too-close,
    "à la fois")} ni aucun horaire marqué impossible, et toutes les autres limites sont respectées
too-close = à moins de {$rest} heures d’écart
aim-of-rota = Le travail de chaque {$agent} a d’abord été rapproché de sa part du
    total{IF($has_contract, ", selon son contrat")}. Puis les horaires hors préférences ont été
    limités, et répartis en proportion du temps travaillé.
earlier-shifts-kept = Le planning précédent a été gardé autant que {IF($has_cost, "utile",
    "possible")}.
you-have-shifts = Vous avez {COUNT($count, $item)}
you-have-none = Vous ne travaillez pas sur cette période
with-hours = , soit {$hours} heures{IF($contract, of-contract)}
of-contract = {" "}sur les {$contract} de votre contrat
preferred-met = Vous préfériez {COUNT($count, $item)}, et vous en avez {$got}.
preferred-near-own = Chevauchement avec les vôtres, ou repos trop court : {$things}.
preferred-ruled-out = Pas possible pour vous : {$things}.
preferred-against-rule = Pas possible pour vous selon la règle « {$rule} » : {$things}.
preferred-to-others = D’autres ont reçu : {$things}.
