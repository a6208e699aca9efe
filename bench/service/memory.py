#!/usr/bin/env python3
"""The daemon's memory over 1,000 cycles, each of which downloads a changed feed, publishes a revision and is scraped."""
import argparse
import collections
import http.server
import itertools
import pathlib
import statistics
import tempfile
import threading

from daemon import BUILT, ITALY, Daemon, configure

arguments = argparse.ArgumentParser(description=__doc__)
arguments.add_argument("--epinet", default=BUILT)
arguments.add_argument("--cycles", type=int, default=1000)
options = arguments.parse_args()

# Italy's 21 regions, with one count that differs in every download. The feed grows from 60 days to 99 in the first fifth of the
# cycles, which gives later ones forecasts to score, and then keeps its size, so that any further growth in memory is a leak.
ROWS = (ITALY / "feed.csv").read_text().splitlines(keepends=True)
downloads = itertools.count()


class Feed(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        number = next(downloads)
        rows = ROWS[:1 + 21 * (60 + min(39, number * 200 // options.cycles))]
        cells = rows[-1].split(",")
        tests = ROWS[0].split(",").index("tamponi")
        cells[tests] = str(int(cells[tests]) + number)
        body = "".join(rows[:-1] + [",".join(cells)]).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Feed)
threading.Thread(target=server.serve_forever, daemon=True).start()
tenths = collections.defaultdict(list)
with tempfile.TemporaryDirectory() as name:
    work = pathlib.Path(name)
    configure(work / "config", 5, "* * * * * ?", f"http://127.0.0.1:{server.server_port}/feed.csv")
    with Daemon([options.epinet], work, "--config", work / "config") as daemon:
        def sample():
            done = daemon.published()
            tenths[10 * done // options.cycles].append(daemon.metrics("process_working_set_bytes", "dotnet_total_memory_bytes", "process_open_handles"))
            return done >= options.cycles
        daemon.until(sample)

print("cycles  resident MB (median)  heap MB (least)  open files (least)")
resident = {}
for tenth in range(10):
    working_set, heap, handles = zip(*tenths[tenth])
    resident[tenth] = statistics.median(working_set) / 1e6
    print(f"{(tenth + 1) * options.cycles // 10:6}  {resident[tenth]:20.0f}  {min(heap) / 1e6:15.0f}  {min(handles):18.0f}")
growth = resident[9] / resident[2] - 1
print(f"From the third tenth to the last: {growth:+.1%}")
raise SystemExit(growth > 0.1)
