// Runs ledin/browser.py in Pyodide. The files are those that ledin/site/runtime/bundle.py lists.

const PACKAGES = ["python-flint.whl", "ledin.zip"];
const TYPES = { wasm: "application/wasm", mjs: "text/javascript" };
const RELOAD = "If the site has been updated since you opened this page, reload the page";
const download = fetch;
let answer;

/** The name of the runtime's folder follows from its content, so what is kept under it never goes stale. */
async function openCache(runtime) {
  const prefix = new URL("..", runtime).href;
  try {
    for (const name of await caches.keys()) if (name.startsWith(prefix) && name !== runtime) await caches.delete(name);
    return await caches.open(runtime);
  } catch {
    return null; // as without HTTPS; the browser's own cache still works
  }
}

/** Without HTTPS a browser offers no hash, and the size must do. */
async function isIntact(content, [size, hash]) {
  if (content.size !== size || !crypto.subtle) return content.size === size;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await content.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === hash;
}

/** A wrong reply is never kept. It is asked for once more, past every cache. */
async function load(address, expected, cache, count, isAgain = false) {
  const name = address.split("/").pop();
  const kept = isAgain ? null : await cache?.match(address).catch(() => null);
  const response = kept ?? (await download(address, isAgain ? { cache: "reload" } : {}).catch(() => null));
  if (!response) throw new Error(`${name} could not be fetched. Check your connection`);
  if (response.status === 404) throw new Error(`${name} is missing from the site. ${RELOAD}`);
  if (!response.ok) throw new Error(`${name} gave the status ${response.status}`);
  const [reader, chunks] = [response.body.getReader(), []];
  for (let chunk; !(chunk = await reader.read()).done; count(chunk.value.length)) chunks.push(chunk.value);
  const content = new Blob(chunks, { type: TYPES[name.split(".").pop()] ?? "" });
  if (!(await isIntact(content, expected))) {
    count(-content.size);
    await cache?.delete(address).catch(() => {});
    if (isAgain) throw new Error(`${name} arrived damaged, or is not the file that this page expects. ${RELOAD}`);
    return load(address, expected, cache, count, true);
  }
  if (!kept) cache?.put(address, new Response(content)).catch(() => {});
  return content;
}

async function start({ runtime, files: expected }) {
  let loaded = 0;
  const count = (bytes) => self.postMessage({ loaded: (loaded += bytes) });
  const cache = await openCache(runtime);
  const files = new Map();
  for (const name in expected) files.set(name.split("/").pop(), load(new URL(name, runtime).href, expected[name], cache, count));
  // Pyodide would wait for ever for a file that fails, so that failure is raced against it.
  const failure = Promise.all(files.values()).then(() => new Promise(() => {}));
  const text = async (name) => (await files.get(name)).text();
  const script = async (name) => import(URL.createObjectURL(await files.get(name)));
  self.fetch = async (address) => new Response(await files.get(String(address).split("/").pop()));
  const starting = Promise.all([script("pyodide.mjs"), script("pyodide.asm.mjs"), text("pyodide-lock.json")]).then(
    ([{ loadPyodide }, { default: createPyodideModule }, lockFileContents]) =>
      loadPyodide({ indexURL: runtime, packageBaseUrl: runtime, createPyodideModule, lockFileContents }),
  );
  const pyodide = await Promise.race([starting, failure]);
  for (const name of PACKAGES) {
    const archive = await (await files.get(name)).arrayBuffer();
    pyodide.unpackArchive(archive, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  }
  answer = pyodide.pyimport("ledin.browser").answerer(await text("sequences.json"), await text("packaged.json"));
  files.clear();
  self.postMessage({ loaded: null });
}

self.onmessage = async ({ data }) => {
  try {
    if (data.runtime) await start(data);
    else self.postMessage({ reply: answer(data.query) });
  } catch (error) {
    self.postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
  }
};
