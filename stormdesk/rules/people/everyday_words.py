"""The words that a public report's prose keeps, even when a private note also has them. See docs/reference/public.md.

Plurals and the usual endings count too. Never add a word that is also a name, except to `ALSO_NAMES`.
"""

# The word after one of these is a name.
TITLES = "mr mrs ms miss mister dr doctor named"

# These are also people's names. Each is withheld where the prose gives it a capital and a private note has it at all.
ALSO_NAMES = """
amber angel april art ash august autumn baker banks barber bell berry bill bird bishop black blue bob brook brooks brown
buck bush butler carol carpenter chase church clay cliff cole cook cross crystal daisy dale dawn day dean drew duke earl
faith farmer field fields fisher flood ford forest fox frank frost gates gene glass glen grace grant gray green grey guy
hall hart hazel heather hill holly hood hope house hunt hunter iris ivy jack jade jay joy june king knight lake lamb
lane lee light lily little long love marsh mark mason max may miles miller mills moon moss nick noble olive page park
parks pat patience pearl penny peter pike pool porter post potter price ray reed rice rich rivers rob robin rock rose
ruby rush rusty sandy sharp short singer small smith snow stone storm strong sue summer swift taylor turner victor
violet wade walker wall walls ward waters weaver weeks wells west white will winter wise wolf wood woods young
"""

COMMON_WORDS = """
able above accept access accident according account across act action active actual add addition address adequate
adjacent admit adult advance advise affect afternoon afterward against age agency ago agree ahead alarm alert alive all
alley allow almost alone along already also alternate although always am among amount animal ankle announce annual
another answer any anybody anyone anything anyway apart apartment apparatus appear apply approach approve area arm
around arrange arrive arrival as ask assess assign assist assume attach attempt attend attention avoid awake aware away
baby bad bag bank barrier base basement basic bathroom battery be became because become bed bedroom been before began
begin behind being believe belong below beside best better between beyond big bit block blood blow blown board body book
both bottom box boy branch break breath breathe bridge brief bring broke broken brother brought budget build building
built burn business busy but buy cable came camera can cancel cannot capacity card care careful carry case catch caught
cause ceiling cell center centre certain chain chainsaw chair chance change channel charge check chest child children
choose chose church city clean clock close closure cold collapse collect come comment common communicate communication
community complain complete computer concern condition confirm confuse connect conscious consider contact contain
continue control coordinate copy corner correct cost could count country couple course cover crash create cross crowd
current cut daily damage danger dangerous dark date daughter day dead deal debris decide decision deep delay deliver
deputy describe desk detail detour did die diesel difference different difficult direct direction disconnect discuss
distance do doctor does dog done door double down downstairs drain drill drive driver driveway drop drove dry due during
each early easy east edge effect effort eight either elderly electric electrical else emergency empty end enough ensure
enter entire entrance entry equipment error escape estimate evacuate even evening event ever every everybody everyone
everything exact example except exercise exit expect experience explain extra eye face facility fact fail failure fall
fallen false family far farm fast father fault feed feel feet fell felt female fence few fifth figure file fill final
find fine finish firefighter five fix flame flat flood floor flow follow food foot force forget forgot form forward
found four fourth free frequent friend front fuel full further future garage gas gate gave general get girl give given
glass go goal goes gone good got grass great ground group grow guard had half hall hand handle hang happen hard has have
hazard he head health hear heard heart heat heavy held help her here herself highway him himself hip his history hit
hold hole home hope hose hot hotel house how however huge hundred hurt husband hydrant ice idea identify if ill
immediate impact important improve improvement in inch incident include increase inform information initial injure
injury inside inspect instead insulin intersection into involve is issue item itself job join just keep kept key kid
kind kitchen knee knew knock know known lack lady land landlord large last late later lead leak lean learn least leave
led left leg less lesson let level lie life lift light like likely limb limit line link list listen little live load
local locate location lock log look loose lose loss lost lot loud low machine made main maintain major make male man
manage manager many map matter maybe me mean meant measure medical medication medicine meet member men mention message
met meter middle midnight might mile mind minor miss mistake mobile moment money monitor month more morning most mother
motor move much mud multiple must my name narrow near nearby nearly necessary neck need neighbor neighbour neither never
new news next night nine nobody noise none noon nor normal north note nothing notice notify now number nurse occupant
occur odor offer office often oil ok okay old once only onto open operate operation operator or order organize other
otherwise our ourselves outage outside overall overnight own owner oxygen pain pair paper parent part partial party pass
passenger past patient pay people per perform perhaps period personnel pet phone pick piece pipe place plant please
plenty point pole policy poor porch position possible post power practice prepare present pressure prevent previous
primary prior priority private probably problem procedure process progress promise prompt proper property protect
provide public pull pump purchase push put question quick quiet quite radio rain raise ran range rate rather reach read
ready real rear reason receive recent recommend record recover refuse regard region regular relate relative relay relief
relieve remain remember remove repair repeat reply report request require resident residence resource respond response
rest restore result resume return review ride right ring rise risk river road role roll roof room root round route
routine rule run safe safety said same sat save saw say scene schedule screen search season seat second section secure
see seem seen send sense sent separate serious serve set seven several severe shall share she sheet shelter shift shock
shop short should shoulder show shown shut sick side sidewalk sign signal simple since single sister sit site situation
six size sleep slip slow smell smoke so soft some somebody someone something sometimes son soon sound source south space
spare spark speak special speed spend spent spill spoke spot spread stable stack staff stage stair stand standard start
status stay steady step still stood stop store storm story straight street stretcher structure stuck student such sudden
suffer suggest summary supply support suppose sure surface switch system table take talk tank tape task teach telephone
tell ten tenant term test text than thank that their them themselves then there therefore these they thing think third
this those though thought thousand three through throughout tie time today together told tomorrow tonight too took tool
top tornado total touch tow toward tower town track traffic trailer train transfer transformer trap travel treat tree
trip trouble true trunk try turn twelve twenty twice type unable uncle under understand understood unless unsafe until
up update upon upper upstairs urgent us use usual vehicle very victim view visible visit voice volunteer wait wake walk
wall want warm warn wash watch water way we weak wear weather week weight well went were west wet what wheel wheelchair
when where whether which while who whole whose why wide wife wind window wire wish with without woman women word work
worker worse worst would write written wrong wrote yard year yesterday yet you your zone monday tuesday wednesday
thursday friday saturday sunday january february march july september october november december mr mrs ms dr pt cant
couldnt didnt doesnt dont isnt wasnt werent wont
"""

# The words of StormDesk's call types and procedures, with the short forms that CAD systems use.
FIRE_SERVICE_WORDS = """
abandoned abbreviations abd abdo abdominal abduction ablaze abnormal aboard absent abuse academy acc accdnt accid
accommodation accountability accounted acdt acetylene ache acid acknowledged acknowledges acres acted acting activ
activated activation activity actn actually actv acuity added addresses adrift adv advised advises advising advs aed
aerial aeroplane afa affected affirmative afire aflame afloat afraid aged agencies agent aggressive agonal agony
agreements aground aint airbag aircraft airliner airmedical airplane airport airway alar alarc alarmroom alarms alcohol
alf alight alike allergic allergy allows alm aloc alright alrm alrms altercation altered alzheimer amb ambo ambulances
ambulate ammonia ammunition amputated amputation amputee ams anaphylactic anaphylaxis angle angler anhydrous announced
announcement announcements answered answering answers anthrax antifreeze anymore apnea apnoea apparent apparently appl
appliance approaching apt apts aqueduct arborist arc arced arching arcing are areas arena arent armed armpit arrest
arrivals arrived arriving arrow arroyo arsenic arson arts asap ashes asked askers asking asks asleep aslt assailant
assault assaulted assembly assessed assessment assignment assis assistance assisted asslt asst ast asthma asymptomatic
ate athlete attached attack attacked attic atv auditorium auger aunt authorized autistic auto automatic automobile
avalanche aviation awning babysitter backcountry backdraft backed backseat backup backyard bacon badly bakery balcony
bale ballast balloon ballroom bang banging banked banquet barbecue barely barge bariatric bark barn barrel barricade
basin basis bat bathtub bay bayou bbq beach beat becomes bedbound bedridden beds bedsit bee beeping begging beginning
behavioral behavioural believed belly belonging belted bender beneath benzene bicycle bicyclist bike biker billowing bin
bingo biohazard biological bipap birth bite bitten blacked blackened blackout blade blanket blast blaze blazing bld bldg
bleach bleachers bleed bleeding bleeds bleve blew blg blind blocked blocking bloke bloody blowing blurred blurry
boarding boater boathouse bobbing bodily boiler bomb bone boned bonfire bonnet boom bottomed bough bound boyfriend
breach breaker breaking breakroom breaks breathin breathing breathless brewery brewing brigade broadcast broadsided
bromine brownstone brth brthg bruise brush brushfire bsmt btwn bubbling bucket buckled buddy buggy bulging bull bumped
bumper bungalow bunkhouse buried burned burner burning burns burnt burst bushfire butane button buttons bystander
bystanders cab cabin cafe cafeteria cal callback called caller callers calling calls camp camper campfire campus canal
canceled cancellations cancelling candle cane canoe canopy canyon capabilities capability capable capsized capt caravan
carbon cardiac cardio caregiver careline carer carport carriageway carried carrier cart cartwheeled cases casino
casualty cat catching categories category cath cathedral catheter cattle causeway caustic caution cave caved caving cbrn
cbrne cellar central cessna chalet chan changes changing channels chap chapel charcoal charged charger charred charring
checked checklist checks chem chemical chf childbirth childcare chim chimney chin chirping chld chloride chlorine choke
choked choking chopper cigarette cinema circuit cit citizen civilian cladding clammy clash classroom cleared climb
climbed climber climbing clinging clinic clipped cllr clocks clogged closed closes closet clothes clothing cloud clr
club clubhouse clutching cma cmd cml cntr coach coast code codes coll collaps collapsed collapsing college collided
collision color colour coma comatose combative coming coml comm commander commands commercial committed comml
communications compl complainant complaining complains complaint completed completely complex compost compressor
concentrator concerned concert concussion cond conditioner condo condominium condt conductor cones confined confirmation
confirmed confirming confirms conflagration confused consc consciousness conservatory consolidated construction consumer
contacted contagious contained container containers contaminated contamination contents contraction controlled
convalescent convention convulsing convulsion convulsive cooker cooking cooler coop coordinator copd cord coresponder
corrected correctional corridor corrosive cottage couch cough coughing counted counter counts cousin coverage covered
covid cow coworker cpap cpr cracked cracking crackling cramps crane crashed crawl crawlspace creche creek cres crest
crewman crews crib cries crime critical critically crook crop crossarm crossing crowded crowning cruiser crushed
crutches cry crying cryogenic csr ctr culvert curb currently curtain customer cva cyanide cyclist cyclone cylinder dad
daddy dam damaged dangers dangling dated daycare days dazed deaf dealt death decay deceased deck decker decomposing
decomposition decon decontamination decreased deer defensive defib defibrillator definitely degree dehumidifier
dehydrated dehydration delayed delirious delivery delta dementia demolished den denial denials denied denies dent dental
deny dependent depot dept derail derailed derailment destroyed det details detection detector detention detonated
detonation deviation deviations device dewatering diab diabetes diabetic dialysis dib died diff difficulty diner dinghy
dining dinner dioxide directing director dirt disabled disagree disappeared discolored discomfort dishwasher dislocated
disoriented dispatched dispatcher dispatches displaced display dispute distress distribution disturbance ditch dive
diver diversion divert diving dizziness dizzy doa dock doing dollar dom domestic dorm dormitory doublewide doubtful
doubts downed downstream dozen dragged drainage drank drawers drift drifting drivable driveable driven driving droop
drooping dropped dropping drown drowned drowning drowsy drug drum drunk dryer dual duck duckling duct dude dump dumpster
duplex duties dwell dwelling dwlg dwn dying dynamite dyspnea ear earthquake eastbound eaten eaves ebike ecf echo edp
education eer effecting effects egg eighteen eighty ejected ejection elapsed elec elect electricity electrics electrocut
electrocuted electrocution elem elementary elev elevated elevator eleven elf elm elopement elr elvtr ema embankment
ember embers emer emerg emergent emotional employee emrg emt encroaching endangering energized enforcement eng engulfed
engulfment enroute enrt entangled entanglement entered entering entombed entrap entrapment entrapped entries entrp
entryway eoc epileptic epipen episode eqpt escalating escalator escaping established etas ethanol etoh eucalyptus evac
evacuated evacuating evacuation evacuations everywhere evidence exactly exchanging exhaust exhausted exhaustion exp
expectant expires explained explod explode exploded exploding explosion explosive exposed exposure ext extended
extending extension extent exterior extinguished extinguisher extr extric extricat extricate extricated extrication eyes
fabric facade facial factory failed faint fainted fainting fal falarm fallback falling falls farmhand farmhouse fascia
fatal fatality fear feared fears feeding feeling feels fella fem fender ferry fever fewer fiance fiancee fifteen fifty
fight filled fillers filling finger finished fir firearm fireball fireboat firebomb fired fireground firehouse fireplace
fires firestorm fireworks fisherman fit fitness fitting fixed fixture flagged flames flaming flared flash flashover
flattened fld flesh flicker flickering flies flight flipped floating flooded flooding floodwater floppy flowing flr flu
flue fluid flushed fly flying foaming foggy followed footpath forced forehead forestry forklift formaldehyde forty
foundation fourplex fourteen foyer fracture fractured frail frame frantic fraternity fre freed freezer freezing freon
frequency fridge frostbite frostbitten frozen fryer fully fume fumes fumigant funeral funny furnace furniture fuse fuzzy
gag gain gaining gap gar garbage garda gardens gash gasoline gasping gear gen gent gentleman getting girlfriend gives
giving glider glow glowing goat going golf golfer goods gorse grabbed grade grain grammar grampa gramps gran grandad
grandchild grandchildren granddad granddaughter grandfather grandkid grandma grandmother grandpa grandparent grandpop
grandson grandstand granny grasc grassfire grave graver grease greater greenhouse grenade grievous grill groaning groggy
grouped groups grove gsw guardrail guest guide gum gun gunfire gunshot gunshots gushing gutted gutter guttering gym
gymnasium hadnt haemorrhage hail hails hair hallway handful handicapped handlebars hands hangar hanged hanging harbor
harbour hardware harm harmed harmless harness hasnt hatchback havent having hay haz hazardous hazards haze hazsit hazy
headache headed heading headlights healthcare heartbeat heater heath heatstroke heavily hedge height hemorrhage
hemorrhaging hems hes hgv hibachi higher highrise hiker hillside hints hissing hives hmi hmo hmr hoard hob holding holds
hollow homebound homeless homeowner homestead horn horse hosp hospice hospitals hostel hostile hours houseboat
housebound householder housing hrs hse hubby human hundreds hung hurricane hurry hurting hurts husb hvac hydro
hydrochloric hydrogen hydroplaned hydroxide hyperventilating hypo hypoglycemia hypoglycemic hypothermia hypothermic
hysterical icy identifier ied ifo ift ignite ignited ignition iii illegal illness immersion imminent immobile impaled
impinging inaccessible inc incidents incoherent incoming indication individual indoor indust industrial ineffective
infant infectious inferno infirmary inflight informant informed infrastructure infusion ingested ingestion inhalation
inj injs injur injured injuries inlaw inlet inmate inn insecticide inspection inspector instability install instit
institute institution institutional insurance int intake intent intercept interface interfacility interior internal
interstate intervention intoxicated intoxication intr intrusion inv invalid inves invest investig investigate
investigation investigator involved involvement iron irritant island issuing ive jacket jackknifed jail jammed jargon
jaws jeep jet jetski jogger joins jolt jolted jump jumped jumper jumping junior jurisdiction juv juvenile kaboom kart
kayak kayaker keeping kerosene keyholder keys kicked kicking kill killed kin kindergarten kitten knife knives knocked
knows knox lab labor labored laborer labour labourer lac laceration lad lagoon laid lamp landed landing landscape
landscaper landslide landslip latch laundromat laundry law lawyer laying lckout leaf leakage leaked leaking leaning
leaves leaving ledge legit legs leisure lek lethargic lethargy levee leveled liaison library licking lid lifeguard
lifeless lifeline lifted lifting lightening lightheaded lighting lightning lights limited limp lineman linemen lines
lineworker lips listeners listening listing lit litter lives livestock living llc loads lobby loc loch lockdown locked
lockout locks loft logged logger loopy lorry lounge lower lowrise lpg lrg ltc ltd ltng lung lvad lye lying machinery
mail mailbox mailman maisonette maj maker makes making mall mam mama management mangled manhole manual manufactured
maple mar marine marooned marquee marshal mass massive mast master mat material materials maternity mattress mauled
mayday maydays mci mcycle mdc mdcs meadow means mechanical mechanism med medevac medi medium medivac meds meeting melted
melting memory mend mental mercury meters meth methane methanol metres metro mews mfd microwave mid midrise migraine
milestones mill mine minibus minivan mins minutes mirror miscarriage mishap missing mission missus mistaken mixed
moaning molotov mom momma mommy monitoring monoxide montessori monthly moor moorland moped mortal mosque motel
motionless motorbike motorcycle motorcyclist motorhome motorist motors motorway mountain mouth moves moveup moving mowed
mower mudroom mudslide mulch multi multifamily mum museum mustard mva mvas mvc mvcp mvi myself nail naloxone names nan
nana narcan nat natural nature natures nausea nauseated nauseous nebuliser nebulizer needed needing needs neg negative
neighborhood neighbourhood nephew nerve newborn newspapers nfpa niece nightclub nightgown nil nineteen ninety nitric
nitrogen noemerg non nonchem nonhostile nonmedical nonresponsive nonsm nonverbal noone northbound nose nosebleed notes
noticed notification notifications notified noun noxious nstrc nuclear nuisance numb numbers numbness numeral nurseline
nursery nursing oak oap observed observes obst obstacle obstetric obstruction obtained obvious occ occs occup occupancy
occupied ocean odd odour odr oem ofa offensive officers ohv oic onstar opened opening operational operations operators
opposite ops orange orders ordinal ordnance organ orv others outbuilding outdoor outdoors outlet outsider oven overboard
overcome overdose overdosed overdue overflowing overhead overheated overheating overpass overpressure overruled overrun
overturn overturned oxidizer pacemaker package paddleboard paddler paddock paged pairs pale pallet palpitation pan
pancaked pandemic panel panic panicking pants papa paperwork par parachutist parade paraglider paralysed paralyzed
paramedic paraplegic parked parking parrot pars parties partner passcode passed passer passerby passing pasture patients
patrol patron pavement pde pdo ped pedalcyclist pedestrian pellet pendant penitentiary pensioner percent permit
permitted peroxide pers personal persons pesticide petrol pharmacy phosgene phosphine phrases physical pia picked
picking pickup pier pile piled pileup piling pills pin pine pinned pipeline pistol pit pizza pizzeria placard places
plane plate player playing playpen playroom ple plight plowed plumbing plume poison poisoned poisoning poisonous poking
poll polls pond pontoon poorly popcorn popped popping positive poss possibly possum postman pot pounding pouring powder
powerline ppl ppm praise prang pre prefixes preg pregnancy pregnant prem premises preschool preschooler prescribed press
presumed pretty prevention priorities prison prisoner prob probable probs proceed processing professional promptly
propane protected protection protects prsn psbl psych psychiatric psychological pts pub pubserv puddle puking pulled
pulse pulseless pumper pumping pumps pupil puppy purple pushed pwc pwr pylon quad quadriplegic quarters queasy
questioned questions queued quicksand quint rabbit raccoon radiation radioactive radiological raft rail railcar railroad
railway raised ramp ranch rank rapid rapids ravine rdwy reached reaching reading really realty reassess reassessed
recall received recovery recreational red redirect redirected redwood reek reeking refrigerant refrigerator regional
rehab rehabilitation reignited rekindle rekindled related relayed release releases relocate relocation removal repeated
repeats reported reportedly reporting reports req requested requesting requests required requiring res resc rescc
rescuers rescues rescuing resd reservoir reset resid residential resort resources resp respirator respiratory responded
responder responding responses responsible responsive resq restaurant restricted restroom resurfaced retention
retirement retone retriage retriaged retry rib ricin rider ridge rifle rig ringing rings rip ripped ripping riptide
rising rit roads roadway roaring robbery robe rockslide rode rolled rolling rollover roofer rooming roommate rope rotten
rouse rowboat rowhome rowhouse rpt rpts rsq rta rtc rte rubbish rubble ruined ruled rules runaway runner running runway
rupture ruptured sacred safely sagging sailboat sailor salon sandbag sank sar sarin sats sawmill saying sayings says
scaffold scaffolding scalded scare scared scenes sch schoolboy schoolgirl scooter scorch scorched scorching scout scrape
scratch scream screamed screaming script scrub scuba sea seaplane secondary secured sedan seeing seeping sees seiz
seizing seizure self semi semiconscious seminary senior sensor separated sepsis septic serv services session settled
seventeen seventy severed sewage sewer sexual sfd sgt shaft shaking shallow shared shares sheared shed sheep sheltered
shes shingle ship shirt shivering shocked shook shoot shooter shooting shopper shopping shorting shortness shot shotgun
shots shouldnt shouting shower showing shrieking shrub shutoff sibling sickness sideswiped siding sight sighting signs
silence silent silo silver singlewide sink sinkhole sinking sitting sixteen sixth sixty skater ski skier skiff skilled
skin skip skipped skull skydiver slammed slate sleeping sleeps sleepy sleeve slid slide slideoff sliding slipped slough
slumped slurred slurring smash smashed smelled smelling smelt smk smke smoked smokehouse smokey smoking smoky smoldering
smothering smouldering snake snakebite snapped snf snowboarder snowmobile sob socket sofa soffit solvent somewhat soot
sooty sorority sos sounding southbound sparked sparking sparks speaking spectator speech spelling spillage spilled
spilling spillway spin spine spinning spinout spklr split spoc sports spotted spotting spouse sprained spreading spring
sprinkler sprk spun spurting squashed squirrel squirting stab stabbed stabbing stables stacked stadium staging staircase
stairs stairway stairwell stale stalled standby standing stands started starting stat stated states stating stations
statuses stayed staying stby steakhouse steam steep stemi stench stepdad stepdaughter stepfather stepmom stepmother
stepped stepson stf stick sticking stiff sting stink stinking stockroom stomach stopped storefront storeroom stove
stovetop stranded strange stranger strangled strapped straw strct stream streetcar streetlight stretched stretching
strfire striking strip stroke stroller strongest stru struc struck struct structural struggling sts stubble studio stuff
stump subj subject subjects submerged submersion substance substation substitute subway sucked suction suffocating sugar
suicidal suicide sulfide sulfuric sulphide sump supermarket supervises supervisory supplemental supposed supv surf
surfaced surfer surgery surname surrounded suspended suspicious suv svc swallowed swamped swan sweating sweaty swelling
swept swerved swiftwater swim swimmer swimming swing swinging switchboard swollen sympt symptom symptomatic synagogue
syncopal syncope tac tags taking talking tamper tangled tapped target targets tarp tarping tavern taxi taxpayer tbone
tboned tce tcp tcs tct teacher tear tech technical teen teenager telecare telematics television temple tenement tension
tent terminal terminated terrified terrorist testing theater theatre theres thermal theyre thick thinks thirteen thirty
thorn thorough threat threaten threatened threatening threats threw throat throwing thrown thru thud thumb tia ticked
tide tier tightness tile timber times tingling tipped tire tired title tkr tnk tnr toast toaster toddler toilet toluene
tone tones tongue toppled torn torrent totally touched touching tourist towards townhome townhouse township toxic trach
tracheostomy tractor trade training tram trampoline transmit transportation trapped trash trauma traumatic trawler trbl
treading treatment trench trespasser triage triaged tried tries trim trimmer triple triplex tripped trk trolley trooper
trpd trucker trying tsunami tub tube tuber tumble tummy tunnel turned turning turnout twins twr txfmr typed types tyre
ukn ultralight unaccounted unanswered unattended unauth unauthorised unauthorized unc uncertain unclear uncon unconc
unconfirmed uncons unconscious uncounted underneath underpass undertow underwater undid undo undos unfinished unhurt
uninjured units univ university unk unkn unocc unoccupied unplaced unplugged unranked unresp unresponsive unrousable
unstable unsure untoned untriaged unwell updated upg upgrade upgraded upgrades upgrading uphill uprooted upside urban
usar used user uses usr utac ute utilities utv valley valve vape vaping vapor vapour vault veg vegetation veh vehicles
vehs vent ventilation ventilator venting veranda verandah verbal versus vessel vestibule vfir vfire via vic vicinity
vict victims villa village violence violent vision vital vmed voices voltage vomit vomited vomiting vsa vtac vulnerable
wading wagon waist waited waiting waking walkaway walked walkway wandered wandering wants warehouse warning washdown
washed washer washing washout washroom waste watercraft waterflow waterway waves waving ways wcf wda weakness weapon
weapons weatherhead wedged weeds weir weird welfare wellbeing wellness westbound weve wfa wheeler wheelie wheels
wheezing whiff wild wildfire wildland windows windstorm wiped wires wiring wmd woke woken wondering woodpile woodstove
woozy words worked working works workshop worried worry wouldnt wound wounding wrapped wreck wrecked wrf wrist wsf wtr
wveg xfmr xformer xfrmr yacht yeah yelling yellow yep yoa yof yom youngster youth yrs yup zapped zero
"""
