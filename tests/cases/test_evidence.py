import tomllib

import known
import numpy as np
import pytest
import statsmodels.api as sm

import ignition as ig

LEVELS = np.array([420, 430, 438, 446, 456])
LINKS = sm.families.links
GLMS = {
    "normal": (LINKS.Probit, LEVELS),
    "lognormal": (LINKS.Probit, np.log(LEVELS)),
    "logistic": (LINKS.Logit, LEVELS),
    "loglogistic": (LINKS.Logit, np.log(LEVELS)),
    "weibull": (LINKS.CLogLog, np.log(LEVELS)),
}


def test_the_findings_name_only_the_families_that_fit_as_well_as_the_best(write):
    gos = np.array([7, 41, 99, 158, 193])
    rows = "".join(f"{level},200,{count}\n" for level, count in zip(LEVELS, gos, strict=True))
    path = write("lot.csv", f"temperature (K),shots,gos\n{rows}")
    (test,) = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), {"tests": [{"file": str(path)}]})).tests
    aics = {
        family: sm.GLM(np.c_[gos, 200 - gos], sm.add_constant(x), sm.families.Binomial(link())).fit().aic
        for family, (link, x) in GLMS.items()
    }
    found = {one.family: one.aic - test.fits[0].aic for one in test.fits if one.family in GLMS}
    gaps = {family: aic - min(aics.values()) for family, aic in aics.items()}
    assert found == pytest.approx(gaps, abs=1e-3)
    named = test.findings[-1].partition("too few to tell ")[2].partition(" apart")[0].split(", ")
    assert set(named) & set(GLMS) == {family for family, gap in gaps.items() if gap < 2} != set(GLMS)
