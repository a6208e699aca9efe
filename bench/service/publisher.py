"""A small paged feed on loopback, which is revised every day and can be made to misbehave."""

import datetime
import http.server
import json
import math
import threading
import urllib.parse
from dataclasses import dataclass

FIRST_DAY = datetime.date(2021, 1, 1)
REGIONS = {"North": 400, "South": 900}
WINDOW_DAYS = 35
PAGE_ROWS = 25

# Each fault, and the words in which the daemon must refuse it.
FAULTS = {
    "outage": "answered 503",
    "rate limit": "asked for a wait",
    "third page fails": "(page 3): the server answered 500",
    "third page repeats": "repeats page 2",
    "third page is missing": "the answer is partial",
    "changes between pages": "changed between its pages",
    "web page": "web page",
    "cut short": "cut short",
    "renamed column": "confirmed",
    "text for a count": "'many'",
}

Row = dict[str, str | int]


@dataclass(frozen=True)
class Edition:
    """What the publisher serves: the days up to one, with some cases added to that one by a correction."""

    day: int
    correction: int = 0
    fault: str | None = None

    @property
    def date(self) -> datetime.date:
        return FIRST_DAY + datetime.timedelta(self.day)

    def cases(self, day: int, region: str) -> int:
        """Waves of 120 days. The newest two days are still incomplete, so each edition revises the last."""
        reported = {0: 0.96, 1: 0.99}.get(self.day - day, 1)
        count = REGIONS[region] * math.exp(math.sin(day * math.tau / 120)) * reported
        return round(count) + (self.correction if day == self.day else 0)

    def rows(self) -> list[Row]:
        return [
            {"date": str(FIRST_DAY + datetime.timedelta(day)), "region": region, "confirmed": self.cases(day, region)}
            for day in range(self.day - WINDOW_DAYS + 1, self.day + 1)
            for region in REGIONS
        ]


class Publisher(http.server.ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.edition = Edition(0, fault="outage")
        self.requests = 0
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *_: object) -> None:
        """A daemon that is killed drops its connections."""

    def answer(self, page: int, token: str) -> tuple[int, str]:
        self.requests += 1
        edition = self.edition
        fault = edition.fault
        if fault == "outage":
            return 503, ""
        if fault == "rate limit":
            return 429, ""
        if fault == "web page":
            return 200, "<html>Down for maintenance</html>"
        if fault == "third page fails" and page == 3:
            return 500, ""
        if fault == "third page repeats":
            page = min(page, 2)
        rows = edition.rows()
        part = rows[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]
        if fault == "changes between pages":
            part[0]["confirmed"] = self.requests
        if fault == "third page is missing" and page == 3:
            part = []
        if fault == "text for a count" and page == 2:
            part[0]["confirmed"] = "many"
        link = f"/feed?token={token}&page={page + 1}" if page * PAGE_ROWS < len(rows) else None
        body = json.dumps({"count": len(rows), "next": link, "results": part})
        if fault == "renamed column":
            body = body.replace("confirmed", "positives")
        return 200, body[:-40] if fault == "cut short" and page == 3 else body


class Handler(http.server.BaseHTTPRequestHandler):
    server: Publisher

    def do_GET(self) -> None:
        query = dict(urllib.parse.parse_qsl(urllib.parse.urlsplit(self.path).query))
        status, body = self.server.answer(int(query.get("page", 1)), query["token"])
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        if status == 429:
            self.send_header("Retry-After", "2")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_: object) -> None:
        pass
