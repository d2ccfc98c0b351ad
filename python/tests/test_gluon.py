import numpy as np
import pytest

import ttspin

POINT = dict(sqrt_s=1000, cos_theta=0.3, pol_e=-0.8, pol_p=0.3, alpha_s=0.1)


def test_cuts_broadcast_and_split_the_rate():
    cuts = np.array([50.0, 200.0])
    below = ttspin.eval(**POINT, max_gluon_energy=cuts)
    above = ttspin.eval(**POINT, min_gluon_energy=cuts)
    whole = ttspin.eval(**POINT)["dsigma_dcos_fb"]
    np.testing.assert_allclose(below["dsigma_dcos_fb"] + above["dsigma_dcos_fb"], whole, 1e-13)
    assert below["O_ll"][0] == pytest.approx(0.8949898170363, abs=1e-13)
    assert np.all(below.errors["O_ll"] < 1e-13)


def test_helicities_and_what_is_refused():
    result = ttspin.eval(**POINT, helicities=True)
    assert result["helicity_minus_plus"] == pytest.approx(0.8759679100253, abs=1e-13)
    with pytest.raises(ValueError, match="precision"):
        ttspin.eval(**POINT, helicities=True, digits=20)
    with pytest.warns(ttspin.ResultWarning, match="logarithm"):
        ttspin.eval(**POINT, max_gluon_energy=1)
