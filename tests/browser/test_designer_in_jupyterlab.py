"""The kit designer in JupyterLab, from the contents to a downloaded kit."""

from playwright.sync_api import expect

import sparekit as sk
from tools import lab_driver

PARTS = """name;failure_rate;price;strategy;period
=1+1;0,0001;400;periodic;8760
<b>Seal</b> $x$;0,0003;15;periodic;8760
"""


def test_a_student_uploads_a_list_finds_its_kit_and_downloads_it(visit, lab_address, tmp_path):
    page = visit(lab_address(None), strict=False, viewport={"width": 1300, "height": 1800})
    page.get_by_role("link", name="Kit designer").click()
    expect(page.get_by_role("heading", name="Kit designer")).to_be_visible()
    lab_driver.run_all(page)
    designer = page.locator(".sk-designer")
    expect(designer).to_contain_text("Pressure sensor")
    expect(designer.get_by_label("Encoding")).to_have_value("Detect it")

    (tmp_path / "mine.csv").write_text(PARTS)
    for _ in range(2):  # the same file can be sent again
        designer.get_by_label("Parts list").fill("half typed")
        expect(designer).not_to_contain_text("Loaded")
        with page.expect_file_chooser() as chooser:
            designer.get_by_role("button", name="Upload").click()
        chooser.value.set_files(tmp_path / "mine.csv")
        expect(designer.get_by_label("Parts list")).to_have_value(PARTS)
    expect(designer).to_contain_text("Out of date")

    find = designer.get_by_role("button", name="Find the kit")
    find.click()
    expect(designer).to_contain_text("Done.")
    expect(designer).not_to_contain_text("Out of date")
    expect(designer.get_by_role("cell", name="<b>Seal</b> $x$")).to_be_visible()
    expect(designer.get_by_role("img", name="this kit, at 1290")).to_be_visible()
    for name in ("kit.csv", "kit.xlsx"):
        with page.expect_download() as download:
            designer.get_by_role("link", name=name).click()
        assert download.value.suggested_filename == name
        download.value.save_as(tmp_path / name)
        assert sk.read_parts(tmp_path / name).kit == {"=1+1": 3, "<b>Seal</b> $x$": 6}

    designer.get_by_label("Example").select_option(label="plant (1,000 types)")
    expect(designer).to_contain_text("Loaded the example plant")
    find.click()
    expect(designer).to_contain_text("Tracing the frontier")
    designer.get_by_role("button", name="Stop").click()
    expect(designer).to_contain_text("Stopped. The best kit so far is below.")
    expect(designer.locator(".sk-scroll tbody tr")).to_have_count(1000)
