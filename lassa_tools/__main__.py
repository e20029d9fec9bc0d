import sys

from lassa_tools.cli.main import main

sys.exit(main())
