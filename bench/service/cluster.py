#!/usr/bin/env python3
"""Cycles a minute on one node and on two, each pinned to a core, with a PostgreSQL of its own on loopback. Every cycle publishes Italy in full."""
import argparse
import contextlib
import glob
import os
import pathlib
import shutil
import socket
import subprocess
import tempfile
import time

from daemon import BUILT, ITALY, Daemon, configure

arguments = argparse.ArgumentParser(description=__doc__)
arguments.add_argument("--epinet", default=BUILT)
arguments.add_argument("--jurisdictions", type=int, default=100)
arguments.add_argument("--nodes", type=int, nargs="+", default=[1, 2])
arguments.add_argument("--days", type=int, default=494, help="of the feed; fewer make a quick trial of many jurisdictions")
options = arguments.parse_args()
PROGRAMS = pathlib.Path(max(glob.glob("/usr/lib/postgresql/*/bin")))
with socket.create_server(("127.0.0.1", 0)) as free:
    PORT = free.getsockname()[1]


def postgres(program, *flags):
    user = {"user": "nobody", "group": "nogroup"} if os.getuid() == 0 else {}
    return subprocess.run([PROGRAMS / program, *map(str, flags)], check=True, stdout=subprocess.PIPE, text=True, cwd="/", **user).stdout.strip()


def sql(database, statement):
    return postgres("psql", "-XAt", "-h", "127.0.0.1", "-p", PORT, "-U", "epinet", "-d", database, "-c", statement)


def processor_seconds(daemons):
    return sum(daemon.metrics("process_cpu_seconds_total")[0] for daemon in daemons)


def measure(work, nodes):
    database, count = f"nodes{nodes}", options.jurisdictions
    sql("postgres", f"CREATE DATABASE {database}")
    flags = ["--config", work / "config", "--database", f"Host=127.0.0.1;Port={PORT};Username=epinet;Database={database}"]
    with contextlib.ExitStack() as running:
        cores = sorted(os.sched_getaffinity(0))[:nodes]
        daemons = [running.enter_context(Daemon(["taskset", "-c", core, options.epinet], work / f"{database}-{core}", *flags)) for core in cores]

        # The first fifth warms the processes up.
        published = lambda: sum(daemon.published() for daemon in daemons)
        daemons[0].until(lambda: published() >= count / 5)
        first, start, used = published(), time.monotonic(), processor_seconds(daemons)
        daemons[0].until(lambda: published() >= count)
        seconds, used = time.monotonic() - start, processor_seconds(daemons) - used
        print(f"{nodes} node(s): {60 * (count - first) / seconds:.0f} cycles a minute, {used / (count - first):.2f} s of processor time a cycle,",
              f"shares {[daemon.published() for daemon in daemons]}")

        time.sleep(10)
        used = processor_seconds(daemons)
        time.sleep(10)
        idle, start = (processor_seconds(daemons) - used) / 10 / nodes, time.monotonic()
        series = sum(not line.startswith("#") for line in daemons[0].scrape().splitlines())
        scrape = time.monotonic() - start
        stored = int(sql(database, "SELECT pg_total_relation_size('chunks') + pg_total_relation_size('files')"))
        files = sum(path.stat().st_size for path in (work / f"{database}-{cores[0]}/out/j0/latest/").iterdir())
        print(f"  a revision: {stored / count / 1e6:.2f} MB stored, {files / 1e6:.2f} MB of files")
        print(f"  a node: {daemons[0].metrics('process_working_set_bytes')[0] / 1e6:.0f} MB resident, {idle:.1%} of a core when idle,",
              f"{int(sql(database, 'SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()')) // nodes} connections,",
              f"{series} series in {scrape:.2f} s")


with tempfile.TemporaryDirectory() as name, tempfile.TemporaryDirectory() as data:
    if os.getuid() == 0:
        shutil.chown(data, "nobody")
    postgres("initdb", "--pgdata", f"{data}/db", "--username", "epinet", "--auth", "trust", "--encoding", "UTF8", "--no-locale")
    postgres("pg_ctl", "start", "--pgdata", f"{data}/db", "--log", f"{data}/log",
             "--options", f"-c listen_addresses=127.0.0.1 -c port={PORT} -c unix_socket_directories=''")
    try:
        feed = pathlib.Path(name) / "feed.csv"
        feed.write_text("".join((ITALY / "feed.csv").read_text().splitlines(keepends=True)[:1 + 21 * options.days]))
        configure(pathlib.Path(name) / "config", options.jurisdictions, "0 0 0 1 1 ? 2099", feed)
        for size in options.nodes:
            measure(pathlib.Path(name), size)
    finally:
        postgres("pg_ctl", "stop", "--pgdata", f"{data}/db", "--mode", "fast")
