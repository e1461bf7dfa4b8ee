from twinline.files.output.tables import csv_text


def test_text_cannot_become_a_formula_and_numbers_stay_numbers():
    text = csv_text(["name", "km"], [["=1+1", -3.5], ["a,b", None]])
    assert text.splitlines() == ["name,km", "'=1+1,-3.5", '"a,b",']
