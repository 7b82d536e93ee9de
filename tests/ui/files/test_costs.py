"""Costs, by the window's menus alone."""

import openpyxl


def test_a_schedule_is_imported_a_code_is_given_and_the_workbook_is_saved(user, window, clock, tmp_path):
    user.enter("unit E1", "call tree down @ 1 Oak St", "assign E1 1")
    clock.advance(hours=2)
    user.enter("E1 clear")
    (tmp_path / "rates.csv").write_text("Cost code,Equipment,Unit,Rate\n8680,Engine,Hour,150\n8070,Sedan,Mile,0.70\n")
    window.services.files.import_("rates", tmp_path / "rates.csv")
    user.click("Import", within=user.dialog())
    user.dialog().close()

    user.menu("Set-up", "Costs", "A unit's cost code")
    user.fill("Unit", "E1")
    user.fill("Cost code", "8680")
    user.press("Return")

    user.menu("Reports", "Export")
    dialog = user.dialog()
    dialog.table.setCurrentText("Cost summary")
    dialog.save(tmp_path / "costs.xlsx")
    user.dialog()
    book = openpyxl.load_workbook(tmp_path / "costs.xlsx", data_only=True)
    assert ("Equipment", 2, 300) in [row[:3] for row in book["Summary"].values]
