"""No shot is lost or doubled."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

import ignition as ig
from ignition.gonogo.logs.bench import open_bench
from ignition.gonogo.logs.changes import add_shot, undo_shot, void_shot

BENCH = "/bench/lot.csv"


def rows(log):
    return [(entry.shot, entry.level, entry.result) for entry in open_bench(log).log.entries]


def send(visitor, action, **values):
    return visitor.post(BENCH, **visitor.form(BENCH, action) | values)


def test_a_shot_is_saved_and_the_next_level_shown(visitor, log):
    assert send(visitor, "record", outcome="go").status_code == 303
    assert send(visitor, "record", outcome="no-go", level="800 mA", serial="A-2", note="cold").status_code == 303
    assert rows(log) == [(1, "1", "go"), (2, "0.8", "no-go")]
    page = visitor.get(BENCH)
    level = open_bench(log).next_shot().level
    for words in ("Recorded shot 2: no-go at 0.8 A.", f"Shot 3: test at {level:g} A", "2 of 4 planned", "A-2 cold"):
        assert words in visitor.words(page)
    marks = re.findall(r'<circle class="([\w-]+)" cx="[\d.]+" cy="([\d.]+)"', page.text)[:2]
    assert [kind for kind, _ in marks] == ["go", "no-go"]
    assert float(marks[0][1]) < float(marks[1][1])  # the higher level is higher up


def test_a_form_sent_many_times_at_once_records_one_shot(visitor, log):
    form = visitor.form(BENCH, "record") | {"outcome": "go"}
    with ThreadPoolExecutor(4) as pool:
        codes = pool.map(lambda _: visitor.client.application.test_client().post(BENCH, data=form), range(4))
    assert sorted(response.status_code for response in codes) == [303, 409, 409, 409]
    assert rows(log) == [(1, "1", "go")]


def test_a_record_in_between_is_explained_and_does_not_fill_in_the_next_shot(visitor, log):
    form = visitor.form(BENCH, "record")
    add_shot(log, False)
    page = visitor.post(BENCH, **form, outcome="go", level="1.01", serial="A-1")
    assert "shot 1 is already in the log" in visitor.words(page)
    assert "result go, level shown 1.0, level used 1.01, serial number A-1." in visitor.words(page)
    assert 'value="1.01"' not in page.text
    assert rows(log) == [(1, "1", "no-go")]


def test_a_refused_shot_is_not_shown_beside_an_earlier_acknowledgement(visitor, log):
    second_tab = visitor.form(BENCH, "record")
    send(visitor, "record", outcome="no-go")
    for page in (visitor.post(BENCH, **second_tab, outcome="go"), send(visitor, "record", outcome="void")):
        assert "Recorded" not in visitor.words(page)
        assert "Last was shot 1: no-go" in visitor.words(page)


def test_the_level_recorded_is_the_one_that_was_on_the_screen(visitor, log):
    add_shot(log, True)
    form = visitor.form(BENCH, "record")
    void_shot(log, 1, "loose lead")  # which moves the recommended level back to 1
    visitor.post(BENCH, **form, outcome="go")
    assert rows(log)[-1] == (2, "0.75", "go")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"outcome": "go", "level": "1,2"}, '“Level used”: the level "1,2" cannot be read'),
        ({"outcome": "go", "level": "3 V"}, "not in a unit of the same kind"),
        ({"outcome": "maybe"}, "neither a go nor a no-go"),
        ({"outcome": "void"}, "only with a reason, so nothing was changed. Give the reason as “Note”"),
    ],
)
def test_bad_input_records_nothing_and_keeps_what_was_typed(visitor, log, values, message):
    page = send(visitor, "record", serial="A-1", **values)
    assert (page.status_code, rows(log)) == (400, [])
    assert message in visitor.words(page)
    assert 'name="serial" value="A-1"' in page.text


def test_a_form_without_its_shot_number_records_nothing(visitor, log):
    assert "No shot's number" in visitor.words(visitor.post(BENCH, outcome="go"))
    assert rows(log) == []


def test_no_button_has_an_access_key_which_would_repeat_while_held(visitor, log):
    assert "accesskey" not in visitor.get(BENCH).text


def test_a_far_level_is_queried(visitor, log):
    send(visitor, "record", outcome="go", level="100")
    assert "far from the recommended" in visitor.words(visitor.get(BENCH))


def test_void_undo_and_a_new_stage(visitor, log):
    for outcome in ("go", "void", "go", "no-go"):
        send(visitor, "record", outcome=outcome, note="noted")
    send(visitor, "undo")
    send(visitor, "void", shot="1", reason="loose lead")
    assert rows(log) == [(1, "1", "void"), (2, "0.75", "void"), (3, "0.75", "go")]
    send(visitor, "stage", design="fixed", levels="3", per_level="5")
    assert open_bench(log).design == ig.Fixed(levels=(3,), per_level=5)
    assert "Shot 4: test at 3 A" in visitor.words(visitor.get(BENCH))
    undo = visitor.form(BENCH, "undo-stage") | {"action": "undo", "shot": "3"}
    assert "Void it with “Void an earlier shot”" in visitor.words(visitor.post(BENCH, **undo))


def test_an_old_screen_cannot_undo_another_shot_of_the_same_number(visitor, log):
    add_shot(log, True)
    form = visitor.form(BENCH, "undo")
    undo_shot(log)
    add_shot(log, False)
    assert "The log has changed" in visitor.words(visitor.post(BENCH, **form))
    assert rows(log) == [(1, "1", "no-go")]


def test_a_long_level_is_shown_in_full(visitor, log):
    add_shot(log, True, 1.4845678912)
    send(visitor, "stage", design="fixed", levels="1.2345678912", per_level="1")
    assert "1.234<small>5678912</small> A" in visitor.get(BENCH).text


def test_the_verdict_waits_for_the_plan_and_follows_the_log(visitor, log):
    for go in (True, False, True):
        add_shot(log, go)
    assert "All-fire 3 A" not in visitor.words(visitor.get(BENCH))
    assert '<a href="/table/lot.csv">Get the result of the shots so far' in visitor.get(BENCH).text
    add_shot(log, False)
    assert "All-fire 3 A NOT SHOWN" in visitor.words(visitor.get(BENCH))
    undo_shot(log)
    assert "NOT SHOWN" not in visitor.words(visitor.get(BENCH))


def test_a_shot_from_a_stale_tab_is_kept_in_its_own_stage(visitor, log):
    send(visitor, "record", outcome="go")
    stale = visitor.form(BENCH, "record")
    send(visitor, "stage", design="fixed", levels="1.2", per_level="3")
    visitor.post(BENCH, **stale, outcome="go")
    page = visitor.get(BENCH)
    assert rows(log) == [(1, "1", "go"), (2, "0.75", "go")]
    assert "The log had changed." in visitor.words(page)
    assert "0 of 3 planned" in visitor.words(page)
    assert 'class="saved"' not in page.text
    send(visitor, "undo-stage")
    assert len(open_bench(log).log.stages) == 1


def test_reloading_a_refusal_never_records_it(visitor, log):
    add_shot(log, True)
    stale = visitor.form(BENCH, "record") | {"outcome": "go"}
    undo_shot(log)
    assert visitor.post(BENCH, **stale).status_code == 409
    add_shot(log, False)
    assert visitor.post(BENCH, **stale).status_code == 409
    assert rows(log) == [(1, "1", "no-go")]
