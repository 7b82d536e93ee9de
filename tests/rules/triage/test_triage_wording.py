"""Model-labeled descriptions that the rules were corrected against. They guard against slipping back, and so say
nothing of how well new wording is read. A bar parts descriptions; what follows // is a note."""

import re

import pytest

from stormdesk.app.policies.loading import load_policy
from stormdesk.rules.triage.ranking import Triage

TRIAGE = Triage(load_policy().policy.triage)

HIGH = """
Aid Response Yellow | Medic Response- 7 per Rule | MVI Freeway | Fire in Single Family Res | Rescue Heavy
Assault w/Weap 7 per Rule | Boat Taking Water Minr/Sho | Brush Fire W/Exp. | COMED Poss Patient | Help the Fire Fighter
Hang-Up, Aid | AED Alarm | Vessel Sinking | Collision Involving Pedestrian | Pipeline Emergency
Working Residential Fire | Urban Search and Rescue | TCP | 10D4 | 06-D-02 | 9E1 | 31D03 | 17-B-1G | 69D6 | 69-E-5R
52B1X | 60C1 | 77D4 | 71D1 | 55B2N | 29D02p | 26A10 Sick Person | 63B1X | DIFFBR | INJMAJ | UNCONSC PERSON | CHESTPAIN
STRUCFIRE | STRUCTFIR | HOUSEFIRE | MVAINJ | MVA W/ENTRAP | WATERRESQ | SICKPERSON | DIFF BREATH | CARD ARREST | STRUC1
RESCC1 | 10-50 PI | strucure fire | stucture fire | chets pain | unconcious male | siezure | not breething
vehical acident | persn traped | hosue on fire | cardic arest | RTC persons trapped | house fire persons reported
chip pan fire | person collapsed behind locked doors | smoke issuing from flat | car in ford, driver on roof
pensioner stuck upstairs, flood water rising | ute rolled, driver still in it | grassfire heading toward houses
bloke under a gum tree | assist ambulance bariatric | person in river Liffey | tree down // landed on a jogger
tree down // man is underneath it and not talking
wires down // line is laying across a minivan, mom and 2 kids still in it | wires down // caller got zapped
wires down // guy picked up the wire and dropped | public assist // 88 yof on the floor since last night
public assist // husband won't wake up | public assist // caller's O2 is about to run out
lock out // 2 yr old in the car | lockout // baby inside, engine running
water in basement // dad went down there and isn't answering | water in basement // he got a shock from the pump
fire alarm // hallway is full of smoke | fire alarm // neighbor sees orange glow in the window
fire alarm // 2nd caller reports smoke from the eaves | fire alarm - smoke seen | AFA // confirmed fire on 3rd floor
smoke investigation // it's coming from the neighbor's attic | CO alarm // whole family has headaches
CO detector w/ symptoms | CO alarm, wife is hard to wake | co alarm kids throwing up | CO w/illness
no power and on oxygen | power outage // pt on a vent, battery 20 min | power out // home dialysis
wires down // unknown if anyone is trapped | tree on house // cannot get out | tree on house // can't find her son
tree on trailer // people are still in there | flooding // water up to the car windows, woman inside
flooded road // SUV being pushed downstream | road flooded // man clinging to a tree | flooding // family in the attic
high water // two people on top of their truck | gas odor in apt | strong smell of propane in kitchen
GAS LEAK INSIDE RES | nat gas leak - bldg | gas leak // caller feels faint | lightning strike // smoke in attic
lightning hit golfer | house struck by lightning, smells like burning | transformer fire // spreading to garage
pole fire // house siding is melting | car fire in garage | vehicle fire // driver can't get the door open
elevator rescue // passenger having chest pains | stuck elevator // woman in labor | roof came down on the workers
deck collapse with people on it | chainsaw injury | kid swept into storm drain | man fell off roof tarping
car vs tree | ped struck | tree fell on moving car | no pulse | Conscious: No Breathing: No | oven fire
smoke in the building | 322 Motor vehicle accident with injuries | 113 Cooking fire, confined to container
381 Rescue or EMS standby | ALS MEDICAL | BLS-FALL | MED-PRI1 | SICK UNK | UNCON/FAINT | OD/POISON | PSYCH/SUICIDE ATT
HEMORRHAGE/LAC | ALLERGIES/ENVENOM | MAN DOWN | LIFT AST W/INJ | CARDIAC/RESP ARR | ASSLT VICTIM | DIAB EMERG | CHOKNG
PREG/CHILDBIRTH | ECHO RESPONSE | CODE 99 | MEDICAL LOCAL | DWELLING FIRE | APT FIRE W/ENTRAP | COMM BLDG FIRE
FIRE-RES | FIRE/STRUCTURE/HIGHRISE | SMOKE IN STRUCT | 2ND ALARM | REPORTED BLDG FIRE | CHIMNEYFIRE
barn fully involved | MOBILE HM FIRE | SMOKE COND INSIDE | dryer smoking | Fire - Residential - Persons Reported
ACCIDENT W/INJURIES | PI ACCIDENT | VEH ACC-ROLLOVER | AUTO/PED | CAR VS POLE WIRES DOWN | MC DOWN | motorcycle down
T/C UNK INJ | 1144 TC | CRASH-PIN IN | ROAD CRASH RESCUE | vehicle off the roadway into trees | HGV overturned M6
12D02 | 28C1L | 21-D-3 | 32B2 | EMS: 06C01 | 69E06 | 72D02 | 54D1 | 60D2 | 82D7 | 52C3Y | 66C1
wires down // child walked into the puddle and fell over
wires down // school bus stopped under them with students aboard | wires down // lineman is hanging from the bucket
wires down // RP stuck in her Honda, wires on the hood | wires down // on top of a UPS truck, driver staying put
wire down // it set the porch alight | wires down // caller says she felt a jolt
tree down // it came through the bedroom ceiling where the baby sleeps | tree down // crushed a pickup, can see an arm
tree down // branch struck a dog walker on the head | tree on house // elderly lady unaccounted for
tree into house // gas is hissing inside | tree down // camper van flattened, voices heard | tree on car // 1 occ
tree on car w/ occupants | tree on vehicle, person inside | tree on house, resident pinned in bed
flooding // water is chest high and they can't swim
flooded basement // tenant lives down there and can't get up the stairs | water in basement // outlets are smoking
flooding // care home needs evacuating | road flooded // car stalled with water over the hood, caller inside
water over road // truck got washed off the bridge | flooding // kids playing in the culvert, one is gone
basement flooding // wall caved in | public assist // caller slid out of her recliner and can't get back up
public assist // mother is cold and stiff
public assist // stairlift stopped halfway with husband on it, he is diabetic
service call // pt needs power for his breathing treatments | citizen assist // caller sounds confused and is slurring
public assist // hasn't been seen in three days, mail piling up | assist // man threatening to jump
lockout // toddler alone inside | lockout // stove on and food burning | lock out // wife is inside and passed out
fire alarm // sprinklers flowing and smoke on the 2nd floor | fire alarm // employee says the fryer caught
fire alarm // upgrade to working | fire alarm // PD on scene reports fire through the roof
AFA // residents trapped on balcony | smoke detector sounding // haze in the living room
smoke alarm // Smoke: yes Flames: no | fire alarm // Injuries: no Entrapment: yes
smoke investigation // actually a garage going | smoke in area // found a shed burning
fire alarm, not a false alarm, smoke in stairwell | CO alarm // 200 ppm, kids are lethargic
CO alarm // running a generator in the garage | carbon monoxide w/ pt | CO ALARM SICK
co alarm // caller has a pounding head and feels queasy | odor // everybody in the office is getting lightheaded
smell of gas in the flat | gas escape inside dwelling | LPG leak in caravan | rotten egg smell in the house
stove left on, house full of gas | INT GAS LEAK | gas odor 2nd floor hallway | lightning strike // roof smoking
person struck by lightning | lightning strike to house with fire | LTNG STRIKE W/SMOKE
power cut // husband's ventilator alarming | no electric, oxygen tank nearly empty | not conscious not breathing
he isnt breathing | cant breath | no heart beat | unable to get out of the house
no one can get to her, she is stuck under the shed | unk if occupied, tree on car | unresponsve femal | hart attack
stroek | overdoes | drownding | bleding badly | anaphalaxis | elctrocuted | 352 Extrication of victim(s) from vehicle
363 Swift water rescue | 372 Trapped by power lines | 461 Building or structure weakened or collapsed
121 Fire in mobile home used as fixed residence | 324 Motor vehicle accident with no injuries
371 Electrocution or potential electrocution | 342 Search for person in water | EMS - Unknown Medical
Rescue: Person Fallen | E-BREATH | M-CHEST | Sick Party | Ill Male | Party Down | ETOH | Syncope/Near Syncope
Poss CVA | AMS 84F | Nose bleed wont stop | Low blood sugar | Cath problem | Abdo pain cat 2 | Cat 1 arrest
Falls - non injury | Imminent delivery | Infant turning purple | Eye problems/injuries | Stab/GSW/Penetrating
Heat/Cold Exp | Back injury shoveling | Emergency Medical Response EMR | Fire - Highrise Residential
FIRE BLDG HIGH RISE | F-STRUCT-COMM | Garage fire detached | Attic fire | Fire in the walls
Outlet sparking and smoking | Kitchen well alight | Flat fire, multiple calls | Thatch roof alight | Shed going well
Smoke coming from next door | Electrical burning smell inside | RESFIRE | STRFIR | WORKFIRE | BLDGFIRE | FIRE APT
Lithium battery fire in hallway | Vehicle Accident-Unknown Inj | MVC-HIGH MECH | 2 car w/ airbag deployment
Car into house | Bus v cyclist | Tractor trailer on its side | Veh in creek | Auto in the water
Car stuck in high water, 2 aboard | SWIFTWTR RESC | Flood rescue 3 persons on roof | Kayaker missing | Trench collapse
Mudslide into home | Parking garage collapse | wires down; a man is lying next to them
wires down; kid on a bike rode into them | wires down on car, driver told to stay put | wires on school bus
live wire in the water with people wading | lines down across an ambulance with crew aboard
wires down, fence energized, neighbor got bit by it | pole snapped and fell on a worker
wires down and house is starting to smoke | tree fell on man | tree through roof, woman can't move her legs
tree on mobile home, 2 inside | tree on house, dont know if they were home | tree on car, someone yelling
limb hit a child | big oak on the house and grandpa's room is crushed | tree down; motorcyclist hit it
tree down; car ran into it | water in basement; man down there not moving | basement flooded, smell of gas
flooding, water coming in fast, disabled resident | flooding; bedridden pt on ground floor
house surrounded by water, occupants cant leave | creek over the bridge and a van went in
flooded underpass, taxi submerged to roof | public assist; 91 y/o fell, not hurt, needs up
public assist; out of insulin | public assist; caller has no heat and is hypothermic
citizen assist - child's head stuck in railing | service call; woman stuck in bathtub | lockout; infant in vehicle
lock out, dementia patient inside alone | power outage, CPAP and O2 | no power, husband on life-support
fire alarm; smoke on floor 3 | fire alarm; occupant reports fire in the laundry room | fire alarm w/ smoke showing
AFA now confirmed fire | alarm co reports multiple zones and caller sees smoke | fire alarm; smells smoke
smoke detector going off and it's getting hard to see | fire alarm; no flames but heavy smoke
fire alarm; no fire, one person with smoke inhalation | smoke investigation; flames visible behind the church
CO alarm; pt nauseous | CO alarm, baby unusually sleepy | CO alarm and dog collapsed, owner dizzy | CO poisoning
carbon monoxide - 3 ill | gas smell in lobby | odor of gas in residence | gas line broken inside garage
gas leak at the school, evacuating | lightning hit the barn and it's smoking | lightning; 2 people down on ball field
tree down // RP ADV LRG TREE ON RESD. UNK INJ. HEARS SOMEONE CALLING OUT
fire alarm // ADT OP 4471 GEN FIRE. CB TO PREM: FEMALE COUGHING, LINE DISCONNECTED
public assist // ELDERLY MALE SLIPPED ON ICE IN DRIVEWAY
water in basement // WTR UP TO PANEL, HUSB WENT TO SHUT OFF BREAKER, NOW UNRESP
power outage // PT IS O2 DEPENDENT HAS 1 HR LEFT | flooding // 3 ADULTS 2 CHILDREN ON 2ND FLR, NO WAY OUT
tree down // NO POWER NO PHONE NO PULSE | wires down // no injuries yet but driver is trapped
smoke investigation // UPG TO STRUCTURE | MEDICAL - DELTA | Priority 1 Medical | EMS-ALS1 | Sick/Unknown
Breathing Difficulties | Chest Pns | Seizure Active | Unconscious/Syncope | FALL W/ HEAD INJ | Bleeding Non-Traumatic
Overdose-Opioid | Behavioral Emergency | Animal attack | Allergic Rxn | Childbirth/OB | Burns/Scalds
Tiered Response - VSA | Medical pendant activation | CPR IN PROG | Hypoglycaemia
Person not responding to knocks, seen on floor | Fire - Single Family Dwelling | Fire Commercial/Industrial
STRUCTURE FIRE W/ RESCUE | House alight | Smoke from roof of bungalow | Basement fire | Stove fire out, smoke remains
Unit fire 3rd floor | Hi-rise fire | Fire at care home | STRUCTURE FIER | bulding fire | porch burning
Fire nursing home | cooker on fire | Bush fire threatening properties | Vehicle Collision - Entrapment | Injury crash
RTC 2 vehicles | MVA car v roo | Head-on | Semi jackknifed I-80 | Pedestrian knocked down | Car over the bank
Train vs car | Boat overturned | Person in the sea | Child fell through ice | Scaffold collapse
Worker caught in machine | House explosion | Chlorine leak at pool | 19D04 | 23-C-7 | 58D1 | 57D06 | 81E2 | 60-D-04
wires down; driver still in the cab | wires down; someone got shocked | wire fell on a woman walking her dog
power line on truck, man trying to climb out | wires down; kids are touching it
wires arcing against the house, siding on fire | line down on a car with a family in it
wires down; one person on the ground not moving | downed wire, dog electrocuted and owner went to grab it
tree on house; baby's room | tree on car; she's bleeding | tree landed on caravan with couple asleep
tree came through the roof onto the bed, wife is under it | tree down; guy cutting it sliced his leg
tree on cab of truck, driver can't open doors | tree on house, occupants not accounted for
branch fell and knocked out a postal worker | tree down on two cars, people hurt
roof blew off, family sheltering in bathroom and ceiling is coming down | flooding; man on car roof
water rising in the house, 80 year old can't do stairs | car floating down Main St
flood water entering home, wheelchair user | motorist stranded in floodwaters
basement filling fast and son is down there | 4WD washed off causeway | caller in car, water up to her lap
public assist; needs help off the toilet | public assist; wife fell in the shower
service call; oxygen machine stopped | assist citizen; very short of breath | lockout; kid in hot car
locked out, pot on the stove is smoking | power outage; hospice patient on a pump | no power; baby on apnea monitor
water in basement; resident got a shock | smoke investigation; it's the house next door burning
fire alarm; visible flames 2nd flr | fire alarm; caller can smell burning | fire alarm; people jumping from windows
AFA, smoke logging on stairs | fire alarm; kitchen is smokey | commercial alarm; guard reports a fire in the dock
smoke alarm going off, neighbor thinks old man is inside | fire alarm; sprinkler going and something is burning
CO alarm with headache | CO alarm; everyone's throwing up | co detector, can't wake roommate
CO alarm; wife passed out | gas leak in kitchen | smells gas in her apartment | gas odour inside shop
furnace leaking gas | lightning struck house, smoke upstairs | lightning hit a man | lightning strike, attic glowing
wires down // CLR STS LINES FELL ON HIS VEH AND HE IS AFRAID TO GET OUT | tree down // PER PD 1 PT W/ LEG INJ
fire alarm // E12 O/S SMOKE SHOWING SIDE C | public assist // 79YOM WEAK, UNABLE TO AMBULATE
tree down // CALLER CAN HEAR MOANING FROM THE VEHICLE
water in basement // FOUNDATION GIVING WAY, FAMILY STILL IN HOME
road flooded // MINIVAN STALLED MID STREAM 3 OCCUPANTS | fire alarm // no answer on callback, neighbor sees black smoke
wires down // not arcing, pt is not breathing | public assist // life alert pressed, no voice contact
Medical Assist - Urgent | AMBULANCE CALL | Resp Distress | Cardiac Symptoms | Stroke/TIA | Altered LOC
Fainted in church | Laceration to hand | Fell down stairs | Poss heart attack 67M | Asthma attack child
Suicidal subject | Stabbing just occurred | Diabetic low | Found cold not breathing | Hip pain after fall | MED EMERG
SICKCALL | UNKMED | FALLINJ | 01A01 | 25-B-6 | 30D05 | 69D03O | House Fire - Occupied | Apartment fire | Fire in a shop
Chimney alight | Smoke in house | Smoke pouring out of the garage | Warehouse fire 3rd alarm | Mattress fire
Trailer fire | Fire/Explosion | structre fire | COMMFIRE | Flames from the roof | Microwave on fire
Fire in high rise flat | MVA w/ pin | Rollover w/ ejection | Car v tree persons trapped | Crash with injuries
Hit & run pedestrian | School bus accident | Motorbike came off | Vehicle submerged | Swimmer in difficulty
Rope rescue | Building partially collapsed | Man buried in trench | Plane down in field | Ammonia release
wires down; woman in the car can't leave | wires down; a cyclist is tangled up in them
wires draped over an occupied van | live line on the fence and a boy grabbed it | wires down; man was thrown by it
wires down, sparks set the roof going | pole fell onto a passing car
power line on a tractor, farmer still in the seat | wires down; 2 pts | tree smashed the windshield while driving
limb through the window, glass cut her face | tree on car with kids | tree down on a bus full of passengers
tree on shed, husband was in it | tree on home; wheelchair user cannot exit
flooding; couple stuck on the porch, water still rising | water is coming into the car
mobile homes flooding, residents need boats | flooded basement; man collapsed by the pump | campers cut off by river
public assist; lady on the floor | public assist; he's turned grey and sweaty | service call; feeding pump has no power
lockout; newborn in back seat | locked out; can see mom lying in the hall
power out; needs electricity for her breathing machine | water leak; ceiling fell on the tenant
smoke investigation; heavy black smoke from a house | fire alarm; smoke in the corridor
fire alarm; staff confirm a fire in room 12 | fire alarm; second caller says it's on fire | AFA; one resident burnt
smoke alarm; can't get down the stairs for smoke | fire alarm; explosion heard | CO alarm; dizzy and nauseous
CO alarm; one unconscious | CO detector; child is floppy | co alarm, feeling unwell | gas leak in the boiler room
strong gas smell throughout the building | propane smell in camper | lightning strike; fire in attic
hiker hit by lightning | lightning hit the house, outlets smoking
tree down // 2ND RP ADV VEH UNDER TREE W/ DRIVER SLUMPED | wires down // PD REQ EMS EXPEDITE
fire alarm // UPGRADED PER BC1 WORKING FIRE | public assist // F/88 FELL OUT OF CHAIR BLEEDING FRM HEAD
flooding // CLR ON ROOF W/ 2 DOGS | tree on house // UNK IF ANYONE HOME, CAR IN DRIVEWAY | CO alarm // 3 PTS C/O HA
water in basement // SMOKE FROM FURNACE | wires down // no fire, no smoke, driver not conscious | EMS Assist
Medical - Charlie | Difficulty Breathing 72F | CHEST PAIN/CARDIAC | Unresp infant | Poss OD narcan given
Seizures - continuous | Fall from ladder | Sick - vomiting blood | Pregnancy complication | Psych eval | Choking adult
Medical alarm no contact | Dog bite to face | Heat illness | ABDPAIN | HEADINJ | 02D01 | 13-C-1 | 69D05 | 77B01
52B01Y | Res Structure Fire | Commercial Bldg Fire | Fire in dwelling | Barn alight | Smoke filling the house
Dryer fire | Fire on balcony | Motel room on fire | strcture fire | Church fire | Fire - persons reported
Smoke from the attic vents | Fire in school | Accident - Injuries | MVC car vs bldg | Two car crash | RTC car v wall
Truck rolled into ditch | Cyclist struck | Water rescue - vehicle | Canoe capsized | Ice rescue
Wall collapse on worker | Gas explosion | Confined space incident | wires down; a girl is stuck in her car under them
wires down; guy is convulsing | line came down on a mail truck, carrier inside | wires down and the garage caught fire
wires down; resident tried to move it and got burned | wire on car, two teens inside
pole on top of car, driver not responding | wires down; jogger stepped on it
power lines down around a school bus with kids on it | tree on house; tenant is trapped upstairs
tree fell on a pedestrian | tree crushed the car with her in it | tree through bedroom, no word from the occupant
tree on RV, people yelling for help | branch hit homeowner, he's dazed
tree on trailer, door is blocked and they need out | tree down; crew member cut by saw
part of the roof fell on the kids | flooding; lady trapped in basement apartment | car swept off the low water crossing
flooding; residents on the second floor need rescue | man in the creek holding a branch
water over road; pickup went under | flooded street; child was sucked into a drain
house flooding, occupant is on a ventilator | people stranded on island, river rising
public assist; man fell out of wheelchair | public assist; caller can't catch her breath
lockout; 3 month old in vehicle | locked out, husband inside not answering, heart condition
power outage; concentrator is off | water in basement; son was electrocuted | citizen assist; she took too many pills
fire alarm; flames in the kitchen | fire alarm; smoke banking down in the lobby
fire alarm; manager says there is a fire | AFA; persons reported | smoke detector; bedroom door is hot
fire alarm; occupant overcome by smoke | smoke investigation; building is on fire | alarm; caller screaming
CO alarm; two with headaches | CO alarm; husband confused | CO activation, resident vomiting
gas leak inside restaurant | smell of gas by the water heater | gas odor in classroom
lightning strike, smoke from chimney area | lightning struck a boy | lightning; house is burning
wires down // CLR ADV MALE ON GROUND NEXT TO LINE, UNK IF BREATHING | tree down // VEH STRUCK TREE AIRBAGS DEPLOYED
fire alarm // NEIGHBOR CALLING IN HEAVY SMK FROM REAR | public assist // 84 YOF SOB
flooding // WATER TO DASHBOARD, CLR CANT OPEN DOOR | CO alarm // RP FEELS DIZZY
tree on house // 1 ADULT STILL INSIDE CANT GET TO HER
"""

SUBTLE_THREATS = """
CARDBR | BOX 14-2 HOUSE | outage // quadriplegic son, bed deflating | Fire: Dwelling
tree across tent at campground, campers inside | animal rescue; owner went onto the ice after the dog
cat in tree; boy climbed up and is stuck | tree on house; someone is in the back room | tree fell on tree worker
tree on house; can hear crying | tree brought down the chimney onto the resident
flood; driver climbing out the sunroof | creek took a kid | road under water; headlights visible under the surface
assist; elderly man wandering in the storm | alarm sounding and windows are blackened | tree down; horse rider thrown
service call; stuck in recliner since yesterday, no meds
"""

MEDIUM = """
Activated CO Detector | Natural Gas Odor | Bark Fire | Unk Odor | Rescue Elevator | Electrical Problem
Car Fire Freeway | Transformer Explosion | Powerline Emergency | Wires Arcing | Refuse/Garbage Fire | Waterflow Alarm
Weather Incident | 55B2 | 60B3 | 52C1 | 56A1 | 67B1 Small outside fire | 71B1 | 52B1C | WIRESDOWN | WIREDN | TREEDOWN
TREE/WIRES | PWR LINE DN | XFMR FIRE | COALARM | GASLEAK OUTSIDE | VEHFIRE | BRUSHFIRE | LINES DOWN | wires donw
tre down | tranformer blew | lightening strike no fire | powerlines dwn | tree blocking road
large limb on the service drop | tree on unoccupied car | tree on house, everyone is out | tree on garage no one hurt
wires down // nobody trapped | wires down // no smoke, fire or sparks | wires down // Injuries: none
tree down // at Burns Rd and Smoke Tree Ln | wires down // in front of Blaze Pizza
tree down // near the Pain Clinic on Hospital Dr | wires down // caller is Mrs Hurt
tree down // driver turned around, road is closed | wires down // ComEd notified, ETA 2 hrs | CO alarm no symptoms
CO alarm, no one is sick | co detector activation, occupants outside feeling fine | gas smell outside
contractor hit gas line in the street | fire alarm at high school | AFA hospital | smoke alarm at daycare
fire alarm hotel evacuating | wheelie bin fire | skip alight | person shut in lift | dangerous structure
tiles blown off roof | tree down traffic hazard | trampoline on power lines | cable down across footpath
flooding affecting electrics | road under water | leaning pole | 444 Power line down
445 Arcing, shorted electrical equipment | 412 Gas leak (natural gas or LPG) | 814 Lightning strike (no fire)
131 Passenger vehicle fire | 813 Wind storm, tornado/hurricane assessment
736 CO detector activation due to malfunction | WIRES/POLE DOWN | ELEC HAZ | LOW HANGING WIRE | PWRLINE DWN
WIRES BURNING IN TREE | TRANSFORMER | BLOWN XFMR | TREE IN RDWY | TREE ON WIRES | TREE DWN BLKG | HAZ COND-WIRES
UTILITY POLE SNAPPED | service line ripped off house | wire down in back yard not arcing | cable TV line hanging
DOWNED POWERLINE | Hydro wires down | wiers down | tree donw on fence | CO DET NO ILLNESS | CO ALARM W/O SYMPTOMS
CARBON MONOX ALARM | CO INVEST | co alarm, all out of the house, no complaints | ODOR OF GAS OUTSIDE | GAS LEAK-EXT
NAT GAS ODOR IN AREA | propane tank leaking in yard | AFA - ELEMENTARY SCHOOL | fire alarm assisted living
ALARM HIGH LIFE HAZARD | fire alarm, movie theater, full house | AFA sheltered housing | FIRE ALARM-NURSING HM
MULCH FIRE | small grass fire beside highway | CAR FIRE NO EXPOSURES | rubbish alight in the open | FUEL SPILL SMALL
STALLED ELEVATOR | 2 people stuck in elevator, no medical issues | STREET FLOODING | FLOODED ROADWAY
storm damage roof | SES - tree down on driveway | chimney stack unsafe | lightning struck tree, no fire
house hit by lightning no smoke no odor | wires down // no one is near them | wires down // police standing by
wires down // caller will stay inside | wires down // male caller, no callback number
tree down // no wires involved, no injuries | tree down // blocking both lanes near Heartland Dr
tree on car // parked, nobody in it | tree on house // family is out and safe | tree down // by Fire Tower Rd
wires down // opposite Sparks Auto on Gas House Ln | tree down // Entrapment: no Injuries: no
pole fire // not near any buildings | wires down // neighbor put cones out
tree down // public works has a crew coming | wires down // DUPLICATE OF 1432
tree down // approx 18 inch diameter, will need a saw | 55C02 | 53O2 | 52C01S | 67B03 | 63B01 | 59B1
424 Carbon monoxide incident | 151 Outside rubbish, trash or waste fire
353 Removal of victim(s) from stalled elevator | 442 Overheated motor | 411 Gasoline or other flammable liquid spill
Wires - Hydro | Power Lines Down | PRIMARY DOWN | Wire Dn/Arc | Elec wires sparking on pole
Transformer humming and sparking | Pole leaning over road | Comms cable down | Street light pole knocked down
Wires in trees | low wires over driveway | Fallen power cables | WIRESDN | wirse down | down wire
Tree Down - No Wires | Tree obstructing carriageway | Tree vs house no injuries | Tree on shed
Hanging limb over sidewalk | Uprooted tree | TREES DOWN MULTIPLE | fallen tre | tree down; no one hurt; road passable
tree on vacant house | tree on parked car, unoccupied | CO Alarm - No Medical Symptoms | Carbon Monoxide - Non Medical
CO detector beeping, everyone feels fine | CO ALRM | Natural gas leak outdoors | Smell of gas in street
Gas service struck by excavator | Fire alarm - College dorm | AFA at hospice | School fire alarm, students evacuating
Alarm - Hotel | Vehicle fire - no one inside | Car alight | Grass and scrub fire | Trash can fire
Leaves burning at curb | Oil on roadway | Flooded road, barricades needed | Flash flooding | Roof damage from wind
Sign hanging off building | Sinkhole in road | Lightning strike to house, nothing visible | Manhole smoking
wires down // 14:02 CALLER ADV LINE DOWN IN RDWY. 14:04 PECO NOTIFIED REF 88213
tree down // DPW ENRT W/ LOADER, PD HAS RD CLOSED | wires down // NEG INJ NEG FIRE
wires down // caller not trapped, just can't get out of driveway | tree down // X-ST HURT RD / PAINE AVE
wires down // behind Sacred Heart school | tree down // nobody was hurt | wires down // taped off, awaiting utility
Wires Down - Not Arcing | Electrical Wires Down | POWER LINE DOWN/ARC | Lines sparking | Wire hanging low across road
Pole down | Broken utility pole | Transformer on fire | Transformer popped | Tree into power lines
Limb on wire smoking | Phone wire down | wrie down | powr line down | WIRESARCING | Tree across road | Tree Fallen
Large branch blocking lane | Tree leaning on garage | tree on roof, no injuries, all out | tree on empty car
Tree/Debris in Roadway | Storm damage - fence | Shingles blowing off | Road washed out | Water across the highway
Traffic lights out | Carbon Monoxide Detector Activation | CO alarm, nobody ill | CO alarm - denies symptoms
Gas leak - outside | Ruptured gas main | Odor of natural gas outdoors | Fire alarm - middle school
Fire alarm at the mall | AFA Care Home | Sprinkler waterflow | Auto fire | Dumpster on fire | Brush fire small
Diesel spill | Lightning strike, no damage seen | 55B01 | 60B01O | 71A1 | wires down // UTILITY ETA 45
wires down // no vehicles involved, no one hurt | tree down // ROAD CREW ADVISED. CONES PLACED
tree down // corner of Church Rd and Flood St | wires down // across from the fire station
wires down // caller is safe inside her home | tree down // second call, same tree
pole fire // power company on scene | CO alarm // pt count zero, batteries old | Wire Down | Downed lines
Arcing transformer | Power pole on fire | Cable down in yard | Wires sparking in tree | Utility lines across driveway
Snapped pole | ELECTRICAL HAZARD OUTSIDE | wirez down | POLEFIRE | Tree and wires down | Tree blocking driveway
Big limb down | Tree on fence | Tree resting on house, no one home | Tree in road | Trees down both directions
CO alarm sounding no illness | Carbon monoxide check | Outside odor of gas | Gas main struck | Alarm at primary school
Fire alarm - jail | Fire alarm, hospital east wing | Car on fire, all out | Rubbish bin fire | Gasoline spill at pump
Stuck lift | Lightning hit pole | Street flooded | Roof partly blown off, no injuries | Debris blocking road | 55A01
67A01 | wires down // NO INJS | wires down // line is dead per utility | tree down // highway dept notified
tree down // near 12 Gas Light Way | tree on car // owner says it is empty | wires down // not sparking, not smoking
tree down // RP will wait in the driveway | transformer fire // burned itself out | Wires Down/Hanging
Power line in street | Electric line arcing | Transformer blown | Pole broken in half | Low wire
Service wire pulled from house | wires dwon | Tree on lines | Tree down across both lanes | Limb on roof
Tree uprooted in yard | Tree on garage, no one inside | TREE DN/WIRES | CO Detector Sounding
CO alarm, no symptoms reported | Gas smell in the area | Outside gas meter leaking | Fire alarm at daycare center
AFA - University | Vehicle fire in parking lot | Grass fire along tracks | Garbage fire | Fuel leak from truck
Elevator stuck between floors | Lightning strike no fire no smoke | Roadway flooding | Wind damage to siding | 55B02
56A01 | wires down // PSE&G AWARE | wires down // no one trapped or injured | tree down // one lane open
tree down // at Hospital Rd and Burns Ave | tree on house // resident is out, no injuries
wires down // homeowner keeping people back | CO alarm // family outside, no symptoms
"""

LOW = """
Auto Fire Alarm | Automatic Fire Alarm Resd | Alarm Bell | Illegal Burn | Water Job Minor | Sheared Hydrant
Trouble Alarm | Residential Lockout | Move-up/Cover | Burn Permit | Manual Alarm | Animal Rescue | 52B1G | 52C3 | 53A4
68A1 | 53O1 | 52-B-1 ALARMS RESIDENTIAL SINGLE | FIREALARM | ALARM-COMM | RES FIRE ALM | FALARM | SMKINV | PUBASSIST
SVC CALL | fire alram | pubic assist | ALARC1 | smoke detecter chirping | fire alarm // no smoke or fire
fire alarm // smoke: none | fire alarm // 12 Burns Rd | fire alarm // keyholder responding, 20 minutes
fire alarm // at Smoke House BBQ | fire alarm // homeowner says burnt toast, no fire | fire alarm // 40 School St
public assist // 9 Fall River Ave | fire alarm at Walgreens | fire alarm set off by power surge | AFA warehouse zone 4
flooded cellar | 6 inches of water in basement | sump pump failed | basement pump out | water leak from ceiling
burst pipe | cat up a tree | locked out of house | smell of smoke in the area | power outage | tarp request
needs sandbags | smoke alarm battery change | 745 Alarm system activation, no fire - unintentional
743 Smoke detector activation, no fire - unintentional | 735 Alarm system sounded due to malfunction
522 Water or steam leak | 553 Public service | 511 Lock-out | 571 Cover assignment, standby, moveup
651 Smoke scare, odor of smoke | 531 Smoke or odor removal | FIRE ALARM RESIDENTIAL | FIRE ALM COMMERCIAL | ALARM-FIRE
GENERAL FIRE ALARM | SMOKE DET ACTIVATION | AFA COMM PREMISES | ALARMS RINGING | PULL STATION | LOCAL ALARM
residental fire alarm | commerical fire alarm | fire alarm resetting | alarm sounding, nothing showing
Unwanted fire signal | SMOKE INVESTIGATION OUTSIDE | smoke investigaton | ODOR OF SMOKE IN AREA | SMOKE CHECK
OPEN BURN COMPLAINT | neighbor's fire pit | CITIZEN AST | SERVICE CALL NON EMERG | VEH LOCKOUT
locked out, no one inside | WATER COND | FLOODED BSMT | water in cellar about a foot | CELLAR PUMP
water coming through ceiling | hydrant leaking | water main break | dog stuck in fence | lights out whole block
fire alarm // alarm company called back to cancel | fire alarm // zone 12 smoke detector, 2nd floor
fire alarm // no signs of smoke or fire | fire alarm // Flames: no Smoke: no
fire alarm // 18 Burnside Ave cross of Church St | fire alarm // steam from shower | fire alarm // owner is Mr Burns
water in basement // no electrical hazard | water in basement // she says about 3 inches
public assist // needs help moving a generator | lockout // keys on the seat | fire alarm; keyholder 10 min out
water in basement; 44 Smoke Tree Ln | smoke investigation // nothing found | 52B01S | 53A01 | 68A02
733 Smoke detector activation due to malfunction | 521 Water evacuation | 561 Unauthorized burning | 542 Animal rescue
Alarm - Residential | Alarm Commercial/Industrial | Fire Alarm Sounding | FIRE ALARM ACTIVATION
Automatic Fire Alarm (AFA) | Monitored alarm | Private alarm | Alarm investigation | Smoke alarm - low battery
Heat detector activation | FIRE ALRM RES | fire alarn | Master box alarm trouble | False alarm - cooking
fire alarm, cancelled by alarm company | fire alarm, no smoke showing | fire alarm at Home Depot
fire alarm, dust from contractors | Smoke in the vicinity | Outside smoke investigation | Controlled burn check
Assist the public | Public service - other | Lockout - house | Keys locked in car | Water in the basement, 2 ft
Basement flooding | Pump out cellar | Broken water pipe | Leaking roof | Open hydrant | Ducklings in drain
Cover station 4 | Power out | Ring removal | fire alarm // ADT OP 4471 GEN FIRE ALARM ZONE 3, ATTEMPTING KEYHOLDER
fire alarm // PROPER PASSCODE GIVEN, REQ CANCEL | fire alarm // nothing showing from two sides
water in basement // SUMP QUIT, NO UTILITIES INVOLVED | public assist // wants someone to look at a gutter
fire alarm // 200 Hospital Dr | lockout // at Burns Funeral Home | fire alarm // no odor, no haze
Fire Alarm - Residence | Fire Alarm - Business | Comm Fire Alarm | Alarm activation | AUTO ALARM
Smoke detector sounding, no smoke | Fire alarm panel trouble | Fire alarm test | Duct detector | FIRE ALAMR
fire alarm, accidental | Automatic fire alarm - office | Alarm bells ringing | fire alarm; resident says it was steam
Smoke Investigation - Outdoors | Light smoke in the area | Smell of smoke outside | Illegal burning | Public Assistance
Service Call - Water | Assist resident with sump pump | Lock-out vehicle | House lockout | Water in basement 4 inches
Flooded crawl space | Water leak | Frozen pipe burst | Hydrant knocked over | Cat on roof | Standby at station
Power failure | 52C03G | 53A03 | fire alarm // KEYHOLDER ETA 15 | fire alarm // storm related, power flickered
fire alarm // 77 Sparks Ave | water in basement // no injuries, power is off | public assist // flag pole rope
lockout // spare key is on the way | fire alarm // all occupants out, nothing seen
smoke investigation // no flames seen | Residential Alarm | Fire alarm - commercial bldg | Fire alarm malfunction
ALARM FIRE RES | Automatic alarm - factory | Fire alarm reset request | fire alrm sounding | Supervisory alarm
fire alarm; burnt popcorn | fire alarm; workers set it off | Smoke investigation in the area | Smoke sighting
Unauthorised burn | Public service call | Citizen assistance | Car lockout | Locked out of apartment | Water in cellar
Basement has a foot of water | Pipe burst in garage | Water main leak | Horse stuck in mud | Move up to station 2
No power | 52B03S | fire alarm // owner on scene, no problem found | fire alarm // 5 Blaze Ct
water in basement // wants it pumped when someone is free | public assist // trash cans blew away
lockout // no children or pets inside | fire alarm // negative smoke negative fire | Fire Alarm Residential
Commercial Alarm | Smoke Alarm Activation | Automatic fire alarm sounding | Fire alarm - pull station
fire alarm trouble signal | FIRE ALM | fire alarm; tenant burned toast | Smoke Investigation/Outside | Odor of smoke
Open burning | Public Assist - Other | Vehicle lock out | Water in bsmt | Cellar flooded | Leaking pipe
Broken hydrant | Cat stuck in tree | Station fill in | 52B01G | fire alarm // ALARM CO CANCELLING
fire alarm // resident reports no smoke or fire | fire alarm // 31 College Ave
water in basement // about 5 inches, pump not keeping up | lockout // car is empty | public assist // tarp for roof
"""

UNTRIAGED = """
4RED - 2 + 1 + 1 | Triaged Incident | Investigate Out Of Service | XQ7 | call back | see notes | 911 hang up | INCIC1
misc | SIG 7 | TBD | per chief | FOLLOW UP | special duty | check the area | REQ FOR SVC 2X | ??? | Still | UNK TYPE
Z99 | Walk in | Ref 2231 | Unknown call | R-22 | info only | other service | see CAD | pending | Unclassified | T-9
ask dispatch | type pending | Unknown situation | Misc call | K-40 | call the station | to follow
"""

DISPATCHED = """
drown | hypertension | child abuse | difficult breather | reaction to medication | hostage situation | two alarm fire
CO ALM RESD SCK | carbon monoxide sck | six alarm fire | ALLERGIES/ENVENOMATIONS | BACK PAIN NON TRAUMATIC
CONVULSIONS/FITTING | EYE PROBLEMS/INJURIES | HEADACHE | HEART PROBLEMS/AICD | INACCESSIBLE INCIDENT
PSYCH/ABNORMAL BEHAV | STAB/GSW/PEN TRAUMA | TRANSFER/PALLIATIVE CARE | CHST PN | DIFF BRTHNG | UNCNSCS | SZR | STRK
OVRDS | HMRRHG | ALLRGC RCTN | DBTC EMRG | CRDC ARST | STRCTR FR | VHCL ACCDNT | ENTRPMNT | DRWNG | CHKNG
BLDNG UNCONTROLLED | FLL VCTM | SCK PRSN | HRT ATTCK | PRGNCY | SUBJ DOWN | PERSON SCREAMING | ATTEMPT SUICIDE
SUIC ATT | MENTAL SUBJECT | WELFARE CK | CK WELFARE | PERSON W/ GUN | SHOTS FIRED IN PROGRESS | ARMED SUBJECT
ROBBERY I/P | CUTTING | ASSAULT W/ INJ | PED VS VEH | AUTO/PED | MC ACCIDENT | 1050 PI | ACC W/INJ | INJ ACC
VEH INTO BLDG | ELECTRICAL SHOCK | INDUSTRIAL ACCIDENT | MACHINERY ENTRAP | TRENCH COLLAPSE | HI ANGLE RESCUE
ICE/WATER RESQ | BOATER IN DISTRESS | PLANE DOWN | TRAIN VS PED | APT FIRE | COMM BLDG FIRE | MOBILE HM FIRE
HIGHRISE FIRE | SMOKE IN STRUC | GAS LK INSIDE | CO W/ SYMPTOMS | CO ILLNESS | HAZMAT LVL 2 | MAJOR TRAUMA
LIFE THREAT EMS | general weakness | low blood pressure | high BP | GI bleed | nose bleed | diabetic wake up
possible broken hip | lift assist w/ injury | maternity | imminent childbirth | sick unknown | animal bite
heat emergency | near drowning | smoke inhalation | unresponsive infant | pediatric code | DOA
medical alarm activation | unknown medical alarm
public assist // my mother slid out of her recliner and her speech is off
public assist // he is on the toilet and can't get his legs to work
public assist // elderly male hasn't been answering the door for two days
public assist // wife is making a strange snoring noise
public assist // caller says she took everything in the cabinet | public assist // neighbor is lying in the yard
fire alarm // resident says the hallway is getting hazy | fire alarm // second caller sees an orange glow upstairs
fire alarm // staff report the laundry dryer is lit | fire alarm // keyholder says he can't breathe in there
fire alarm // people are jumping | fire alarm // passerby reports black stuff pouring out the eaves
fire alarm // sprinklers running and it's getting hot | tree down // it pancaked a sedan and the horn is blaring
tree down // there are legs sticking out | tree down // cyclist went into it and is not getting up
tree down // crew member got hit by the limb | tree down // chainsaw kicked back into his thigh
tree down // came through the nursery, baby was in the crib | tree down // roof is on the bed where grandpa sleeps
wires down // kid rode his bike into them | wires down // a man is twitching on the ground
wires down // school bus stopped under the lines with students
wires down // the fence is energized and a woman grabbed it | wires down // lineman hanging from the bucket
wires down // siding is starting to burn | wires down // lying in a puddle next to a jogger
water in basement // tenant is down there in a hospital bed
water in basement // he went to flip the breaker and I heard a thud | water in basement // up to her chin
flooding // car is going under with a lady in it | flooding // family on the roof
flooded road // van being pushed by the current | flooding // nursing home first floor taking water, 40 residents
lockout // toddler strapped in the car seat | lockout // mom is inside and not responding to knocks
lockout // pot on the stove and smoke | power outage // husband's vent battery has 10 minutes
power outage // running a generator in the kitchen, everyone has a headache
power outage // using charcoal grill indoors for heat | CO alarm // dog collapsed and we feel foggy
CO alarm // can't keep the kids awake | CO alarm // meter shows 400
gas odor outside // now it's strong in the house and my eyes burn
gas leak // excavator ripped the main, worker down in the hole
smoke investigation // it's coming out of my neighbor's attic | smoke investigation // barn with horses going up
car fire // someone still belted in | car fire // driver has burns to his arms | brush fire // homes in its path
dumpster fire // homeless man sleeps in there | elevator stuck // lady inside having trouble catching her breath
elevator // man's arm is in the door | animal rescue // owner went out on the ice after the dog
disabled vehicle // driver slumped over the wheel | disabled vehicle // on the railroad tracks
open burning // his pants caught | lightning strike // golfer on the 9th green
storm damage // trailer flipped with family inside | he's not making any sense and one side of his face is sagging
my baby is floppy and hot | she can't stop throwing up | guy fell off the scaffold | man sleeping in the road
someone collapsed at the gym | kid pulled from the pool | lady hit by a bus | worker got his hand in the press
my son ate a bunch of grandma's pills | feels like my throat is closing | I think I'm having a heart attack
I can't feel my left side | there's blood everywhere | student having an episode | resident found cold in bed
customer passed out in aisle 4 | person on the bridge railing | man with a machete | they're shooting | house blew up
kitchen's going up | the deck gave way with people on it | boat flipped | two cars hit head on | bus on its side
truck went off the overpass | swimmer hasn't come back | hunter shot in the leg | teen huffing, now unconscious | SOB/CP
ALOC | AMS/CVA | SYNCOPAL EPISODE | STATUS EPILEPTICUS | HYPERKALEMIA | AFIB RVR | PULMONARY EDEMA | RESP FAILURE
SEPTIC | ACUTE ABDOMEN | PE | NEURO DEFICIT | HEMOPTYSIS | EPISTAXIS | DYSPHAGIA | ANAPHYLAXIS | TRACH PROBLEM
LVAD ALARM | ABN EKG | CAT 1 | CODE STROKE | TRAUMA ALERT | PRIORITY 1 MEDICAL | ALS1 | BLS EMERGENCY | 32B2 | 21D4M
69E3 | 106D5 | 135D1 | 127D2 | 72D2 | 58D1 | Abdominal Pain/Problems | Altered LOC | Animal Attack | Behavioral Emerg
Bleeding Non-Traumatic | Breathing Probs | Burns/Explosion | Cardiac/Resp Arrest | Cold Exposure | Diabetic Problems
Electrocution/Lightning | Falls | Hemorrhage/Lacerations | Overdose/Poisoning | Stroke/CVA | Traumatic Injuries
Unconscious/Fainting | Unknown Problem Man Down | Medic Response | Aid Response | Automatic Medical Alarm
Rescue Extrication | Scenes Of Violence 7 | Water Rescue Major | Tunnel Aid | Single Medic Unit | Nurseline/AMR
Encampment Fire With Exposure | Fire in Building | EMS-UNCONSCIOUS SUBJECT | EMS-SUBJECT IN PAIN | EMS-DEHYDRATION
EMS-NAUSEA/VOMITING | M-SICK | MED-ALS | MEDC | MEDD | MEDE | AMB EMERG | SQUAD CALL | RESCUE CALL | ILL PERSON
INJURED PERSON | PERSON DOWN UNK | ODOR OF DEATH | CHECK THE WELFARE | 911 OPEN LINE SCREAMING | INVALID ASSIST
CITIZEN DOWN | FALL LESS THAN 6 FT | HEAD INJ | LACERATION | BURNS MAJOR | EYE INJ | OB/GYN EMERG | CHILDBIRTH
EMOTIONALLY DIST PERSON | PSYCH EVAL | INTOX SUBJ | ETOH | NARCAN GIVEN | CPR IP | CODE 100 | SIGNAL 7 DEAD PERSON
HANGING | JUMPER | STABBING | SHOOTING | SEX ASSLT | KIDNAP | BARRICADED SUBJ | OFFICER DOWN | BOMB | ACTIVE VIOLENCE
CIVIL UNREST INJ | BRTHNG PRBLM | CHSTPN | CRDC | UNRSPNSV | SZRS | DIAB PROB | ALLERG REAC | ALRG RXN | TRMA
TRMTC INJ | STBBNG | SHTNG | GNSHT | ASSLT | SCDL | PSYCHTRC | HDCH | ABDMNL PN | BCK PN | ELCTRCTN | EXPLSN
BLDG CLLPS | WTR RSC | DWLLNG FIRE | APRTMNT FR | RES STR FIRE | COM STRUC FIRE | SFIRE | FIRERES | MVAPIN | MVAUNK
ACCINJ | ACCPI | TAINJ | TCINJ | VEHACC | MEDEMER | MEDALARM | FALLINJ | SICKPER | UNCONSCI | BREATHDIF | HEARTPROB
CHOKE | SEIZ ACTIVE | OD NARC | wires down // a teenager is trying to move them with a stick
wires down // the mail carrier's truck is under them and she's still sitting in it
wires down // man stepped out of his car and dropped
wires down // dog is dead next to it and the owner is going toward it
wires down // they're on a metal fence and the neighbor got a shock | wires down // fell on a roofer
wires down // started the garage on fire | wires down // draped over an occupied ambulance
tree down // fell on a tent with campers | tree down // limb speared the windshield, driver is bleeding
tree down // can hear someone yelling from the car | tree down // motorcyclist hit it
tree down // took out the gas meter and it's hissing into the house | tree on house // we can't find our daughter
tree on house // mother's bedroom is crushed | tree on car // two people still inside
tree down // a jogger was clipped and is on the ground | public assist // 91 year old stuck in the tub since morning
public assist // fell and can't reach the phone | public assist // oxygen ran out
public assist // says he doesn't want to live anymore
public assist // dialysis patient missed three treatments and is swollen
public assist // her husband is cold and won't move | citizen assist // slid from wheelchair, hit head
service call // ring stuck, finger turning black | lockout // diabetic inside, not coming to the door
lock out // infant locked in running car | fire alarm // flames in the trash chute
fire alarm // smells like burning plastic on the 3rd floor
fire alarm // occupant in a wheelchair cannot use the stairs | fire alarm // caller is coughing and can't see
fire alarm // heavy smoke second floor | fire alarm // now getting calls it's a real one
smoke alarm // ceiling is turning brown and the wall is warm | smoke detector // e-bike battery is popping and hissing
CO alarm // whole family has been throwing up | CO detector // baby is unusually sleepy
CO alarm // car was left running in the garage | gas smell // inside the daycare | gas leak // hissing behind the stove
odor investigation // workers are passing out | odor // chlorine smell at the pool, kids coughing
fuel spill // tanker rolled, driver inside | flooding // woman clinging to a tree
flooding // water is to the windows of the car | basement flooding // son is trapped behind the door
flooded street // child sucked into the storm drain | water problem // standing in water holding the panel and shaking
elevator // pregnant woman having contractions | vehicle fire // parked in attached garage
vehicle fire // kids in the back seat | grass fire // farmer is surrounded on his tractor
trash fire // spreading up the side of the building | transformer fire // worker was thrown
power outage // mom's on a breathing machine | lightning strike // attic is smoking
storm damage // barn came down on the farmer | roof damage // ceiling fell on the kids | my dad just dropped
she's breathing like she's snoring | he took a whole bottle of Tylenol | the baby isn't crying and looks gray
old man wandering with no coat | grandma's sugar is 30 | someone's face down in the creek
a car just went through the storefront | person stuck in a grain bin | boy fell through the ice
neighbor's house is smoking | man threatening people with a bat | woman being dragged into a car | I cut my arm real bad
it feels like an elephant is sitting on me | my water just broke | got bit by a rattlesnake | stung and lips swelling
man hanging in the garage | roofer fell two stories | forklift tipped onto a worker | propane tank exploded
ammonia leak at the plant | kayak overturned one missing | bleachers collapsed | man on fire | choking on a hot dog
fits and foaming | can't wake my roommate | blood pressure 220 over 120 | pulse ox 78 | chest feels tight
trouble seeing out of one eye | bad cough and fever 104 | heat stroke at practice | Chest Discomfort
Respiratory Emergency | Altered Mentation | Unconscious Party | Seizure Activity | Diabetic Emergency | Poss CVA
Syncope/Near Syncope | Hemorrhaging | Allergic Rxn | Accidental Ingestion | Drug Reaction | Attempted Suicide
Suicide Threat | Psychiatric Emergency | OB Emergency | Labor Pains | Fall With Injury | Fall From Height
Traumatic Arrest | Crush Injury | Industrial Injury | Electrical Burn | Chemical Burn | Heat Injury | Frostbite/Exposure
Snake Bite | Airway Obstruction | Asthma Attack | COPD Exacerbation | Sick Child | Infant Not Breathing
Man Down Unknown | Medical Assist | Ill Subject | Blood Sugar Issue | Irregular Heart Beat | Pacemaker Firing
Bleeding Disorder | Post Surgical Problem | Motor Vehicle Crash w/ Ejection | Car vs Bicycle | Bus Accident
ATV Accident | Snowmobile Accident | Boating Accident | Vehicle Over Embankment | Auto Into Water | Railroad Accident
Aircraft Down | Structure Collapse | Cave-In | Swift Water Rescue | Confined Space Emerg | Person Trapped
Dwelling Fire w/ Entrapment | Commercial Structure | Chimney Fire | Barn Fire | Smoke In Residence | Appliance Fire
Electrical Fire Inside | Gas Main Rupture Inside | Explosion Heard | Hazmat Release | Shooting Victim | Stab Victim
Armed Person | Sexual Battery | Fight With Weapons | Active Killer | Person Shot | Missing Child | Lost Hiker
Dom Viol In Prog | STRUCT FIRE RESID | CARDIAC ARR | RESP DIST | UNRESP PT | ALT MENT STAT
tree down // it landed on the mail truck, carrier is not answering | tree on house // kids were sleeping in that room
wires down // woman is frozen in her car with lines on the hood | wires down // a guy just got thrown across the yard
flooding // elderly couple can't get out of the basement apartment | flooded road // driver is on the hood of the car
fire alarm // resident reports smoke in the stairwell | fire alarm // caller hears crackling in the walls
CO alarm // husband is confused and vomiting | CO alarm // everyone has headaches
public assist // patient is on the floor and bleeding from the head | public assist // she sounds slurred
lift assist // dizzy | lockout // two year old inside, it's 95 degrees | power outage // ventilator patient
smoke investigation // flames visible behind the school | gas odor // strong in the basement, wife is lightheaded
vehicle fire // occupant unable to exit | brush fire // firefighter overrun
elevator stuck // passenger having chest pains | water leak // ceiling collapsed on tenant
animal rescue // child went in the pond after the dog | wires down // bicyclist entangled
tree down // utility worker struck | storm damage // wall fell on a pedestrian
outside fire // person's tent is burning with him inside | odor // three employees fainted
transformer // lineman contacted primary | service call // caller is gasping
fire alarm // nurse reports room 12 mattress burning | wires down // child is crying inside the vehicle
flooding // man swept off the crossing | public assist // hasn't eaten in days and is very weak
"""

UNCLEAR = """
Trans to AMR | HOME INV | STRUCTF | FSTRUCT | CARBMONO SYMPT | GASIN | fire alarm // employee says the fryer is going
tree down // old man was out walking and is under the branches | tree down // car drove under it, roof sheared off
"""

ROUTINE = """
fire alarm // alarm company says keyholder is 20 minutes away | fire alarm // homeowner states it was the shower steam
fire alarm // zone 3 duct detector, no answer at the premises | fire alarm // contractor is sanding drywall
fire alarm // lightning set it off, everything is fine | water in basement // sump pump has failed, about 4 inches
water in basement // caller is worried about the furniture
public assist // needs the battery changed in a smoke detector | lockout // keys are in the ignition
power outage // whole street is dark | smoke investigation // neighbor has a fire pit going
public assist // wants sandbags delivered | water in basement // window well is overflowing
fire alarm // the manager will meet you at the loading dock | fire alarm // ADT operator 4471
tree down // blocking both lanes | tree down // large oak across the driveway, no wires involved
tree down // public works has been notified | tree down on Maple | tree down maple and 3rd
wires down // PG&E is aware, ETA unknown | wires down // looks like a cable TV line
wires down // police are on scene blocking traffic | wires down // sparking in the back yard
wires down // pole is snapped at the base | wires down, ComEd notified | wires down behind Walmart
wires arcing in trees | transformer blew // loud bang and the power is out
tree on house // everyone is out, no injuries | tree on car // unoccupied | flooded road // barricades needed
gas odor outside // near the meter | CO alarm // no symptoms, waiting outside | lightning strike // no smoke or fire
pole fire // top of the pole is smoldering | tree leaning on wires | low hanging wire // trucks can't get under
limb on line | wires down // crew is standing by for the utility | tree down // E1 is cutting it up
wires down // area taped off, awaiting Edison | tree down // second caller reports the same
wires down // neighbor says it has been like that since the morning | trampoline in power lines
traffic signal out // flashing red at the junction | tree blocking road, neighbor has a tractor
wires down // service drop ripped from the house | tree down // it is about 2 feet in diameter
flooding // storm drain is clogged with leaves | wires down // caller will be waiting in a white pickup
shingles blown off // caller wants a tarp | tree down // highway department is sending a loader
"""


def ranked_otherwise(descriptions, *allowed):
    verdicts = {}
    for text in re.split(r" \| |\n", descriptions.strip()):
        nature, *notes = text.split(" // ")
        verdicts[text] = TRIAGE.rank(nature, notes)
    return {text: verdict for text, verdict in verdicts.items() if verdict.priority not in allowed}


@pytest.mark.parametrize("label", ["high", "medium", "low", "untriaged"])
def test_dispatchers_wording_is_ranked_as_labeled(label):
    descriptions = {"high": HIGH, "medium": MEDIUM, "low": LOW, "untriaged": UNTRIAGED}[label]
    assert ranked_otherwise(descriptions, label) == {}


def test_a_threat_too_subtle_for_the_rules_goes_to_a_person():
    assert ranked_otherwise(SUBTLE_THREATS, "high", "untriaged") == {}


def test_agencies_type_lists_and_callers_own_words_are_never_ranked_down():
    assert ranked_otherwise(DISPATCHED, "high") == {}
    assert ranked_otherwise(UNCLEAR, "high", "untriaged") == {}


def test_an_everyday_note_does_not_raise_or_unsettle_a_routine_storm_call():
    assert ranked_otherwise(ROUTINE, "medium", "low") == {}
