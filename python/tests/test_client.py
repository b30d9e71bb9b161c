import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT, until

import turnpike

ENDLESS = {"method": "de", "options": {"variant": "de2", "tolerance": 0}}


def test_a_job_is_submitted_found_again_cancelled_and_deleted(master, home):
    master.add_worker()
    with turnpike.Client(master.address) as cluster:
        job = cluster.submit("dice-1994", key="mine", priority=2)
        assert job.result(out="out").objective == turnpike.run("dice-1994").objective
        assert (home / "out/report.html").exists()
        assert cluster.submit("dice-1994", key="mine").id == cluster.job(1).id == job.id
        assert [each["threads"] for each in cluster.workers()] == [1]

        endless = cluster.submit("dice-1994", **ENDLESS)
        until(lambda: endless.summary()["evaluations"] > 0)
        with pytest.raises(TimeoutError):
            endless.result(timeout=0.3)
        assert endless.result(so_far=True).status == endless.status == "running"
        endless.cancel()
        assert endless.result().status == "cancelled" and endless.result().objective > 2e4
        endless.delete()
        assert [(each["id"], each["priority"]) for each in cluster.jobs()] == [("1", 2)]
        with pytest.raises(turnpike.InputError, match="no job '2'"):
            cluster.job(2)


def test_a_wrong_token_is_named(master, monkeypatch):
    with pytest.raises(turnpike.InputError, match="refused the token from the argument"):
        turnpike.Client(master.address, token="wrong").submit("judge")
    monkeypatch.setenv("TURNPIKE_TOKEN", "wrong")
    monkeypatch.setenv("TURNPIKE_MASTER", master.address)
    with pytest.raises(turnpike.InputError, match="refused the token from TURNPIKE_TOKEN"):
        turnpike.Client().jobs()


def test_a_missing_master_is_named(unstarted_master):
    with pytest.raises(turnpike.TurnpikeError, match="(?s)no master answers.*turnpike master"):
        turnpike.Client(unstarted_master.address).submit("judge")


def test_result_waits_through_a_restart_of_the_master(master):
    master.add_worker()
    job = turnpike.Client(master.address).submit("dice-1994", evaluations=3e6, **ENDLESS)
    with ThreadPoolExecutor(2) as pool:
        waiting = pool.submit(job.result)
        until(lambda: job.summary()["evaluations"] > 0)
        master.process.kill()
        master.process.wait()
        asking = pool.submit(job.summary)
        local = turnpike.run("dice-1994", evaluations=3e6, **ENDLESS)
        assert not waiting.done() and not asking.done()
        master.start()
        assert asking.result(60)["id"] == job.id
        assert waiting.result(120).json["decisions"] == local.json["decisions"]


def test_tls_is_found_in_the_environment(unstarted_master, monkeypatch):
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=m -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *request.split()], check=True, capture_output=True)
    master = unstarted_master.start("--tls-cert=cert", "--tls-key=key", "--https-port=0")
    assert turnpike.Client(master.address, tls_ca="cert").jobs() == []
    monkeypatch.setenv("TURNPIKE_TLS_CA", "cert")
    assert turnpike.Client(master.address).jobs() == []


def test_the_released_client_runs_on_the_packages_stubs(master):
    master.add_worker()
    environment = {**os.environ, "TURNPIKE_MASTER": master.address}
    printed = subprocess.check_output([sys.executable, ROOT / "examples/python/client.py"], env=environment, text=True)
    assert printed.startswith("succeeded 26403.98876")


def test_the_stubs_are_those_of_the_protos(home):
    subprocess.run([ROOT / "python/generate-stubs", home], check=True)
    fresh = {file.name: file.read_text() for file in (home / "turnpike/v1").iterdir()}
    assert fresh == {file.name: file.read_text() for file in (ROOT / "python/src/turnpike/v1").glob("*_pb2*")}
