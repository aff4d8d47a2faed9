import sys

from tge_site.launcher.cli import main

sys.exit(main())
