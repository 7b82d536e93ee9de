import pytest

from stormdesk.importers.tables.files import read_bytes
from tests.importers.exports import warns

TEXTS = [
    ("cp1251", "Пожар,ул. Ленина 5"),
    ("cp1251", "ДТП,ПРОСПЕКТ МИРА 12"),
    ("cp1251", "Пожежа,вулиця Київська 3"),
    ("koi8_r", "Упало дерево,Садовая улица 7"),
    ("cp866", "Обрыв проводов,Школьная 9"),
    ("cp1253", "Πυρκαγιά,Οδός Αθηνάς 4"),
    ("cp1255", "שריפה,רחוב הרצל 10"),
    ("cp1256", "حريق,شارع النيل 8"),
    ("cp874", "ไฟไหม้,ถนนสุขุมวิท 21"),
    ("gbk", "火灾,人民路12号"),
    ("gbk", "电梯困人,朝阳区建国门外大街"),
    ("gbk", "Fire,解放路"),
    ("big5", "火災,中山北路二段"),
    ("shift_jis", "建物火災,さくら通り3丁目"),
    ("euc_kr", "화재,세종대로 110"),
    ("cp1250", "Pożar,ul. Łąkowa 5"),
    ("cp1250", "Požár,Náměstí Přátelství 2"),
    ("cp1254", "Yangın,Atatürk Sokağı 3"),
]
WESTERN = [
    "Café,Peña Rd",
    "Été,À l'église",
    "Inundação,São João",
    "Brand,Søndergård",
    "Müller,Größe Straße",
    "½ — ½,“a” ••••",
]


def read(text, encoding, **options):
    return read_bytes(f"Time,Type,Address\n14:05,{text}\n".encode(encoding), "export", **options)


@pytest.mark.parametrize(("encoding", "text"), TEXTS)
def test_a_few_words_show_their_code_page(encoding, text):
    table = read(text, encoding)
    assert ",".join(table.rows[0].cells[1:]) == text
    assert warns(table, "was read as")


@pytest.mark.parametrize("text", WESTERN)
def test_western_accents_are_not_taken_for_another_script(text):
    table = read(text, "cp1252")
    assert (",".join(table.rows[0].cells[1:]), table.warnings) == (text, ())


def test_a_stated_code_page_needs_no_guess():
    table = read("Fire,Я", "iso8859_5", charset="ISO-8859-5")
    assert (table.rows[0].cells[2], table.warnings) == ("Я", ())


@pytest.mark.parametrize("charset", ["utf-8", "latin-1", "base64", "no such thing"])
def test_a_code_page_that_is_stated_wrongly_is_passed_over(charset):
    assert read("Пожар,ул. Ленина", "cp1251", charset=charset).rows[0].cells[1] == "Пожар"


def test_utf_8_with_a_letter_cut_in_half_is_still_utf_8():
    content = "Time,Type,Address\n14:05,电梯困人,人民路十二号\n14:06,火灾,解放路".encode()[:-1]
    assert read_bytes(content, "export").rows[0].cells[1] == "电梯困人"
