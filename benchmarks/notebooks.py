"""Time and memory of `lassa figures`."""

import tempfile

from measure import lassa

from lassa_core import papers

with tempfile.TemporaryDirectory() as out:
    four, largest, together = lassa("figures", *papers.keys(), "--out", out)
    print(f"four papers: {four:.0f} s; largest process {largest:.0f} MB; all processes {together:.0f} MB")
    comparison = lassa("figures", "comparison", "--out", out)[0]
    print(f"with the comparison: {four + comparison:.0f} s")
    print(f"with your_model too: {four + comparison + lassa('figures', 'your_model', '--out', out)[0]:.0f} s")
