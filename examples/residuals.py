import subprocess
import sys

import numpy as np
from astropy.table import Table

out = sys.argv[1]
subprocess.run(
    ["bin/sphaera", "run", "examples/colour.toml", "--scale", "0.0005", "--out", out], check=True
)
subprocess.run(
    ["bin/sphaera", "export", out, "--what", "residuals", "--to", out + ".fits"], check=True
)
rows = Table.read(out + ".fits")
rows = rows[(rows["direction"] == "AL") & (rows["weight"] > 0.2)]
print("slope in mas um:", np.polyfit(rows["nu_eff"], rows["residual"], 1)[0])
