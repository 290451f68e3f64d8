"""Helpers for tests that use the real daemon: `from .daemon import Daemon, wait_until`."""
from .client import Client, RawConnection, Response
from .daemon import BUILD, ENDLESS, JERUD, ROOT, Daemon, free_port, wait_until

__all__ = [
    "BUILD", "ENDLESS", "JERUD", "ROOT",
    "Client", "Daemon", "RawConnection", "Response", "free_port", "wait_until",
]
