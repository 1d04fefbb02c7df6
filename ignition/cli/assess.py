"""`ignition assess`: a case's probabilities."""

from ignition.cli.options import CaseFile, Json, Report, Seed, Settings, open_case
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report


def assess(
    case: CaseFile, settings: Settings = None, report: Report = None, seed: Seed = 0, as_json: Json = False
) -> None:
    """The probability of runaway, misfire or inadvertent fire for a case."""
    from ignition.assessment.assess import assess
    from ignition.report.text import case as told

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths)
    with progress_bar("Fitting tests") as progress:
        result = assess(loaded, seed=seed, progress=progress)
    save_report(result, report)
    print_result(result, told.brief, as_json)
