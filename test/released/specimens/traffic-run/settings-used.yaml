format_version: 1
controller: coordinated
transport: ros
seed: 3
delay_s: 1.0
loss: 0.05
record: true
realtime: null
gui: false
agents_file: null
model_files: []
agent:
  membership: probabilistic
  estimator: true
  tuning_latency_steps: 5
  forgetting: 0.95
  identify_every: 1
  error_threshold: 0.15
  identification_window: 20
  prior_weight: 30.0
  antecedent_rate: 0.05
  tune_every: 1
  tuning_window: 3
coordinator:
  horizon: 3
  solver: centralized
  workers: 1
  solver_iterations: 100
  region_size: 1
  past_weight: 0.3
  future_weight: 1.0
  input_weight: 1.0
  inertia_weight: 0.1
  least_gain: 0.0
  largest_step: 0.03
traffic:
  timing: adaptive
  period_s: 30
  cycle_s: null
  max_cycle_s: 120.0
  max_pressure_interval_s: 5
signals:
  min_green_s: 5.0
  min_walk_s: null
  max_green_s: 90.0
  max_wait_s: 110.0
  order: free
  command_timeout_s: 3.0
  controlled:
  - L
  - R
  overrides:
    R:
      controlled: null
      min_green_s: 6.0
      min_walk_s: null
      max_green_s: null
      max_wait_s: null
      order: fixed
simulation:
  duration_s: 100.0
  reach_m: 200.0
  sensors: loops
  advance_m: 110.0
  event_log: true
  detector_faults:
    2L_0:
      kind: stuck
      from_s: 20.0
      until_s: 60.0
  attach_port: null
  attach_order: 1
  teleport_s: null
  gridlock_s: 900.0
  peers:
    min_green_s: 5.0
    max_green_s: 50.0
    max_gap_s: null
    detector_gap_s: null
    jam_threshold_s: null
