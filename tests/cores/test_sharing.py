import os
import subprocess
import sys
from functools import partial

import pytest

from designer.advice.search.best_designs import search, usual_families
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.savings import advise
from designer.assets import RESOURCES
from designer.cores import sharing
from designer.cores.sharing import side_by_side, use_cores
from designer.model.errors import InputError
from designer.model.progress import ignore_progress
from tests.cores import jobs
from tests.sites import SITES


@pytest.fixture(autouse=True)
def own_helpers(monkeypatch):
    monkeypatch.setattr(sharing, "_helpers", sharing._Helpers())
    monkeypatch.setattr(sharing, "_IDLE_SECONDS", 1.0)


def after_a_helper_starts(job, folder, progress=ignore_progress):
    """The caller is held in its own job until a helper has taken `job`."""
    use_cores(2)
    return list(side_by_side([partial(jobs.meeting, folder, "caller", "helper"), job], progress))


def test_two_jobs_run_at_once_and_come_back_in_order(tmp_path):
    job = partial(jobs.meeting, tmp_path, "helper", "caller")
    (first, here), (second, there) = after_a_helper_starts(job, tmp_path)
    assert (first, second) == ("caller", "helper")
    assert here == os.getpid() != there


def test_a_script_that_uses_the_package_starts_no_process(monkeypatch):
    monkeypatch.setattr(sharing, "_SECONDS_ALONE", 0)
    shares = []
    assert list(side_by_side([lambda _: 7, lambda _: 8, lambda _: 9], shares.append)) == [7, 8, 9]
    assert shares == [0, 1 / 3, 2 / 3]
    assert not sharing._helpers.running


def test_an_error_in_a_helper_reaches_the_caller_as_itself(tmp_path):
    with pytest.raises(ZeroDivisionError, match="no racks"):
        after_a_helper_starts(partial(jobs.failing, tmp_path), tmp_path)


def test_the_job_of_a_helper_that_dies_is_still_done(tmp_path):
    job = partial(jobs.dying_in_a_helper, tmp_path, os.getpid())
    assert after_a_helper_starts(job, tmp_path)[1] == "done by the caller"


def test_cancelling_stops_the_helper_too(tmp_path):
    def cancel_once_it_helps(_share):
        if (tmp_path / "helper").exists():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        after_a_helper_starts(partial(jobs.endless, tmp_path), tmp_path, cancel_once_it_helps)
    jobs.wait_for(tmp_path / "stopped")


def test_helpers_change_no_answer(tmp_path):
    site = SITES["L-shaped"]()
    spec = SearchSpec(families=usual_families(site), quick=True)
    alone = search(site, spec), advise(site)
    after_a_helper_starts(partial(jobs.meeting, tmp_path, "helper", "caller"), tmp_path)
    assert (search(site, spec), advise(site)) == alone


@pytest.mark.parametrize(("asked", "helpers"), [("1", 0), (" 3 ", 2), ("64", 7)])
def test_the_user_may_limit_the_cores(monkeypatch, asked, helpers):
    monkeypatch.setenv("AISLE_DESIGNER_CORES", asked)
    use_cores()
    assert sharing._helpers.most == helpers


@pytest.mark.parametrize("asked", ["0", "-2", "all", "2.5", "9" * 5000])
def test_a_bad_number_of_cores_is_named(monkeypatch, asked):
    monkeypatch.setenv("AISLE_DESIGNER_CORES", asked)
    with pytest.raises(InputError, match="AISLE_DESIGNER_CORES must be"):
        use_cores()


def test_a_command_gives_the_same_answer_on_two_cores_and_leaves_no_helper():
    def advice(cores):
        site = RESOURCES / "examples" / "7-regional-warehouse.toml"
        # The output closes only when every process that shares it has ended.
        ended = subprocess.run(
            [sys.executable, "-m", "designer", "advise", site],
            env=os.environ | {"AISLE_DESIGNER_CORES": cores},
            capture_output=True,
            timeout=120,
            check=True,
        )
        assert not ended.stderr
        return ended.stdout

    assert b"Saves" in (alone := advice("1"))
    assert advice("2") == alone
