// Runs ledin/browser.py in Pyodide. The files are those that ledin/site/runtime/bundle.py lists.

const PACKAGES = ["python-flint.whl", "ledin.zip"];
const SCRIPTS = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide-lock.json"];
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
  const response = kept ?? (await download(address, isAgain ? { cache: "reload" } : {}));
  if (!response.ok) throw new Error(`${name} gave the status ${response.status}`);
  const [reader, chunks] = [response.body.getReader(), []];
  for (let chunk; !(chunk = await reader.read()).done; count(chunk.value.length)) chunks.push(chunk.value);
  const content = new Blob(chunks, { type: address.endsWith(".wasm") ? "application/wasm" : "" });
  if (!(await isIntact(content, expected))) {
    count(-content.size);
    await cache?.delete(address).catch(() => {});
    if (isAgain) throw new Error(`${name} arrived damaged`);
    return load(address, expected, cache, count, true);
  }
  if (!kept) cache?.put(address, new Response(content)).catch(() => {});
  return content;
}

async function start({ runtime, files: expected }) {
  let loaded = 0;
  const count = (bytes) => self.postMessage({ loaded: (loaded += bytes) });
  const cache = await openCache(runtime);
  const files = new Map(Object.keys(expected).map((name) => [runtime + name, load(runtime + name, expected[name], cache, count)]));
  const sequences = download(new URL("../../sequences.json", runtime), { cache: "no-cache" }).then((reply) => reply.text());
  // Pyodide would wait for ever for a file that fails, so that failure is raced against it.
  const failure = Promise.all([...files.values(), sequences]).then(() => new Promise(() => {}));
  self.fetch = async (address, ...rest) =>
    files.has(String(address)) ? new Response(await files.get(String(address))) : download(address, ...rest);
  const starting = import(`${runtime}pyodide.mjs`).then(({ loadPyodide }) => loadPyodide({ indexURL: runtime }));
  const pyodide = await Promise.race([starting, failure]).catch(async (error) => {
    await Promise.allSettled(SCRIPTS.map((name) => download(runtime + name, { cache: "reload" }).then((reply) => reply.blob())));
    throw error; // the next try finds fresh scripts
  });
  for (const name of PACKAGES) {
    const archive = await (await files.get(runtime + name)).arrayBuffer();
    pyodide.unpackArchive(archive, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  }
  files.clear();
  answer = pyodide.pyimport("ledin.browser").answerer(await sequences);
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
