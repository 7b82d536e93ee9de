import pytest

from stormdesk.model.region.capitals import ordinary_capitals


@pytest.mark.parametrize(
    "name",
    [
        "OSU East Hospital",
        "Elm Grove VA Medical Center",
        "UPMC St. Anne's",
        "McAllen Med Ctr of the Valley, O'Fallon",
        "The Children’s Hospital at Mt Ash - The Annex",
        "UCLA Stoke-on-Trent Campus II, LLC",
        "HCA 21st Street ER, Coeur D'Alene, ID",
        "ValleyHealth DeKalb, ME",
        "Hospital Español de Peñuelas",
    ],
)
def test_a_name_in_capitals_is_written_as_it_is_on_the_building(name):
    assert ordinary_capitals(name.upper()) == name


def test_a_name_with_small_letters_is_left_alone_though_its_town_is_not():
    assert ordinary_capitals("MERCY east, OAKTON") == "MERCY east, Oakton"
