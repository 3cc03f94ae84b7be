"""Drives the installed kernel with Jupyter's own client. NotebookIT starts it on the example notebook."""

import base64
import sys
import time
from pathlib import Path
from queue import Empty

import nbformat
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session
from nbclient import NotebookClient

PATIENCE = 300


def run_example(path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=PATIENCE).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    images = [base64.b64decode(data["image/png"]) for data in shown if "image/png" in data]
    assert len(images) == 2 and all(image.startswith(b"\x89PNG") for image in images)
    assert any("<th>temperature</th>" in data.get("text/html", "") for data in shown)
    assert Path("figure.pdf").read_bytes().startswith(b"%PDF")
    Path("ratios.txt").write_text(shown[-1]["text/plain"])


def execute(client, code, on_output=lambda message: None):
    """The reply, and all that the cell has shown as one text."""
    shown = []

    def keep(message):
        if message["msg_type"] not in ("status", "execute_input"):
            shown.append(str(message["content"]))
        on_output(message)

    reply = client.execute_interactive(code, output_hook=keep, timeout=PATIENCE)["content"]
    return reply, "\n".join(shown)


def check_editing(client):
    execute(client, 'val run = hubbard { lattice(4); beta = 1; label = "<script>" }; class Own(val depth: Int)')

    def matches(code):
        return set(client.complete(code, reply=True, timeout=PATIENCE)["content"]["matches"])

    assert {"beta", "warnings", "plotLattice"} <= matches("run.") and not {"hubbard", "atTau"} & matches("run.")
    assert matches("listOf(run).map { it[green].at(0).atT") == {"atTau"}
    assert {"map", "plot", "size"} <= matches("listOf(run).") and "plot" not in matches("listOf(1).")
    assert {"mean", "error"} <= matches("run[energy].") and "xRange" in matches('Plot.of("", "").')
    assert matches("Own(1).") == {"depth"}, matches("Own(1).")
    assert matches('"\U0001f600"; hubb') == {"hubbard"}
    assert "exists" in matches('java.io.File("made").apply { createNewFile() }.') and not Path("made").exists()
    help_text = client.inspect("hubbard { sweeps = ", reply=True, timeout=PATIENCE)["content"]["data"]["text/plain"]
    assert "default: 4000" in help_text and "example:" in help_text
    assert "default: 200" in execute(client, "warmup?")[1]
    assert "&#60;script&#62;" in execute(client, "run")[1]
    reply, shown = execute(client, "val x = 2**3")
    assert reply["status"] == "error" and "2.pow(3)" in shown
    assert "'name': 'stdout', 'text': 'é\\n'" in execute(client, 'println("é")')[1]


def check_delivery(client):
    assert execute(client, "repeat(20000) { show(it) }")[1].count("text/plain") == 20000
    client.session.send(client.shell_channel.socket, "comm_open", {"comm_id": "c", "target_name": "none", "data": {}})
    while (message := client.get_iopub_msg(timeout=PATIENCE))["msg_type"] == "status":
        pass
    assert message["msg_type"] == "comm_close" and message["content"]["comm_id"] == "c"


def check_interrupts(manager, client):
    def interrupt_at_progress(message):
        if " left" in message["content"].get("data", {}).get("text/html", ""):
            manager.interrupt_kernel()

    scan = "val slow = hubbard { lattice(6, 6); U = 4; beta = 4; sweeps = 12_000 }"
    reply, shown = execute(client, scan, interrupt_at_progress)
    assert reply["status"] == "error" and "<progress" in shown and "Canceled" in shown, shown
    time.sleep(1)
    assert list(next(Path("notebook.out").glob("*/run-12000.json")).parent.glob("*.state"))
    reply, shown = execute(client, "slow[doubleOccupancy].error > 0 && slow.failure == null")
    assert reply["status"] == "ok" and "'true'" in shown, shown

    def interrupt_at_text(message):
        if message["msg_type"] == "stream":
            manager.interrupt_kernel()

    assert execute(client, 'println("in"); while (true) {}', interrupt_at_text)[0]["status"] == "error"
    assert "'36'" in execute(client, "slow.sites")[1]


def check_signatures(client):
    socket = client.shell_channel.socket
    content = {"code": 'java.io.File("count.txt").appendText("x")', "silent": False}
    Session(key=b"another key").send(socket, "execute_request", content)
    Session(key=b"").send(socket, "execute_request", content)
    client.session.send(socket, client.session.msg("kernel_info_request", {}))
    assert client.get_shell_msg(timeout=PATIENCE)["msg_type"] == "kernel_info_reply"
    assert not Path("count.txt").exists()
    signed = client.session.msg("execute_request", content)
    for _ in range(2):
        client.session.send(socket, signed)
    assert client.get_shell_msg(timeout=PATIENCE)["content"]["status"] == "ok"
    try:
        raise AssertionError(client.get_shell_msg(timeout=3))
    except Empty:
        assert Path("count.txt").read_text() == "x"


def check_addresses(manager):
    """The kernel's process listens on the five ports of the connection file, on 127.0.0.1, and on nothing else."""
    process = Path("/proc") / str(manager.provisioner.pid)
    own = {link.readlink().name for link in (process / "fd").iterdir()}
    rows = [
        line.split() for table in ("tcp", "tcp6") for line in (process / "net" / table).read_text().splitlines()[1:]
    ]
    listening = [row[1].split(":") for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in own]
    assert {int(port, 16) for _, port in listening} == set(manager.ports)
    assert all(address.endswith("0100007F") for address, _ in listening)


def main():
    run_example(sys.argv[1])
    manager, client = start_new_kernel(kernel_name="dqmc", startup_timeout=PATIENCE)
    try:
        check_addresses(manager)
        check_editing(client)
        check_delivery(client)
        check_interrupts(manager, client)
        check_signatures(client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


main()
