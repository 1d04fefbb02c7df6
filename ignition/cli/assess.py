"""`ignition assess`: a case's probabilities."""

from ignition.cli.options import CaseFile, Output, Report, Seed, Settings, open_case, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report


@with_flag_groups
def assess(case: CaseFile, output: Output, settings: Settings = None, report: Report = None, seed: Seed = 0) -> None:
    """The probability of runaway, misfire or inadvertent fire for a case."""
    from ignition.assessment.assess import assess
    from ignition.report.text import case as teller

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths)
    with progress_bar("Assessing") as progress:
        result = assess(loaded, seed=seed, progress=progress)
    save_report(result, report)
    print_result(result, teller, output)
