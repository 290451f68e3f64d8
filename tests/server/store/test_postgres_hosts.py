"""A PostgreSQL that fails over, is locked, is slow, or cannot be reached."""
import subprocess

import pytest

from store_support import assert_unavailable, preloading
from support.compat import create, judge, read, submit
from support.databases import Cluster, PostgresDatabase, client_environment, postgres_program
from support import free_port, wait_until

BACKENDS = ("FROM pg_stat_activity "
            "WHERE application_name = 'jerud' AND datname = current_database()")


def complaints(daemon):
    return wait_until(lambda: "\n".join(record["message"] for record in daemon.log_records()
                                        if "store is unavailable" in record.get("message", "")))


def test_a_failover_is_followed(start_daemon, tmp_path):
    address = tmp_path / "address"

    def point_at(cluster):
        (tmp_path / "next").symlink_to(cluster.folder)
        (tmp_path / "next").replace(address)

    with Cluster() as first:
        name = first.new_database().name
        with Cluster(primary=first) as second:
            point_at(first)
            by_address, by_list = daemons = [
                start_daemon("--database", f"postgresql://jeru@/{name}?port=5432&host={hosts}")
                for hosts in (address, f"{first.folder},{second.folder}")]
            token = judge(by_address)["token"]
            wait_until(lambda: PostgresDatabase(second, name).run(
                "SELECT COUNT(*) FROM pg_tables WHERE tablename = 'jeru_results'") == "1\n")
            copy = PostgresDatabase(second, name)
            wait_until(lambda: copy.count("SELECT COUNT(*) FROM jeru_results"))
            first.return_as_standby()
            second.promote()
            wait_until(lambda: create(by_list).status == 201)
            assert_unavailable(create(by_address), "connection to server")
            point_at(second)
            wait_until(lambda: create(by_address).status == 201)
            assert read(by_address, token)["stdout"] == "5"

            # A connection that outlives its server's demotion.
            first.promote()
            point_at(first)
            copy.run("ALTER SYSTEM SET default_transaction_read_only = on; SELECT pg_reload_conf()")
            old = PostgresDatabase(first, name)
            wait_until(lambda: old.count(f"SELECT COUNT(*) {BACKENDS}") == 2)
            assert [judge(daemon)["stdout"] for daemon in daemons] == ["5", "5"]


def test_a_held_lock_costs_no_connection(start_daemon, cluster):
    database = cluster.new_database()
    daemon = start_daemon("--database", database.location)
    token = judge(daemon)["token"]
    backend = database.count(f"SELECT pid {BACKENDS}")
    with subprocess.Popen([postgres_program("psql"), "-XqAt", database.location], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          env=client_environment()) as rival:
        print("BEGIN; LOCK jeru_queue; SELECT 'held';", file=rival.stdin, flush=True)
        assert rival.stdout.readline() == "held\n"
        assert_unavailable(daemon.get(f"/submissions/{token}"), "locked")
        assert database.run(f"SELECT pid {BACKENDS}") == f"{backend}\n"
    wait_until(lambda: create(daemon).status == 201)
    assert database.count(f"SELECT pid {BACKENDS}") == backend


def test_a_slow_statement_is_cancelled_and_a_slow_migration_is_not(start_daemon, cluster):
    migrated, busy = cluster.new_database(), cluster.new_database()
    migrated.run("""CREATE FUNCTION dawdle() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
            IF to_regclass('jeru_schema') IS NULL THEN PERFORM pg_sleep(6); END IF; END $$;
        CREATE EVENT TRIGGER dawdle ON ddl_command_start EXECUTE FUNCTION dawdle()""")
    migrating, daemon = (start_daemon("--database", each.location) for each in (migrated, busy))
    judge(daemon)
    busy.run("""CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            PERFORM pg_sleep(600); RETURN NEW; END $$;
        CREATE TRIGGER dawdle BEFORE INSERT ON jeru_submissions EXECUTE FUNCTION dawdle()""")
    backend = busy.count(f"SELECT pid {BACKENDS}")
    assert_unavailable(create(daemon), "has not answered")
    wait_until(lambda: not busy.count(f"SELECT COUNT(*) {BACKENDS} AND pid = {backend}"), 15)
    wait_until(lambda: create(migrating).status == 201)
    assert "migrated" in complaints(migrating)


def test_every_hosts_failure_is_logged_and_none_is_shown(start_daemon, cluster):
    cluster.start()
    ports = [free_port() for _ in range(8)]
    hosts = ",".join(f"127.0.0.1:{port}" for port in ports)
    last = str(cluster.folder).replace("/", "%2F")
    daemon = start_daemon("--database", f"postgresql://someone:hunter%2F2@{hosts},{last}:5432/jeru")
    assert create(daemon).json == {
        "error": "the submission store is unavailable: PostgreSQL: connection to server failed"}
    logged = complaints(daemon)
    assert all(f"port {port} failed: Connection refused" in logged for port in ports)
    assert 'role "someone" does not exist' in logged and "hunter" not in daemon.log()


@pytest.mark.parametrize("url", [
    "postgresql://127.0.0.1:hunter/gatherer@127.0.0.1/jeru",
    "postgresql://jeru:x@%2Fhunter@gatherer/jeru",
    "postgresql://jeru:x@%2Fhunter/gatherer@127.0.0.1/jeru"])
def test_a_password_that_libpq_splits_is_never_quoted(start_daemon, url):
    daemon = start_daemon("--database", url)
    response = create(daemon)
    assert response.status == 503 and "write / as %2F" in complaints(daemon)
    assert not any(part in response.text + daemon.log() for part in ("hunter", "gatherer"))


def test_a_slow_resolver_holds_up_no_request_try_or_exit(start_daemon, tmp_path):
    (tmp_path / "secret").write_text("a secret of some length")
    environment = preloading("slow_resolver")
    caller = start_daemon("--callback-allow", "lms.test", "--callback-secret-file",
                          tmp_path / "secret", env=environment)
    token = submit(caller, callback_url="http://lms.test/")
    daemon = start_daemon("--database", "postgresql://jeru@db.test/jeru", env=environment)
    assert_unavailable(create(daemon), "still being looked up")
    wait_until(lambda: daemon.metrics()["jerud_store_failures_total"])
    assert daemon.stop(12) == 0 and daemon.log().count("resolving db.test") == 1
    error = wait_until(lambda: (read(caller, token, "callback")["callback"] or {}).get("error"), 9)
    assert error == "its name was not resolved in time"
    caller.kill()
