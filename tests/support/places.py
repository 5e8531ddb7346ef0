"""Folders that may only be read, also by root, and proof that a folder was left alone."""
import contextlib
import ctypes
import os

PR_CAPBSET_DROP = 24
CAP_DAC_OVERRIDE = 1


@contextlib.contextmanager
def read_only(folder):
    """From now on, the programs that root starts obey permissions too."""
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0):
        raise OSError("Cannot give up root's right to write anywhere")
    modes = {path: path.stat().st_mode for path in [folder, *folder.rglob("*")]}
    for path, mode in modes.items():
        path.chmod(mode & ~0o222)
    try:
        yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


def describe(folder):
    return {
        path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
        for path in [folder, *folder.rglob("*")]
    }
