"""Parts of the pipeline that need no run: schedulers' answers, time left, changes in words."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
import yaml
from running import ROOT, script

from paritylab.cli.run_progress import WorkDone
from paritylab.pipeline.execution import runner
from paritylab.pipeline.execution.cluster import add_scheduler_commands
from paritylab.pipeline.freshness.changes import changed_settings

PBS_FINISHED = """[ "$1" = -x ] || { echo "qstat: 7.s Job has finished, use -x" >&2; exit 35; }
printf 'Job Id: 7.s\\n    job_state = F\\n    Exit_status = %s\\n' """
SGE_GONE = "echo 'Following jobs do not exist: 7' >&2; exit 1"
SLURM_GONE = "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1"


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Makes stand-ins for a scheduler's commands, and hides the real ones."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("SGE_ROOT", raising=False)
    return lambda **texts: [script(tmp_path / name, text) for name, text in texts.items()]


@pytest.mark.parametrize(
    ("submit", "answers", "status"),
    [
        ("sbatch", {"squeue": "echo PENDING"}, "running"),
        ("sbatch", {"squeue": "echo TIMEOUT"}, "failed"),
        ("sbatch", {"squeue": "echo 'Unable to contact slurm controller' >&2; exit 1"}, "running"),
        ("sbatch", {"squeue": SLURM_GONE, "sacct": "echo CANCELLED by 0"}, "failed"),
        ("sbatch", {"squeue": SLURM_GONE}, "success"),
        ("qsub -V", {"qstat": "echo '    job_state = Q'"}, "running"),
        ("qsub -V", {"qstat": "echo 'cannot connect to server' >&2; exit 1"}, "running"),
        ("qsub -V", {"qstat": PBS_FINISHED + "0"}, "success"),
        ("qsub -V", {"qstat": PBS_FINISHED + "-29"}, "failed"),
        ("qsub -V", {"qstat": "echo '  job_state = C'; echo '  exit_status = 271'"}, "failed"),
        ("qsub -V", {"qstat": "echo 'qstat: Unknown Job Id 7.s' >&2; exit 153"}, "success"),
        ("qsub -terse", {"qstat": "echo 'job_number: 7'"}, "running"),
        ("qsub -terse", {"qstat": "echo 'error reason    1: cannot chdir'"}, "failed"),
        ("qsub -terse", {"qstat": SGE_GONE, "qacct": "echo 'exit_status  137'"}, "failed"),
        ("qsub -terse", {"qstat": SGE_GONE, "qacct": "echo 'exit_status  0'"}, "success"),
    ],
)
def test_the_status_command_reads_its_scheduler(commands, submit, answers, status):
    commands(**answers)
    settings = SimpleNamespace(submit_cmd=submit, status_cmd=None, cancel_cmd=None)
    add_scheduler_commands(settings)
    asked = subprocess.check_output(f"{settings.status_cmd} 7", shell=True, text=True)
    assert asked == f"{status}\n"


@pytest.mark.parametrize(("submit", "status"), [("bsub -n 1", None), ("sbatch", "mine")])
def test_an_unknown_scheduler_or_an_own_status_command_is_left_alone(commands, submit, status):
    commands(squeue="", qstat="", scancel="", stop="")
    settings = SimpleNamespace(submit_cmd=submit, status_cmd=status, cancel_cmd="stop")
    add_scheduler_commands(settings)
    assert (settings.status_cmd, settings.cancel_cmd) == (status, "stop")


def test_sge_is_asked_for_the_memory_of_one_slot(commands):
    commands(qsub='echo "$@"')
    line = yaml.safe_load((ROOT / "profiles/sge/config.yaml").read_text())[
        "cluster-generic-submit-cmd"
    ]
    line = line.format(threads=3, resources=SimpleNamespace(mem_mb=3200, runtime=2))
    words = subprocess.check_output(line, shell=True, text=True, env=os.environ).split()
    assert {"h_vmem=1067M", "h_rt=120"} <= set(words)


@pytest.mark.parametrize(("system", "maxrss"), [("linux", 300 << 10), ("darwin", 300 << 20)])
def test_peak_memory_is_in_mib_on_any_system(system, maxrss, monkeypatch):
    monkeypatch.setattr(sys, "platform", system)
    assert runner.peak_mib(SimpleNamespace(ru_maxrss=maxrss)) == 300


def test_the_time_left_learns_from_finished_jobs():
    estimate = WorkDone()
    estimate.waiting.update(sample=4.0, figure=8.0)
    estimate.finish("sample", guess=1, taken=3)
    assert estimate.share_done() == pytest.approx(3 / (3 + 9 + 8))


def test_changed_settings_in_words():
    def settings(rounds, *more, **others):
        first = {"label": "F", "name": "iterated", "options": {"rounds": rounds}}
        return {"decoders": [first, *more], **others}

    before = settings(5, {"label": "mvd"}, betas=[1.0, 2.0], A=None, content="0" * 16)
    now = settings(6, betas=[1.0, 2.5], A={"beta": 1.0, "gamma": 3.0}, content="1" * 16)
    assert set(changed_settings(before, now)) == {
        "rounds 5 → 6",
        "decoders: mvd removed",
        "betas: 2.5 added",
        "betas: 2 removed",
        "A null → (1, 3)",
        "content changed",
    }
    assert list(changed_settings(now, now)) == []
