"""Benchmarks: fairpar beside each baseline, in one run. See docs/benchmarks.md."""
