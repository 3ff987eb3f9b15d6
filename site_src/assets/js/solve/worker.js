// Runs ledin/browser.py in Pyodide. The files are those that ledin/site/runtime/bundle.py lists.

const LARGE = ["pyodide.asm.wasm", "python_stdlib.zip", "python-flint.whl", "ledin.zip"];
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

async function load(address, cache, count) {
  const kept = await cache?.match(address).catch(() => null);
  const response = kept ?? (await download(address));
  if (!response.ok) throw new Error(`${address.split("/").pop()} gave the status ${response.status}`);
  const [reader, chunks] = [response.body.getReader(), []];
  for (let chunk; !(chunk = await reader.read()).done; count(chunk.value.length)) chunks.push(chunk.value);
  const content = new Blob(chunks, { type: address.endsWith(".wasm") ? "application/wasm" : "" });
  if (!kept) cache?.put(address, new Response(content)).catch(() => {});
  return content;
}

async function start(runtime) {
  let loaded = 0;
  const count = (bytes) => self.postMessage({ loaded: (loaded += bytes) });
  const cache = await openCache(runtime);
  const files = new Map(LARGE.map((name) => [runtime + name, load(runtime + name, cache, count)]));
  // Pyodide would wait for ever for a file that fails, so that failure is raced against it.
  const failure = Promise.all(files.values()).then(() => new Promise(() => {}));
  self.fetch = async (address, ...rest) =>
    files.has(String(address)) ? new Response(await files.get(String(address))) : download(address, ...rest);
  const starting = import(`${runtime}pyodide.mjs`).then(({ loadPyodide }) => loadPyodide({ indexURL: runtime }));
  const pyodide = await Promise.race([starting, failure]);
  for (const name of LARGE.slice(2)) {
    const archive = await (await files.get(runtime + name)).arrayBuffer();
    pyodide.unpackArchive(archive, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  }
  files.clear();
  answer = pyodide.pyimport("ledin.browser").answer;
  self.postMessage({ loaded: null });
}

self.onmessage = async ({ data }) => {
  try {
    if (data.runtime) await start(data.runtime);
    else self.postMessage({ reply: answer(data.query) });
  } catch (error) {
    self.postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
  }
};
