"""Draws docs/report.png, from two of the demo's examples. Run it in the project's folder."""

from matplotlib import pyplot

import ignition as ig

figure, (left, right) = pyplot.subplots(1, 2, figsize=(11, 4.1), layout="constrained")
ig.plot_response(ig.qualify("ignition/examples/simulated-lot.csv"), ax=left)
ig.plot_sadt(ig.sadt("ignition/examples/drum.toml"), ax=right)
left.set_title("A simulated lot meets both requirements on 20 shots", pad=40)
right.set_title("A drum of an invented material, either side of its SADT", pad=40)
figure.savefig("docs/report.png", dpi=90, metadata={"Software": None})
