#!/usr/bin/env python3
"""Records a release's stores and surface, with that release's own binary.

Usage: record.py RELEASE_FOLDER POSTGRES_URL COMMAND...

RELEASE_FOLDER already holds site/. POSTGRES_URL is an empty database on this machine.
"""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import surface
from program import Program, write_feed


def fill_store(epinet: Program, *store: str) -> None:
    """Two revisions of a day in the rise, then the daemon's cycle on a day in the fall, when only the hold keeps the tier."""
    run = ("run", "--config", "tiers.yaml", *store)
    write_feed(epinet.folder, days=31)
    epinet.run(*run, check=True)
    with (epinet.folder / "feed.csv").open("r+") as feed:
        corrected = feed.read().replace("2021-01-20,East,2000", "2021-01-20,East,2100")
        feed.seek(0)
        feed.write(corrected)
    epinet.run(*run, check=True)
    write_feed(epinet.folder, days=60)
    with epinet.serving("--config", "tiers.yaml", *store) as daemon:
        daemon.wait_for_cycle()


def checksums(revisions: Path) -> str:
    published = sorted(revisions.glob("*/*"))
    return "".join(f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.relative_to(revisions)}\n" for file in published)


def record(release: Path, database: str, command: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        epinet = Program(command, Path(shutil.copytree(release / "site", Path(scratch) / "site")))
        for kind, store in (("sqlite", ()), ("postgres", ("--database", database))):
            fill_store(epinet, "--out", kind, *store)
            (release / f"{kind}.sha256").write_text(checksums(epinet.folder / kind / "tiers" / "revisions"))
        shutil.copy(epinet.folder / "state" / "epinet.db", release)

    # Comments name the server's build, and only recent versions of psql know the backslash commands.
    dump = subprocess.check_output(["pg_dump", "--no-owner", "--no-privileges", database], text=True)
    kept = [line for line in dump.splitlines() if line and not line.startswith(("--", "\\restrict", "\\unrestrict"))]
    (release / "postgres.sql").write_text("\n".join(kept) + "\n")
    (release / "surface.txt").write_text(surface.of(release / "site", command))


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3:])
