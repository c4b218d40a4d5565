"""Moves the clock of each Python that has this folder on its path. See `Install.set_clock`."""

import os
import sys
import time

sys.path.append(os.environ["FALSE_CLOCK_PACKAGES"])  # An installed wheel has no time-machine.
try:
    import time_machine
finally:
    sys.path.pop()

time_machine.travel(time.time() + float(os.environ["FALSE_CLOCK_LEAD_S"])).start()
