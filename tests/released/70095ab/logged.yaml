version: 1
seed: 1
instances:
  - files: { paths: tiny.txt }
logs:
  - { dimensions: 1, path: log.txt }
algorithms:
  FFD: "ffd:ties=product"
  Skipping: ffd-skip
tables:
  agreement: { kind: agreement }
  logged: { kind: detail, results: logs, instances: ["ti*", tiny], rows: [[FFD, Skipping], FFD] }
