import pytest

from stormdesk.model.people.people import Identity
from stormdesk.rules.people.likeness import likeness
from stormdesk.rules.people.reading import read_identity


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("Ann Lee, 34, f, red coat", Identity("Ann Lee", "34", "female", "red coat")),
        ("ann lee 34F red coat", Identity("ann lee", "34", "female", "red coat")),
        ("Ann Lee ; female ; about 30", Identity("Ann Lee", "about 30", "female")),
        ("Lee, Ann, F/34", Identity("Lee, Ann", "34", "female")),
        ("Ann Lee red coat", Identity("Ann Lee", description="red coat")),
        ("John M Smith 52 yo male", Identity("John M Smith", "52", "male")),
        ("Wing Man Chan", Identity("Wing Man Chan")),
        ("Tom Brown, scar 3 cm", Identity("Tom Brown", description="scar 3 cm")),
        ("Tom Beard", Identity("Tom Beard")),
        ("boy 8 blue backpack", Identity("", "8", "male", "blue backpack")),
        ("elderly woman, 70s, gray hair", Identity("", "70s", "female", "elderly, gray hair")),
        ("unknown male 30-40", Identity("", "30-40", "male")),
        ("Jane Doe, 6 months", Identity("", "6 months")),
        ("red coat, glasses", Identity(description="red coat, glasses")),
    ],
)
def test_a_typed_person_is_read_into_its_parts(typed, read):
    assert read_identity(typed) == read


@pytest.mark.parametrize(
    ("sought", "known"),
    [
        ("Katherine Schmidt", "Kathy Shmit"),
        ("Bill O'Brien", "OBRIEN, William"),
        ("José Núñez", "Pepe Nunez"),
        ("Nguyen Thi Mai", "Mai Nguyen"),
        ("Maria de la Cruz", "Maria Delacruz"),
        ("Łukasz Wójcik", "Lukas Wojcik"),
        ("Mohammed Al-Sayed", "Muhammad Alsayed"),
        ("Jon Smiht, 20", "John Smith, 60"),
        ("R. Okafor", "Rita Okafor"),
        ("Dana Whitfield, 41", "Dana Reyes, 40"),
        ("Ann Lee", "Annie"),
        ("王伟", "王伟"),
        ("Ann Lee, 34, f", "female, 30s"),
        ("Ann Lee, red jacket, tattoo", "maroon coat, tattoos"),
        ("Sam Cole, 8, m, glasses", "boy about 9"),
    ],
)
def test_a_likely_match_is_suggested(sought, known):
    assert likeness(read_identity(sought), read_identity(known)).likely


@pytest.mark.parametrize(
    ("sought", "known"),
    [
        ("Maria Lopez, 34", "Carlos Lopez, 8"),
        ("Maria Lopez", "Maria Chen"),
        ("Ann Lee, 34, f, red coat", "Rita Okafor, 34, f, red coat"),
        ("Ann Lee, 34, f, red coat", "male, 34, red coat"),
        ("Ann Lee, 8, f", "female, 70s"),
        ("Ann Lee, f, red coat", "female, blue coat"),
        ("Ana de la Cruz", "Rosa de la Torre"),
        ("Ann Lee", "female"),
    ],
)
def test_a_stranger_or_a_mere_relative_is_not(sought, known):
    assert not likeness(read_identity(sought), read_identity(known)).likely
