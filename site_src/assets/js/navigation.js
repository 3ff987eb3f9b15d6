// Marks the current tab also on pages below those of the navigation, and lists a tab's other pages.
import { element } from "./dom.js";

const pathOf = (link) => new URL(link.href).pathname;
const sections = [...document.querySelectorAll(".md-nav--primary > .md-nav__list > .md-nav__item")];
const linksOf = (section) => [...section.querySelectorAll("a.md-nav__link:not([href*='#'])")];
const above = sections.flatMap((section) => linksOf(section).filter((link) => location.pathname.startsWith(pathOf(link))).map((link) => ({ section, link })));
const [nearest] = above.sort((a, b) => pathOf(b.link).length - pathOf(a.link).length);

if (nearest) {
  const pages = linksOf(nearest.section);
  const tab = document.querySelectorAll(".md-tabs__item")[sections.indexOf(nearest.section)];
  tab?.classList.add("md-tabs__item--active");
  tab?.querySelector("a").setAttribute("aria-current", "true");
  const hasSidebar = !document.querySelector(".md-sidebar--primary").hidden;
  if (pages.length > 1 && pathOf(nearest.link) === location.pathname && !hasSidebar) {
    const chips = pages.map((link) => element("a", { href: link.href, ariaCurrent: link === nearest.link ? "page" : null }, link.textContent.trim()));
    document.querySelector(".md-content__inner").prepend(element("nav", { className: "chips section", ariaLabel: "Pages of this tab" }, ...chips));
  }
}
