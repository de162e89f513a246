"""Writes a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from epq_xl.files.limits import FileError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes `path`'s place only once it is complete and on the disk."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".epq-xl-{secrets.token_hex(4)}.tmp")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise FileError(f"was not written: {_cure(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def save(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def _cure(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is open in another program, or read-only; close it, or choose another name"
    if isinstance(error, FileNotFoundError):
        return "its folder does not exist; create it, or choose another"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full; free some space, or choose another folder"
    return f"{error.strerror or error}; choose another name"
