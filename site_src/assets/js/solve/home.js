// The home page's box leads to solve/, which finds in the cache whatever has been loaded here.

import { boxSolver } from "./box.js";

boxSolver(() => {});
