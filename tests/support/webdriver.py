"""The system's Firefox and WebKit on a virtual screen. Playwright drives only its own builds of them.

Both take the commands of WebDriver: WebKit over HTTP, and Firefox over its Marionette socket.
"""

import json
import os
import socket
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager, suppress

import psutil

from support.commands import program

# Each command's method and path for HTTP, by its name in Marionette.
PATHS = {
    "Navigate": ("POST", "url"),
    "ExecuteScript": ("POST", "execute/sync"),
    "PerformActions": ("POST", "actions"),
    "SetWindowRect": ("POST", "window/rect"),
    "TakeScreenshot": ("GET", "screenshot"),
}
CONTROL = "\ue009"


def until(attempt, seconds=60):
    """The first true result."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if result := attempt():
                return result
        time.sleep(0.05)
    raise TimeoutError(attempt)


class Browser:
    def __init__(self, send):
        self.send = send

    def goto(self, address):
        self.send("Navigate", {"url": address})

    def evaluate(self, expression):
        return self.send("ExecuteScript", {"script": f"return {expression}", "args": []})

    def wait_for(self, expression):
        return until(lambda: self.evaluate(expression))

    def click(self, selector):
        found = f"document.querySelector({json.dumps(selector)})"
        self.wait_for(f"!!{found}")
        self.evaluate(f"{found}.scrollIntoView({{block: 'center'}})")
        box = self.evaluate(f"{found}.getBoundingClientRect().toJSON()")
        middle = {"x": int(box["x"] + box["width"] / 2), "y": int(box["y"] + box["height"] / 2)}
        presses = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._act("pointer", [{"type": "pointerMove", **middle}, *presses])

    def paste(self, selector):
        self.click(selector)
        keys = (("keyDown", CONTROL), ("keyDown", "v"), ("keyUp", "v"), ("keyUp", CONTROL))
        self._act("key", [{"type": kind, "value": key} for kind, key in keys])

    def _act(self, device, actions):
        self.send("PerformActions", {"actions": [{"type": device, "id": device, "actions": actions}]})


@contextmanager
def launched(name, folder, more_settings=()):
    with ExitStack() as stack:
        screen = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1400x1000x24"]
        display = stack.enter_context(_running(screen, stdout=subprocess.PIPE)).stdout.readline()
        settings = {"PATH": os.environ["PATH"], "HOME": str(folder), "DISPLAY": f":{int(display)}"}
        settings.update(more_settings)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        yield Browser({"firefox": _firefox, "webkit": _webkit}[name](stack, settings, port, folder))


@contextmanager
def _running(command, stdout=subprocess.DEVNULL, **options):
    with psutil.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            for one in (*process.children(recursive=True), process):
                with suppress(psutil.Error):
                    one.terminate()


def _firefox(stack, settings, port, folder):
    (folder / "user.js").write_text(f'user_pref("marionette.port", {port});')
    command = [program("firefox-esr", "firefox"), "--marionette", "--no-remote", "--profile", folder]
    stack.enter_context(_running(command, env=settings | {"MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}))
    connection = stack.enter_context(until(lambda: socket.create_connection(("127.0.0.1", port), 120)))
    stream = stack.enter_context(connection.makefile("rb"))

    def receive():
        return json.loads(stream.read(int(b"".join(iter(lambda: stream.read(1) or b":", b":")))))

    def send(command, body):
        text = json.dumps([0, 1, f"WebDriver:{command}", body])
        connection.sendall(f"{len(text)}:{text}".encode())
        *_, error, result = receive()
        assert not error, error
        return result and result.get("value")

    receive()
    send("NewSession", {})
    return send


def _webkit(stack, settings, port, folder):
    stack.enter_context(_running([program("WebKitWebDriver"), f"--port={port}"], env=settings))
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def request(method, path, body):
        data = json.dumps(body).encode() if method == "POST" else None
        try:
            with direct.open(f"http://127.0.0.1:{port}/{path}", data, 120) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read()) from error

    session = until(lambda: request("POST", "session", {"capabilities": {}}))["sessionId"]
    return lambda command, body: request(PATHS[command][0], f"session/{session}/{PATHS[command][1]}", body)
