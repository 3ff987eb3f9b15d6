// What every page with formulas needs: copy menus, proofs, further rows and the copying of a selection.
import { ROOT } from "./dom.js";
import "./more-rows.js";
import "./proofs.js";
import "./selection.js";
import { addStoredMenu } from "./stored-menu.js";

for (const formula of document.querySelectorAll(".formula[data-m]")) addStoredMenu(formula);

// A site that was built without its address learns it here.
for (const place of document.querySelectorAll("[data-address]:empty")) place.append(ROOT.href);
