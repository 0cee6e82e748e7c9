"""The build back end: the package's files and the C library, in a wheel.

There is nothing for a Python build tool to compile, and without one the build
needs no package index. REGP_PREFIX names a library that is already built.
"""
from __future__ import annotations

import base64
import hashlib
import os
import platform
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent

METADATA = """\
Metadata-Version: 2.1
Name: regp
Version: {version}
Summary: Bayesian optimization on relaxed Gaussian processes
License: MIT
Requires-Python: >=3.10
Requires-Dist: numpy>=1.21
Description-Content-Type: text/markdown

{manual}"""

WHEEL = """\
Wheel-Version: 1.0
Generator: regp
Root-Is-Purelib: false
Tag: {tag}
"""


class UnsupportedOperation(Exception):
    """Tells a build front end to go straight to the wheel."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The source is the whole repository.")


def build_wheel(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: str | None = None,
) -> str:
    files = _package() | _libraries(_built_prefix() / "lib")
    properties = ElementTree.parse(ROOT / "Directory.Build.props")
    version = properties.findtext(".//Version")
    glibc = platform.libc_ver()[1].replace(".", "_")
    tag = f"py3-none-manylinux_{glibc}_x86_64"
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")

    info = f"regp-{version}.dist-info"
    metadata = METADATA.format(version=version, manual=manual)
    files[f"{info}/METADATA"] = metadata.encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    record = "".join(_record(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    path = Path(wheel_directory) / f"regp-{version}-{tag}.whl"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, data in files.items():
            wheel.writestr(name, data)
    return path.name


def _built_prefix() -> Path:
    if "REGP_PREFIX" in os.environ:
        return Path(os.environ["REGP_PREFIX"])
    build = ["bash", str(ROOT / "build.sh"), "--target", "Native"]
    subprocess.run(build, check=True)
    return ROOT / "artifacts/native"


def _package() -> dict[str, bytes]:
    paths = sorted((ROOT / "python/regp").iterdir())
    return {f"regp/{p.name}": p.read_bytes() for p in paths if p.is_file()}


def _libraries(folder: Path) -> dict[str, bytes]:
    """Each build of the library, and an empty one that only depends on it.

    The system's loader picks the best build for the CPU only when it looks
    for a library by name, as it does for that dependency.
    """
    files = {
        f"regp/lib/{path.relative_to(folder)}": path.read_bytes()
        for path in sorted(folder.rglob("libregp.so.1"))
    }
    with tempfile.TemporaryDirectory() as scratch:
        chooser = Path(scratch) / "libregp_chooser.so"
        subprocess.run(
            ["cc", "-shared", "-o", str(chooser), "-x", "c", os.devnull,
             "-Wl,--no-as-needed,--disable-new-dtags,-rpath,$ORIGIN",
             f"-L{folder}", "-lregp"],
            check=True,
        )
        return files | {f"regp/lib/{chooser.name}": chooser.read_bytes()}


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest())
    return f"{name},sha256={digest.decode().rstrip('=')},{len(data)}\n"


if __name__ == "__main__":
    print(build_wheel(sys.argv[1]))
