"""The entry point of the frozen build. Its two programs share it, and tell themselves apart by name."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "equiangular":
    from equiangular_gui import cli

    sys.exit(cli.main())
else:
    from equiangular_gui.ui import launch

    sys.exit(launch.main())
