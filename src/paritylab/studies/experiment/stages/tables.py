"""Gather the scores of all runs into the experiment's tables, and say what they show."""

from collections.abc import Iterator, Mapping

from paritylab.io.stored.tables import write_table
from paritylab.pipeline.job import Job
from paritylab.studies.experiment import tables
from paritylab.studies.experiment.conclusions import conclusions, on_one_setting
from paritylab.studies.experiment.files import failure_in
from paritylab.studies.experiment.pooling import Pool, ScoredRow
from paritylab.studies.experiment.run_scores import read_scores
from paritylab.studies.experiment.settings import Tables
from paritylab.support.printing import counted, first_of
from paritylab.support.wording import in_config_words

# These settings say how hard the task is, so it would tell nothing to name the best of them.
_DIFFICULTIES = {"error_rate", "family", "spins", "terms", "target"}


def _named(settings: Tables, pools: Mapping[tables.Setting, Pool]) -> dict[str, Pool]:
    """Describe each setting in words. Its measure is named only if the measures differ."""
    is_mixed = len({pool.measure for pool in pools.values()}) > 1
    columns = [*settings.group_by, *(["measure"] if is_mixed else [])]
    return {
        tables.in_words(dict(zip(columns, setting, strict=False))): pool
        for setting, pool in pools.items()
    }


def _warnings(
    settings: Tables, scored: list[ScoredRow], pools: Mapping[str, Pool]
) -> Iterator[str]:
    """Yield each warning once, with the runs or the settings that it concerns."""
    yield from settings.notes
    of_rows = tables.places_of(settings.rows)
    places: dict[str, dict[str, None]] = {}
    for row, scores in scored:
        for note in scores.notes:
            places.setdefault(note, {})[of_rows[row.name]] = None
    for name, pool in pools.items():
        for decoder in pool.left_out:
            note = f"the summary leaves out {decoder}, since only some of the pooled runs have it"
            places.setdefault(note, {})[name or "all runs"] = None
    for note, own in places.items():
        yield f"{first_of(list(own), 3, '; ')}: {in_config_words(note)}"


def run(job: Job, settings: Tables) -> None:
    paths = {own: f"{job.results}/experiment/scores/{own}.parquet" for own in settings.runs}
    causes = {own: failure_in(path) for own, path in paths.items()}
    scores = {own: read_scores(path) for own, path in paths.items() if not causes[own]}
    scored = [ScoredRow(row, scores[row.run]) for row in settings.rows if row.run in scores]
    every = tables.pools_of(settings, scored)
    pools = {setting: pool for setting, pool in every.items() if pool.decoders}
    named = _named(settings, pools)
    summary = tables.summary_rows(settings, pools)

    runs, times = tables.run_tables(settings, scored)
    write_table(job.outputs["runs"], runs)
    write_table(job.outputs["times"], times)
    write_table(job.outputs["summary"], tables.summary_table(settings, summary))
    for axis, path in zip(settings.figures.values(), job.outputs.all("figures"), strict=True):
        write_table(path, tables.figure_table(settings, summary, axis))

    places = tables.places_of(settings.rows)
    failures = [
        {"run_id": row.run, "text": f"{places[row.name]}: {in_config_words(causes[row.run])}"}
        for row in settings.rows
        if causes[row.run]
    ]
    write_table(job.outputs["failures"], tables.text_table(failures, ["run_id", "text"]))
    sentences = [*conclusions(named, ranks_settings=_DIFFICULTIES.isdisjoint(settings.group_by))]
    by_setting = [on_one_setting(name, pool) for name, pool in named.items()]
    if len(by_setting) == 1:
        sentences.insert(0, by_setting.pop())
    if failures:
        failed = f"{len(failures):,} of {counted(len(settings.rows), 'run')}"
        sentences.insert(0, f"{failed} failed, and all that follows leaves those out.")
    texts = {
        "conclusions": sentences,
        "settings": by_setting,
        "warnings": list(_warnings(settings, scored, _named(settings, every))),
    }
    for name, own in texts.items():
        write_table(job.outputs[name], tables.text_table([{"text": x} for x in own], ["text"]))
