format_version: 1
controller: coordinated
transport: direct
seed: 1
delay_s: 0.0
loss: 0.0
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
  identify_every: 3
  error_threshold: 0.15
  identification_window: 20
  prior_weight: 30.0
  antecedent_rate: 0.05
  tune_every: 2
  tuning_window: 3
coordinator:
  horizon: 3
  solver: centralized
  workers: 1
  solver_iterations: 100
  region_size: 25
  past_weight: 0.3
  future_weight: 1.0
  input_weight: 1.0
  inertia_weight: 0.1
  least_gain: 0.05
  largest_step: 0.03
traffic:
  timing: adaptive
  period_s: 60
  cycle_s: null
  max_cycle_s: 120.0
  max_pressure_interval_s: 5
signals:
  min_green_s: 5.0
  min_walk_s: null
  max_green_s: 90.0
  max_wait_s: 120.0
  order: free
  command_timeout_s: 3.0
  controlled: null
  overrides: {}
simulation:
  duration_s: null
  reach_m: 200.0
  sensors: tracking
  advance_m: 110.0
  event_log: false
  detector_faults: {}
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
