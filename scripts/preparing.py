"""Set-up that `start` and `test` share. It runs before anything is installed."""

import ctypes.util
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")

# First, and in words that an old Python reads too. The pinned packages have wheels for these.
OLDEST, NEWEST = (3, 11), (3, 14)
if not OLDEST <= sys.version_info[:2] <= NEWEST:
    sys.exit(
        f"Slopekeeper installs on Python 3.{OLDEST[1]} to 3.{NEWEST[1]}, and this is "
        f"{sys.version.split()[0]}. Install one of those, and run this script with it."
    )

# Packages are installed uncompiled, so without cached bytecode every start would compile them.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# What each system part is called by apt, Homebrew and on Windows.
SYSTEM_PARTS = {
    "pango": (
        "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
        "pango",
        "pacman -S mingw-w64-x86_64-pango (in MSYS2)",
    ),
    "chromium": ("chromium", "chromium", "python -m playwright install chromium"),
    "pdftoppm": ("poppler-utils", "poppler", "winget install oschwartz10612.Poppler"),
    "soffice": ("libreoffice-calc-nogui", "libreoffice", "winget install LibreOffice"),
    "redis-server": ("redis-server", "redis", "Redis has no Windows build: its tests are skipped"),
    "initdb": ("postgresql", "postgresql", "use WSL"),
    "caddy": ("caddy", "caddy", "use WSL"),
}
HEIC_DECODER = "requirements-heic.txt"  # Not made for every machine, and not needed.


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install_python_packages(*requirement_files: str) -> None:
    if not PYTHON.exists():
        say("Making .venv…")
        try:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            shutil.rmtree(VENV, ignore_errors=True)
            sys.exit("This Python can't make a .venv. On Debian: sudo apt-get install python3-venv")
    for name in requirement_files:
        wanted = hashlib.sha256((ROOT / name).read_bytes()).hexdigest()
        stamp = VENV / f"{name}.sha256"
        if stamp.exists() and stamp.read_text() == wanted:
            continue
        say(f"Installing {name}, which takes a minute or two the first time…")
        pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        if subprocess.run([*pip, "--no-compile", "-r", ROOT / name], stdout=sys.stderr).returncode:
            if name != HEIC_DECODER:
                sys.exit(f"Could not install {name}. pip says why, above. It needs the internet.")
            say("Going on without it. HEIC photos will be kept whole, but get no preview.")
        stamp.write_text(wanted)


def has_pango_dll() -> bool:
    """Look for Pango where WeasyPrint does on Windows."""
    usual = r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"
    folders = [*os.environ.get("WEASYPRINT_DLL_DIRECTORIES", usual).split(";"), *os.get_exec_path()]
    return any(Path(folder, "libpangoft2-1.0-0.dll").exists() for folder in folders)


def _is_present(part: str) -> bool:
    if part == "pango" and os.name == "nt":
        return has_pango_dll()
    if part == "pango":
        return all(map(ctypes.util.find_library, ["pangoft2-1.0", "harfbuzz-subset"]))
    if part == "initdb" and any(Path("/usr/lib/postgresql").glob("*/bin/initdb")):
        return True  # Debian keeps it off the PATH.
    other_names = ["chromium-browser", "google-chrome"] if part == "chromium" else []
    return any(map(shutil.which, [part, *other_names]))


def install_system_parts(*parts: str) -> None:
    """Install what is missing if that needs no password, and otherwise say how."""
    missing = [SYSTEM_PARTS[part] for part in parts if not _is_present(part)]
    if not missing:
        return
    debian, brew, windows = zip(*missing, strict=True)
    if os.name == "nt":
        say("To install what is missing: " + "; ".join(windows))
    elif sys.platform == "darwin":
        say("To install what is missing: brew install " + " ".join(brew))
    elif not _apt_install(" ".join(debian).split()):
        say("To install what is missing: sudo apt-get install " + " ".join(debian))


def _apt_install(packages: list[str]) -> bool:
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if not all(map(shutil.which, ["apt-get", *sudo[:1]])):
        return False
    say(f"Installing {' '.join(packages)}…")
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--yes"]
    subprocess.run([*apt, "update"], capture_output=True)
    install = [*apt, "install", "--no-install-recommends", *packages]
    return subprocess.run(install, capture_output=True).returncode == 0


def install_from_conda_forge(packages: dict[str, str]) -> Path:
    """The package of each program that is missing, into .venv. Returns the programs' folder."""
    home = VENV / "conda-forge"
    path = f"{os.environ['PATH']}{os.pathsep}{home / 'bin'}"
    missing = [name for program, name in packages.items() if not shutil.which(program, path=path)]
    if missing and shutil.which("micromamba"):
        say(f"Installing {' '.join(missing)}…")
        verb = "install" if home.exists() else "create"
        subprocess.run(["micromamba", verb, "-qy", "-p", home, "-c", "conda-forge", *missing])
    elif missing:
        say(f"Tests that need {' and '.join(missing)} are skipped. Install them, or micromamba.")
    return home / "bin"
