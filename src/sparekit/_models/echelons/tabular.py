"""What the results of this package share."""

from ..display import Table


class Tabular:
    """A result that shows as a table, in a terminal or a notebook."""

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        raise NotImplementedError
