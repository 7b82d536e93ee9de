"""The word lists that decide what a public report may show. See docs/reference/public.md."""


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# The call types whose address may be shown. Any other, an agency's own included, is taken to have a patient.
OPEN_TYPES = _words("""
structure-fire fire wildfire inside-gas-leak gas-leak gas-or-propane-leak wires-down pole-or-transformer-fire
electrical-hazard lightning-strike tree-down storm-damage road-hazard flooding vehicle-fire outside-fire fuel-spill
odor-investigation water-flow-alarm fire-alarm smoke-inside smoke-investigation open-burning water-problem
water-main-break power-outage lock-out animal-rescue disabled-vehicle standby
""")

# A call of any type has a patient if a word written about it begins with one of these.
PATIENT_WORDS = _words("""
injur hurt victim patient casualt burned burnt burns inhal trapped entrap pinned bleed unconscious unresponsive breath
cpr dead died death deceased fatal ambulance medic paramedic ems hospital transport treated sick dizz nause shocked
electrocut oxygen dialysis ventilator domestic assault suicid overdos rescued taken pain
""")

# A short phrase, such as a request or an ETA, is shown if it has only these words, their plurals and small numbers.
PLAIN_WORDS = _words("""
a about after again aid air als ambulance an and at available back battalion bls boat by bus buses cad call canceled
cancelled captain car chief clear command company companies county crew department dispatch district diverted duty ems
ended engine eta fire first for from generator hazmat helicopter high hospital hour it its ladder lieutenant lists
longer medic members min minute moved mutual no not of off officer on one out over person plan police queue ranked
reduced released replaced rescue school service sheriff squad state station strike supervisor taken tanker team tender
the to transport truck two unassigned unit unknown utility van walking was within wounded yes
""")

# What a street's name ends in. An address is shown only as far as one of these.
STREET_WORDS = _words("""
alley aly av ave avenue bend blvd boulevard broadway cir circle commons court cove crescent ct cv dr drive expressway
expy freeway fwy highway hwy lane ln loop parkway path pike pkwy pl place plaza plz rd real road row sq square st street
ter terr terrace tpke trail trl turnpike walk way wy
""")
