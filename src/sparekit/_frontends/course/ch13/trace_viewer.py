"""The trace viewer on one run of the airliner."""

from ...._models.maintenance.trace import trace
from ...files.model_file import airliner
from ...trace_viewer import viewer

airliner_trace = viewer("airliner_trace", trace(airliner(), seed=0), first=1)
