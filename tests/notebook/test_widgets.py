import models

import lassa_tools as lt


def test_a_slider_redraws_the_plot_and_r0():
    controls, status, picture = lt.sliders(models.open_sis(), 100, ["beta"]).children
    before = bytes(picture.value)
    controls.children[0].value = 0.55
    assert status.value == "R0 = 5"
    assert bytes(picture.value) != before
