"""The standalone program, and the command that starts it. It is apart from fudan_ccdc so as not to load pandas."""

import os
import signal
import subprocess
import sys
from pathlib import Path

PATH = Path(__file__).with_name("fudan-ccdc.exe" if os.name == "nt" else "fudan-ccdc")


def main() -> None:
    if os.name != "nt":
        os.execv(PATH, [str(PATH), *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches both, and the program decides when it is safe to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([str(PATH), *sys.argv[1:]]))
