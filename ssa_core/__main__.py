import sys

from ssa_core.cli import main

sys.exit(main())
