"""Writes and reads a chunked 16-bit array on a Dask cluster.

Usage: zarr_on_dask.py FOLDER

The workers here are local processes. On a real cluster, give `Client` the scheduler's address and
use a store that every worker reaches: they find the codec by its entry point.
"""

import sys

import dask.array as da
import numpy as np
import zarr
from dask.distributed import Client, LocalCluster

from huffkit.numcodecs import Huffkit


def main(folder: str) -> None:
    shape, chunks = (2048, 2048), (512, 512)
    # Like the frames of a camera that counts photons.
    counts = da.random.default_rng(1).poisson(900, shape, chunks=chunks).astype(np.uint16)
    stored = zarr.create_array(
        folder, shape=shape, chunks=chunks, dtype=np.uint16, compressors=Huffkit(), zarr_format=2
    )
    cluster = LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None
    )
    with cluster, Client(cluster):
        counts.store(stored, lock=False)
        if not (da.from_zarr(folder) == counts).all().compute():
            sys.exit("the array came back changed")
    print(f"stored {stored.nbytes} bytes in {stored.nbytes_stored()}")


if __name__ == "__main__":
    main(sys.argv[1])
