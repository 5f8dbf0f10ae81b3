"""Keys that chapter 14's exercises and lab share, with their usual mistakes."""

from ...._models.field.rates import estimate_rate
from ...answers.keys import Key, Rate, Whole


def upper_key(label: str, failures: int, exposure: float, confidence: float) -> Key:
    """Return the key to the one-sided bound from a record that ends at a set time."""
    rate = estimate_rate(failures=failures, exposure=exposure, ended="time", confidence=confidence)
    slips = {"That is the end of the two-sided interval. Put all the risk in one tail.": rate.high}
    if failures:
        slips["That is for a record that ends at a failure."] = estimate_rate(
            failures=failures, exposure=exposure, ended="failure", confidence=confidence
        ).upper
    return Rate(label, rate.upper, hint="Use 2d + 2 degrees of freedom.", slips=slips)


def spares_key(label: str, least: int) -> Key:
    slips = {
        "One too many: L spares can meet L demands.": least + 1,
        "With that many, the kit just misses the requirement.": least - 1,
    }
    hint = "Raise L until the chance of at most L demands meets the requirement."
    return Whole(label, least, hint=hint, slips=slips)
