"""A real browser, which may reach only the servers that the tests start."""

import os
import threading
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tools import chromium, lab_driver, site

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if chromium.find() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture(scope="session")
def address():
    """The built site, served from a sub-path."""
    site.build()
    with site.server(site.HTML.parent) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.HTML.name}/"
        server.shutdown()


@pytest.fixture(scope="module")
def lab_address(browser, tmp_path_factory):
    with lab_driver.server(tmp_path_factory.mktemp("jupyter")) as address:
        yield address


@pytest.fixture
def visit(browser):
    """Open a page. An outside request is blocked, and fails the test; so does any page error."""
    faults, contexts = [], []

    def block(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(url, *, strict=True, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.route(lambda url: urlsplit(url).hostname != "127.0.0.1", block)
        if strict:
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
