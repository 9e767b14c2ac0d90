import hashlib

import pandas as pd


def numbers_of(cube):
    """A digest of a cube's values and labels, but not of what it says of its own making."""
    digest = hashlib.sha256()
    for name, variable in sorted(cube.compute().variables.items()):
        digest.update(f"{name} {variable.shape}".encode())
        digest.update(pd.util.hash_array(variable.values.ravel()).tobytes())
    return digest.hexdigest()
