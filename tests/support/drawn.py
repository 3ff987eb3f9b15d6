"""A script that lists what is drawn wrongly on a page, though its markup is right."""

# The digits of a number are measured apart from the page, in the same font, and compared with its drawn box.
CUT_NUMBERS = """(() => {
    const pen = document.createElement("canvas").getContext("2d");
    const flaws = [];
    for (const number of document.querySelectorAll(".md-content :is(mn, span.long)")) {
        const box = number.getBoundingClientRect();
        if (!box.width || number.firstElementChild) continue;
        const style = getComputedStyle(number);
        pen.font = `${style.fontSize} ${style.fontFamily}`;
        const range = document.createRange();
        range.selectNodeContents(number);
        const lines = number.localName === "mn" ? [box] : [...range.getClientRects()];
        const drawn = lines.reduce((total, line) => total + line.width, 0);
        const holder = (number.closest(".math, td") ?? document.body).getBoundingClientRect();
        const digit = pen.measureText("0").width;
        const isCut = drawn < pen.measureText(number.textContent).width * 0.97 - digit / 2;
        const isOutside = box.right > Math.min(holder.right, document.documentElement.clientWidth) + 1;
        const isCentred = lines.length > 1 && lines.at(-1).left > lines.at(-2).left + 2 * digit;
        if (isCut || isOutside || isCentred) flaws.push(number.textContent.slice(0, 30));
    }
    return flaws;
})()"""

# A line may start only with a sign, or after one.
BARE_BREAKS = """[...document.querySelectorAll(".md-content .math")].flatMap((line) => {
    const terms = [...line.querySelectorAll("math")];
    return terms.filter((term, i) => {
        const [before, box] = [terms[i - 1]?.getBoundingClientRect(), term.getBoundingClientRect()];
        const isBroken = i && box.left < before.left + 1
            && !term.previousElementSibling?.matches(".whole > span");
        const isSign = (part) => part?.localName === "mo" && !"()".includes(part.textContent);
        return isBroken && !isSign(term.firstElementChild) && !isSign(terms[i - 1].lastElementChild);
    }).map((term) => term.textContent);
})"""

# A number breaks only if its term is as wide as its line, and then with a mark. No bracket stands alone.
BAD_BREAKS = """[...document.querySelectorAll(".md-content :is(span.whole, .math > math)")].filter((term) => {
    if (term.localName === "math") return /^[()]+$/.test(term.textContent);
    if (term.querySelector(".long").getClientRects().length < 2) return false;
    const line = term.closest(".math, td, p").getBoundingClientRect().width;
    const hasRoom = term.getBoundingClientRect().width < line - 70 && !term.closest("mn");
    return hasRoom || parseFloat(getComputedStyle(term, "::after").height) < 10;
}).map((term) => term.textContent.slice(0, 30))"""
PAGES = [
    *(
        "./",
        "ledin/",
        "ledin/30/",
        "ledin/100/",
        "sequences/fibonacci/",
        "sequences/padovan/",
        "sequences/pell/",
    ),
    *("sequences/balancing/", "sequences/pell/x1over2/", "families/p5q3/", "general/", "method/"),
    *("identities/sequences/tetranacci/", "sequences/tribonacci/facts/"),
]
WIDTHS = [360, 768, 1100, 1400]
