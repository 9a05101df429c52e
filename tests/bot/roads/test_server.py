import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from bot.roads.errors import RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm.client import RoadClient
from bot.roads.osrm.engine import obtain_engine
from bot.roads.osrm.graph import build_graph
from bot.roads.osrm.server import RoadServer
from tests.fixtures.town_map import corner

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

OWNER = """
import functools, pathlib, sys
from bot.roads.osrm import child_process
from bot.roads.osrm.server import RoadServer
child_process.start = functools.partial(child_process.start, kernel=sys.argv[3] == "kernel")
with RoadServer(pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2])) as server:
    print(server.pid, flush=True)
    sys.stdin.read()
"""


@pytest.fixture(scope="module")
def parts(town_map, road_cache):
    engine = obtain_engine(road_cache)
    return engine, build_graph(MapFile.at(town_map), engine, road_cache)


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def test_a_killed_server_comes_back_at_the_same_url(parts):
    points = [corner(1, 0), corner(5, 0)]
    with RoadServer(*parts) as server:
        before, first = server.client.table(points), server.pid
        os.kill(first, signal.SIGKILL)
        assert (server.client.table(points).minutes == before.minutes).all()
        assert server.pid != first


@linux_only
def test_it_listens_on_loopback_only_and_stops_with_its_block(parts):
    with RoadServer(*parts) as server:
        port = f":{int(server.url.rpartition(':')[2]):04X}"
        sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
        listening = [row[1] for row in sockets if row[1].endswith(port) and row[3] == "0A"]
        assert listening == [f"0100007F{port}"]
    assert not running(server.pid)


@linux_only
@pytest.mark.parametrize("tie", ["kernel", "watcher"])
def test_no_server_is_left_after_its_owner_is_killed_outright(parts, tie):
    command = [sys.executable, "-c", OWNER, *parts, tie]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as owner:
        pid = int(owner.stdout.readline())
        assert running(pid)
        owner.kill()
    deadline = time.monotonic() + 10
    while running(pid) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not running(pid)


def test_a_server_that_cannot_start_says_what_to_do(parts, tmp_path):
    with (
        pytest.raises(RoadError, match=r"does not start: .*delete"),
        RoadServer(parts[0], tmp_path),
    ):
        pass


def test_a_server_with_stock_limits_gives_the_same_large_table(parts, town_roads):
    class Stock(RoadServer):
        def _command(self):
            command = super()._command()
            limit = command.index("--max-table-size")
            return command[:limit] + command[limit + 2 :]

    points = [corner(step % 23 + 0.5, step // 23) for step in range(250)]
    with Stock(*parts) as server:
        with pytest.raises(RoadError, match="TooBig"):
            server.client.table(points)
        table = RoadClient(server.url).table(points)
    assert (table.minutes == town_roads.client.table(points).minutes).all()
