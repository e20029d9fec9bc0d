import sys

from lassa_core.aliases import main

sys.exit(main())
