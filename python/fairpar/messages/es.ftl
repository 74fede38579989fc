### Spanish, written by a language model. Nouns stand where their gender does not show.
language = es

## all

rule-words = at most=como máximo, at least=al menos, exactly=exactamente, between=entre, and=y,
    only if=solo si, not in=no en, in=en, per=por, where=donde, is=es, or none=o ninguno, or=o,
    different=diferentes, penalty=penalización
nth-choice = {$rank}.ª opción
not-chosen = sin elegir
not-ranked = sin orden
no-bid = sin respuesta

who-gets-what = Quién recibe qué
who-pays-whom = Quién paga a quién
needs-attention = Para revisar
changes = Cambios
verdicts-heading = ¿Es justo?
in-a-picture = En imagen
who-has-each = Composición por {$item}
alternates = Suplentes
about-the-result = Sobre este resultado
by-agent = Por {$agent}
by-item = Por {$item}
summary = Resumen
lists-by-item = Listas por {$item}
rules = Reglas
breaches = Incumplimientos con penalización

column-holders = ocupación
column-load = número
column-share = cuota
column-value = valor
column-choice = opción
column-bid = respuesta
column-pays = paga
column-gets = recibe
column-payment = pago
column-email = correo
column-title = título
column-added = altas
column-dropped = bajas
column-alternates = suplentes
column-checked = comprobado
column-holds = se cumple
column-what = qué
column-kind = tipo
column-name = nombre
column-detail = detalle
column-summary = resumen
column-number = n.º
column-present = asistencia
column-rule = regla
column-outcome = resultado
column-tightness = margen
column-breach = incumplimiento

answer = { $answer ->
    [yes] sí
    [no] no
   *[unknown] no se sabe
    }
why-not-yes = {IF($is_no, "No", "No se sabe")}: {$reason}.
concern-names = {$names}{IF($is_cut, "; véase la tabla de abajo")}.
more-agents = ... y {$count} {$agents} más; véase --all o --report.
more-rows = ... y {$count} más; véase --all o --report.
more-payments = ... y {$count} pagos más.
even-loads = Cada {$agent} tiene {COUNT($load, $item)}.
range-of-loads = Las cargas van de {$least} a {$most} {$items}, con una media de {$mean}.
first-load = {COUNT($count, $agent)} {FORM($count, "tiene", "tienen")} {COUNT($load, $item)}
further-load = {COUNT($count, "tiene", "tienen")} {$load}
pays-another = {$payer} paga {$amount} a {$payee}.
pays-in = {$payer} paga {$amount} para {IF($is_rent, "el alquiler", "las deudas")}.
is-paid-out = {$payee} recibe {$amount} {IF($is_cash, "del efectivo", "de fuera")}.
no-debts = No hay ningún pago.
agents-unserved = {$Agents} sin nada de lo que pidieron
has-of = tiene {$count} de {$needed}
nothing-changed = Nada ha cambiado desde el reparto anterior.
changes-in-brief = Desde el reparto anterior, {FORM($kept, "se mantiene", "se mantienen")}
    {COUNT($kept, "asignación", "asignaciones")}; altas: {$added}; bajas:
    {$dropped}.{IF($gone, others-gone)}
others-gone = {" "}Otras {$gone} desaparecen con {$agents} o {$items} que ya no están.
is-gone = {$name} (ya no está)
stand-in = {$name} ({$wish}{IF($is_full, ", carga completa")})
given-the-shares = {IF($has_shares, ", según las cuotas")}
property-feasible = Se respetan todos los límites
as-seen-by = Según {$name}
scaled-to-share = , en proporción a su cuota
from-to = {$first} a {$last}
range-of-parts = del {$least} al {$most}
agents-by-load = {$Agents}, por número de {$items}
hardly-any-chance = menos del 0,1 %
all-but-certain = más del 99,9 %

rule-is-kept = se cumple
rule-is-broken = se incumple en {COUNT($count, "caso")}
rule-reached = {$amount}; en el límite en {$count} de {COUNT($cases, "caso")}
rule-counts-nothing = no afecta a ninguna asignación
rules-out-pairs = excluye {COUNT($count, "par", "pares")}
breaches-cost = Las reglas con penalización se incumplen en {COUNT($count, "caso")}, con un coste
    total de {$cost}.
the-assignment = el reparto
so-many-pairs = {COUNT($count, "asignación", "asignaciones")}
amount-of = {$amount} con {$kind}
different-names = {$count} {PLURAL($kind)} diferentes
different-values = {$count} valores diferentes de {$name}
quota-exceeded = {$who} tiene {$what}, pero el máximo es {$bound}
quota-unmet = {$who} tiene {$what}, pero necesita al menos {$bound}{IF($or_none, ", o cero")}
soft-breach = {$breach}, lo que cuesta {$cost}

fixed-things = lo fijado de antemano
apart-from-fixed = {IF($has_forced, ", aparte de lo fijado de antemano")}
with-added-scores = {IF($has_added_scores, ", con los puntos añadidos")}
claim-apart-from-fixed = {$claim}, aparte de {fixed-things}
holds-counting-fixed = También se cumple si eso se cuenta
envy-fault = {$envious} preferiría lo de {$envied}
decided-by-lot = A igualdad de respuestas decidió un sorteo; el orden de la tabla no influyó.
aims-and-lot = Entre resultados igual de buenos, tuvieron prioridad {ALL($aims)}. {decided-by-lot}
aim-of-even-loads = las cargas parejas
aim-of-even-filling = las ocupaciones parejas
small-print = Hecho con {$parts}.
print-method = método {$method}
print-seed = número del sorteo {$seed}
print-checked = comprobado: {$names}
print-rounded = valores redondeados
why = Por qué
addressed-to = Para {$name}{IF($email, ", ")}{$email}
ask-contact = Para cualquier duda: {$contact}.

sheet-wishes = Deseos
sheet-people = Personas
sheet-items = Ofertas
sheet-rules = Reglas
sheet-settings = Ajustes
heading-name = nombre
heading-email = correo
heading-class = clase
heading-shares = cuota
heading-priority = prioridad
heading-units = cantidad
heading-budgets = presupuesto
heading-seats = plazas
heading-min_size = tamaño mínimo
heading-max_load = carga máxima
heading-reviews = revisiones
heading-take = número de cursos
heading-periods = franjas
heading-room = aula
heading-hours = horas
heading-min_hours = horas mínimas
heading-needed = dotación
heading-day = día
heading-week = semana
heading-start = inicio
heading-end = fin
yes-or-no = sí, no
marks = sí, quizá, mejor no, conflicto
headings-of-settings = ajuste, valor, significado
example-items = Robots, Mapas, Abejas
example-rule = como máximo 2 por {$item}
on-choices = Una fila por {$agent}. Para más opciones, añada columnas: 4.ª opción, etc.
on-grid = Una fila por {$agent} y una columna por {$item}.
on-rosters = Una fila por nombre. Puede dejar columnas vacías, y añadir otras para las reglas.
on-rules = Una regla por fila. Una fila que empieza por # no cuenta.
on-settings = Rellene la segunda columna. Una celda vacía significa lo habitual.
setting-job = La tarea. No la cambie.
setting-language = El idioma de los resultados y de las reglas.
setting-title = El título de los resultados.
setting-nouns = Sus propias palabras, como enfermera/enfermeras,guardia/guardias.
setting-date = Para las cartas, como 2027-03-01.
setting-sender = Quién firma las cartas.
setting-contact = A quién preguntar.
setting-seed = Un número para el sorteo, si se saca en público.
setting-cash = El dinero de la herencia. Incluso con 0 puede haber compensaciones.
setting-rent = El alquiler de toda la vivienda.
setting-reviews = Por {$item}, salvo que su fila diga otra cosa.
setting-max_load = El máximo por {$agent}, salvo que su fila diga otra cosa.
setting-take = El número de {$items} por {$agent}, salvo que su fila diga otra cosa.
setting-seats = Por {$item}, salvo que su fila diga otra cosa.
setting-worst_first = Si primero se mejora la peor opción que alguien recibe.
setting-periods = El número de franjas. En las ofertas, 1;2 son dos sesiones, y 1+2 una larga.
setting-lists_by = La columna que agrupa las listas, si no es la clase.
setting-rest = El descanso mínimo, en horas.
setting-hours = El máximo de horas en todo el cuadrante, salvo que la fila diga otra cosa.
setting-min_hours = Igualmente, el mínimo.
column-count = cantidad
values-are-for-a-piece = Cuando hay varias unidades, cada número corresponde a una sola.
some-pieces = {$counted}
pieces-left = {$count} de {$total}

## estate, rent, chores

terms = {with-added-scores}{IF($has_conflicts, ", contando solo lo permitido")}
by-amount = {IF($amount, ", por ")}{IF($amount, $amount)}
envy-fault = {$envious} preferiría lo de {$envied}{by-amount}
aim-of-even-loads = los lotes del mismo tamaño
on-verdicts = Cada conclusión se basa en las respuestas de las propias personas.
no-envy = Nadie preferiría el lote de otra persona
envy-ends = Tal preferencia {ends-with-one-fewer}
ends-with-one-fewer = desaparecería con un elemento menos en {IF($has_chores, "un lado",
    "el otro lote")}
fails-for = no es así para {LIST($names)}
no-waste = Ningún otro reparto es mejor para alguien e igual de bueno para el resto
there-is-waste = existe uno
claim-within-a-coin = {$claim}, por más de {$amount}
views-caption = {what-is-compared}{scaled}{apart-from-fixed}. La barra oscura es la propia.
would-not-swap = Según sus respuestas, no preferiría el lote de nadie más{own-terms}.
would-swap = Según sus respuestas, preferiría el lote de {COUNT($count, "persona")}
    más{own-terms}{by-up-to}.{IF($is_ef1, that-would-end)}
only-what-you-may = , contando solo lo que puede recibir
by-up-to = {IF($amount, ", por hasta ")}{IF($amount, $amount)}
that-would-end = {" "}Eso {ends-with-one-fewer}.
budgets-not-binding = Cada pago está dentro de lo que cada persona dijo que puede pagar.
budgets-envy-free = Lo que cada persona puede pagar ha influido en este resultado, y ningún pago lo
    supera.
budgets-shares = {IF($has_shares, budgets-envy-free, no-envy-free-within)}
none-within-budgets = Dentro de lo que cada persona puede pagar,
    {IF($is_best, "no existe", "la búsqueda no encontró")} ningún reparto
no-envy-free-within = {none-within-budgets} en el que nadie quiera cambiar. Este da a cada cual su
    cuota.
budgets-nearest-shares = {none-within-budgets} que dé a cada cual su cuota. Este es el que más se
    acerca.
budgets-least-envy = {none-within-budgets} en el que nadie quiera cambiar. En este, el mayor de esos
    deseos es el menor {IF($is_best, "posible", "encontrado")}.

## estate

nouns = persona/personas,bien/bienes,pieza/piezas
example-items = Piano, Reloj, Escritorio
title = El reparto de la herencia
on-values = El valor es el que la propia persona dio a sus {$items}.
column-value = valor
column-payer = de
column-payee = a
column-amount = importe
payments-sheet = Pagos
the-estate = la herencia
headline = Se {FORM($count, "reparte", "reparten")} {COUNT($count, $item)} entre {COUNT($heirs,
    $agent)}.
headline-with-cash = Se reparten {COUNT($count, $item)} y {$cash}
    {IF($is_debt, "de deudas", "en efectivo")} entre {COUNT($heirs, $agent)}.
keeps = {$name} conserva {$things}, como se acordó de antemano; eso cuenta para su cuota.
parts-of-the-estate = Según sus propios valores, cada {$agent} recibe {$parts}
    {IF($has_conflicts, "de lo que puede recibir", "del total")}.
things-left-over = {$Items} que sobran
things-unasked-for = {$Items} que van a quien no lo pidió
has-share = Cada {$agent} tiene al menos su cuota del total{terms}
has-share-with-money = Contando el dinero, cada {$agent} tiene al menos su
    cuota{IF($coin, to-within)}{terms}{kept-at}
to-within = , con un margen de {$coin}
kept-at = {IF($has_forced, ", contando lo conservado al valor de quien lo conserva")}
no-paid-envy = Nadie preferiría el lote y el dinero de otra persona
to-the-highest = Cada {$item}{IF($has_forced, " disponible")} va a quien le da más
    valor{IF($has_conflicts, ", entre quienes pueden optar")}
gain-by-selling = si {$buyer} compra {$name} a {$seller} por {$price}, cada parte gana {$gain}
gain-by-paying = si {$seller} paga {$price} a {$buyer} por quedarse con {$name}, cada parte gana
    {$gain}
wanted-but-left = nadie tiene {$name}, que vale {$value} para {$buyer}
what-is-compared = Lo que vale cada lote{IF($has_money, ", con su dinero,")} para cada {$agent}
you-get = {IF($names, "Usted recibe ", "Usted no recibe nada en especie")}{LIST($names)}.
you-get-these = Usted recibe {COUNT($count, $item)}:
you-pay = Usted paga {$amount} a {IF($name, $name, "la herencia")}.
you-receive = Usted recibe {$amount} de {IF($name, $name, "la herencia")}.
fair-to-you = ¿Es justo para usted?
your-part = Usted valoró {your-things} en {$total}. Su cuota de {$share} sería {$due}, y sus
    {$items} valen {$has} para usted.
your-things = el conjunto de {$items}{IF($is_barred, " que puede recibir")}
working = Cómo se calculó su importe
rule-of-surplus = {to-the-highest}. Cuando todas las personas tienen su cuota según sus valores, el
    excedente se reparte {IF($has_shares, "según las cuotas", so-that-nobody-swaps)}.
so-that-nobody-swaps = de modo que nadie quiera cambiar y quien menos tiene reciba lo máximo posible
sum-of-things = Según sus valores, {your-things}{kept-at}
sum-of-cash = El efectivo
sum-due = Su cuota de {$share} de eso
sum-of-own = Menos sus {$items}, según sus valores
sum-of-surplus = {IF($is_gain, "Su parte del excedente", "Menos lo que cuadra los pagos")}
sum-paid = Por tanto, usted {IF($is_gain, "recibe", "paga")}
things-missed = {$Items} que usted no recibe
in-brackets = Su respuesta figura entre paréntesis.
kept-by-another = Como se acordó de antemano, otra persona conserva {$things}.
ruled-out = Como se acordó de antemano, usted no puede recibir {$things}.
nobody-gets = Nadie recibe {$things}.
outbid = Otra persona ofreció más por {$things}.
as-much = Otra persona ofreció lo mismo
tied-and-full = {as-much}, y usted ya tiene su máximo: {$things}.
tied-and-drawn = {as-much} y ganó el sorteo: {$things}.
tied-and-evened = {as-much} y, si no, tendría menos {$items} que usted: {$things}.
tied = {as-much} por {$things}.
valued-higher = Otra persona dio más valor a {$things}.
for-balance = Para equilibrar las cuotas, otra persona recibe {$things}.
another-gets = Otra persona recibe {$things}.
for-budgets = Para que los pagos sean asumibles, otra persona recibe {$things}.
sum-beyond-share = Lo que tiene por encima de su cuota
sum-of-shortfall = Menos lo que le falta para su cuota

## rent

nouns = persona/personas,habitación/habitaciones,cama/camas
example-items = Calle, Patio, Ático
title = {$Items} y alquileres
on-values = El valor es lo que la persona dijo que pagaría.
column-value = valor
column-pays = alquiler
column-gets = recibe
headline = Un alquiler de {$rent} se reparte entre {COUNT($count, $agent)}.
empty-rooms = {$Items} que quedan libres
no-envy = Nadie querría cambiar {$item} y alquiler con otra persona
envy-fault = {$envious} querría cambiar con {$envied}{by-amount}
what-is-compared = Lo que vale cada {$item} para cada {$agent}, menos su alquiler
your-rent = Su {$item} es {$room}, y su alquiler es de {$amount}.
you-are-paid = Su {$item} es {$room}, y usted recibe {$amount} a cambio.
no-better-deal = Nada{IF($is_barred, " de lo que puede ocupar")}{IF($is_any_empty,
    ", entre lo asignado,")} le conviene más{IF($gain, by-over)}. Esto es lo que dijo que vale cada
    {$item} para usted, menos su alquiler:
by-over = , con un margen de {$gain}
deal = {$room}{IF($is_own, " (de usted)")}, {$worth} menos {$rent}
how-rents-were-set = Cómo se fijaron los alquileres
rule-of-rents = Los alquileres suman el total. De todos aquellos con los que nadie querría cambiar,
    son los mejores para quien sale ganando menos.
no-negative-rent = Solo se consideraron aquellos en los que ninguno es inferior a 0.

## chores

nouns = persona/personas,tarea/tareas,turno/turnos
example-items = Platos, Colada, Compra
title = {$Items}
on-values = La carga es cuánto le pesan a alguien sus {$items}, según sus propios números.
column-value = carga
headline = Se {FORM($count, "reparte", "reparten")} {COUNT($count, $item)} entre {COUNT($people,
    $agent)}.
parts-of-the-work = Según sus propios números, cada {$agent} hace {$parts} del trabajo.
negative-burden = Una carga menor que 0 significa que, en conjunto, sus {$items} le gustan.
chores-undone = {$Items} sin suficiente gente
has-share = Nadie tiene más que su parte del trabajo
what-is-compared = Cuánto le pesaría cada lote a cada {$agent}
your-chores = {IF($count, "Sus", "Usted no tiene")} {$items}{IF($count, ":", ".")}
enjoyed-chore = {$name} (que le gusta)
minded-chore = {$name} (una carga de {$burden} para usted{IF($is_repeated, " cada vez")})
your-part = Según sus números, el conjunto de {$items}{IF($is_barred, " que puede hacer")} suma
    {$total}. Su parte de {$share} sería {$due}, y lo suyo suma {$has}.
some-pieces = {$name} {COUNT($count, "vez", "veces")}
values-are-for-a-piece = Cuando algo se hace varias veces, cada número corresponde a una vez.

## reviewers, courses, projects, workshops, shifts

verdicts-heading = Lo que se comprobó
since-earlier = Desde el reparto anterior
nothing-changed-for-you = Aquí no ha cambiado nada.
own-added = Altas: {ALL($names)}.
own-dropped = Bajas: {ALL($names)}.
own-gone = Ya no se ofrece: {ALL($names)}.

## reviewers

nouns = miembro/miembros,artículo/artículos,revisión/revisiones
example-items = Artículo 1, Artículo 2, Artículo 3
title = El reparto de {$copies}
column-value = {IF($has_added_scores, "puntos", IF($has_bids, "respuesta", "puntos"))}
column-copies = necesita
column-holders = tiene
headline = {$coverage}. El comité tiene {COUNT($count, $agent)}.
reviews-lacking = Solo se pudieron asignar {$placed} de {COUNT($needed, $copy)}, para
    {COUNT($count, $item)}
each-paper-has = Cada {$item} ({$count} en total) tiene
    {IF($is_even, COUNT($needs, $copy), all-its-reviewers)}
all-its-reviewers = sus {$copies} al completo
range-of-scores = Los puntos de las asignaciones van de {$least} a {$most}.
reviews-by-bid = {$Copies} por respuesta: {ALL($parts)}.
reviews-with-bid = {$count} × {$bid}
suits-best = Ningún reparto dentro de los límites encaja mejor en total.
suits-nearly = En total alcanza el {$percent} de lo que permiten los límites.
papers-short = {$Items} con falta de {$copies}
papers-unwanted = {$Items} en que ninguna persona asignada
    {IF($has_bids, "mostró interés", "tiene más de 0 puntos")}
reviewers-unserved = {$Agents} que solo tienen {$items} que no pidieron
limits-are-kept = Se respetan todos los límites{IF($has_conflicts, ", sin ningún conflicto")}
no-envy = Nadie preferiría el lote de otra persona, por más de una asignación
no-envy-of-papers = Entre {$items}, ningún cambio de equipo sería una mejora, por más de una
    asignación
envy-fault = {$envious} {IF($is_turned, "estaría mejor con", "preferiría")} lo de {$envied}
drawn = El reparto se hizo por sorteo.
drawn-within = {drawn} Ninguna asignación tenía una probabilidad mayor del
    {$chance}{apart-from-fixed}.
spread-caption = Cómo se reparte el trabajo, y cuánto encaja.
chart-of-bids = {$Copies}, por respuesta
chart-of-scores = {$Copies}, por puntos
your-papers = Usted tiene {COUNT($count, $item)} para revisar:
no-papers = Usted no tiene {$items} para revisar.
chair-chose = La presidencia le encargó {$things}.
by-match = El reparto de {$items} sigue la afinidad con cada {$agent}.
you-bid = {IF($has_all_items, "Usted", "En esta ronda, usted")}
bids-met = {you-bid} pidió {COUNT($count, $item)} y recibe {$got}.
no-bids = {you-bid} no pidió {$items}.
bids-withdrawn = Se retiró, aunque usted lo pidió: {$things}.
bids-ruled-out = No era posible para usted, aunque lo pidió: {$things}.
load-is-full = Su carga está completa.
others-are-covered = Sus demás peticiones ya tienen sus {$copies} al completo.
unasked-papers = Usted no pidió {$things}. Cada {$item} necesita sus {$copies}, y las respuestas de
    todo el comité se ponderaron juntas.

## courses, projects, workshops

headline = {$count} de {COUNT($students, $agent)} {FORM($count, "tiene", "tienen")} {what-is-had}.
    {$Copies} libres: {$free}.
closed = {COUNT($count, $item)} no {FORM($count, "se realiza", "se realizan")}: {$things}.
lower-choice = una opción más baja
given-unchosen = {$Agents} con algo que no eligieron
chose-nothing = {$Agents} que no eligieron nada{IF($has_all_items, "", " de la oferta")} y tienen
    asignación
rules-are-kept = No se supera ningún cupo{none-too-small}{partners-together}, y se respetan todos
    los demás límites
none-too-small = {IF($has_minimums, ", nada se realiza con muy poca gente")}
partners-together = {IF($has_teams, ", los equipos van juntos")}
suits-best = Ningún otro reparto dentro de los límites atiende mejor las opciones en total{terms}
chart-of-choices = {$Copies}, por opción
wishes-caption = Cuánto se cumplieron los deseos.
have-first-choice = {COUNT($count, $agent)} {FORM($count, "tiene", "tienen")} su 1.ª opción.
aim-of-total = Todas las opciones se ponderaron juntas, para el mejor resultado del grupo. Por eso
    algo puede ir a quien lo puso más abajo, si así otra persona evita un resultado peor.
aim-of-worst-off = El primer objetivo era que la peor opción recibida fuera lo más alta posible, y
    afectara al menor número de personas.
aim-of-priority = Se hizo el mayor número posible de asignaciones. Primero contaron las opciones de
    quienes tienen más prioridad, luego las de quienes siguen, y así sucesivamente.
aim-of-no-change = Las asignaciones anteriores se mantuvieron en lo posible; el resto sigue las
    opciones de todo el grupo.
aim-of-no-change-and-priority = Las asignaciones anteriores se mantuvieron en lo posible. Para el
    resto contaron primero las opciones de quienes tienen más prioridad, y así sucesivamente.
aim-of-few-changes = Las asignaciones anteriores se mantuvieron salvo que un cambio aportara
    bastante; el resto sigue las opciones de todo el grupo.
aim-of-balance = Todas las opciones se ponderaron juntas. Una opción baja pesa más cuantas más tiene
    ya alguien, de modo que las buenas se reparten. Quien no eligió recibió lo que quedaba.
scores-were-added = A las opciones se sumaron otros puntos.
your-places = {$Items} que corresponden:
your-place = {$Item}: {$name}.
no-place = No fue posible ninguna asignación.
why-not = ¿Por qué no{IF($has_own, " estas opciones")}?
was-withdrawn = {$name} se retiró.
further-missed = Y {COUNT($count, $item)} que no estaban más arriba en la lista.
how-decided = Cómo se hizo el reparto
no-answer = No constaba ninguna opción propia{IF($has_all_items, "", " dentro de la oferta")}.
own-tier = Grupo de prioridad: {$tier} de {$count}.
ruled-out = no era posible
takes-none = no era posible, pues no se preveía ninguna asignación
clashes-with = coincide con {$things}
group-is-full = pertenece a {$group}, donde el máximo es {$most}
replaces-only-fixed = solo podría sustituir a {$name}, que se fijó de antemano
leaves-group-short = dejaría un hueco en {$group}: ahí el mínimo es {COUNT($least, $item)}, de un
    total de solo {$load}
has-no-places = no tiene {$copies}
does-not-run = no se realiza: necesita al menos {COUNT($count, $agent)}
was-full = se llenó: tiene {COUNT($count, $copy)}
was-full-of-firsts = {was-full}, y fue la 1.ª opción de
    {COUNT($keen, $agent)}{IF($is_exact, "", " dentro de la oferta")}
group-total-reached = pertenece a {$group}, que alcanzó su total de {COUNT($count, $copy)}
has-free-place = tiene sitio
own-would-be-too-small = {has-free-place}, pero {$name} se quedaría con muy poca gente
team-goes-together = {has-free-place}, pero el equipo va junto
keeps-earlier-place = {has-free-place}, pero se mantiene la asignación anterior
against-rule = no era posible por la regla «{$rule}»
free-but-against-rule = {has-free-place}, pero el cambio incumpliría la regla «{$rule}»
free-but-kept-apart = {has-free-place}, pero lo impide una norma de la organización
free-for-the-asking = {has-free-place}; se puede pedir el cambio

## courses

nouns = estudiante/estudiantes,curso/cursos,plaza/plazas
example-items = Álgebra, Biología, Dibujo
title = El reparto de {$items}
what-is-had = un programa completo
seats-unchosen = {$count} de {COUNT($seats, $copy)} fueron a quien no lo había pedido.
too-few-courses = {$Agents} con un programa incompleto
no-envy = Nadie preferiría el programa de otra persona, por más de una asignación
envy-fault = al menos una persona sí

## courses, projects, workshops

is-stable = Ninguna persona y ningún responsable se preferirían mutuamente
pairs-would = {COUNT($count, "pareja lo haría", "parejas lo harían")}
never-placed = {$Agents} sin {$item} en todo resultado estable{IF($has_ties, " con este sorteo")}
stability-is-free = La estabilidad no costó nada: ningún otro resultado satisface mejor las
    preferencias en total.
cost-of-stability = Este resultado alcanza el {$percent} del mejor total solo según las
    preferencias. En aquel, {$firsts} tendrían su primera opción{IF($more_chosen, more-chosen)};
    {IF($pairs, but-it-is-blocked, stable-too)}.
but-it-is-blocked = pero habría {COUNT($pairs, "pareja", "parejas")} de persona y responsable que se
    prefieren mutuamente
stable-too = y también es estable
more-chosen = , y {$more_chosen} más alguna de sus opciones
lot-among-equals = Los empates en las clasificaciones se decidieron con un único sorteo.
aim-of-stability = {IF($for_agents, agents-propose, items-propose)}, sin que una persona y un
    responsable se prefieran a lo que tienen.{IF($has_ties, given-the-lot)} Nadie recibió algo que
    no hubiera elegido.
given-the-lot = {" "}Es así una vez que el sorteo ha resuelto los empates.
agents-propose = Cada persona tiene la mejor opción posible
items-propose = Cada responsable tiene las mejores personas posibles
those-ahead = personas {IF($by_marks, "con mejor nota", ranked-higher)}{IF($has_ties, or-by-lot)}
ranked-higher = que su responsable puso más arriba
or-by-lot = , o que empataron y ganaron el sorteo
filled-by-others = se llenó con {those-ahead}
supervisor-filled = {has-free-place}, pero el total de su responsable se alcanzó con {those-ahead}
not-on-the-list = {has-free-place}, pero usted no figura en la lista de su responsable

## projects

nouns = estudiante/estudiantes,proyecto/proyectos,plaza/plazas
title = El reparto de {$items}
what-is-had = {$item}
got-unchosen = {$count} × sin elegir
got-marked = {$count} × «{$wish}»
got-choice = {$count} × {$wish}
unplaced = {$Agents} sin {$item}

## workshops

nouns = estudiante/estudiantes,taller/talleres,plaza/plazas
title = {$Items}
what-is-had = un horario completo
places-by-choice = {$Copies} por opción: {ALL($parts)}.
answered-first-choice = De {COUNT($answered, $agent)} que respondieron, {$count}
    {FORM($count, "tiene", "tienen")} una 1.ª opción.
numbered-period = Franja {$name}
column-period = franja
column-room = aula
timetables = Horarios
attendance-lists = Asistencia
class-lists = Listas por {$heading}
without-class = El resto
rules-are-kept = Cada {$agent} tiene una asignación por franja, sin repetir, no se supera ningún
    cupo, y se respetan todos los demás límites
your-timetable = El horario:
missed-run = {$name} ({$choice}, {ALL($periods)}) {$reason}.
own-lasts-longer = {has-free-place}, pero habría que dejar {$name}, que dura más
runs-when-better = solo se realiza cuando ya hay una opción al menos igual de alta
overlaps-better = coincide con {$name}, que estaba al menos igual de arriba

## shifts

nouns = persona/personas,turno/turnos,plaza/plazas
example-items = Lun mañana, Lun tarde, Lun noche
marks = preferido, posible, mejor no, imposible
title = El cuadrante
headline = {COUNT($people, $agent)} {FORM($people, "cubre", "cubren")}
    {COUNT($count, $item)}{IF($lacking, places-lacking, " al completo")}.
places-lacking = , salvo {COUNT($lacking, $copy)}
hours-of-contract = Cada {$agent} trabaja {$parts} de las horas de su contrato.
unwanted-parts = Por {$agent}, {$parts} de sus {IF($has_hours, "horas", $items)} quedan fuera de sus
    preferencias.
none-preferred = {$Agents} sin ninguna preferencia, que no entran en esa cuenta
column-copies = necesita
column-holders = tiene
column-bid = deseo
column-hours = horas
column-contract = contrato
column-unwanted = sin preferencia
column-day = día
column-time = horario
hours-of-each = Horas
rota-grid = Cuadrante
days-from-to = Del {$first} al {$last}
rota-is-kept = Cada {$item} tiene su dotación, nadie tiene dos {IF($rest, too-close, "a la vez")} ni
    nada que marcó como imposible, y se respetan todos los demás límites
too-close = con menos de {$rest} horas de separación
aim-of-rota = Primero se acercó el trabajo de cada {$agent} a su parte del
    total{IF($has_contract, ", según su contrato")}. Luego se redujeron los horarios no preferidos,
    y se repartieron en proporción al tiempo trabajado.
earlier-shifts-kept = El cuadrante anterior se mantuvo en lo {IF($has_cost, "razonable",
    "posible")}.
you-have-shifts = Usted tiene {COUNT($count, $item)}
you-have-none = Usted no tiene {$items}
with-hours = {" "}y {$hours} horas{IF($contract, of-contract)}
of-contract = {" "}de las {$contract} de su contrato
preferred-met = Usted prefería {COUNT($count, $item)} y tiene {$got}.
preferred-near-own = Coinciden con su horario, o dejan poco descanso: {$things}.
preferred-ruled-out = No era posible para usted: {$things}.
preferred-against-rule = No era posible para usted por la regla «{$rule}»: {$things}.
preferred-to-others = Otras personas recibieron: {$things}.
