"""The debugger through a real ssh, to an sshd of the test's own on the loopback address."""

import getpass
import os
import shlex
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest

from tests.support.terminal import CTRL_S, ENTER, ESC, EXPR, HOME, PARSEDBG, UP, environment

SSHD = shutil.which("sshd", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/usr/local/sbin")


@pytest.fixture
def separation_folder():
    """Debian's sshd, run as root, needs this empty folder, which its service usually makes."""
    folder = Path("/run/sshd")
    is_ours = bool(SSHD) and os.geteuid() == 0 and folder.parent.is_dir() and not folder.exists()
    if is_ours:
        folder.mkdir(0o755)
    yield
    if is_ours:
        folder.rmdir()


@pytest.fixture
def ssh(tmp_path, separation_folder):
    """The command that logs in."""
    if not (SSHD and shutil.which("ssh") and shutil.which("ssh-keygen")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("OpenSSH is not installed")
    folder = tmp_path / "ssh"
    folder.mkdir()
    for key in ("host", "user"):
        subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", folder / key], check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "known").write_text(f"[127.0.0.1]:{port} {(folder / 'host.pub').read_text()}")
    (folder / "config").write_text(
        f'ListenAddress 127.0.0.1:{port}\nHostKey "{folder}/host"\nPidFile none\n'
        f'AuthorizedKeysFile "{folder}/user.pub"\nAuthenticationMethods publickey\n'
        "StrictModes no\nPermitUserRC no\nDisableForwarding yes\n"
    )
    log = folder / "log"
    log.touch()
    with subprocess.Popen([SSHD, "-D", "-f", folder / "config", "-E", log]) as server:
        try:
            deadline = time.monotonic() + 60
            while "Server listening" not in log.read_text():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.02)
            options = ["BatchMode=yes", "IdentitiesOnly=yes", "IdentityAgent=none"]
            options += [f"UserKnownHostsFile={folder}/known", "StrictHostKeyChecking=yes"]
            yield [
                *("ssh", "-t", "-F", "none", "-i", str(folder / "user"), "-p", str(port)),
                *(f"-o{option}" for option in options),
                f"{getpass.getuser()}@127.0.0.1",
            ]
        finally:
            server.terminate()


def test_debugging_over_ssh_until_the_connection_drops(ssh, run, tmp_path):
    passed_on = ("LANG", "PATH", "PYTHON", "PARSEDBG")
    variables = [f"{k}={value}" for k, value in environment().items() if k.startswith(passed_on)]
    remote = shlex.join(["env", *variables, PARSEDBG, "g.bnf", "in.txt"])
    terminal = run(*ssh, f"cd {shlex.quote(str(tmp_path))} && exec {remote}").shows("step 0/14")
    terminal.send("sssS").shows("step 2/14").command("break state 7").send("c").shows("step 9/14")
    terminal.resize(120, 40).until(lambda: "q quit" in terminal.rows[39])
    terminal.send("e", UP * 3, HOME, "# saved", ENTER, CTRL_S).shows("Saved g.bnf")
    terminal.send("e", UP * 4, HOME, "# not saved", ENTER, ESC).shows("unsaved")
    terminal.process.kill()
    rescued, deadline = tmp_path / "g.bnf.unsaved", time.monotonic() + 60
    while not (rescued.exists() and rescued.read_text()) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert rescued.read_text() == "# not saved\n# saved\n" + EXPR
    assert (tmp_path / "g.bnf").read_text() == "# saved\n" + EXPR
