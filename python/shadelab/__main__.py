"""The `shadelab` command."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command, which takes the process over, and returns its exit status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Outside a desktop session, Mesa's layer for ordering GPUs prints errors.
    if not {"XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"} & os.environ.keys():
        os.environ["NODEVICE_SELECT"] = "1"
    return _native.main(["shadelab", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
