"""python -m epq_xl, for when the epq-xl command is not on the PATH."""

import sys

from epq_xl.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
