// Computes away from the page, which so never freezes.

import { answer } from "./answer.js";

self.onmessage = (event) => self.postMessage(answer(event.data));
