"""Put a spacecraft into a user's propagator or builder, and touch nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass

from boxwing.model.errors import BoxwingError
from boxwing.model.times import Instant
from boxwing.orekit.convert import context
from boxwing.orekit.frames import earth_shape
from boxwing.orekit.jvm import Java, is_orekit, orekit
from boxwing.orekit.maneuvers import epoch_and_mass
from boxwing.orekit.surface_forces import ALBEDO_SCALE

_KINDS = {
    "propagation.numerical.NumericalPropagator": (False, False),
    "propagation.conversion.NumericalPropagatorBuilder": (True, False),
    "propagation.semianalytical.dsst.DSSTPropagator": (False, True),
    "propagation.conversion.DSSTPropagatorBuilder": (True, True),
}
_DSST = "propagation.semianalytical.dsst.forces."
_ALREADY = {
    "drag": ("forces.drag.AbstractDragForceModel", _DSST + "DSSTAtmosphericDrag"),
    "radiation": (
        "forces.radiation.AbstractRadiationForceModel",
        "forces.radiation.RadiationPressureModel",
        _DSST + "DSSTSolarRadiationPressure",
    ),
    "albedo": ("forces.radiation.KnockeRediffusedForceModel",),
}


@dataclass(frozen=True)
class Chain:
    """A numerical or DSST propagator, or the builder of one."""

    target: Java
    builder: bool
    dsst: bool
    epoch: Instant
    mass: float
    """Of the initial state, as it was found."""

    @staticmethod
    def of(target: Java) -> "Chain":
        """Refuses anything else."""
        for name, (builder, dsst) in _KINDS.items():
            if is_orekit(target, name):
                if not builder and target.getInitialState() is None:
                    raise BoxwingError("the propagator has no initial state. Set one first.")
                return Chain(target, builder, dsst, *epoch_and_mass(target, builder=builder))
        raise BoxwingError(
            "only a numerical or DSST propagator, or its builder, takes forces. For any other, "
            "use attitude_provider() and maneuvers().add_to()."
        )

    def propagator(self) -> Java:
        """The target, or one that it builds."""
        return self.target.buildPropagator() if self.builder else self.target

    def refuse_repeats(self, wanted: list[str]) -> None:
        """Two drags would silently double the drag."""
        for force in self.target.getAllForceModels():
            names = [str(driver.getName()) for driver in force.getParametersDrivers()]
            for name in wanted:
                ours = name == "albedo" and ALBEDO_SCALE in names
                if ours or any(is_orekit(force, kind) for kind in _ALREADY[name]):
                    raise BoxwingError(
                        f"{name} is already among the forces. Remove it, or pass {name}=False."
                    )

    def set_mass(self, mass: float) -> None:
        """Of the initial state."""
        target = self.target
        if self.builder:
            target.setMass(mass)
        elif self.dsst:
            kinds = orekit("propagation.PropagationType")
            kind = kinds.OSCULATING if target.initialIsOsculating() else kinds.MEAN
            target.setInitialState(target.getInitialState().withMass(mass), kind)
        else:
            target.setInitialState(target.getInitialState().withMass(mass))

    def add(self, forces: Mapping[str, Java]) -> dict[str, Java]:
        """Add numerical forces by name, averaged if it is DSST. Gives what was added."""
        added = dict(forces)
        if self.dsst:
            mu = self.target.getMu()
            if "drag" in forces:
                added["drag"] = orekit(_DSST + "DSSTAtmosphericDrag")(forces["drag"], mu)
            if "radiation" in forces:
                shape = forces["radiation"].getRadiationSensitiveSpacecraft()
                sun, earth = context().getCelestialBodies().getSun(), earth_shape()
                added["radiation"] = orekit(_DSST + "DSSTSolarRadiationPressure")(
                    sun, earth, shape, mu
                )
        for force in added.values():
            self.target.addForceModel(force)
        return added
