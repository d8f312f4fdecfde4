"""A fit with a clock for each epoch and an ambiguity for each pass, as GNSS data have."""

import numpy as np

import boxwing
from boxwing.plugin import vectors
from tests.benchmarks.measure import at_most, beside, best_seconds, memory, peak_megabytes

# A small force model leaves most of the time to the estimator.
FORCES = {"gravity_degree": 4, "third_bodies": [], "ocean_tides_degree": 0}
FORCES |= dict.fromkeys(("solid_tides", "drag", "radiation", "albedo", "relativity"), False)
EPOCHS, CHANNELS, PASS_EPOCHS = 2850, 18, 69


def simulated(days, **options):
    """Return a function that fits 51,300 observations and 3,600 local parameters for each day."""
    mission, random = boxwing.mission("s6"), np.random.default_rng(0)
    coasting = {"duration": days * 86_400, "forces": FORCES, "estimate": "none"}
    truth = mission.fit(mission.reference_orbit(), **coasting).orbit
    epoch, channel = np.divmod(np.arange(days * EPOCHS * CHANNELS), CHANNELS)
    passes = (epoch + 4 * channel) // PASS_EPOCHS * CHANNELS + channel
    times = boxwing.Times.after(truth.span.start, 30.0 * epoch)
    sources = 2.6e7 * vectors.unit(random.normal(size=(passes.max() + 1, 3)))[passes]

    def model(states, attitude):
        path = states.position - sources
        return boxwing.Computed(vectors.norm(path), vectors.unit(path))

    observed = model(truth.states(times), None).values + random.normal(0, 0.01, len(times))
    observed += random.normal(0, 100, len(times))[epoch] + random.normal(0, 100, len(times))[passes]
    observed[::200] += 1.0
    local = {"clock": epoch, "ambiguity": passes}
    phase = boxwing.Observations("phase", times, observed, model, 0.01, local_parameters=local)
    span = {"start": truth.span.start, "stop": truth.span.stop}

    def fit():
        found = mission.fit(truth, observations=phase, forces=FORCES, **span, **options)
        assert 0.009 < found.rms["total"] < 0.01 and found.edited[::200].all()

    return fit


def local_parameters():
    program = "from tests.benchmarks.estimator import simulated\nsimulated(1)()"
    yield memory("51,300 observations, 3,600 local parameters", peak_megabytes(program), 1000)
    same = simulated(10, once_per_rev_every="60h")
    one, ten, longer = best_seconds(simulated(1), same, simulated(10), rounds=3)
    yield at_most("Ten times both, with the same 22 others, against that", ten, one, 12)
    yield beside("The same with the default 166 others", longer, one)
