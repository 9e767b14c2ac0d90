"""The `cluster` section of a recipe: where a run computes. It never changes the results."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from climfish.io.documents import Settings

MOST_WORKERS = 1024
LOOPBACK = "127.0.0.1"
ANY_PORT = f"{LOOPBACK}:0"

# These go into a job script, where a line break or a shell's sign would start a command.
Word = Annotated[str, Field(pattern=r"^[\w.:@,/+-]+$", coerce_numbers_to_str=True)]


class Jobqueue(Settings):
    """Workers started as batch jobs, through dask-jobqueue."""

    system: Literal["slurm", "pbs", "sge", "lsf"] = Field(description="The batch system.")
    jobs: int = Field(1, ge=1, le=10_000, description="How many jobs to submit.")
    cores: int = Field(1, ge=1, le=MOST_WORKERS, description="Workers in each job.")
    hours: float = Field(1.0, gt=0, le=10_000, description="Time limit of each job.")
    queue: Word | None = Field(None, description="The queue or partition.")
    account: Word | None = Field(None, description="The account to charge.")
    interface: Word | None = Field(
        None,
        description="The network that joins the nodes, such as ib0. Default: loopback, which "
        "other nodes cannot reach.",
    )
    options: dict[str, Any] = Field(
        {}, description="Further arguments of dask-jobqueue, such as `job_script_prologue`."
    )


class Cluster(Settings):
    """Where a run computes. By default, on threads of the process that started it."""

    workers: int | None = Field(
        None, ge=1, le=MOST_WORKERS, description="Start this many processes on this machine."
    )
    memory_gb: float = Field(
        2.0, gt=0, le=100_000, description="Memory for each worker. It bounds the size of a task."
    )
    jobqueue: Jobqueue | None = Field(None, description="Start the workers as batch jobs.")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.workers and self.jobqueue:
            raise ValueError("give 'workers' or 'jobqueue', not both.")
        return self
