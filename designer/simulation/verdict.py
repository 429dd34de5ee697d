"""Whether a simulation bears out the exact values."""

from dataclasses import dataclass

from designer.model.units import percent
from designer.simulation.run import Result
from designer.travel.expectation import METRIC_NAMES, TIME_NAMES, Travel

# A 95% interval misses one run in twenty. Over three metrics, this misses one in ten thousand.
_CONFIDENCE = 1 - 1e-4 / 3
_FEWEST_CYCLES = 1000
# A small part of each cycle time is itself an average over a lattice.
_LATTICE_ERROR = 1e-3


@dataclass(frozen=True)
class Verdict:
    agrees: bool | None
    text: str


def judge(result: Result, exact: Travel[float], names: dict[str, str] = METRIC_NAMES) -> Verdict:
    if result.cycles < _FEWEST_CYCLES:
        return Verdict(None, f"Too few cycles to judge: run at least {_FEWEST_CYCLES:,}.")
    # Pairing changes the order of the picks, not where they are, so the loaded legs still check.
    paired = result.settings.window > 1
    for key in ["single_command"] if paired else result.estimates:
        estimate = result.estimates[key]
        expected = getattr(exact, key)
        allowance = _LATTICE_ERROR * expected if key in TIME_NAMES else 0
        if abs(estimate.mean - expected) > estimate.margin(_CONFIDENCE) + allowance:
            gap = percent(abs(estimate.mean / expected - 1), 2)
            name = names[key].lower() if key in names else "a cycle time"
            return Verdict(
                False,
                f"The simulation disagrees: {name} is {gap} from the exact "
                "value, more than chance explains.",
            )
    if paired:
        saving = percent(1 - result.estimates["dual_command"].mean / exact.dual_command)
        return Verdict(
            True,
            f"Taking the nearest of {result.settings.window} waiting picks saves {saving} of "
            f"the travel in dual cycles. {names['single_command']} agrees with the exact value.",
        )
    missed = {
        key: abs(estimate.mean / getattr(exact, key) - 1)
        for key, estimate in result.estimates.items()
        if abs(estimate.mean - getattr(exact, key)) > estimate.margin()
    }
    sentences = ["The simulation agrees with the exact values."]
    if missed.keys() - TIME_NAMES.keys():
        sentences.append("One 95% interval in twenty just misses, as here.")
    if gaps := [missed[key] for key in TIME_NAMES if key in missed]:
        sentences.append(
            f"Cycle times differ by {percent(max(gaps), 2)}: they are worked out to about 0.1%."
        )
    return Verdict(True, " ".join(sentences))
