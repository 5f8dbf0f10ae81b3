"""One kit, rated by the exact method and by the approximate one."""

from ..._models.approximate import approximate
from ..._models.display import Table, format_number
from ..._models.exact.performance import exact
from ..._models.optimization.results import Optimum
from ..evaluation import method_rows, probability, system_figures


def comparison(best: Optimum, mission: float) -> Table:
    methods = [system_figures(m(best.system, best.kit), mission) for m in (exact, approximate)]
    long_run = (probability(m, "long_run_availability", "long_run_unavailability") for m in methods)
    return Table(
        [f"System, mission of {mission:g} h", "Exact", "Approximate"],
        [
            *method_rows(*methods),
            ["Long-run availability", *long_run],
            ["1 − reliability", *(format_number(m["unreliability"]) for m in methods)],
            ["1 − mean availability", *(format_number(m["unavailability"]) for m in methods)],
        ],
    )
