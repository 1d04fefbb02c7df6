"""Coverage of one-sided 95 % limits on the 0.1 % and 99.9 % points of N(5, 1). Prints the table of docs/designs.md."""

from concurrent.futures import ProcessPoolExecutor

from scipy.stats import norm

from ignition import Bruceton, Langlie, Neyer, Ostr, ThreePod, simulate

TESTS = 4000  # with a finite estimate, in each cell


def designs(shots):
    phases = {"search_shots": shots * 3 // 4, "target": 0.9}
    return {
        "Bruceton, good": Bruceton(start=5, step=1),
        "Bruceton, poor": Bruceton(start=2, step=0.4),
        "Langlie, good": Langlie(lower=1, upper=9),
        "Langlie, poor": Langlie(lower=3, upper=25),
        "OSTR, good": Ostr(lower=1, upper=9, target=0.8),
        "OSTR, poor": Ostr(lower=3, upper=25, target=0.8),
        "Neyer, good": Neyer(mu_min=4, mu_max=6, sigma_guess=1),
        "Neyer, poor": Neyer(mu_min=0.6, mu_max=1.4, sigma_guess=0.1),
        "3pod, good": ThreePod(mu_min=2, mu_max=8, sigma_guess=1, **phases),
        "3pod, poor": ThreePod(mu_min=1, mu_max=3, sigma_guess=0.3, **phases),
    }


def rows(name, study):
    for quantile, side in zip(study.quantiles, ("lower", "upper"), strict=True):
        wald, ratio, calibrated = (quantile.limits[method][side] for method in ("wald", "lr", "calibrated"))
        assert calibrated.tests == TESTS
        yield (
            f"| {name} | {study.shots} | {quantile.p * 100:g} % | {study.usable / study.runs * 100:.0f} "
            f"| {wald.coverage * 100:.1f} | {ratio.coverage * 100:.1f} | **{calibrated.coverage * 100:.1f}** "
            f"| {ratio.median_width:.1f} | {calibrated.median_width:.1f} | {calibrated.unbounded * 100:.0f} |"
        )


if __name__ == "__main__":
    print(
        "| Design, guess | Shots | Point | Usable % | Wald % | LR % | Calibrated % | LR width | Width | Unbounded % |"
    )
    print("|---" * 10 + "|")
    with ProcessPoolExecutor() as pool:
        for shots in (20, 50):
            for name, design in designs(shots).items():
                study = simulate(design, norm(5, 1), shots=shots, runs=10_000, calibrated=TESTS, workers=pool)
                print(*rows(name, study), sep="\n", flush=True)
