"""New calls made by crossing natures, addresses, word orders, remarks and cases, so that the right cut is known."""

import random
import re

from msgspec import Struct

NATURES = """
PIC|MVC|MVA|AFA|TC|PI|PI accident|MVC with injuries|TC with entrapment|CO alarm|fire alarm|2 car crash|car vs pole
car vs deer|rollover|car in the ditch|car stalled in high water|car in the water|vehicle in flood water|water rescue
person in the creek|high water|water over the road|flooded basement|water in the basement|street flooding|wires down
wires arcing|pole down|transformer fire|blown transformer|tree down|large oak down|tree on house|tree on car
tree on wires|tree across the road|limb on service drop|house fire|chimney fire|brush fire|car fire|barn fire
smoke in the house|odor of smoke|gas leak|smell of gas|lightning strike|roof collapse|mudslide|rock slide|chest pain
diff breathing|cardiac arrest|lift assist|elderly fall|man down|sick person|power out on oxygen|horse stuck in mud
truck off the road|car into a pole|person in the water|kayaker in the river|smoke investigation|lines on the ground
boat adrift|tree fell on a man|structure fire|sparking outlet
PDO|seizure|manhole cover off|downed power line|deer strike
"""
ADDRESSES = """
412 Kessler Ave|88 Winslow St|1600 N Decatur Blvd|27 Old Mill Rd|9 Pruitt Ct|5120 W 38th Ave|730 Dunmore Ln apt 4
14 Broken Arrow Dr|301 Water St|66 High St|2200 Fire Tower Rd|45 Deer Run Rd|118 Falling Water Ln|907 Oak St
52 Pine Tree Dr|3400 Bear Creek Pkwy|19 Smoke Rise Dr|640 Spring St|75 Fox Hollow Rd|1210 River Rd|233 Maple|4180 Tilden
860 Cedar Ridge|300 block of Harmon St|7815 Highway 12|150 County Road 9|21 Burnt Mill Rd|480 Power Line Rd
Colfax Rd and Benton Ave|Beach Dr at Fenwick Ave|Oak St and Elm St|Water St and 3rd Ave|High St at Mercer Rd
Main and Tilden|5th and Walnut|Deer Park Rd and Route 9|Creek Rd at Dunmore Ln|Pine St / Lake Ave|Fox Run Rd & Mill St
Kessler Ave and Fire Tower Rd|Rock Creek Pkwy at Harmon St|River Rd and Bridge St|Elk Ave at Pruitt St
Spring Hill Rd and Ash Ln|Van Buren St and Lomax Ave|Martin Luther King Blvd and 9th St|Route 30 and Vine St
I-70 EB mile 42|I-95 north at exit 12|Route 9|Hwy 61 at Lomax Rd|US 20 mm 114|SR 4 near Tilden Rd|County Road 12
Kessler Ave|Lomax Rd|Beach Dr|Water St|High St|Oak Ln|Willow Creek Rd|Cedar Falls Rd|Fire Tower Rd|Firehouse Rd
Deer Run Rd|Wolf Creek Rd|Horse Farm Rd|Black Bear Trl|Burnt Mill Rd|Falling Water Ln|Lake Shore Dr|Old Quarry Rd
Flood Rd|Pine Tree Dr|St Marys Rd|Lincoln Elementary|Fenwick High School|Lomax Nursing Home|Tilden Park|Harmon Bridge
Smoke Tree Ln|Power Plant Rd|Gas House Pike|Broken Bow Trl|Fallen Timber Rd|Cherry Tree Ln at Gault Rd|Water Tower Rd
High Ridge Rd|Rising Sun Rd|Ditch Rd and Pruitt Ave|Mud Creek Rd|Eagle Rock Ave|John F Kennedy Blvd|Snake Hill Rd
N Main St and W Oak St|Old Stage Coach Rd|Lake Ave near Dunmore Ln|Elm and Water|Cold Spring Ln|Pole Bridge Rd
"""
REMARKS = """
2 cars|no injuries|2 people on the roof|caller is outside|nobody hurt|road is blocked|pd on the way|1 patient
water rising fast|elderly female inside|per dispatch|everyone is out|unknown injuries|kids in the car
"""
ORDERS = (
    "{n} {a}",
    "{n} {a}",
    "{n} at {a}",
    "{a} {n}",
    "{a} {n}",
    "{n}, {a}",
    "{a}, {n}",
    "got a {n} {a}",
    "{a} for {n}",
)
_SMALL = {"and", "at", "for", "the", "a", "of", "in", "on"}


class Crossed(Struct, frozen=True):
    """A typed line and the parts that it was made from."""

    line: str
    nature: str
    address: str
    remark: str

    def is_cut_as(self, nature, address):
        """A remark may stay with the nature, but the address and the nature must each be whole."""
        return _words(address) == _words(self.address) and _words(self.nature) <= _words(nature)


def _words(text):
    return set(re.findall(r"\w+", text.casefold())) - _SMALL


def listed(text):
    return re.split(r"[|\n]", text.strip())


def crossed_calls(seed, count):
    pick = random.Random(seed).choice
    for _ in range(count):
        nature, address = pick(listed(NATURES)), pick(listed(ADDRESSES))
        remark = pick(("", pick(listed(REMARKS))))
        line = pick(ORDERS).format(n=nature, a=address)
        if remark:
            line += pick((" ", " ", ", ")) + remark
        yield Crossed(pick((str, str.lower, str.lower, str.upper))(line), nature, address, remark)
