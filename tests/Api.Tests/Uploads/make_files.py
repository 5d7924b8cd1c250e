"""Writes the files in Files with NumPy and SciPy themselves. Run it on x86, whose long double the tests expect."""

import pathlib
import pickle
import zipfile

import numpy as np
from scipy import sparse

FOLDER = pathlib.Path(__file__).parent / "Files"
CUBE = np.arange(24).reshape(2, 3, 4)
MATRIX = np.array([[1, 0, 0, 2, 0, 0], [0, 3, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0], [4, 0, 5, 0, 0, -6.5]])


def write_dense() -> None:
    for code in "u1 u2 u4 u8".split():
        np.save(FOLDER / f"cube-{code}.npy", CUBE.astype(code))
    for code in "i1 i2 i4 i8".split():
        np.save(FOLDER / f"signed-{code}.npy", (CUBE - 12).astype(code))
    for code in "f2 f4 f8 f16".split():
        np.save(FOLDER / f"quarters-{code}.npy", ((CUBE - 12) / 4).astype(code))
    np.save(FOLDER / "signed-big-endian.npy", (CUBE - 12).astype(">i4"))
    np.save(FOLDER / "quarters-big-endian-fortran.npy", np.asfortranarray((CUBE - 12) / 4).astype(">f8"))
    np.savez_compressed(FOLDER / "cube-alone.npz", CUBE)
    for version in (2, 3):
        with open(FOLDER / f"cube-version-{version}.npy", "wb") as file:
            np.lib.format.write_array(file, CUBE, version=(version, 0))
    np.save(FOLDER / "mask.npy", np.array([True, False, True]))
    np.save(FOLDER / "number.npy", 2.5)


def write_sparse() -> None:
    matrix = sparse.csr_matrix(MATRIX)
    for name in ("csr", "csc", "coo", "dia"):
        sparse.save_npz(FOLDER / f"sparse-{name}.npz", matrix.asformat(name))
    sparse.save_npz(FOLDER / "sparse-bsr.npz", matrix.tobsr((2, 3)))
    sparse.save_npz(FOLDER / "sparse-stored.npz", matrix.astype("f4"), compressed=False)
    halves = matrix.tocoo() / 2
    repeats = sparse.coo_matrix((np.tile(halves.data, 2), (np.tile(halves.row, 2), np.tile(halves.col, 2))), MATRIX.shape)
    sparse.save_npz(FOLDER / "sparse-repeats.npz", repeats)

    # With these limits, a small archive gets the records of one above 4 GB.
    vars(zipfile).update(ZIP64_LIMIT=1, ZIP_FILECOUNT_LIMIT=1)
    sparse.save_npz(FOLDER / "sparse-zip64.npz", matrix)


def write_refused() -> None:
    np.save(FOLDER / "refused-objects.npy", np.array([{}], dtype=object))
    np.save(FOLDER / "refused-complex.npy", np.array([1j]))
    np.save(FOLDER / "refused-text.npy", np.array(["a"]))
    np.save(FOLDER / "refused-dates.npy", np.array(["2020-01-01"], dtype="M8[D]"))
    np.save(FOLDER / "refused-records.npy", np.zeros(2, dtype=[("a", "f8")]))
    np.save(FOLDER / "refused-nan.npy", np.array([[1, 2], [np.nan, 4]]))
    np.save(FOLDER / "refused-empty.npy", np.zeros((0, 3)))
    np.savez(FOLDER / "refused-several.npz", a=[1], b=[2])
    np.savez(FOLDER / "refused-pointers.npz", format=b"csr", shape=[2, 2], data=[1.0], indices=[0], indptr=[0, 7, 1])
    np.savez(FOLDER / "refused-outside.npz", format=b"coo", shape=[2, 2], data=[1.0], row=[0], col=[2**32])
    (FOLDER / "refused-pickle.npy").write_bytes(pickle.dumps([1.0]))
    np.savez_compressed(FOLDER / "zeros-8-megabytes.npz", np.zeros(1 << 20))


if __name__ == "__main__":
    write_dense()
    write_refused()
    write_sparse()
