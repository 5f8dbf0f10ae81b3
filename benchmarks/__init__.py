"""Speed measurements. Run each with `python -m benchmarks.NAME`, inside .venv."""
