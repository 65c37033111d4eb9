"""How much of the machine this process may use: in a container or a cluster's job, not all."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_PROC = Path("/proc")


def _words(path: Path) -> list[list[str]]:
    try:
        return [line.split() for line in os.fsdecode(path.read_bytes()).splitlines()]
    except OSError:
        return []


def _numbers(path: Path) -> list[int]:
    """The numbers in a control group's file. `max` and -1 stand for no limit, and are left out."""
    return [int(word) for line in _words(path) for word in line if word.isdecimal()]


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of this process's group and of those above it, whose limits all bind it."""
    mounts = _words(_PROC / "self/mountinfo")
    for line in _words(_PROC / "self/cgroup"):
        _, controllers, group = " ".join(line).split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        for _, _, _, root, point, *_, kind, _, options in mounts:
            version_1 = kind == "cgroup" and controller in options.split(",")
            if version_1 if controllers else kind == "cgroup2":
                with suppress(ValueError):  # A container may mount only another's part of the tree.
                    below = PurePosixPath(group).relative_to(root)
                    yield from (Path(point, folder) for folder in (below, *below.parents))


def _variable(name: str) -> int:
    """A positive number from the environment, or 0."""
    text = os.environ.get(name, "")
    return int(text) if text.isdecimal() else 0


def _slurm_cores() -> int:
    return _variable("SLURM_CPUS_PER_TASK") or _variable("SLURM_CPUS_ON_NODE")


def cores() -> int:
    """The least of the machine's cores, the affinity, each group's quota and SLURM's grant."""
    limits = [os.cpu_count() or 1, _slurm_cores()]
    if affinity := getattr(os, "sched_getaffinity", None):
        limits.append(len(affinity(0)))
    for group in _control_groups("cpu"):
        names = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"
        match [number for name in names for number in _numbers(group / name)]:
            case [quota, period]:
                limits.append(max(1, quota // period))
    return min(filter(None, limits))


def _machine_memory() -> int:
    """Linux is asked directly, since there psutil needs modules that only POSIX has."""
    for name, kibibytes, *_ in _words(_PROC / "meminfo"):
        if name == "MemTotal:":
            return int(kibibytes) << 10
    import psutil

    return int(psutil.virtual_memory().total)


def _ulimits() -> Iterator[int]:
    """Those of `ulimit -v` and `ulimit -d`."""
    for line in _words(_PROC / "self/limits"):
        match line:
            case ["Max", "address" | "data", _, soft, *_] if soft.isdecimal():
                yield int(soft)


def memory() -> int:
    """In bytes, the least of the machine's memory and the limits of `ulimit`, groups and SLURM."""
    limits = [
        _machine_memory(),
        *_ulimits(),
        _variable("SLURM_MEM_PER_NODE") << 20,
        _variable("SLURM_MEM_PER_CPU") * (_slurm_cores() or 1) << 20,
    ]
    for group in _control_groups("memory"):
        for name in "memory.max", "memory.high", "memory.limit_in_bytes":
            limits += _numbers(group / name)
    return min(filter(None, limits))


def workers_within_memory(wanted: int, each: int, fixed: int = 0) -> int:
    """As many of the wanted workers as fit, at `each` bytes apiece beside `fixed`; at least one."""
    return max(1, min(wanted, (memory() - fixed) // each))
