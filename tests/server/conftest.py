"""A test that needs `database`, as these fixtures do, runs once on each kind of database."""
import pytest

from support.classroom import Classroom
from support.databases import Cluster, SqliteFile
from support.compat import ADMIN
from support import Daemon


@pytest.fixture(scope="session")
def cluster():
    with Cluster() as running:
        yield running


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def new_database(request, tmp_path_factory):
    if request.param == "postgres":
        return request.getfixturevalue("cluster").new_database
    return lambda: SqliteFile(tmp_path_factory.mktemp("store") / "submissions.db")


@pytest.fixture
def database(new_database):
    return new_database()


@pytest.fixture(scope="session")
def admin_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("admin") / "tokens"
    path.write_text(f"teacher {ADMIN['X-Auth-User']}\n")
    return path


@pytest.fixture
def start_judge(database, admin_file, start_daemon):
    """Starts daemons that share one fresh database."""
    return lambda *flags, **options: start_daemon(
        "--database", database.location, "--admin-token-file", admin_file, *flags, **options)


@pytest.fixture(scope="module")
def judge0(new_database, admin_file):
    """One daemon for a whole module."""
    with Daemon("--database", new_database().location, "--admin-token-file", admin_file) as shared:
        yield shared


@pytest.fixture
def classroom(tmp_path):
    return Classroom(tmp_path)


@pytest.fixture
def start_class(database, classroom, start_daemon):
    """Starts daemons that share one class and one fresh database."""
    return lambda *flags, **options: start_daemon(
        "--database", database.location, *classroom.flags, *flags, **options)
