"""Times `epinet check` on 100 MB feeds of several shapes, and on a tenth of one, from its start until the feed is read and repaired.

Usage: python3 bench/feeds/run.py PATH_TO_EPINET
"""
import datetime
import gzip
import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile

START = datetime.date(2020, 1, 1)


def rows(regions, days):
    draw = random.Random(1)
    totals = [[0, 0, 0, 0] for _ in range(regions)]
    for day in range(days):
        date = START + datetime.timedelta(day)
        for region, total in enumerate(totals):
            for measure, level in enumerate((1000, 50, 45, 1)):
                total[measure] += int(level * (0.8 + 0.4 * draw.random()))
            yield (date, f"R{region:04}", *total)


def write_csv(file, regions, days, padding):
    file.write("date,region,tests,confirmed,recovered,deaths" + "".join(f",x{i}" for i in range(padding)) + "\n")
    file.writelines("%s,%s,%d,%d,%d,%d" % row + ",1234567" * padding + "\n" for row in rows(regions, days))


def write_json(file, regions, days, _):
    record = '{"date":"%s","region":"%s","tests":%d,"confirmed":%d,"recovered":%d,"deaths":%d}'
    file.write("[")
    file.writelines((",\n" if i else "") + record % row for i, row in enumerate(rows(regions, days)))
    file.write("]")


def write_workbook(file, regions, days, _):
    main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'"
    relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    with zipfile.ZipFile(file.buffer, "w") as book:
        book.writestr("xl/workbook.xml", f"<workbook {main} xmlns:r='{relations}'><sheets><sheet name='S' sheetId='1' r:id='r'/></sheets></workbook>")
        book.writestr("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                      f"<Relationship Id='r' Type='{relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>")
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(f"<worksheet {main}><sheetData>".encode())
            for number, row in enumerate(itertools.chain([("date", "region", "tests", "confirmed", "recovered", "deaths")], rows(regions, days)), 1):
                cells = (f"<c r='{column}{number}'" + (f"><v>{cell}</v>" if isinstance(cell, int) else f" t='inlineStr'><is><t>{cell}</t></is>") + "</c>"
                         for column, cell in zip("ABCDEF", row))
                sheet.write(f"<row r='{number}'>{''.join(cells)}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")


def usage_so_far(pid):
    """CPU seconds and peak megabytes. `check` prints the days once the feed is read and repaired, and only then starts to estimate."""
    with open(f"/proc/{pid}/stat") as stat, open(f"/proc/{pid}/status") as status:
        ticks = sum(map(int, stat.read().rsplit(")", 1)[1].split()[11:13]))
        return ticks / os.sysconf("SC_CLK_TCK"), next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def measure(program, label, write, regions, days, padding=0, opener=open):
    with tempfile.TemporaryDirectory() as folder:
        with opener(f"{folder}/feed", "wt") as file:
            write(file, regions, days, padding)
        with open(f"{folder}/regions.csv", "w") as file:
            file.write("region,population\n" + "".join(f"R{region:04},5000000\n" for region in range(regions)))
        with open(f"{folder}/epinet.yaml", "w") as file:
            file.write("name: bench\nregions: {source: regions.csv}\nfeeds: [{source: feed}]\n")
        started = time.monotonic()
        process = subprocess.Popen([program, "check", "--config", f"{folder}/epinet.yaml"], stdout=subprocess.PIPE, text=True)
        read = [(time.monotonic() - started, *usage_so_far(process.pid)) for line in process.stdout if line.startswith("Days:")]
        if process.wait() != 0:
            sys.exit(f"{label}: epinet failed")
        print(f"{label:14} {os.path.getsize(f'{folder}/feed') / 1e6:4.0f} MB  {regions:5} x {days:4}  %5.2f s  %5.2f s of CPU  %4.0f MB" % read[0], flush=True)


measure(sys.argv[1], "CSV, a tenth", write_csv, 300, 800)
measure(sys.argv[1], "CSV, padded", write_csv, 300, 800, padding=48)
measure(sys.argv[1], "same, gzip", write_csv, 300, 800, padding=48, opener=gzip.open)
measure(sys.argv[1], "CSV, dense", write_csv, 3000, 850)
measure(sys.argv[1], "JSON", write_json, 1200, 850)
measure(sys.argv[1], "xlsx, unpacked", write_workbook, 450, 800)
