import os

from hypothesis import settings

os.environ["MOO_TEACH_STRICT"] = "1"  # labs raise instead of showing an error; kernels inherit this

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
