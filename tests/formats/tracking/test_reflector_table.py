import pytest

from boxwing import BoxwingError, BoxwingWarning
from boxwing.formats.tracking.reflector_table import read_reflector_table
from tests.support.tracking_files import CASES, reflector_table


def table(scale=1.0):
    return reflector_table(lambda _, angle: scale * (-20.0 - angle / 10.0))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((CASES / "reflector-in-metres.txt").read_text(), "line 5: .* only -0.023 mm.*in metres"),
        (table(0.1), "line 5: .* only -2.9 mm.*centimetres"),
        (table(10.0), "line 5: .* reaches -290 mm"),
        (table(-1.0), "line 5: .*positive, up to 29 mm.*change its sign"),
        (table().replace("  90.0  -20.00", "  90.0   20.00"), "line 6: the correction 20 mm"),
        (table().replace(" 180.0  -20.00", " 180.0   -2.00"), "line 7: the correction -2 mm"),
        (table().replace(" 180.0  -20.00", "#"), "line 2: the table has 3 azimuths"),
        (table().replace("0.0  90.0  30.0", "0 1.5708 0.5236"), "line 3: .*radians"),
        (table().replace("532.0", "0.532"), "line 4: .*nanometres"),
    ],
    ids=range(9),
)
def test_an_implausible_table_is_told_with_its_line(text, message):
    with pytest.warns(BoxwingWarning, match=f"a.txt, {message}"):
        read_reflector_table(text, "a.txt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table().replace(" 180.0  -20.00", "  90.0  -21.00"), "line 7: .*two different rows"),
        (table().replace("END", "0 90 45 ZEN1\nEND"), "line 10: .*repeats a header"),
    ],
    ids=range(2),
)
def test_a_table_that_contradicts_itself_is_refused(text, message):
    with pytest.raises(BoxwingError, match=f"a.txt, {message}"):
        read_reflector_table(text, "a.txt")


@pytest.mark.parametrize("millimetres", [0.0, -251.0, -1010.0])
def test_no_correction_and_those_of_lageos_and_ajisai_get_no_warning(millimetres):
    found = read_reflector_table(reflector_table(lambda *_: millimetres), "a.txt")
    assert found.corrections == pytest.approx([millimetres / 1000.0] * 4)
