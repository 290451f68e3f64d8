"""What the tests of a failing store share."""
from support.daemon import BUILD


def assert_unavailable(response, words):
    assert response.status == 503 and response.headers["Retry-After"], response
    assert response.json["error"].startswith("the submission store is unavailable: ")
    assert words in response.json["error"]


def preloading(name):
    """The environment that puts one of preload/*.c before the daemon's libraries."""
    return {"LD_PRELOAD": str(BUILD / f"tests/preload/{name}.so"),
            "ASAN_OPTIONS": "verify_asan_link_order=0"}
