"""Machine code for this processor: where it is kept, and how it is loaded."""

from __future__ import annotations

import hashlib
import os
import sys
import uuid
import zipfile
from collections.abc import Callable, Collection
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import platformdirs

from framework._jit._numba_cache import delete_old_versions
from framework._jit._symbols import can_be_resolved

NEEDS_NUMBA = b""
"""In place of an object file. It is cached too, so that a vain attempt is made only once."""

_engines: list[Any] = []  # they own the memory that the code is in


def cached(module: str, digest: str, compile_all: Callable[[], list[bytes]]) -> list[bytes]:
    """A module's object files: from the cache, or else compiled and, if possible, put there."""
    name = f"{module}_{_key(digest)}.zip"
    paths = [folder / name for folder in _folders(module)]
    if objects := next(filter(None, map(_read, paths)), None):
        return objects
    objects = compile_all()
    if objects and (path := next((path for path in paths if _write(path, objects)), None)):
        delete_old_versions(path.parent, f"{module}_")
    return objects


def linked(objects: list[bytes], symbols: Collection[str]) -> dict[str, int]:
    """Load object files for the life of the process, and give the address of each symbol.

    The result is empty, and nothing is loaded, if they need a symbol that cannot be resolved.
    """
    if not can_be_resolved(objects, symbols):
        return {}
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    for code in objects:
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return {symbol: engine.get_function_address(symbol) for symbol in symbols}


def target_machine() -> Any:
    """This processor, set up as numba sets it up."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(
        *_processor(), opt=2, reloc=relocation, codemodel="jitdefault", jit=True
    )


def _processor() -> tuple[str, str]:
    with suppress(RuntimeError):
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return llvm.get_host_cpu_name(), ""


def _key(digest: str) -> str:
    settings = {name: value for name, value in os.environ.items() if name.startswith("NUMBA_")}
    settings.pop("NUMBA_CACHE_DIR", None)
    compiler = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    machine = llvm.get_process_triple(), _processor(), llvm.llvm_version_info
    releases = [metadata.version(name) for name in ("numba", "llvmlite")]
    facts = digest, sorted(settings.items()), compiler, machine, releases
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _folders(module: str) -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    source = getattr(sys.modules.get(module), "__file__", None)
    beside = [Path(source).with_name("__pycache__")] if source else []
    return [*beside, platformdirs.user_cache_path("framework", appauthor=False)]


def _read(path: Path) -> list[bytes] | None:
    try:
        with zipfile.ZipFile(path) as archive:  # which checks each member's CRC
            return [archive.read(name) for name in archive.namelist()]
    except Exception:  # missing, or damaged in any of many ways
        return None


def _write(path: Path, objects: list[bytes]) -> bool:
    staged = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(staged, "w") as archive:
            for number, code in enumerate(objects):
                archive.writestr(f"{number}.o", code)
        staged.replace(path)
    except OSError:
        with suppress(OSError):
            staged.unlink()
        return False
    return True
