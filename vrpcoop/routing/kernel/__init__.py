"""The compiled search: Ropke and Pisinger's ALNS over flat arrays.

Nothing here allocates, so the functions run without reference counts and without the GIL.
"""
