import sys

from lassa_core.cli import main

sys.exit(main())
