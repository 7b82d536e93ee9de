"""The words of US addresses, each with its one standard spelling. The abbreviations are the Postal Service's."""


def _table(groups: str) -> dict[str, str]:
    """Each spelling in a comma-separated group, mapped to the group's first."""
    table = {}
    for group in groups.split(","):
        spellings = group.split()
        table.update(dict.fromkeys(spellings, spellings[0]))
    return table


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# The suffixes that nearly always end a street's name.
SUFFIXES = _table(
    "st street str strt, ave avenue av avn aven avenu avnue, rd road, dr drive drv driv, ln lane la, ct court crt,"
    "blvd boulevard bl bv blv boul boulv, pl place, way wy, cir circle cr circ circl crcl crcle,"
    "ter terrace terr te, hwy highway hw hy hiway hiwy hway highwy, pkwy parkway pky pw pkway parkwy,"
    "trl trail tr tl, sq square sqr sqre squ, pike pk, tpke turnpike trnpk turnpk tpk,"
    "expy expressway expw expwy expr, fwy freeway freewy frway frwy, aly alley allee ally,"
    "cres crescent crsent crsnt, close cl, loop lp, plz plaza plza, cv cove, xing crossing crssng, run rn, row, path,"
    "walk"
)
DIRECTIONS = _table(
    "n north no, s south so, e east, w west, ne northeast, nw northwest, se southeast, sw southwest,"
    "nb northbound, sb southbound, eb eastbound, wb westbound"
)
# The other suffixes are as often within a name as after it. They are spelled out, so that Mill Crk is Millcreek.
_NAME_WORDS = _table(
    "annex anx anex annx, arcade arc, bayou byu bayoo, beach bch, bend bnd, bluff blf bluf, bluffs blfs,"
    "bottom btm bot bottm, branch br brnch, bridge brg brdge, brook brk, brooks brks, burg bg, burgs bgs,"
    "bypass byp bypa bypas byps, camp cp cmp, canyon cyn canyn cnyn, cape cpe, causeway cswy causwa,"
    "center ctr centre cen cent centr cnter cntr, centers ctrs, circles cirs, cliff clf, cliffs clfs, club clb,"
    "common cmn, commons cmns, corners cors, course crse, courts cts, coves cvs, creek crk, crest crst,"
    "crossroad xrd, crossroads xrds, curve curv, dale dl, dam dm, divide dv div dvd, drives drs, estate est,"
    "estates ests, extension ext extn extnsn, extensions exts, falls fls, ferry fry frry, field fld, fields flds,"
    "flat flt, flats flts, ford frd, fords frds, forest frst, forge frg forg, forges frgs, fork frk, forks frks,"
    "fort ft frt, garden gdn gardn grden grdn, gardens gdns grdns, gateway gtwy gatewy gatway gtway, glen gln,"
    "glens glns, green grn, greens grns, grove grv grov, groves grvs, harbor hbr harb harbr hrbor harbour,"
    "harbors hbrs, haven hvn, heights hts ht, hill hl, hills hls, hollow holw hllw, inlet inlt, island is islnd,"
    "islands iss islnds, junction jct jction jctn junctn, junctions jcts, keys kys, knoll knl knol, knolls knls,"
    "lake lk, lakes lks, landing lndg lndng, light lgt, lights lgts, loaf lf, lock lck, locks lcks, lodge ldg ldge,"
    "manor mnr, manors mnrs, meadow mdw, meadows mdws medows, mill ml, mills mls, mission msn missn mssn,"
    "motorway mtwy, mount mt mnt, mountain mtn mntain mntn mountin mtin, mountains mtns mntns, neck nck,"
    "orchard orch orchrd, oval ovl, overpass opas, park prk, passage psge, pine pne, pines pnes, plain pln,"
    "plains plns, point pt pointe, points pts, port prt, ports prts, prairie prr, radial radl rad radiel,"
    "ranch rnch, rapid rpd, rapids rpds, rest rst, ridge rdg rdge, ridges rdgs, river riv rvr rivr, roads rds,"
    "shoal shl, shoals shls, shore shr shoar, shores shrs shoars, skyway skwy, spring spg spng sprng,"
    "springs spgs spngs sprngs, squares sqs sqrs, stairway stwy, station sta statn stn,"
    "stravenue stra strav straven stravn strvn strvnue, stream strm streme, streets sts, summit smt sumit sumitt,"
    "throughway trwy thruway, trace trce, track trak trk, trafficway trfy, trailer trlr, tunnel tunl tunel tunnl,"
    "underpass upas, union un, unions uns, valley vly vally vlly, valleys vlys, viaduct vdct viadct, view vw,"
    "views vws, village vlg vill villag villg, villages vlgs, ville vl, vista vis vist vst vsta, well wl, wells wls,"
    "st saint, dr doctor, jr junior, business bus, alternate alt, rt route rte, i interstate"
)


def _numbered(words: str, first: int, step: int) -> dict[str, str]:
    return {word: str(first + place * step) for place, word in enumerate(words.split())}


_CARDINAL_TENS = _numbered("twenty thirty forty fifty sixty seventy eighty ninety", 20, 10)
CARDINALS = _CARDINAL_TENS | _numbered(
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen",
    first=1,
    step=1,
)
TENS = frozenset(_CARDINAL_TENS)
_ORDINALS = _numbered("twentieth thirtieth fortieth fiftieth sixtieth seventieth eightieth ninetieth", 20, 10)
_ORDINALS |= _numbered(
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth",
    first=1,
    step=1,
)
SPELLINGS = SUFFIXES | _NAME_WORDS | CARDINALS | _ORDINALS  # of every word but a direction

STATES = _set(
    "al ak az ar ca co ct de dc fl ga hi id il in ia ks ky la me md ma mi mn ms mo mt ne nv nh nj nm ny nc nd oh ok "
    "or pa pr ri sc sd tn tx ut vt va wa wv wi wy"
)
STATE_NAMES = _set(
    "alabama alaska arizona arkansas california colorado connecticut delaware florida georgia hawaii idaho illinois "
    "indiana iowa kansas kentucky louisiana maine maryland massachusetts michigan minnesota mississippi missouri "
    "montana nebraska nevada newhampshire newjersey newmexico newyork northcarolina northdakota ohio oklahoma oregon "
    "pennsylvania rhodeisland southcarolina southdakota tennessee texas utah vermont westvirginia virginia "
    "washington wisconsin wyoming"
)
# Whose road a numbered route is. Each word is also a route's whole title, as in "CR 612".
ROUTE_SYSTEMS = _table(
    "i interstate ih, us ush, state sr sh sth, county co cty cnty cr cth ch csah, township twp tr, fm rm farm ranch,"
    "forest fs fr nf nfs, private pvt pr"
)
ROUTE_WORDS = frozenset(("rt", "hwy", "rd", "trunk", "to", "market", "service", "no", "number"))  # in a title
ROUTE_BRANCHES = frozenset(("business", "bypass", "alternate", "spur"))

FILLERS = frozenset(("block", "blk", "of", "the", "and", "corner", "intersection"))
APARTMENT_WORDS = _set("apt apartment suite unit ste rm room flat fl floor bldg building lot spc space trlr trailer")
LANDMARKS = _set("school hospital church mall lodge library station hall hotel motel inn center home farm")
# What is said of a place after its address. The first set can end a street that has no suffix.
WHEREABOUTS = _set(
    "behind near rear by in on inside outside across opposite next between beside upstairs downstairs basement "
    "backyard driveway garage"
)
REMARKS = WHEREABOUTS | _set(
    "front back side door gate yard floor upper lower left right house residence building barn shed lobby entrance "
    "parking lot alley porch roof with per caller cross xst x off from usa"
)
