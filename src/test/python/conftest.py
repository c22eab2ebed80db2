import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable

import sphaera

#: Beyond 2^53, where a float would change them.
FIRST_ID = 2**62 + 1


def sky(count, seed=1):
    random = np.random.default_rng(seed)
    return QTable(
        {
            "source_id": FIRST_ID + np.arange(count),
            "ra": random.uniform(0, 360, count) * u.deg,
            "dec": np.arcsin(random.uniform(-1, 1, count)) * u.rad,
            "parallax": random.uniform(0.001, 0.01, count) * u.arcsec,
            "pmra": random.normal(0, 10, count) * u.mas / u.yr,
            "pmdec": random.normal(0, 10, count) * u.mas / u.yr,
            "ref_epoch": np.full(count, 2017.5),
            "phot_g_mean_mag": random.uniform(11, 16, count),
        }
    )


@pytest.fixture(scope="session")
def stars():
    return sky(40)


@pytest.fixture(scope="session")
def epochs(stars):
    return sphaera.mock(stars, seed=3)
