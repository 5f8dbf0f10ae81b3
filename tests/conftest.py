"""Settings shared by all tests."""

import matplotlib
from hypothesis import settings

matplotlib.use("Agg")

# Seeded, so that a failure repeats; no deadline, because speed belongs in benchmarks/.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=80, database=None)
settings.load_profile("seeded")
