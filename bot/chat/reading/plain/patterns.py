"""Which meanings of words make each intent. The words themselves are in reading.toml."""

from dataclasses import dataclass
from functools import cache, cached_property

from bot.chat.reading.plain.meanings import Context, Intent, Question, RouteStage, VisitStage
from bot.chat.reading.plain.words import HARMLESS

_ANY = 99
_ASKS = "ask ask_open asking what where when_word how which who future can want know tell"
_ROAD = "today place stop_number here home there driving"
_REASON = "excuse traffic breakdown"
_TIMES = "when link"
_UNLOADS = "car boot have future going need depot back returned come carry_on coming_down so more"
_HOLDS = f"{_TIMES} item can car boot have until driving"
_GOES = f"{_TIMES} going come future can have car driving setting_off instead usually prefer self"
_STAYS = (
    f"{_TIMES} there here home future can come suits asks_to collect_verb usually back going not "
    "away prefer need someone"
)
_CLOSED = f"{_TIMES} future there premises away"


@dataclass(frozen=True)
class Pattern:
    intent: Intent
    needs: str
    """Tags that must all be there, in any order. "a|b" is either."""
    allows: str = ""
    """Further tags that it accounts for."""
    sure: bool = True
    spare: int = 0
    """How many other words may be left over. Only intents that can do no harm have many."""
    unless: str = ""
    """Tags that make it a poor guess, even on words that it accounts for."""
    alone: bool = False
    """Whether its words are so common that any other word makes it a poor guess."""

    @cached_property
    def groups(self) -> list[frozenset[str]]:
        return [frozenset(group.split("|")) for group in self.needs.split()]

    @cached_property
    def accounted(self) -> frozenset[str]:
        return frozenset(self.allows.split()).union(*self.groups)

    @cached_property
    def harmless(self) -> frozenset[str]:
        return self.accounted | HARMLESS


def _guess(intent: Intent, needs: str, allows: str = "") -> Pattern:
    return Pattern(intent, needs, allows, sure=False)


_ANYONE = [
    Pattern(
        Intent.UNDO,
        "undo",
        "mistake wrong previous can asking ask ask_open want no need",
        unless="how",
    ),
    Pattern(Intent.UNDO, "mistake", "wrong previous done collected no"),
    Pattern(Intent.UNDO, "wrong", "previous no", sure=False, unless="number"),
    Pattern(Intent.HELP, "help", f"{_ASKS} need"),
    Pattern(Intent.HELP, "how_it_works", f"{_ASKS} not help", spare=2, unless="item supply"),
    Pattern(Intent.TELL_COORDINATORS, "coordinator", f"{_ASKS} speak call need", spare=_ANY),
    Pattern(Intent.TELL_COORDINATORS, "speak someone", f"{_ASKS} need", spare=_ANY),
    Pattern(Intent.PHONE, "phone_number", "phone call new changed number_word can need if_needed"),
    Pattern(
        Intent.LEAVE,
        "leave",
        f"want for_good {_REASON} future need can asking how ask take_part",
        spare=2,
    ),
    Pattern(Intent.LEAVE, "not want take_part|carry_on", "for_good more"),
    Pattern(Intent.LEAVE, "not take_part for_good|more", "future can"),
    Pattern(Intent.LEAVE, "halt|give_up take_part|for_good", "want future need"),
    _guess(Intent.LEAVE, "forever", "halt give_up yes"),
    Pattern(
        Intent.BACK,
        "returned",
        f"{_TIMES} home there away can available take_part again",
        unless="machine supply ask asking gave",
    ),
    Pattern(Intent.BACK, "back when", f"{_TIMES} home future", unless="ask asking", alone=True),
    Pattern(Intent.BACK, "again available|take_part|home|there", "can today want"),
]
_OFF_THE_ROAD = [
    Pattern(Intent.LEAVE, "halt", sure=False, alone=True),
    _guess(Intent.PAUSE, "halt until", "need future machine breakdown unknown"),
    Pattern(
        Intent.PAUSE,
        "pause",
        f"{_TIMES} {_REASON} want need future a_while take_part can arrive asking ask from "
        "carry stops give_up leave_out",
    ),
    Pattern(
        Intent.PAUSE,
        "halt|give_up|away a_while",
        f"{_REASON} want need future take_part leave_out",
        unless="back",
    ),
    Pattern(
        Intent.PAUSE,
        "not|without a_while can|take_part|available|count_on|there|shift",
        "future driving",
    ),
]
_ABSENT = [
    Pattern(Intent.BACK, "not away", f"{_TIMES} future going after_all for_good journey"),
    Pattern(Intent.BACK, "cancel away|journey", f"{_TIMES} after_all"),
    Pattern(Intent.BACK, "not going|trip after_all|for_good|journey", "future", alone=True),
]
"""With an absence on record, in either role."""
_COORDINATOR = [Pattern(Intent.CLOSE, "closed when", f"{_CLOSED} depot", unless="ask asking")]
_MAKER = [
    Pattern(
        Intent.WHEN_VISIT,
        "when_word come|collect_verb|driver",
        f"{_ASKS} {_STAYS} others someone item",
        spare=3,
        unless="number",
    ),
    Pattern(
        Intent.WHEN_VISIT,
        "ask|asking come|collect_verb driver|someone|others|when|still",
        f"{_ASKS} {_TIMES} item",
        spare=1,
        unless="from until only number",
    ),
    Pattern(Intent.WHEN_VISIT, "where|news driver|collect_verb", f"{_ASKS} there today", spare=2),
    Pattern(
        Intent.WHEN_VISIT,
        "ask|asking come|going|driver|near",
        f"{_ASKS} others there going setting_off late near here nearly",
        unless="who number item",
        alone=True,
    ),
    Pattern(Intent.WHEN_VISIT, "where others", _ASKS, alone=True),
    Pattern(Intent.WHEN_VISIT, "ask still today|tomorrow", f"{_ASKS} {_TIMES}", alone=True),
    Pattern(Intent.WHEN_VISIT, "who come|collect_verb|driver", f"{_ASKS} {_TIMES} item", spare=1),
    Pattern(Intent.WHEN_VISIT, "ask driver|collect_verb assigned", f"{_ASKS} {_TIMES} have still"),
    Pattern(
        Intent.WHEN_VISIT,
        "when_word",
        f"{_ASKS} today tomorrow shift driver others again said had previous hearsay next news "
        "collected leave_out came show exactly after_all assigned",
        alone=True,
    ),
    Pattern(
        Intent.WHEN_VISIT,
        "when_word ask|future",
        f"{_ASKS} {_TIMES} there here others",
        unless="item",
    ),
    Pattern(Intent.MY_STOCK, "how_many have|noted|stock|said", f"{_ASKS} item said", spare=2),
    Pattern(
        Intent.MY_STOCK,
        "what|which|show|ask stock|noted",
        f"{_ASKS} have item show",
        spare=1,
        unless="number",
    ),
    Pattern(Intent.MY_STOCK, "what have ask", _ASKS, alone=True),
    Pattern(Intent.MY_STOCK, "stock", unless="as_well number"),
    Pattern(Intent.MY_STOCK, "how_many item", f"{_ASKS} self"),
    Pattern(
        Intent.SUPPLIES,
        "supply need|run_out|bring",
        f"{_ASKS} number more pack item nearly away",
        spare=4,
    ),
    Pattern(Intent.SUPPLIES, "supply run_out not", "more have", spare=2),
    Pattern(Intent.SUPPLIES, "supply more ask|asking", f"{_ASKS} have", spare=2),
    Pattern(Intent.SUPPLIES, "supply not have", "more", spare=1),
    Pattern(Intent.AWAY, "away", f"{_STAYS} {_REASON} trip", unless="supply machine reported more"),
    Pattern(
        Intent.AWAY,
        "not there|here|home|come|collect_verb|available",
        f"{_STAYS} {_REASON}",
        unless="take_part exists goes_out reported",
    ),
    Pattern(Intent.AWAY, "closed when", _CLOSED, unless="ask asking street door depot", alone=True),
    Pattern(Intent.AWAY, "not in today|tomorrow|weekday", _TIMES, alone=True),
    Pattern(Intent.AWAY, "not_back weekday|tomorrow|month|holiday", f"{_TIMES} future"),
    Pattern(Intent.HOME_HOURS, "not_back number|clock", f"{_TIMES} future", unless="month"),
    Pattern(Intent.HOME_HOURS, "nobody until when", _TIMES, alone=True),
    Pattern(Intent.AWAY, "nobody there|home", f"{_STAYS} {_REASON}"),
    Pattern(
        Intent.AWAY,
        "nobody in|come today|tomorrow|weekday",
        f"{_TIMES} not",
        unless="reported",
        alone=True,
    ),
    Pattern(Intent.AWAY, "skip|cancel when|collect_verb|come", f"{_TIMES} want need can asking"),
    Pattern(Intent.DOOR_NOTES, "pack outside", "future", alone=True),
    Pattern(Intent.DOOR_NOTES, "entering", "door works street", spare=3),
    Pattern(Intent.DOOR_NOTES, "nth", "be door letter", sure=False, alone=True),
    Pattern(Intent.HOME_HOURS, "gets_home when", f"{_STAYS} {_REASON}"),
    Pattern(Intent.HOME_HOURS, "goes_out when", f"{_STAYS} {_REASON}", unless="not"),
    Pattern(Intent.HOME_HOURS, "not arrive until when", _STAYS),
    Pattern(
        Intent.HOME_HOURS,
        "asks_to come|collect_verb when from|until|between|morning|afternoon|evening",
        f"{_STAYS} ask ask_open asking driver",
    ),
    Pattern(Intent.HOME_HOURS, "suits when", _STAYS),
    Pattern(Intent.HOME_HOURS, "timetable when", f"{_TIMES} home", unless="at_work excuse"),
    Pattern(Intent.HOME_HOURS, "someone in when", f"{_TIMES} usually future", unless="ask asking"),
    Pattern(Intent.HOME_HOURS, "at_work so only|come|from when", _STAYS, alone=True),
    Pattern(Intent.HOME_HOURS, "at_work when", f"{_TIMES} usually", sure=False, alone=True),
    Pattern(
        Intent.HOME_HOURS,
        "there|home|come|collect_verb|available when",
        _STAYS,
        unless="excuse errand reported",
    ),
    Pattern(Intent.HOME_HOURS, "only|prefer when", f"{_TIMES} can prefer time"),
    Pattern(Intent.BACK, "not away|cancel", f"{_TIMES} future going after_all for_good"),
    Pattern(Intent.BACK, "cancel away", f"{_TIMES} after_all"),
    Pattern(Intent.BACK, "there|home after_all", f"{_TIMES} future yes"),
    Pattern(
        Intent.ADDRESS,
        "moved|new_address",
        f"{_TIMES} home door street live address new yesterday",
        spare=_ANY,
        unless="machine pack",
    ),
    Pattern(
        Intent.ADDRESS, "address new|changed|number", f"{_TIMES} door street want need", spare=_ANY
    ),
    Pattern(Intent.ADDRESS, "live street|unknown number", f"{_TIMES} door", spare=_ANY),
    _guess(Intent.ADDRESS, "address wrong|not|lost", "have"),
    Pattern(Intent.DOOR_NOTES, "home|street works", "door colour", sure=False),
    Pattern(Intent.ADDRESS, "street number", f"{_TIMES} door there home", spare=4),
    Pattern(
        Intent.DOOR_NOTES,
        "door|leave_out",
        f"{_TIMES} not future others call ring leave_out pack item works breakdown there home "
        "live phone degree if number_word come collect_verb can have label place nth unsure "
        "outside on_arrival asks_to need",
        spare=2,
        unless="machine supply had came yesterday driver away hearsay take_part ask",
    ),
    _guess(Intent.AWAY, "trip when", f"{_STAYS} unknown others"),
    Pattern(Intent.DOOR_NOTES, "call|ring on_arrival", "phone not future here come", spare=1),
    Pattern(Intent.DOOR_NOTES, "degree call|ring", "number", spare=1),
    Pattern(Intent.DOOR_NOTES, "ring", "number not works excuse nth", spare=1, unless="had"),
    Pattern(Intent.DOOR_NOTES, "call nth|degree|works", "number not", unless="excuse"),
    _guess(Intent.DOOR_NOTES, "degree", "number"),
]
_CAME = "others driver someone today item number all here when link"
_WAITED = "others driver someone today here still waiting collect_verb come has_not"
_VISITED = [
    Pattern(
        Intent.DRIVER_CAME,
        "came|collected|handed_over",
        f"{_CAME} collect_verb come pack",
        unless="kin day_unit",
    ),
    Pattern(
        Intent.AWAY, "not can|suits when", f"{_TIMES} {_REASON} future others", unless="take_part"
    ),
    Pattern(Intent.AWAY, "cancel", "want need"),
    Pattern(Intent.AWAY, "not today|tomorrow|weekday", _TIMES, sure=False, alone=True),
    Pattern(Intent.HOME_HOURS, "can|suits when", _TIMES),
    Pattern(Intent.HOME_HOURS, "from|until|between|not_until when", f"{_TIMES} not", alone=True),
    Pattern(
        Intent.HOME_HOURS, "morning|afternoon|evening|to|dash when", _TIMES, sure=False, alone=True
    ),
    _guess(
        Intent.TELL_DRIVER,
        "errand minute|hour|a_moment|going|setting_off",
        f"{_TIMES} going future need away",
    ),
    Pattern(Intent.AWAY, "errand going|setting_off", _TIMES, sure=False, unless="returned number"),
    _guess(Intent.TELL_DRIVER, "returned|back in number", f"{_TIMES} errand going future away"),
    Pattern(Intent.TELL_DRIVER, "tell driver|others|tell_them", f"{_ASKS} not", spare=_ANY),
    Pattern(Intent.TELL_DRIVER, "coming_down", f"{_TIMES} a_moment future", spare=3),
    Pattern(
        Intent.NOBODY_CAME, "not|nobody came|collected", _WAITED, unless="self all", alone=True
    ),
    Pattern(Intent.NOBODY_CAME, "has_not come driver|others|someone", f"{_WAITED} not", alone=True),
    Pattern(Intent.NOBODY_CAME, "still nobody", _WAITED, alone=True),
    _guess(Intent.TELL_COORDINATORS, "not|nobody came|collected", f"{_CAME} waiting still"),
    _guess(Intent.TELL_COORDINATORS, "waiting", f"{_TIMES} still have"),
]
_AWAITED = [
    Pattern(
        Intent.TELL_DRIVER,
        "will_wait outside|door|street|works",
        "future there here waiting coming_down pack item",
        spare=2,
        unless="hour minute still have",
    ),
    Pattern(
        Intent.TELL_DRIVER, "parking can|have", f"{_ASKS} not door works outside street", spare=4
    ),
    Pattern(
        Intent.TELL_DRIVER,
        "returned|back|arrive in number",
        f"{_TIMES} errand going future away there home",
        spare=2,
        unless="day_unit week_unit month_unit hour",
    ),
]
"""While the driver is on the way."""
_NOT_VISITED = [
    Pattern(Intent.DRIVER_CAME, "came|collected", _CAME, sure=False, alone=True),
    Pattern(Intent.AWAY, "not can when", _TIMES, sure=False, unless="nothing take_part"),
    Pattern(Intent.HOME_HOURS, "any_time from|until|between", _TIMES, alone=True),
    Pattern(
        Intent.HOME_HOURS,
        "from|until|not_until pm|clock|at",
        f"{_TIMES} not",
        sure=False,
        alone=True,
    ),
]
_DRIVER = [
    Pattern(
        Intent.WITHDRAW,
        "cancel|withdraw when",
        f"{_TIMES} shift route need want future",
        alone=True,
    ),
    Pattern(
        Intent.WITHDRAW,
        "not can|suits|count_on|available today|tomorrow|weekday",
        f"{_TIMES} future shift driving for_good after_all come",
        unless="number clock morning afternoon evening",
        alone=True,
    ),
    _guess(Intent.WITHDRAW, "not can excuse when", f"{_TIMES} {_REASON} future"),
    Pattern(Intent.MY_SHIFTS, "when_word setting_off|driving", f"{_ASKS} {_TIMES}", alone=True),
    Pattern(Intent.WITHDRAW, "away when", f"{_TIMES} {_REASON} future there going"),
    Pattern(
        Intent.MY_SHIFTS, "what|which|when_word|show|ask shift", f"{_ASKS} have noted show", spare=2
    ),
    Pattern(Intent.MY_SHIFTS, "shift", f"{_ASKS} {_TIMES} have noted show", unless="number"),
    Pattern(Intent.SHOW_ROUTE, "route", "show", unless="weekday"),
    Pattern(
        Intent.SHOW_ROUTE,
        "show|what|which|where|when_word|ask route|stops",
        f"{_ASKS} {_TIMES} show have there again all left",
        spare=2,
    ),
    Pattern(Intent.SHOW_ROUTE, "how_many stops|left", f"{_ASKS} have more", spare=2),
    Pattern(Intent.SHOW_ROUTE, "what left", _ASKS),
    Pattern(Intent.TRAVEL, "bicycle|on_foot", _GOES, unless="breakdown door number"),
    Pattern(Intent.TRAVEL, "not|no|without car", "have driving", unless="when", alone=True),
    Pattern(Intent.TRAVEL, "going|come car", _GOES, alone=True),
    _guess(Intent.CAPACITY, "room car|boot|in_the_car number", _HOLDS),
    _guess(Intent.CAPACITY, "can carry|room number", _HOLDS),
    Pattern(Intent.CAPACITY, "room number", _HOLDS, alone=True),
]
_NO_ROUTE = [
    Pattern(Intent.SHOW_ROUTE, "setting_off", f"late going {_REASON}", unless="when", alone=True),
    Pattern(
        Intent.SHOW_ROUTE,
        "late",
        f"{_REASON} going arrive a_bit number minute future",
        unless="link",
        alone=True,
    ),
]
"""With a shift today, someone who is setting off needs to hear that they have no route."""
_TAKEN = (
    f"{_ROAD} all number item pack have gave object from more fewer done collected exactly others "
    "nth"
)
_KNOCKED = f"{_ROAD} {_TIMES} door ring phone call waiting or"
_ROUTE = [
    Pattern(Intent.NEXT_STOP, "next", f"{_ASKS} place address going show"),
    Pattern(
        Intent.NEXT_STOP,
        "where|what|which|who next|now|going|address",
        f"{_ASKS} place going need",
        spare=1,
    ),
    Pattern(Intent.CONTACT, "contact", f"{_ASKS} others how_it_works"),
    Pattern(
        Intent.CONTACT,
        "phone|number_word|contact ask|asking|show|need|what|which|want",
        f"{_ASKS} others have show need",
        spare=2,
    ),
    Pattern(
        Intent.AT_DOOR,
        "arrived",
        f"{_ROAD} door waiting outside tell tell_them others parking nth",
        unless="come_down in_the_car",
    ),
    Pattern(Intent.AT_DOOR, "outside", f"{_ROAD} door waiting tell tell_them others parking nth"),
    Pattern(
        Intent.AT_DOOR,
        "self|here here|door|stop_number",
        f"{_ROAD} waiting tell tell_them others",
        unless="halt need in_the_car",
        alone=True,
    ),
    Pattern(Intent.COLLECTED, "collected", f"{_TAKEN} stops instead", unless="undo wrong"),
    Pattern(
        Intent.COLLECTED,
        "done stop_number|place|number|stops|nth",
        f"{_TAKEN} stops",
        unless="tomorrow",
    ),
    Pattern(Intent.COLLECTED, "gave|had number", f"{_TAKEN} had others not instead"),
    Pattern(Intent.NOBODY_HOME, "nobody", f"{_KNOCKED} answer had no", alone=True, unless="chat"),
    Pattern(
        Intent.NOBODY_HOME,
        "nobody home|there|here|answer|ring|came|come_down",
        _KNOCKED,
        unless="depot",
    ),
    Pattern(Intent.NOBODY_HOME, "not answer", f"{_KNOCKED} others nobody", unless="still can kin"),
    Pattern(Intent.NOBODY_HOME, "ring|call nothing", _KNOCKED),
    Pattern(Intent.NOBODY_HOME, "not someone home|is_in|in|answer", _KNOCKED),
    Pattern(
        Intent.NOBODY_HOME,
        "not home|is_in",
        f"{_ROAD} others had is_in",
        unless="self still kin yes can",
        alone=True,
    ),
    Pattern(Intent.NOBODY_HOME, "absent", f"{_ROAD} others"),
    _guess(Intent.NOBODY_HOME, "others away", _ROAD),
    Pattern(Intent.SKIP_STOP, "skip", f"{_ROAD} {_REASON} future need want next street parking"),
    _guess(
        Intent.SKIP_STOP, "not can|reach|going|time place|stop_number", f"{_ROAD} reach future have"
    ),
    _guess(Intent.SKIP_STOP, "cancel place|stop_number"),
    Pattern(Intent.SKIP_STOP, "go_home name away", alone=True),  # "Leave Anna out"
    _guess(Intent.SKIP_STOP, "not swap|come name", f"{_ROAD} future"),
    Pattern(
        Intent.LATE,
        "late",
        f"{_TIMES} {_REASON} going future arrive there a_bit more have driving setting_off "
        "depart need",
        spare=2,
        unless="others usually",
    ),
    Pattern(
        Intent.LATE,
        "setting_off|depart|arrive future minute|hour",
        f"{_TIMES} {_REASON}",
        sure=False,
    ),
    Pattern(
        Intent.LATE,
        "traffic",
        f"{_TIMES} going future arrive there a_bit more have here street",
        spare=2,
        unless="done",
    ),
    Pattern(
        Intent.LATE,
        "halt|pause|errand minute|hour|a_moment",
        f"{_TIMES} {_REASON} errand future need going",
    ),
    Pattern(
        Intent.LATE, "pause|errand", f"{_REASON} halt future need going", sure=False, alone=True
    ),
    _guess(Intent.TELL_MAKER, "near", f"{_TIMES} there arrive"),
    _guess(Intent.LATE, "arrive|there|setting_off|depart at|clock when", f"{_TIMES} future"),
    _guess(Intent.LATE, "need|more|plus minute", f"{_TIMES} more future"),
    Pattern(Intent.LATE, "arrive more minute", f"{_TIMES} future exactly assigned"),
    Pattern(
        Intent.CAR_FULL,
        "full",
        "car boot going have now coming_down",
        unless="door depot street phone",
    ),
    Pattern(Intent.UNLOAD, "full unload", _UNLOADS),
    Pattern(Intent.UNLOAD, "not|run_out room unload", f"{_UNLOADS} nothing", sure=False),
    Pattern(Intent.UNLOAD, "unload", _UNLOADS, sure=False, unless="tomorrow where"),
    Pattern(Intent.DELIVERED, "emptied car|boot", "now again"),
    Pattern(Intent.CAR_FULL, "not|run_out room", "car boot more have nothing can item pack left"),
    Pattern(Intent.CAR_FULL, "nothing room", "car boot more future"),
    Pattern(Intent.CAR_FULL, "not can carry more|nothing pack|item|car|boot"),
    _guess(Intent.CAR_FULL, "not can carry more|nothing"),
    Pattern(
        Intent.CANNOT_GO_ON,
        "not can|time carry_on",
        f"{_ROAD} {_REASON} route future stops more left",
        unless="map",
    ),
    Pattern(Intent.CANNOT_GO_ON, "need halt|give_up|go_home", f"{_ROAD} {_REASON} route future"),
    Pattern(Intent.CANNOT_GO_ON, "give_up", f"{_ROAD} {_REASON} route future"),
    _guess(Intent.CANNOT_GO_ON, "breakdown", f"{_ROAD} car have not"),
    _guess(Intent.CANNOT_GO_ON, "someone|need take_over", f"{_ASKS} stops route left need"),
    _guess(Intent.CANNOT_GO_ON, "go_home|must_go", f"{_ROAD} {_REASON}"),
    _guess(Intent.CANNOT_GO_ON, "someone left", f"{_ASKS} stops route left need"),
    Pattern(
        Intent.DELIVERED,
        "delivered",
        "all depot today item pack number here done route home go_home",
    ),
    Pattern(Intent.DELIVERED, "leave_out|all|done|gave depot", "all today item pack done there"),
    _guess(Intent.DELIVERED, "done route", "all today"),
    Pattern(
        Intent.TELL_MAKER,
        "tell others|tell_them|name",
        f"{_ASKS} not",
        spare=_ANY,
        unless="coordinator",
    ),
    _guess(Intent.TELL_MAKER, "name come_down|asks_to", f"{_ASKS} come_down door"),
    _guess(
        Intent.TELL_MAKER,
        "come_down ask|asking|can|parking|tell",
        f"{_ASKS} not others there where parking arrived door",
    ),
    _guess(Intent.TELL_MAKER, "parking not|self|arrived", f"{_ASKS} there where find room"),
    _guess(Intent.TELL_MAKER, "lost", _ROAD),
    Pattern(Intent.TELL_MAKER, "where parking", _ASKS, sure=False, unless="depot"),
    _guess(Intent.TELL_MAKER, "come door", _ASKS),
    _guess(Intent.TELL_MAKER, "not find place|door|address|street|number_word", f"{_ROAD} can"),
    _guess(Intent.TELL_MAKER, "not find", f"{_ROAD} can"),
    _guess(Intent.TELL_MAKER, "what|which|ask door|street|stop_number|home", f"{_ASKS} number or"),
    _guess(Intent.TELL_MAKER, "self car colour"),
    _guess(Intent.TELL_MAKER, "arrive|there in minute", f"{_TIMES} future"),
]
_SENT = [
    Pattern(
        Intent.CONFIRM_ROUTE,
        "yes|affirm",
        "route today tomorrow can count_on suits future there driving going",
    ),
    Pattern(Intent.CONFIRM_ROUTE, "suits|count_on", "route today tomorrow can"),
    Pattern(Intent.CONFIRM_ROUTE, "can", "route"),
    Pattern(
        Intent.CONFIRM_ROUTE,
        "chat|affirm|done at number",
        f"{_TIMES} setting_off",
        sure=False,
        alone=True,
    ),
    Pattern(Intent.SET_OFF, "setting_off", "today route going home nth place depot driving"),
    Pattern(Intent.SET_OFF, "in_the_car", "self arrived", sure=False, alone=True),
    Pattern(Intent.SET_OFF, "goes_out", unless="when", alone=True),
    Pattern(Intent.SET_OFF, "going name", "home"),
    Pattern(Intent.SET_OFF, "going", "here nth place collect_verb driving"),
    Pattern(Intent.SET_OFF, "nth collect_verb", "going future place", sure=False),
    _guess(Intent.LATE, "setting_off|depart in number", f"{_TIMES} future"),
    Pattern(Intent.WITHDRAW, "no", _REASON, sure=False, alone=True),
    Pattern(
        Intent.WITHDRAW,
        "not can|suits|do_it|count_on",
        f"route {_REASON} future more for_good driving after_all going come",
        unless="all",
    ),
    Pattern(Intent.WITHDRAW, "cancel|withdraw route", f"{_REASON} need want future after_all"),
    _guess(Intent.WITHDRAW, "take_over", f"{_ASKS} {_REASON} route someone others need have"),
]
_UNDER_WAY = [
    Pattern(Intent.COLLECTED, "done", "all", unless="self"),
    Pattern(Intent.COLLECTED, "got_it", sure=False, alone=True),
    Pattern(Intent.COLLECTED, "done here", "all"),
    Pattern(Intent.COLLECTED, "self done", "all", sure=False, alone=True),
    Pattern(Intent.COLLECTED, "have stop_number", "nth all", alone=True),
    Pattern(Intent.COLLECTED, "number item", f"{_TAKEN} not instead"),
    Pattern(Intent.COLLECTED, "have|only number|all", _TAKEN, unless="left"),
    Pattern(Intent.COLLECTED, "have|only|exactly number not|instead", _TAKEN, unless="left"),
    Pattern(Intent.COLLECTED, "number", f"{_TAKEN} not instead", sure=False, alone=True),
    Pattern(Intent.COLLECTED, "have item|pack", _TAKEN, unless="ask"),
    Pattern(Intent.AT_DOOR, "here"),
    _guess(Intent.CANNOT_GO_ON, "not can", f"more today {_REASON}"),
]
_STARTED = [
    Pattern(
        Intent.NEXT_STOP, "going|setting_off", "next place there depot nth route", unless="must_go"
    )
]
_ALL_COLLECTED = [
    Pattern(Intent.DELIVERED, "done", "all route today excuse"),
    Pattern(Intent.DELIVERED, "leave_out", "all depot item pack there here"),
    _guess(Intent.DELIVERED, "arrived|self depot", "here there"),
    _guess(Intent.DELIVERED, "supply|item|pack|all in|to depot"),
    # With the load on board there are no stops to hand back, and only a person can help.
    _guess(Intent.TELL_COORDINATORS, "breakdown", f"{_ROAD} car have not can reach depot future"),
    Pattern(Intent.NEXT_STOP, "collected", "all stops"),
]
_AT_A_STOP = (Intent.COLLECTED, Intent.NOBODY_HOME, Intent.SKIP_STOP, Intent.AT_DOOR)
_WITH_STOPS_LEFT = (*_AT_A_STOP, Intent.CANNOT_GO_ON, Intent.CAR_FULL, Intent.UNLOAD)
_ANSWERS = {
    "yes_no": [
        Pattern(Intent.YES, "yes|affirm", "came"),
        Pattern(Intent.NO, "no|refuse", "not still"),
        Pattern(Intent.NO, "not still"),
        Pattern(Intent.NO, "cancel"),
    ],
    "amount": [Pattern(Intent.COLLECTED, "number|all", f"{_TAKEN} had")],
    "minutes": [Pattern(Intent.LATE, "when", f"{_TIMES} more")],
    "hours": [Pattern(Intent.HOME_HOURS, "when", f"{_TIMES} not")],
}


def patterns(context: Context) -> list[tuple[str, Pattern]]:
    """Those that can apply, each with the role that it speaks for. The earlier wins a tie."""
    today = any(shift.day == context.now.date() for shift in context.shifts)
    return [
        *_patterns(context.maker, context.driver, context.visit, context.route, context.asked),
        *(("", pattern) for pattern in _ABSENT if context.absent),
        *(("driver", pattern) for pattern in _NO_ROUTE if today and not context.route),
        *(("coordinator", pattern) for pattern in _COORDINATOR if context.coordinator),
    ]


@cache
def _patterns(
    makes: bool, drives: bool, visit: VisitStage, route: RouteStage, asked: Question
) -> list[tuple[str, Pattern]]:
    on_the_road = route in ("under_way", "collected")
    driver = [
        *_ALL_COLLECTED * (route == "collected"),
        *_SENT * (route in ("sent", "due")),
        *[_guess(Intent.CONFIRM_ROUTE, "done")] * (route == "sent"),
        *_ROUTE * bool(route),
        *_UNDER_WAY * (on_the_road or route == "due"),
        *_STARTED * on_the_road,
        *_DRIVER,
    ]
    if route == "collected":
        driver = [pattern for pattern in driver if pattern.intent not in _WITH_STOPS_LEFT]
    maker = [*_AWAITED * (visit == "on_the_way"), *_MAKER, *(_VISITED if visit else _NOT_VISITED)]
    return [
        *(("answer", pattern) for pattern in _ANSWERS.get(asked, ())),
        *(("driver", pattern) for pattern in driver * drives),
        *(("", pattern) for pattern in _ANYONE + _OFF_THE_ROAD * (not on_the_road)),
        *(("maker", pattern) for pattern in maker * makes),
    ]
