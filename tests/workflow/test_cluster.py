"""The workflow on a real Slurm, through both executors. Run by ``make test-cluster``."""

import os
import shutil
import signal
import subprocess

import pytest
from running import COMMAND, ROOT, call, paritylab, script, stamps, tables, wait_until

pytestmark = pytest.mark.cluster
SBATCH = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
PROFILES = {
    "slurm": ["--slurm-init-seconds-before-status-checks", 2, "--seconds-between-status-checks", 2],
    "cluster-generic": [
        "--cluster-generic-submit-cmd",
        SBATCH,
        "--seconds-between-status-checks",
        1,
    ],
}
# A grid that takes long enough to be caught at work.
GRID = ["results/quick/tables/landscape.csv", "--config", "steps=6000000"]


class Slurm:
    """A one-node Slurm, and a way into its namespaces."""

    def __init__(self, folder, holder):
        self.folder = folder
        self.enter = ["nsenter", f"--target={holder}", "--net", "--mount", f"--wdns={folder}"]

    def ask(self, *command):
        return call(*self.enter, *command).split()

    def arguments(self, profile, *more):
        return ["reproduce", "--quick", f"--profile={profile}", *PROFILES[profile], *more]

    def run(self, profile, *more):
        return paritylab(*self.arguments(profile, *more), command=[*self.enter, *COMMAND])

    def start(self, profile, *more):
        """Returns the run and its submission, once that has begun to sample."""
        process = subprocess.Popen(
            [*self.enter, *COMMAND, *map(str, self.arguments(profile, *more))],
            stderr=subprocess.PIPE,
            text=True,
            process_group=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        wait_until(lambda: list(self.folder.glob("results/quick/logs/sample/*")), process)
        (job,) = self.ask("squeue", "--noheader", "--format=%i")
        return process, job

    def states(self):
        return self.ask("squeue", "--noheader", "--states=all", "--sort=i", "--format=%T")


@pytest.fixture
def slurm(tmp_path):
    assert shutil.which("slurmctld"), "install Debian's slurmctld, slurmd, slurm-client and munge"
    assert os.geteuid() == 0, "the namespaces of this test need root"
    command = [ROOT / "tests/slurm/with-slurm", tmp_path / "slurm", "sh", "-c", "echo $$; cat"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        yield Slurm(tmp_path, int(holder.stdout.readline()))


def local_tables(factory, *arguments):
    folder = factory.mktemp("local")
    paritylab("reproduce", "--quick", *arguments, cwd=folder)
    return tables(folder / "results/quick")


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    return local_tables(tmp_path_factory)


@pytest.fixture(scope="module")
def local_grid(tmp_path_factory):
    return local_tables(tmp_path_factory, *GRID)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_cluster_gives_the_local_tables(profile, local, slurm, tmp_path):
    done = slurm.run(profile, "--retries", 0)
    results = tmp_path / "results/quick"
    assert "claims.csv" in local
    assert tables(results) == local
    assert len(done.stderr.splitlines()) <= 25
    submissions = slurm.states()
    assert "FAILED" not in submissions
    grid_jobs = sum(
        len(stamps(results / "logs" / rule))
        for rule in ("sample", "decode", "sample_qac", "decode_qac")
    )
    # The rules without a group take about as many, and a grid that lost its group would add more.
    assert 0 < len(submissions) < grid_jobs + 4
    before = stamps(results)
    paritylab("reproduce", "--quick", cwd=tmp_path, command=[*slurm.enter, *COMMAND])
    assert stamps(results) == before
    assert len(slurm.states()) == len(submissions)


def test_an_experiments_short_runs_share_submissions(slurm, tmp_path, tmp_path_factory):
    (tmp_path / "bad.csv").write_text("1,1,7\n")
    (tmp_path / "sheet.csv").write_text("shots,method,spins\nbad.csv\n,flips,6\n")
    sweep = "error_rate: [0.1, 0.2], repeats: 30, reads: 50, max_shots: 400, decoders: nearest"
    config = f"experiment={{sheet: {tmp_path}/sheet.csv, {sweep}}}"
    arguments = "results/quick/tables/experiment.csv", "--config", config
    slurm.run("slurm", "--retries", 0, *arguments)
    on_the_cluster = tables(tmp_path / "results/quick")
    assert on_the_cluster["experiment.csv"].count(b"\n") == 1 + 60
    assert b"7 is no spin" in on_the_cluster["experiment-failures.csv"]
    assert on_the_cluster == local_tables(tmp_path_factory, *arguments)
    assert slurm.states() == ["COMPLETED"] * 2


@pytest.mark.parametrize("profile", PROFILES)
def test_a_job_that_slurm_kills_is_tried_again(profile, local_grid, slurm, tmp_path):
    process, job = slurm.start(profile, *GRID)
    # Meanwhile: the node runs Snakemake once, with warm workers, and starts no job steps.
    running = call("ps", "-eww", "-o", "args").splitlines()
    assert len([line for line in running if line.startswith(f"{COMMAND[0]} -m snakemake")]) == 1
    assert any("paritylab.pipeline.execution.workers" in line for line in running)
    assert not any(line.startswith("srun") for line in running)
    slurm.ask("scancel", job)
    printed = process.communicate(timeout=600)[1]
    assert process.returncode == 0, printed
    assert "Error in a submission of the group landscape" in printed
    assert len(printed.splitlines()) <= 25
    assert slurm.states()[:2] == ["CANCELLED", "COMPLETED"]
    assert tables(tmp_path / "results/quick") == local_grid


@pytest.mark.parametrize("profile", PROFILES)
def test_an_interrupted_run_cancels_its_jobs_and_resumes(
    profile, local_grid, slurm, tmp_path, monkeypatch
):
    """Under cluster-generic, Ctrl-C comes while the scheduler is being asked about the job."""
    asking = tmp_path / "asking"
    slow = (
        f'[ -e {tmp_path}/hold ] && touch {asking} && sleep 2; exec {shutil.which("squeue")} "$@"'
    )
    script(tmp_path / "bin/squeue", slow)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{os.environ['PATH']}")
    process, _ = slurm.start(profile, *GRID)
    if profile == "cluster-generic":
        (tmp_path / "hold").touch()
        wait_until(asking.exists, process)
        (tmp_path / "hold").unlink()
    os.killpg(process.pid, signal.SIGINT)
    printed = process.communicate(timeout=600)[1]
    assert process.returncode == 130, printed
    assert slurm.states()[0] in ("CANCELLED", "COMPLETING")
    slurm.run(profile, "--retries", 0, *GRID)
    assert slurm.states()[0] == "CANCELLED"
    assert tables(tmp_path / "results/quick") == local_grid
