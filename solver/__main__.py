"""``python -m trifree`` is the ``trifree`` command."""

import sys

from trifree.cli import main

if __name__ == "__main__":
    sys.exit(main())
