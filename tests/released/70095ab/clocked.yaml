version: 1
seed: 1
budget: { time: 2ms }
import: { instances: tuned.yaml }
algorithms:
  Box: ffd-box
  Search: search
