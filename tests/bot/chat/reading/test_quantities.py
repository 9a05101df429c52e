"""Model-written, model-labelled messages. "s=7 e+2 d-1" sets shields, adds ear savers and takes
away a door opener."""

import re

import pytest

from bot.chat.reading.quantities import Amount, Doubt, SmallTalk, Understood, read_quantities

KEYS = {"s": "face_shield", "e": "ear_saver", "d": "door_opener"}
FOOD = {
    "rice": ["rice", "arroz", "arròs"],
    "oil": ["olive oil", "aceite"],
    "milk": ["cajas de leche", "leche"],
    "masks": ["N95 masks"],
    "beans": ["beans", "lentejas"],
    "tea": ["té"],
    "nappies": ["pañal", "nappy"],
}


def amounts(short):
    return tuple(
        Amount(KEYS.get(key, key), int(count) * (-1 if sign == "-" else 1), add=sign != "=")
        for key, sign, count in re.findall(r"([a-z]+)([=+-])(\d+)", short)
    )


def rows(table):
    lines = [line for line in table.strip().splitlines() if line and not line.startswith("#")]
    return [[cell.strip().replace("↵", "\n") for cell in line.split("|")] for line in lines]


UNDERSTOOD = """
# order and layout
17 visors | s=17
17viseras 4salvaorejas | s=17 e=4
viseras17 | s=17
viseras x17 | s=17
viseras -> 17 | s=17
viseras: 17 uds. | s=17
viseras 17 salvaorejas 4 abrepuertas 2 | s=17 e=4 d=2
viseras↵17↵salvaorejas↵4 | s=17 e=4
viseras 17, 4 salvaorejas | s=17 e=4
shields 17 - savers 4 | s=17 e=4
17 shields / 4 savers | s=17 e=4
17 shields + 4 ear savers | s=17 e=4
17 viseras más 4 salvaorejas | s=17 e=4
- 17 shields↵- 4 ear savers | s=17 e=4
1. 17 shields↵2. 4 ear savers | s=17 e=4
Hoy he hecho:↵17 viseras↵4 salvaorejas↵Gracias! | s=17 e=4
1️⃣7️⃣ viseras 😷 | s=17
set shields to 17 | s=17
set 17 shields | s=17
# numbers
two hundred and five shields | s=205
ciento veinte viseras | s=120
dos-cents cinquanta viseres | s=250
mil doscientas viseras | s=1200
treintaycinco viseras | s=35
once viseras | s=11
deu viseres i set salvaorelles | s=10 e=7
I have a face shield | s=1
two dozen shields | s=24
half a dozen shields | s=6
docena y media de viseras | s=18
un par de viseras | s=2
4 bosses de 12 viseres | s=48
4 bolsas de viseras de 12 cada una | s=48
shields: 4 bags of 12 | s=48
4x12 viseras | s=48
48 viseras (4 bolsas de 12) | s=48
48 viseras en 4 bolsas | s=48
2 400 ear savers | e=2400
1.5k ear savers | e=1500
100,000 shields | s=100000
unas 17 viseras | s=17
17 viseras más o menos | s=17
17 viseras (9 azules y 8 rojas) | s=17
# names
17 biseras | s=17
17 pantayas | s=17
17 fase shields | s=17
17 salvaorjeas | e=17
17 protectors d'orelles | e=17
17 abre puertas | d=17
17 3D printed blue face shields | s=17
# more and fewer
one more shield | s+1
made 5 shields today | s+5
avui he fet 4 viseres | s+4
media docena más de viseras | s+6
otra visera | s+1
avui he fet 12 viseres més | s+12
Just finished another batch of 10 visors | s+10
viseras +6, salvaorejas +3 | s+6 e+3
add 6 shields, 3 ear savers and 2 openers | s+6 e+3 d+2
Añade:↵6 viseras↵3 salvaorejas | s+6 e+3
-6 shields | s-6
shields -6 | s-6
6 viseres menys | s-6
take 6 shields off | s-6
11 shields and 6 more | s=17
6 more shields, 17 in total | s=17
17 shields, 4 ear savers, 21 in total | s=17 e=4
# none
no shields left | s=0
I don't have any shields | s=0
shields: none | s=0
ja no tinc cap visera | s=0
se me han acabado las viseras | s=0
no tengo viseras ni salvaorejas | s=0 e=0
17 shields but no ear savers yet | s=17 e=0
no em queda res | s=0 e=0 d=0
nothing left | s=0 e=0 d=0
# corrections
not 12, 17 shields | s=17
not 12 shields, 17 | s=17
17 shields not 12, 4 ear savers | s=17 e=4
12 viseras, no, 17 | s=17
no son 12 viseras, son 17 | s=17
12 shields sorry I meant 17 | s=17
had 12 shields, now 17 | s=17
17 shields, sorry for the delay | s=17
# numbers and words that count nothing
17 viseras de 9 a 13 | s=17
17 shields, home 9-13 | s=17
17 viseras, calle Mayor 14, 3º B | s=17
17 viseres, c/ Aragó 245 2n 1a | s=17
17 shields, 14 Baker Street, flat 3 | s=17
piso 3 17 viseras | s=17
17 viseras, mi tel es 600 000 000 | s=17
21/12 17 viseras | s=17
17 face shields for tomorrow | s=17
17 shields ready for pickup tomorrow morning | s=17
I made 17 shields in 2 days | s=17
hola soy Marta tengo 17 viseras | s=17
Hey guys just letting you know I've got 17 shields done | s=17
llevo 17 viseras y sigo imprimiendo | s=17
17 shields ready, will print more tomorrow | s=17
tengo 17 viseras mañana haré más | s=17
tengo 17 viseras podéis pasar mañana? | s=17
17 viseras necesito filamento | s=17
Printer broke, only 17 visors | s=17
17 viseras, portal 3 piso 4 puerta 2 | s=17
600 000 000 17 viseras | s=17
17 visors instead of 12 | s=17
17 viseras y no 12 | s=17
"""

# The message, the reason, and the first guess if there is one.
DOUBTED = """
17 | no_item | s=17
17 viseras y 4 | no_item | s=17
the shields are ready | no_number |
cientos de viseras | no_number |
l0 viseras | no_number |
4 bags of shields | no_number | s=4
17 viseras y salvaorejas | no_number | s=17
17 shields and 5 gowns | unknown_item | s=17
17 viseras y mascarillas | unknown_item | s=17
17 face masks | unknown_item |
17 visitors | unknown_item | s=17
17 shield frames | unknown_item | s=17
17 gomas para viseras | unknown_item | s=17
12 or 17 shields | range | s=12
entre 12 y 17 viseras | range | s=12
more than 17 shields | range | s=17
17+ shields | range | s=17
7.5 shields | fraction | s=7
100001 shields | too_large |
600 000 000 viseras | too_large |
60000 shields and 60000 more | too_large |
17 shields? | question | s=17
I need 12 shields, sorry 17 | question | s=17
We need:↵17 shields↵4 ear savers | question | s=17 e=4
cuántas viseras tengo? | question |
mañana tendré 17 viseras | not_yet | s=17
estic fent 17 viseres | not_yet | s=17
estoy imprimendo 17 viseras | not_yet | s=17
17 shields by tonight | not_yet | s=17
17 shields in 2 days | not_yet | s=17
17 shields to collect on Friday | not_yet | s=17
17 viseras, las tendré mañana | not_yet | s=17
17 viseras no están listas | not_yet | s=17
17 viseras al mes | not_yet | s=17
6 shields to go | not_yet | s=6
17 shields, 10 still printing | not_yet | s=17
se han roto 3 viseras | unclear | s-3
I gave 10 shields to the hospital | unclear | s-10
17 shields, 2 broken | unclear | s=15
I nicked 17 shields | unclear | s=17
17 shields vanished | unclear | s=17
I haven't got 17 shields | unclear | s=17
12 viseras, no 17 | unclear | s=12
12 viseras, perdón, 12 salvaorejas | unclear | e=12
11 shields and 6 shields | unclear | s=17
6 more shields and 3 ear savers | unclear | s+6 e+3
-17 shields↵-4 ear savers | unclear | s=17 e=4
2 bolsas con 20 viseras | unclear | s=40
no more shields today | unclear |
no shields today | unclear |
nothing today | unclear |
m'he quedat sense PLA | unclear |
hoy no he podido imprimir nada | unclear |
tengo 2 viseras rajadas | unclear | s-2
tengo 17 viseras zarandeadas | unclear | s=17
I have 17 shields, all wonky | unclear | s=17
ya llevamos 5000 viseras entre todos | unclear | s=5000
I've made 300 shields since March | unclear | s=300
the shop has 17 shields | unclear | s=17
segunda tanda: 6 viseras | unclear | s+6
5 viseras aparte de las de ayer | unclear | s+5
2 of the shields cracked so only 8 now | unclear | s=8
tomorrow 9-13 | unclear |
where is the driver | unclear |
tengo que hacer 17 viseras | not_yet | s=17
17 viseras, les falta la goma | not_yet | s=17
anyone got 17 visors | question | s=17
gracias por las 17 viseras | unclear | s=17
tengo para 17 viseras | unclear | s=17
4 visors too many | unclear | s=4
last time I made 17 visors | unclear | s=17
I left 17 visors at the hospital | unclear | s-17
"""

FOOD_UNDERSTOOD = """
10 kilos de arroz y 6 litros de aceite | rice=10 oil=6
rice 5kg, olive oil 3 | rice=5 oil=3
una caja de leche | milk=1
12 N95 masks | masks=12
4 cans of beans | beans=4
30 pañales | nappies=30
30 nappies | nappies=30
3 de té | tea=3
te dejo 5 kg de arroz | rice=5
"""


@pytest.mark.parametrize(("text", "meant"), rows(UNDERSTOOD))
def test_ordinary_messages_are_understood(text, meant, starter_names):
    assert read_quantities(text, starter_names) == Understood(amounts(meant))


@pytest.mark.parametrize(("text", "reason", "guess"), rows(DOUBTED))
def test_doubtful_messages_are_asked_about(text, reason, guess, starter_names):
    doubt = read_quantities(text, starter_names)
    assert isinstance(doubt, Doubt)
    assert (doubt.reason, doubt.guesses[:1]) == (reason, (amounts(guess),) if guess else ())


@pytest.mark.parametrize(
    "text",
    [
        "",
        "👍",
        "ok gracias",
        "graciaaas!!",
        "de nada",
        "fins demà",
        "thanks Joan",
        "gracias por venir!",
        "jajaja",
    ],
)
def test_small_talk_needs_no_answer(text, starter_names):
    assert read_quantities(text, starter_names) == SmallTalk()


@pytest.mark.parametrize(("text", "meant"), rows(FOOD_UNDERSTOOD))
def test_a_community_has_its_own_items(text, meant):
    assert read_quantities(text, FOOD) == Understood(amounts(meant))


@pytest.mark.parametrize(
    "text", ["500 g de arroz", "5 rice cakes", "5 mice", "4 bears", "12 N99 masks", "5 brown rice"]
)
def test_a_near_miss_is_not_taken_for_an_item(text):
    assert isinstance(read_quantities(text, FOOD), Doubt)


def test_a_unit_in_the_name_rules_out_other_units():
    names = {"rice": ["kg of rice", "rice", "arroz"]}
    assert read_quantities("5 kilos de arroz", names) == Understood(amounts("rice=5"))
    assert read_quantities("5 bags of rice", names).reason == "no_number"


def test_an_unknown_item_is_named(starter_names):
    assert read_quantities("9 hospital gowns", starter_names).word == "hospital gowns"


def test_a_name_shared_by_two_items_offers_both():
    doubt = read_quantities("9 masks", {"cloth": ["masks"], "paper": ["masks"]})
    assert doubt.guesses == ((Amount("cloth", 9),), (Amount("paper", 9),))


@pytest.mark.parametrize(
    ("text", "meant"),
    rows("""
made 5 shields today | s+5
just finished 25 ear savers | e=25
I've got 27 shields done | s=27
he hecho 30 viseras en total | s=30
5 more shields and 30 ear savers | s+5 e=30
25 | s=25
+5 | s+5
en tinc 22 | s=22
"""),
)
def test_the_stock_settles_what_a_report_means(text, meant, starter_names):
    assert read_quantities(text, starter_names, {"face_shield": 10}) == Understood(amounts(meant))


@pytest.mark.parametrize(
    ("text", "first", "second"),
    rows("""
I made 5 shields | s+5 | s=5
he hecho 25 viseras | s=25 | s+25
made 25 shields today | s+25 | s=25
5 viseres fetes | s+5 | s=5
"""),
)
def test_what_was_made_may_add_to_the_stock(text, first, second, starter_names):
    doubt = read_quantities(text, starter_names, {"face_shield": 10})
    assert doubt.guesses == (amounts(first), amounts(second))


@pytest.mark.parametrize("text", ["el 24", "room 12", "tengo 2 bobinas", "llevo 3 días", "5 stars"])
def test_a_number_with_other_words_is_not_the_only_item(text, starter_names):
    assert isinstance(read_quantities(text, starter_names, {"face_shield": 10}), Doubt)


def test_a_bare_number_from_someone_with_two_items_is_asked_about(starter_names):
    doubt = read_quantities("25", starter_names, {"ear_saver": 3, "door_opener": 0})
    assert doubt.guesses[:2] == (amounts("e=25"), amounts("d=25"))
