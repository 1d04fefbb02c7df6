"""`ignition assess`: a case's probabilities."""

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import CaseFile, Report, Seed, Settings, open_case
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report


@with_flag_groups
def assess(case: CaseFile, output: Output, settings: Settings = None, report: Report = None, seed: Seed = 0) -> None:
    """The probability of runaway, misfire or inadvertent fire for a case."""
    from ignition.cases.assess.assess import assess

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths)
    with progress_bar("Assessing") as progress:
        result = assess(loaded, seed=seed, progress=progress)
    save_report(result, report)
    print_result(result, output)
