"""The stock-over-time picture."""

import matplotlib.pyplot as plt
from matplotlib.ticker import MaxNLocator

from ..._models import validation as check
from ..._models.stock_chain import StockChain
from ..._models.stock_history import sample_history
from .figures import FAILED, show

_MAX_EVENTS = 10_000


def stock_history(chain: StockChain, hours: float, *, seed: int = 0) -> None:
    """Show one random history of the shelf. Below zero, demands are waiting.

    Args:
        chain: The part type and its stock.
        hours: The length of the history.
        seed: Selects the history. One seed offers every strategy the same failure instants.

    Raises:
        InputError: If the history would hold over 10,000 failures or periods.
    """
    if not isinstance(chain, StockChain):
        raise check.refuse("chain", "a StockChain", chain)
    strategy, hours = chain.part.strategy, check.positive("hours", hours)
    if hours * max(chain.rates[0, 1], 1 / (strategy._reset_period or hours)) > _MAX_EVENTS:
        raise check.refuse("hours", f"short enough to hold {_MAX_EVENTS:,} events at most", hours)
    history = sample_history(chain, hours, check.whole("seed", seed, high=2**32))
    times, stock = history
    panel = plt.figure(figsize=(6, 2.3), layout="constrained").add_subplot()
    panel.axhspan(chain.spares - chain.down_state - 0.4, -0.5, color=FAILED, linewidth=0)
    panel.step(times, stock, where="post")
    if (level := getattr(strategy, "reorder_level", None)) is not None:
        panel.axhline(level, color="#555555", linestyle=":", linewidth=1.3)
        panel.text(1.01, level, "m", transform=panel.get_yaxis_transform(), va="center")
    panel.text(1.01, -1, "short", transform=panel.get_yaxis_transform(), va="center", size=10)
    panel.set(xlabel="Time, h", ylabel="Spares on the shelf", xlim=(0, hours))
    panel.set_ylim(chain.spares - chain.down_state - 0.4, chain.spares + 0.4)
    panel.yaxis.set_major_locator(MaxNLocator(integer=True))
    show(
        f"Stock against time over {hours:g} hours under the {strategy.name} strategy. It starts "
        f"at {chain.spares}, falls as low as {stock.min():g}, and is short for "
        f"{history.share_short:.1%} of the time."
    )
