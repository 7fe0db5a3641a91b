"""Prints what the comparisons with PyTorch depend on: the processor, its vector width, and the BLAS that PyTorch loads.

Exit status 1: that BLAS is not an optimised one, which would flatter us.
"""

import ctypes
import sys
from pathlib import Path

FAST_BLAS = ("libopenblas", "libmkl", "libblis")
WIDEST_FIRST = {
    "avx512f": "512 bits (AVX-512)",
    "avx2": "256 bits (AVX2)",
    "avx": "256 bits (AVX)",
    "sse2": "128 bits (SSE2)",
    "asimd": "128 bits (Neon)",
}


def vector_width(flags):
    return next((width for flag, width in WIDEST_FIRST.items() if flag in flags), "an unknown width")


def require_fast_blas(libraries):
    """The optimised BLAS among the loaded libraries.

    Debian chooses BLAS and LAPACK apart, so OpenBLAS may be loaded for one while the reference serves the other.
    """
    paths = [Path(library) for library in libraries]
    reference = [path for path in paths if path.parent.name == "blas"]
    fast = [path for path in paths if path.name.startswith(FAST_BLAS)]
    if reference or not fast:
        found = f"the reference BLAS, {reference[0]}" if reference else "no BLAS known to be optimised"
        sys.exit(f"PyTorch loads {found}, so the comparison would be unfair. Install libopenblas0-pthread.")
    return fast[0]


def describe_blas(path):
    """OpenBLAS also names the kernels it chose, which are old ones on a processor that it does not know."""
    if not path.name.startswith("libopenblas"):
        return str(path)
    configuration = ctypes.CDLL(str(path)).openblas_get_config
    configuration.restype = ctypes.c_char_p
    return f"{configuration().decode()} ({path})"


def loaded_libraries():
    return sorted({line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines() if ".so" in line})


def processor():
    fields = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
    facts = {name.strip(): value.strip() for name, _, value in fields}
    flags = facts.get("flags", facts.get("Features", "")).split()
    return f"{facts.get('model name', 'unnamed')}, vectors of {vector_width(flags)}"


def main():
    import torch

    blas = require_fast_blas(loaded_libraries())
    print(f"processor: {processor()}")
    print(f"peer: PyTorch {torch.__version__} on {describe_blas(blas)}")


if __name__ == "__main__":
    main()
