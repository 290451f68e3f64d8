"""The Kubernetes and Compose files, held against the daemon and the restricted pod standard."""
import re

import pytest
import yaml

from deploy_support import DEPLOY, daemon_variables, output_of
from support import JERUD, ROOT

KUBERNETES = DEPLOY / "kubernetes"
OBJECTS = {(found["kind"], found["metadata"]["name"]): found
           for name in yaml.safe_load((KUBERNETES / "kustomization.yaml").read_text())["resources"]
           for found in yaml.safe_load_all((KUBERNETES / name).read_text())}
PODS = {name: found["spec"]["template"] for (_, name), found in OBJECTS.items()
        if "template" in found.get("spec", {})}
POD = PODS["jerud"]["spec"]
[CONTAINER] = POD["containers"]
POD_SETTINGS = {entry["name"]: entry.get("value") for entry in CONTAINER["env"]}
SERVICE = yaml.safe_load((DEPLOY / "compose/compose.yaml").read_text())["services"]["jerud-2"]
UNIT = (DEPLOY / "install/jerud.service.in").read_text()


def number_in(text):
    return int(re.search(r"\d+", str(text))[0])


@pytest.mark.parametrize("name", ["jerud", "postgres"])
def test_pods_meet_the_restricted_standard(name):
    pod = PODS[name]["spec"]
    assert not {"hostNetwork", "hostPID", "hostIPC", "initContainers"} & set(pod)
    assert all(set(volume) == {"name", "emptyDir"} for volume in pod.get("volumes", []))
    context = pod["securityContext"]
    assert set(context) <= {"runAsNonRoot", "runAsUser", "runAsGroup", "fsGroup", "seccompProfile"}
    assert context["runAsNonRoot"] is True and context["runAsUser"] > 0
    assert context["seccompProfile"] == {"type": "RuntimeDefault"}
    for container in pod["containers"]:
        assert not any("hostPort" in port for port in container["ports"])
        assert container["securityContext"] == {"allowPrivilegeEscalation": False,
                                                "readOnlyRootFilesystem": True,
                                                "capabilities": {"drop": ["ALL"]}}


@pytest.mark.parametrize("name", ["jerud", "postgres"])
def test_services_select_their_pods(name):
    assert OBJECTS["Service", name]["spec"]["selector"] == PODS[name]["metadata"]["labels"]


def test_probes_ask_for_real_routes(daemon):
    for probe in ("readinessProbe", "livenessProbe"):
        assert daemon.get(CONTAINER[probe]["httpGet"]["path"]).status == 200


def test_every_variable_is_one_that_the_daemon_reads():
    paths = [ROOT / "Dockerfile", ROOT / "docs/installing.md", ROOT / "docs/operating.md",
             *DEPLOY.glob("*/*.yaml"), *DEPLOY.glob("*/*.default")]
    named = {name for path in paths for name in re.findall(r"JERUD_[A-Z_]+", path.read_text())}
    assert named and named <= daemon_variables()


@pytest.mark.parametrize("patience, settings", [
    (POD["terminationGracePeriodSeconds"], POD_SETTINGS),
    (SERVICE["stop_grace_period"], SERVICE["environment"]),
    (re.search(r"TimeoutStopSec=.*", UNIT)[0], {}),
], ids=["kubernetes", "compose", "systemd"])
def test_nothing_kills_a_daemon_that_is_still_draining(patience, settings):
    grace_ms = re.search(r"GRACE_MS\].*?default:\s+(\d+)", output_of(JERUD, "--help"), re.DOTALL)[1]
    assert number_in(patience) * 1000 > int(settings.get("JERUD_DRAIN_DELAY_MS", 0)) + int(grace_ms)


@pytest.mark.parametrize("cores, mebibytes", [
    (CONTAINER["resources"]["limits"]["cpu"], CONTAINER["resources"]["limits"]["memory"]),
    (SERVICE["environment"]["JERUD_WORKERS"], SERVICE["mem_limit"]),
], ids=["kubernetes", "compose"])
def test_memory_limits_cover_the_budget(start_daemon, cores, mebibytes):
    budget = re.search(r"memory budget: (\d+) MiB", start_daemon("--workers", cores).log())[1]
    assert number_in(mebibytes) > int(budget) * 1.25


def test_compose_asks_for_no_core_that_a_host_may_lack():
    assert not {"cpus", "cpuset", "deploy"} & set(SERVICE)


@pytest.mark.parametrize("relation", ["Wants", "After"])
def test_the_unit_waits_for_the_network(relation):
    assert "network-online.target" in re.search(rf"^{relation}=(.*)", UNIT, re.MULTILINE)[1].split()
