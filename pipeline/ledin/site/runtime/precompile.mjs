// Run by Node.js in a folder with the unpacked Pyodide. Writes its standard library with the modules that solve/
// loads as bytecode, as compiling them is half of the time that the page takes to start.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { loadPyodide } = await import(pathToFileURL("package/pyodide.mjs"));
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.runPython(`
import dataclasses, fractions, html, importlib.util, json, marshal, pathlib, string, sys, tomllib, zipfile

library = next(path for path in sys.path if path.endswith(".zip"))
loaded = {getattr(module, "__file__", None) for module in sys.modules.values()}
unchecked = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)  # PEP 552
with zipfile.ZipFile(library) as old, zipfile.ZipFile("/new.zip", "w", zipfile.ZIP_DEFLATED) as new:
    for name in old.namelist():
        content = old.read(name)
        if f"{library}/{name}" in loaded:
            name, content = name + "c", unchecked + marshal.dumps(compile(content, name, "exec"))
        with new.open(name, "w") as file:
            file.write(content)
`);
writeFileSync("python_stdlib.zip", pyodide.FS.readFile("/new.zip"));
