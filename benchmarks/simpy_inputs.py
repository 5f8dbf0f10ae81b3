"""How the SimPy peer reads a model: with its own draws, and none of the library's."""

import math
import random
from collections.abc import Iterator, Sequence
from typing import Any

from sparekit import maintenance as m


def refuse_other_mechanisms(model: m.Model) -> None:
    mended = (model.parts[e.replaced_with or e.name] for e in model.elements.values())
    others = {
        "a limit on crews": model.crews is not None,
        "finite stocks": model.stocks,
        "planned replacements": model.replacements,
        "a model with no plan": not model.plan,
        "instant repairs": any(not isinstance(part.repair, m.Repair) for part in mended),
    }
    if found := [name for name, used in others.items() if used]:
        raise NotImplementedError(f"The peer does not cover {' or '.join(found)}.")


def draw(time: float | m.Law, rng: random.Random) -> float:
    match time:
        case float() | int():
            return time
        case m.Uniform():
            return rng.uniform(time.low, time.high)
        case m.Weibull():
            return rng.weibullvariate(time.scale, time.shape)
        case m.Normal():
            hours = rng.gauss(time.mean, time.deviation)
            return hours if hours >= 0 else draw(time, rng)
        case m.Lognormal():
            variance = math.log(1 + (time.deviation / time.mean) ** 2)
            return rng.lognormvariate(math.log(time.mean) - variance / 2, math.sqrt(variance))
    raise NotImplementedError(f"The peer does not cover {time}.")


def spells(plan: Sequence[m.Step | m.Repeat], rng: random.Random) -> Iterator[tuple[str, float]]:
    for item in plan:
        if isinstance(item, m.Repeat):
            for _ in range(item.times if isinstance(item.times, int) else rng.randint(*item.times)):
                yield from spells(item.steps, rng)
        elif item.chance < 1:
            raise NotImplementedError("The peer does not cover steps taken by chance.")
        else:
            yield item.mode, draw(item.hours, rng)


def in_mode(value: Any, mode: str) -> float:
    return float(value if isinstance(value, float | int) else value[mode])
