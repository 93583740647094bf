"""Builds the wheel for pip and uv (PEP 517), with the standard library alone.

To pack a program that is already built: python3 packages/python/wheel_backend.py RUNTIME PROGRAM_DIR OUT_DIR
"""

import base64
import hashlib
import os
import platform
import re
import shutil
import stat
import subprocess
import sys
import tempfile
import tomllib
import urllib.parse
import urllib.request
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = SETTINGS["project"]
STEM = f"fudan_ccdc-{PROJECT['version']}"
DOWNLOAD_SECONDS = 120

# A Linux tag also names the newest glibc that the program asks for.
PLATFORM_TAGS = {
    "linux-x64": "manylinux_2_{glibc}_x86_64",
    "linux-arm64": "manylinux_2_{glibc}_aarch64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Hands over a ready-built wheel if one is named, or else builds the program with the .NET SDK."""
    ready = os.environ.get("FUDAN_CCDC_WHEEL") or SETTINGS["tool"]["fudan-ccdc"]["wheel"]
    if ready:
        return fetch(ready, Path(wheel_directory))
    if shutil.which("dotnet") is None:
        sys.exit(
            "error: building fudan-ccdc needs the .NET 10 SDK, which is not on the path. Install it, or give the path "
            "or address of a ready-built wheel in FUDAN_CCDC_WHEEL or under [tool.fudan-ccdc] in pyproject.toml."
        )
    with tempfile.TemporaryDirectory() as folder:
        build_program(own_runtime(), Path(folder))
        return pack(own_runtime(), Path(folder), Path(wheel_directory))


# `uv run` asks for an editable install. The program is compiled, so it gets a plain one.
build_editable = build_wheel


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The source distribution is the repository at its last commit."""
    name = f"{STEM}.tar.gz"
    archive = ["git", "archive", f"--prefix={STEM}/", f"--add-virtual-file={STEM}/PKG-INFO:{metadata()}"]
    subprocess.run([*archive, "--output", str(Path(sdist_directory, name).resolve()), "HEAD"], cwd=ROOT, check=True)
    return name


def own_runtime() -> str:
    system = {"Windows": "win", "Darwin": "osx"}.get(platform.system(), "linux")
    processor = "arm64" if platform.machine().lower() in ("arm64", "aarch64") else "x64"
    return f"{system}-{processor}"


def fetch(source: str, folder: Path) -> str:
    address = urllib.parse.urlsplit(source)
    is_remote = address.scheme in ("http", "https")
    name = Path(urllib.parse.unquote(address.path) if is_remote else source).name
    if not (name.startswith(STEM + "-") and name.endswith(".whl")):
        sys.exit(f"error: '{name}' is not a wheel of this version. Give a file named {STEM}-….whl.")
    try:
        if is_remote:
            with urllib.request.urlopen(source, timeout=DOWNLOAD_SECONDS) as answer:
                (folder / name).write_bytes(answer.read())
        else:
            shutil.copyfile(ROOT / source, folder / name)
    except OSError as error:
        sys.exit(f"error: the wheel {name} could not be fetched: {error}. Check its path or address.")
    return name


def build_program(runtime: str, folder: Path) -> None:
    """As deploy/standalone.sh does, but without Bash. With no linker at hand, the program holds the runtime."""
    work = ROOT / "artifacts" / "standalone"
    has_linker = any(shutil.which(linker) for linker in (["cl"] if runtime.startswith("win") else ["clang", "gcc"]))
    properties = {"Standalone": "true", "Native": str(has_linker).lower(), "Folder": folder, "RunAnalyzers": "false"}
    publish = ["dotnet", "publish", "src/Cli", "-c", "Release", "-r", runtime, "--disable-build-servers"]
    places = ["-o", str(work / runtime), "--artifacts-path", str(work)]
    flags = [f"-p:{name}={value}" for name, value in properties.items()]
    if subprocess.run([*publish, *places, *flags], cwd=ROOT, check=False).returncode != 0:
        sys.exit("error: the program could not be built. The lines above say why.")


def metadata() -> str:
    fields = [
        ("Metadata-Version", "2.1"),
        ("Name", PROJECT["name"]),
        ("Version", PROJECT["version"]),
        ("Summary", PROJECT["description"]),
        ("License", PROJECT["license"]["text"]),
        ("Requires-Python", PROJECT["requires-python"]),
        *(("Requires-Dist", package) for package in PROJECT["dependencies"]),
    ]
    return "".join(f"{field}: {value}\n" for field, value in fields)


def tag_of(runtime: str, binaries: list[bytes]) -> str:
    versions = [int(minor) for binary in binaries for minor in re.findall(rb"GLIBC_2\.(\d+)", binary)]
    return "py3-none-" + PLATFORM_TAGS[runtime].format(glibc=max(versions, default=0))


def pack(runtime: str, program: Path, folder: Path) -> str:
    """Writes the wheel of the Python sources and a program's folder, and returns its name."""
    binaries = {f"fudan_ccdc_program/{file.name}": file.read_bytes() for file in sorted(program.iterdir())}
    sources = [*HERE.glob("fudan_ccdc*/*.py"), *HERE.glob("fudan_ccdc*/py.typed")]
    tag = tag_of(runtime, list(binaries.values()))
    scripts = "".join(f"{name} = {function}\n" for name, function in PROJECT["scripts"].items())
    about = {
        "METADATA": metadata(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: wheel_backend\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\n" + scripts,
    }
    files = {file.relative_to(HERE).as_posix(): file.read_bytes() for file in sorted(sources)} | binaries
    files |= {f"{STEM}.dist-info/{name}": text.encode() for name, text in about.items()}
    record = f"{STEM}.dist-info/RECORD"
    files[record] = ("".join(record_line(path, content) for path, content in files.items()) + f"{record},,\n").encode()

    name = f"{STEM}-{tag}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (stat.S_IFREG | (0o755 if path in binaries else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def record_line(path: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in PLATFORM_TAGS:
        sys.exit(f"usage: wheel_backend.py {'|'.join(PLATFORM_TAGS)} PROGRAM_DIR OUT_DIR")
    print(Path(sys.argv[3], pack(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))))
