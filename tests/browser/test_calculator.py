import random
from fractions import Fraction

import pytest
from playwright.sync_api import expect

import ledin
from support.direct import horadam
from support.pages import CUBES, copied, mathematics

# Fills the form as a visitor would, and reads the result from the page.
CALCULATE = """async (fields) => {
    const form = document.querySelector(".calculator");
    for (const [name, text] of Object.entries(fields)) form.elements[name].value = text;
    form.requestSubmit();
    while (form.ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve));
    const copied = new Promise((resolve) => (navigator.clipboard.write = async ([item]) => resolve(item)))
        .then((item) => item.getType("text/plain")).then((blob) => blob.text());
    document.querySelector("#result .copy-menu button:nth-child(3)").click();
    const value = document.querySelector("#result-value");
    return [await copied, value.checkVisibility() ? value.textContent : null];
}"""


@pytest.fixture
def page(visit, small_build):
    return visit("calculator/", small_build)


def random_fields(rng):
    def number(*more):
        return Fraction(rng.choice([-5, -3, -2, -1, 1, 2, 3, 4, *more]), rng.choice([1, 1, 1, 2, 3]))

    p, q, x = number(0), number(), rng.choice([1, 1, -1, number()])
    if rng.random() < 0.4:  # degenerate for h = 1, and with a double root when both are 1/x
        first, second = 1 / Fraction(x), rng.choice([number(), 1 / Fraction(x), -1])
        p, q = first + second, first * second
    mod = rng.choice(["", "", 1, 720, 10**9, 10**9 + 7])
    n = rng.choice([0, 9, 60, *([10**18] if mod else [])])
    shape = {"m": rng.randint(0, 9), "h": rng.choice([1, 1, 2, rng.randint(-3, 4)]), "r": rng.randint(-4, 4)}
    return {"a": number(0), "b": number(0), "p": p, "q": q, "x": x, **shape, "n": n, "mod": mod}


def test_seeded_cases_agree_with_the_python_engine_and_direct_sums(page):
    rng, refused = random.Random(2026), 0
    for _ in range(300):
        fields = random_fields(rng)
        code, value = page.evaluate(CALCULATE, {name: str(value) for name, value in fields.items()})
        n, mod = fields.pop("n"), fields.pop("mod") or None
        case = horadam(**fields)
        if code != case.form().export("python"):
            names = {}
            exec(code, names)
            assert str(names["T"](n)) == value and f"modulo {mod}" in code, fields
        try:
            assert value == str(ledin.sum_value(case.sequence, n=n, mod=mod, **case.options)), fields
        except ledin.InputError:  # a denominator shares a factor with the modulus
            assert value is None, fields
            refused += 1
        assert mod or value == str(case.direct(n)), fields
    assert refused < 100


def test_opens_on_a_checked_example(page):
    expect(page.locator("#result-check")).to_contain_text("Agrees with direct summation")
    assert mathematics(page.locator("#result-form")) == CUBES


def test_copy_menu_gives_what_ledin_form_prints(page, cli):
    page.goto("calculator/?a=1/2&b=3&p=3&q=2&m=22&x=-1&h=2&r=-1")
    summand = ["--horadam", "1/2,3,3,2", "-m", 22, "--weight", -1, "--step", 2, "--shift", -1]
    for label in ("LaTeX", "SymPy", "PARI/GP", "Maxima", "Mathematica"):
        printed = cli(
            "form", *summand, "--format", label.removesuffix("/GP"), *["--subscripts"] * (label == "LaTeX")
        ).out
        assert copied(page, page.locator("#result"), label) + "\n" == printed


def test_address_holds_the_query_and_presets_fill_it(page):
    page.get_by_label("Named sequence").select_option(label="mersenne")
    page.get_by_label("value at n").fill("25")
    page.keyboard.press("Enter")
    value = str(horadam(0, 1, 3, 2, m=3).direct(25))
    expect(page.locator("#result-value")).to_have_text(value)
    page.reload()
    expect(page.locator("#result-value")).to_have_text(value)
    assert page.url.endswith("?a=0&b=1&p=3&q=2&m=3&x=1&h=1&r=0&n=25&mod=")
    page.go_back()
    expect(page.locator("#result-value")).to_have_text(str(horadam(0, 1, 3, 2, m=3).direct(10)))


def test_high_degree_is_computed_away_from_the_page(page):
    page.goto("calculator/?a=0&b=1&p=5/2&q=-7/3&m=100&n=12")
    expected = str(horadam(0, 1, "5/2", "-7/3", m=100).direct(12))
    expect(page.locator("#result-value")).to_have_text(expected, timeout=60_000)
    assert any(worker.url.endswith("calculator/worker.js") for worker in page.workers)


@pytest.mark.parametrize(
    ("query", "field", "cause"),
    [
        ("q=0", "q", "must not be 0"),
        ("x=0", "x", "must not be 0"),
        ("a=1/0", "a", "Type a number"),
        ("p=" + "9" * 40, "p", "limit is 30 digits"),
        ("m=-1", "m", "from 0 to 200"),
        ("m=100000", "m", "from 0 to 200"),
        ("h=1.5", "h", "whole number"),
        ("m=200&h=100", "m", "limit of 6000 digits"),
        ("n=1e18", "n", "Give a modulus"),
        ("n=&mod=7", "n", "needs an n"),
        ("x=1/2&mod=10", "mod", "share a factor"),
    ],
)
def test_bad_input_gets_a_message_beside_its_field(visit, small_build, query, field, cause):
    page = visit(f"calculator/?{query}", small_build)
    expect(page.locator(f"#problem-{field}")).to_contain_text(cause)
    expect(page.locator(f"#field-{field}")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#result-value")).to_be_hidden()
