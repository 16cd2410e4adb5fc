"""Builds the wheel and the source archive, as PEP 517 asks of a build backend.

It needs the standard library alone, so `pip install .` downloads nothing, and works in a bare virtual environment.
CMAKE_ARGS in the environment go to CMake.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "cmake", "include", "python", "src"]


def _version() -> str:
    found = re.search(r"project\(ctlfo VERSION (\S+)", Path("CMakeLists.txt").read_text())
    assert found is not None
    return found[1]


def _metadata() -> bytes:
    project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
    fields = {"Metadata-Version": "2.1", "Name": project["name"], "Version": _version(),
              "Summary": project["description"], "Requires-Python": project["requires-python"],
              "License": project["license"]["text"], "Description-Content-Type": "text/markdown"}
    head = "".join(f"{name}: {value}\n" for name, value in fields.items())
    return (head + "\n").encode() + Path(project["readme"]).read_bytes()


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def _compile(build: Path) -> None:
    advice = "On Debian, scripts/setup installs what the build needs."
    if shutil.which("cmake") is None:
        sys.exit(f"ctlfo cannot be built without CMake. {advice}")
    configure = ["cmake", "-S", ".", "-B", str(build), *(["-G", "Ninja"] if shutil.which("ninja") else []),
                 "-DCMAKE_BUILD_TYPE=Release", "-DCTLFO_BUILD_PYTHON=ON", "-DCTLFO_INSTALL=OFF",
                 "-DCMAKE_EXE_LINKER_FLAGS=-s", "-DCMAKE_MODULE_LINKER_FLAGS=-s",
                 f"-DPython3_EXECUTABLE={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
    make = ["cmake", "--build", str(build), "--parallel", jobs, "--target", "ctlfo", "ctlfo_package"]
    for command in configure, make:
        if subprocess.run(command, check=False).returncode != 0:
            sys.exit(f"ctlfo could not be built. {advice}")


def _digest(content: bytes) -> str:
    return "sha256=" + base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    stem = f"ctlfo-{_version()}"
    command = f"{stem}.data/scripts/ctlfo"
    # Beside the sources, so that ccache sees the paths of any other build. A checkout may be read-only, though.
    with tempfile.TemporaryDirectory(prefix="build-wheel-", dir="." if os.access(".", os.W_OK) else None) as folder:
        build = Path(folder)
        _compile(build)
        package = sorted(path for path in (build / "python" / "ctlfo").rglob("*") if path.is_file())
        files = {path.relative_to(build / "python").as_posix(): path.read_bytes() for path in package}
        files[command] = (build / "ctlfo").read_bytes()
    info = f"{stem}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/LICENSE"] = Path("LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: ctlfo\nRoot-Is-Purelib: false\nTag: {_tag()}\n".encode()
    record = [f"{name},{_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    wheel = f"{stem}-{_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == command else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"ctlfo-{_version()}"
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{stem}/{source}", filter=lambda entry: None if "__pycache__" in entry.name else entry)
        description = tarfile.TarInfo(f"{stem}/PKG-INFO")
        description.size = len(_metadata())
        archive.addfile(description, io.BytesIO(_metadata()))
    return f"{stem}.tar.gz"
