import sys

from parsedbg.cli import main

sys.exit(main())
