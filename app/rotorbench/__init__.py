"""The Rotorbench command line and window. The library is `rotorcore`."""

import os
from pathlib import Path

from rotorbench.kernel_cache import use_kernel_cache

# The matrices are small, so more BLAS threads only fight the window and each other. Set before NumPy loads.
for _variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")

# PySide would make each class at its first use, and crashes if two threads come to the same one together.
os.environ["PYSIDE6_OPTION_LAZY"] = "0"

# The two packages lie side by side only once installed. In a checkout, an edit should recompile only its own file.
_PACKAGES = [Path(__file__).parent, Path(__file__).parent.with_name("rotorcore")]
if _PACKAGES[1].is_dir():
    use_kernel_cache(_PACKAGES)
