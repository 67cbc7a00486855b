"""The quick config on a real Slurm, through both profiles. Run by ``make test-cluster``."""

import os
import shutil

import pytest
from running import ROOT, paritylab, stamps, tables

pytestmark = pytest.mark.cluster
SBATCH = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
PROFILES = {
    "slurm": ["--slurm-init-seconds-before-status-checks", 2, "--seconds-between-status-checks", 2],
    "cluster-generic": [
        *("--cluster-generic-submit-cmd", SBATCH),
        *("--cluster-generic-cancel-cmd", "scancel"),
        *("--seconds-between-status-checks", 1),
    ],
}


def run(folder, *arguments):
    assert shutil.which("slurmctld"), "install Debian's slurmctld, slurmd, slurm-client and munge"
    assert os.geteuid() == 0, "the namespaces of this test need root"
    prefix = [str(ROOT / "tests/slurm/with-slurm"), str(folder / "slurm")]
    paritylab("reproduce", "--quick", *arguments, cwd=folder, prefix=prefix)
    completed = folder / "slurm/completed"
    return completed.read_text().splitlines() if completed.exists() else []


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    assert run(folder) == []
    return tables(folder / "results/quick")


@pytest.mark.parametrize("profile", PROFILES)
def test_a_cluster_gives_the_local_tables(profile, local, tmp_path):
    submissions = run(tmp_path, "--profile", profile, "--retries", 0, *PROFILES[profile])
    results = tmp_path / "results/quick"
    assert "claims.csv" in local
    assert tables(results) == local
    assert not [line for line in submissions if "JobState=FAILED" in line]
    grid_jobs = sum(
        len(stamps(results / "logs" / rule))
        for rule in ("sample", "decode", "sample_qac", "decode_qac")
    )
    assert 0 < len(submissions) < grid_jobs  # The grids were grouped.
    before = stamps(results)
    run(tmp_path)
    assert stamps(results) == before
