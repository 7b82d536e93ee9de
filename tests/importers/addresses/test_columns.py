import pytest

from stormdesk.model.errors import Refusal
from stormdesk.rules.places.records import Side

LINE = '"LINESTRING (-91.001 41.001, -91.002 41.002)"'


def table(headers, *rows):
    return f"{headers},lat,lon\n" + "".join(f"{row},41.00{n},-91.00{n}\n" for n, row in enumerate(rows, 1))


@pytest.mark.parametrize(
    ("headers", "first", "second"),
    [
        ("Add_Number,St_PreDir,St_Name,St_PosTyp,St_PosDir", "12,N,Oak,St,", "40,,Elm,Ave,SW"),
        ("HSENO,PREFIX,NAME,TYPE,SUFFIX", "12,N,Oak,St,", "40,,Elm,Ave,SW"),
        ("house,dir,street,suffix,quad", "12,N,Oak,St,", "40,,Elm,Ave,SW"),
        ("SAN,PRD,STN,STS,POD", "12,N,Oak,St,", "40,,Elm,Ave,SW"),
        ("gis.dbo.Sites.SitusAddNumber,gis.dbo.Sites.SitusAddName", "12,N Oak St", "40,Elm Ave SW"),
        ("ADDRESS,ROADNAME", "12,N Oak St", "40,Elm Ave SW"),
        ("ADDRNUM,PREDIR,FULLNAME,STREETTYPE", "12,N,N Oak St,St", "40,,Elm Ave SW,Ave"),
        ("PARCELNO,UNIT_NUM,NUMBER,STREET", "7001,2,12,N Oak St", "7009,5,40,Elm Ave SW"),
        ("MAIL_ADDR,OWNER_ADDRESS,PROP_AD", "1 Far Rd,1 Far Rd,12 N Oak St", "2 Far Rd,2 Far Rd,40 Elm Ave SW"),
        ("STNUM,LOCATION", "12,12 N Oak St", "40,40 Elm Ave SW"),
        ("NUM,STREET,FULLADDR", "12,Oak,12 N Oak St", "40,Elm,40 Elm Ave SW"),
        ("number,street,SIDE,VERIFIED,ST", "12,N Oak St,E,N,CT", "40,Elm Ave SW,W,N,CT"),
        ("number,street", "12.0,N Oak St", "40.0,Elm Ave SW"),
    ],
)
def test_the_address_is_found_however_the_county_splits_and_names_it(houses, headers, first, second):
    assert [words for words, *_ in houses(table(headers, first, second))] == ["12 N Oak St", "40 Elm Ave SW"]


def test_a_number_is_put_together_from_its_parts(houses):
    text = table("AddNum_Pre,Add_Number,AddNum_Suf,Street", ",12,A,Oak St", ",14,1/2,Oak St", "N,8811,,Oak St")
    assert [words for words, *_ in houses(text)] == ["12A Oak St", "14 1/2 Oak St", "N8811 Oak St"]


def test_a_street_that_has_strayed_into_the_number_is_not_said_twice(houses):
    text = table("NUMBER,STREET", "12,Oak St", "14,Oak St", "16-18 OAK ST,16-18 Oak Street")
    assert houses(text)[2][0] == "16-18 Oak Street"


def test_columns_that_are_known_only_by_their_values_are_pointed_out(read):
    file = read("12,Oak St,41.00123,-91.00123\n40,Elm Ave,41.00234,-91.00234\n7,Ash Rd,41.00345,-91.00345\n")
    assert file.points == 3 and sum("by its values" in warning for warning in file.warnings) == 4


def test_a_count_of_the_rows_is_no_house_number(read):
    file = read(table("No,Street", "1,Oak St", "2,Elm St", "3,Ash St", "4,Fir St"))
    assert "no column was found for the house number" in file.trouble


def test_a_persons_columns_win_and_a_wrong_one_is_refused(houses, read):
    text = table("number,new,street", "1,12,Oak St", "9,40,Elm Ave")
    assert houses(text, mapping={"number": "NEW"})[0][0] == "12 Oak St"
    with pytest.raises(Refusal, match='no column "newer"'):
        read(text, mapping={"number": "newer"})


def test_a_residents_name_is_not_taken_for_a_landmark(read):
    file = read(table("NAME,NUMBER,STREET,LANDMARK", "Resident,12,Oak St,", "Resident,40,Elm Ave,Lincoln School"))
    assert [each.name for each in file.examples] == ["", "Lincoln School"]


@pytest.mark.parametrize(
    "headers",
    [
        "LFROMADD,LTOADD,RFROMADD,RTOADD",
        "L_F_ADD,L_T_ADD,R_F_ADD,R_T_ADD",
        "FromAddr_L,ToAddr_L,FromAddr_R,ToAddr_R",
        "LEFT_LOW,LEFT_HIGH,RIGHT_LOW,RIGHT_HIGH",
        "LF_FADD,LF_TOADD,RT_FADD,RT_TOADD",
        "FRADDL,TOADDL,FRADDR,TOADDR",
    ],
)
def test_ranges_are_found_by_side_and_end(read, headers):
    file = read(
        f"{headers},FULLNAME,CITY_L,CITY_R,shape\n99,1,98,2,Oak St,Alton,Bell,{LINE}\n0,0,-1,-1,Elm St,,,{LINE}\n"
    )
    oak, elm = file.examples
    assert (oak.left, oak.right) == (Side("99", "1", "Alton"), Side("98", "2", "Bell"))
    assert oak.line == ((41.001, -91.001), (41.002, -91.002)) and (elm.left, elm.right) == (None, None)


def test_a_line_in_parts_that_are_far_apart_gives_no_numbers(read):
    apart = '"MULTILINESTRING ((-91.001 41.001, -91.002 41.002), (-91.05 41.05, -91.06 41.06))"'
    out_of_order = '"MULTILINESTRING ((-91.02 41.02, -91.03 41.03), (-91.01 41.01, -91.02 41.02))"'
    *parts, whole = read(f"street,lfrom,lto,wkt\nOak St,1,99,{apart}\nElm St,1,99,{out_of_order}\n").examples
    assert [part.left for part in parts] == [None, None]
    assert whole.left and whole.line == ((41.01, -91.01), (41.02, -91.02), (41.03, -91.03))


@pytest.mark.parametrize(
    "ends", ['"1,000","1,098"', "1.000,1.098", "1 000,1 098", "1E+03,1.098E+03", "1000.000,1098.000"]
)
def test_numbers_are_read_as_they_were_before_a_spreadsheet_formatted_them(read, ends):
    file = read(f"street,lfrom,lto,wkt\nOak St,{ends},{LINE}\nElm St,,99,{LINE}\n")
    assert file.examples[0].left == Side("1000", "1098") and "only one end" in file.warnings[0]


def test_a_second_column_of_towns_is_kept_where_it_differs(read):
    file = read("address,city,municipality,lat,lon\n12 Oak St,Ash,Elm Township,41.01,-91.01\n")
    assert (file.examples[0].town, file.examples[0].other_town) == ("Ash", "Elm Township")


def test_a_lot_numbered_zero_is_no_address(houses):
    assert houses("address,lat,lon\n0 Oak St,41.01,-91.01\n12 Oak St,41.02,-91.01\n") == [("12 Oak St", 41.02, -91.01)]
