"""Draws docs/report.png, a figure of the demo's HMX report. Run it in the project's folder."""

from matplotlib import pyplot

import ignition as ig

result, test = ig.assess("ignition/examples/hmx.toml"), "neyer (simulated)"
figure, (left, right) = pyplot.subplots(1, 2, figsize=(10, 3.9), width_ratios=[5, 3], layout="constrained")
ig.plot_response(result, test, ax=left)
ig.plot_sequence(result, test, ax=right)
figure.suptitle("HMX sphere: the physics beside a simulated Neyer test", fontsize="medium")
figure.savefig("docs/report.png", dpi=90, metadata={"Software": None})
