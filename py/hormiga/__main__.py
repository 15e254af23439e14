"""`python -m hormiga`."""

import sys

from hormiga.cli import main

if __name__ == "__main__":
    sys.exit(main())
