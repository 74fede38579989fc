import sys

from fairpar.cli import main

sys.exit(main())
