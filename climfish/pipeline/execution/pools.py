"""Where tasks run: on threads, or on a Dask cluster that is started or joined."""

import logging
import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import dask
import psutil
from dask.system import CPU_COUNT

from climfish.core import notes
from climfish.core.errors import InputError
from climfish.core.extras import require
from climfish.pipeline.recipe.cluster import ANY_PORT, LOOPBACK, Cluster, Jobqueue

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 15


class Pool(NamedTuple):
    """`cores` is how many of this machine's a task may use while there are few tasks."""

    executor: Executor
    cores: int
    description: str


@contextmanager
def pool_for(settings: Cluster, scheduler: "str | Client | None") -> Iterator[Pool]:
    if not (scheduler or settings.workers or settings.jobqueue):
        with _threads(settings) as pool:
            yield pool
        return
    with ExitStack() as started:
        client = _client(settings, scheduler, started)
        executor = client.get_executor(pure=False)
        # Leave no task behind on a cluster that goes on after us.
        started.callback(executor.shutdown, wait=False)
        cores = 1 if scheduler else settings.workers or 1
        yield Pool(executor, cores, _describe(client, None if scheduler else settings.jobqueue))


@contextmanager
def _threads(settings: Cluster) -> Iterator[Pool]:
    fitting = int(psutil.virtual_memory().total / 1e9 / settings.memory_gb)
    count = max(1, min(CPU_COUNT, fitting))
    executor = ThreadPoolExecutor(count, thread_name_prefix="climfish")
    try:
        yield Pool(executor, CPU_COUNT, f"Computing on {notes.count(count, 'thread')}.")
    finally:
        # A kernel cannot be interrupted, and a block that runs on does no harm.
        executor.shutdown(wait=False, cancel_futures=True)


def _client(settings: Cluster, scheduler: "str | Client | None", started: ExitStack) -> "Client":
    from distributed import Client

    if isinstance(scheduler, Client):
        return scheduler
    if settings.workers and not scheduler:
        # Dask gives up on a worker that takes 15 s to restart, as one may on a busy machine.
        started.enter_context(dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}))
    cluster = scheduler or started.enter_context(_start(settings))
    try:
        return started.enter_context(
            Client(cluster, set_as_default=False, timeout=_CONNECT_SECONDS if scheduler else 60)
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{cluster}'. Give the address that 'dask scheduler' "
            f"printed, such as tcp://{LOOPBACK}:8786."
        ) from error


def _start(settings: Cluster) -> Any:
    from distributed import LocalCluster

    if settings.jobqueue:
        return submitted(settings.jobqueue, settings.memory_gb)
    return LocalCluster(
        n_workers=settings.workers,
        threads_per_worker=1,
        host=LOOPBACK,
        dashboard_address=ANY_PORT,
        worker_dashboard_address=ANY_PORT,
        # Blocks are sized to fit. Dask has nothing to spill, and would only pause the worker.
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _describe(client: "Client", jobs: Jobqueue | None) -> str:
    count = len(client.nthreads())
    lines = [f"Computing on {notes.count(count, 'worker')}." if count else "Waiting for workers."]
    if jobs and not jobs.interface:
        lines.append("Only jobs on this node can join: set cluster.jobqueue.interface for others.")
    return "\n".join([*lines, f"Dashboard: {client.dashboard_link}"])


def submitted(jobs: Jobqueue, memory_gb: float) -> Any:
    """A cluster whose jobs the batch system has taken. They may still be in its queue."""
    cluster = job_cluster(jobs, memory_gb)

    async def submit() -> None:
        # Outside its own loop, Dask would only log a refusal, and wait for the workers for ever.
        cluster.scale(jobs=jobs.jobs)
        await cluster

    log = logging.getLogger("tornado.application")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        cluster.sync(submit)
    except (OSError, RuntimeError, ValueError) as error:
        _close_refused(cluster)
        raise InputError(
            f"cluster.jobqueue: {jobs.system} did not take the job. Run on a node that can submit "
            f"jobs, and check the queue and the account.\n{str(error).strip()}"
        ) from error
    finally:
        log.setLevel(level)
    return cluster


def _close_refused(cluster: Any) -> None:
    """Dask cannot close a cluster that has a job which neither started nor failed."""
    from distributed.core import Status

    for job in cluster.workers.values():
        job.status = Status.failed
    cluster.close()


def job_cluster(jobs: Jobqueue, memory_gb: float) -> Any:
    """The dask-jobqueue cluster, with no job submitted yet."""
    module = require("dask_jobqueue", "jobqueue", "Starting workers as batch jobs")
    hours, minutes = divmod(math.ceil(jobs.hours * 60), 60)
    options: dict[str, Any] = {
        "cores": jobs.cores,
        "processes": jobs.cores,
        "memory": f"{jobs.cores * memory_gb:g}GB",
        "walltime": f"{hours:02}:{minutes:02}" + ("" if jobs.system == "lsf" else ":00"),
        "queue": jobs.queue,
        "account" if jobs.system in ("slurm", "pbs") else "project": jobs.account,
        "interface": jobs.interface,
        "job_name": "climfish",
    } | jobs.options
    host = [] if options["interface"] else ["--host", LOOPBACK]
    given = options.get("worker_extra_args", [])
    options["worker_extra_args"] = [*host, "--dashboard-address", ANY_PORT, *given]
    listening = {"dashboard_address": ANY_PORT} | ({"host": LOOPBACK} if host else {})
    options["scheduler_options"] = listening | options.get("scheduler_options", {})
    try:
        return getattr(module, f"{jobs.system.upper()}Cluster")(**options)
    except (RuntimeError, TypeError, ValueError) as error:
        raise InputError(
            f"cluster.jobqueue: dask-jobqueue refuses these settings. {error}"
        ) from error
