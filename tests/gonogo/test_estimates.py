import known
import numpy as np
import pytest
import statsmodels.api as sm

import ignition as ig

LINKS = sm.families.links


@pytest.mark.parametrize(
    ("family", "link", "axis"),
    [("normal", LINKS.Probit, np.array), ("logistic", LINKS.Logit, np.array), ("weibull", LINKS.CLogLog, np.log)],
)
def test_probabilities_and_quantiles_against_statsmodels(family, link, axis):
    def columns(levels):
        return np.c_[np.ones(len(levels)), axis(levels)]

    model = sm.GLM(known.NEYER_OUTCOMES, columns(known.NEYER_LEVELS), sm.families.Binomial(link())).fit(tol=1e-14)
    at, p = [3.0, 5.0, 7.0], [0.01, 0.9]
    found = ig.fit(ig.Shots(known.NEYER_LEVELS, known.NEYER_OUTCOMES), family=family, p=p, at=at, calibrate=False)
    chances, (one,) = model.predict(columns(at)), found.fits
    assert [response.estimate for response in one.probabilities] == pytest.approx(chances, rel=1e-5)
    assert [response.complement for response in one.probabilities] == pytest.approx(1 - chances, rel=1e-5)
    assert model.predict(columns([point.estimate for point in one.quantiles])) == pytest.approx(p, rel=1e-5)
