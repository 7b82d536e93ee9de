"""The words that names and descriptions are compared by. Each line of a table is a group that may mean the same."""

from functools import cache

_NICKNAMES = """
abigail abby gail | abraham abe | albert al bert | alberto beto al | alejandro alex jandro | alfred al fred alfie
alexander alex al alec sandy sasha xander | alexandra alex lexi sandra sandy sasha | alison allison ali allie
amanda mandy | andrew andy drew | angela angie | ann anne anna annie nancy | anthony antonio tony tono
arthur art | barbara barb babs | beatrice bea trixie | benjamin ben benny benji | bernard bernie | bradley brad
catherine katherine kathryn kathleen kate katie kathy cathy kat kay kit kitty | charles charlie chuck chas carlos
charlotte charlie lottie | christina christine chris chrissy tina kris | christopher chris kit topher
concepcion concha conchita | cynthia cindy | daniel dan danny | danielle dani | david dave davey
deborah debra deb debbie | dennis denny | dmitri dmitry dima | dolores lola | donald don donnie | dorothy dot dottie
douglas doug | eduardo lalo eddie | edward ed eddie ted teddy ned | ekaterina katya | eleanor ellie nora nell
elizabeth liz lizzie beth betty betsy eliza libby lisa | emily em emmy | enrique kike quique henry | eugene gene
florence flo | frances fran frankie | francis frank frankie | francisco paco pancho frank | frederick fred freddie
gabriel gabe | gabriela gabrielle gabby | gerald jerry gerry | gregory greg | guadalupe lupe lupita
guillermo memo william | harold harry hal | helen nell | henry hank harry hal | ignacio nacho
isabel isabella bella izzy | jacob jake | jacqueline jackie | james jim jimmy jamie | janet janice jan
jeffrey geoffrey jeff | jennifer jen jenny | jessica jess jessie | jesus chuy chucho | john jack johnny jon
jonathan jon jonny | jose pepe joe | joseph joe joey | josephine jo josie | joshua josh | judith judy
kenneth ken kenny | kimberly kim | lawrence laurence larry | leonard leo len lenny | louis lou | madeline madison maddie
manuel manny manolo | margaret maggie meg peg peggy marge margie daisy | martin marty | mary molly polly mae maria
matthew matt | melissa mel missy | michael mike mikey mick mickey | michelle shelly | mikhail misha
muhammad mohammed mohamed mo | natalia natalie nat natasha | nathan nathaniel nate nat | nicholas nick nicky
nicole nikki | oliver ollie | olivia liv | pamela pam | patricia pat patty tricia trish | patrick pat paddy
peter pete | philip phil | rafael rafa | raymond ray | rebecca becky becca | richard rick ricky rich richie dick
robert rob robbie bob bobby bert | roberto beto | ronald ron ronnie | rosario charo | russell russ
samantha sam sammy | samuel sam sammy | sarah sally sadie | stanley stan | stephanie steph
stephen steven steve | susan suzanne sue susie | teresa theresa terry tess | theodore ted teddy theo
thomas tom tommy | timothy tim timmy | valerie val | victoria vicky tori | vincent vince vinny | virginia ginny
vladimir vova | walter walt wally | william will willie bill billy liam | zachary zach zack
"""
# Things by which a person is described. A name seldom has one of these words in it.
_FEATURES = """
coat jacket parka windbreaker raincoat | sweater sweatshirt hoodie jumper pullover | shirt tshirt tee blouse jersey
pants trousers jeans slacks leggings | dress skirt | shoes sneakers boots trainers sandals | hat cap beanie
glasses spectacles eyeglasses | tattoo tattoos tattooed | scar scars scarred | bearded beard goatee | mustache moustache
hair haired | backpack bag rucksack | scarf hijab headscarf | necklace chain pendant | earring earrings | braids braided
ponytail | bald | pregnant | braces | birthmark | wheelchair | uniform | shorts | wearing
"""
_COLORS = """
red maroon burgundy | blue navy | green olive | gray grey silver | blond blonde fair | brown brunette | black dark
white | yellow | orange | pink | purple violet | tan beige khaki
"""
FILLERS = frozenset(("a", "an", "the", "and", "with", "in", "on", "of", "has", "his", "her", "is", "was", "wearing"))
TITLES = frozenset(("mr", "mrs", "ms", "miss", "dr", "jr", "sr", "ii", "iii"))
NO_NAME = frozenset(("unknown", "unidentified", "unnamed", "unk", "john doe", "jane doe", "no name"))


@cache
def nickname_groups() -> dict[str, set[int]]:
    """For each name, the groups that it is in."""
    groups: dict[str, set[int]] = {}
    for place, names in enumerate(_groups(_NICKNAMES)):
        for name in names:
            groups.setdefault(name, set()).add(place)
    return groups


@cache
def features() -> dict[str, str]:
    """Each word for a feature, with the first of its group."""
    return {word: words[0] for words in _groups(_FEATURES) for word in words}


@cache
def colors() -> dict[str, str]:
    return {word: words[0] for words in _groups(_COLORS) for word in words}


def _groups(table: str) -> list[list[str]]:
    return [group.split() for group in table.strip().replace("\n", "|").split("|")]
