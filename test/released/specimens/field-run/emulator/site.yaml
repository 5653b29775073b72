# The controllers of `fuzzy-mpc emulate`.
format_version: 1
polls_per_s: 1
controllers:
- id: J1
  snmp: {host: 127.0.0.1, port: 45416, version: v2c, timeout_s: 5.0, oids_per_request: 64}
  position_m: [350.0, 350.0]
  max_wait_s: 120.0
  counts: reports
  rings:
  - [1, 2, 3, 4]
  - [5, 6, 7, 8]
  phases:
  - number: 1
    concurrent: [5, 6]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 2
    concurrent: [5, 6]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 3
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 4
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  - number: 5
    concurrent: [1, 2]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 6
    concurrent: [1, 2]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 7
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 8
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  lanes:
  - id: J1W_bay_1
    approach: J1W_bay
    turn: through
    phase: 2
    stop_detector: 1
    stop_zone_m: 3.0
    advance_detector: 11
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 340.0
    feeds: []
  - id: J1W_bay_2
    approach: J1W_bay
    turn: through
    phase: 2
    stop_detector: 2
    stop_zone_m: 3.0
    advance_detector: 12
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 232.0
    feeds: []
  - id: J1W_bay_3
    approach: J1W_bay
    turn: left
    phase: 5
    stop_detector: 3
    stop_zone_m: 3.0
    advance_detector: 13
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 232.0
    feeds: []
  - id: J1S_bay_1
    approach: J1S_bay
    turn: through
    phase: 8
    stop_detector: 4
    stop_zone_m: 3.0
    advance_detector: 14
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J1S_bay_2
    approach: J1S_bay
    turn: left
    phase: 3
    stop_detector: 5
    stop_zone_m: 3.0
    advance_detector: 15
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J1E_bay_1
    approach: J1E_bay
    turn: through
    phase: 6
    stop_detector: 6
    stop_zone_m: 3.0
    advance_detector: 16
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 412.0
    feeds:
    - {controller: J2, lane: J2E_bay_1, share: 0.4, travel_s: 25.6}
    - {controller: J2, lane: J2N_bay_1, share: 0.1, travel_s: 25.9}
    - {controller: J2, lane: J2S_bay_2, share: 0.5, travel_s: 26.5}
    - {controller: J2, lane: J2E_bay_2, share: 0.5, travel_s: 25.6}
  - id: J1E_bay_2
    approach: J1E_bay
    turn: through
    phase: 6
    stop_detector: 7
    stop_zone_m: 3.0
    advance_detector: 17
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 272.0
    feeds:
    - {controller: J2, lane: J2E_bay_1, share: 0.32, travel_s: 25.6}
    - {controller: J2, lane: J2N_bay_1, share: 0.08, travel_s: 25.9}
    - {controller: J2, lane: J2S_bay_2, share: 0.4, travel_s: 26.5}
    - {controller: J2, lane: J2E_bay_2, share: 0.4, travel_s: 25.6}
  - id: J1E_bay_3
    approach: J1E_bay
    turn: left
    phase: 1
    stop_detector: 8
    stop_zone_m: 3.0
    advance_detector: 18
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 272.0
    feeds:
    - {controller: J2, lane: J2E_bay_1, share: 0.08, travel_s: 25.6}
    - {controller: J2, lane: J2N_bay_1, share: 0.02, travel_s: 25.9}
    - {controller: J2, lane: J2S_bay_2, share: 0.1, travel_s: 26.5}
    - {controller: J2, lane: J2E_bay_2, share: 0.1, travel_s: 25.6}
  - id: J1N_bay_1
    approach: J1N_bay
    turn: through
    phase: 4
    stop_detector: 9
    stop_zone_m: 3.0
    advance_detector: 19
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J1N_bay_2
    approach: J1N_bay
    turn: left
    phase: 7
    stop_detector: 10
    stop_zone_m: 3.0
    advance_detector: 20
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
- id: J2
  snmp: {host: 127.0.0.1, port: 60442, version: v2c, timeout_s: 5.0, oids_per_request: 64}
  position_m: [750.0, 350.0]
  max_wait_s: 120.0
  counts: reports
  rings:
  - [1, 2, 3, 4]
  - [5, 6, 7, 8]
  phases:
  - number: 1
    concurrent: [5, 6]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 2
    concurrent: [5, 6]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 3
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 4
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  - number: 5
    concurrent: [1, 2]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 6
    concurrent: [1, 2]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 7
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 8
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  lanes:
  - id: J2W_bay_1
    approach: J2W_bay
    turn: through
    phase: 2
    stop_detector: 1
    stop_zone_m: 3.0
    advance_detector: 11
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 412.0
    feeds:
    - {controller: J1, lane: J1W_bay_1, share: 0.4, travel_s: 25.6}
    - {controller: J1, lane: J1S_bay_1, share: 0.1, travel_s: 25.9}
    - {controller: J1, lane: J1W_bay_2, share: 0.5, travel_s: 25.6}
    - {controller: J1, lane: J1N_bay_2, share: 0.5, travel_s: 26.5}
  - id: J2W_bay_2
    approach: J2W_bay
    turn: through
    phase: 2
    stop_detector: 2
    stop_zone_m: 3.0
    advance_detector: 12
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 272.0
    feeds:
    - {controller: J1, lane: J1W_bay_1, share: 0.32, travel_s: 25.6}
    - {controller: J1, lane: J1S_bay_1, share: 0.08, travel_s: 25.9}
    - {controller: J1, lane: J1W_bay_2, share: 0.4, travel_s: 25.6}
    - {controller: J1, lane: J1N_bay_2, share: 0.4, travel_s: 26.5}
  - id: J2W_bay_3
    approach: J2W_bay
    turn: left
    phase: 5
    stop_detector: 3
    stop_zone_m: 3.0
    advance_detector: 13
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 272.0
    feeds:
    - {controller: J1, lane: J1W_bay_1, share: 0.08, travel_s: 25.6}
    - {controller: J1, lane: J1S_bay_1, share: 0.02, travel_s: 25.9}
    - {controller: J1, lane: J1W_bay_2, share: 0.1, travel_s: 25.6}
    - {controller: J1, lane: J1N_bay_2, share: 0.1, travel_s: 26.5}
  - id: J2S_bay_1
    approach: J2S_bay
    turn: through
    phase: 8
    stop_detector: 4
    stop_zone_m: 3.0
    advance_detector: 14
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J2S_bay_2
    approach: J2S_bay
    turn: left
    phase: 3
    stop_detector: 5
    stop_zone_m: 3.0
    advance_detector: 15
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J2E_bay_1
    approach: J2E_bay
    turn: through
    phase: 6
    stop_detector: 6
    stop_zone_m: 3.0
    advance_detector: 16
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 400.0
    feeds:
    - {controller: J3, lane: J3E_bay_1, share: 0.4, travel_s: 32.0}
    - {controller: J3, lane: J3N_bay_1, share: 0.1, travel_s: 32.3}
    - {controller: J3, lane: J3S_bay_2, share: 0.5, travel_s: 32.9}
    - {controller: J3, lane: J3E_bay_2, share: 0.5, travel_s: 32.0}
  - id: J2E_bay_2
    approach: J2E_bay
    turn: through
    phase: 6
    stop_detector: 7
    stop_zone_m: 3.0
    advance_detector: 17
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 262.0
    feeds:
    - {controller: J3, lane: J3E_bay_1, share: 0.32, travel_s: 32.0}
    - {controller: J3, lane: J3N_bay_1, share: 0.08, travel_s: 32.3}
    - {controller: J3, lane: J3S_bay_2, share: 0.4, travel_s: 32.9}
    - {controller: J3, lane: J3E_bay_2, share: 0.4, travel_s: 32.0}
  - id: J2E_bay_3
    approach: J2E_bay
    turn: left
    phase: 1
    stop_detector: 8
    stop_zone_m: 3.0
    advance_detector: 18
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 262.0
    feeds:
    - {controller: J3, lane: J3E_bay_1, share: 0.08, travel_s: 32.0}
    - {controller: J3, lane: J3N_bay_1, share: 0.02, travel_s: 32.3}
    - {controller: J3, lane: J3S_bay_2, share: 0.1, travel_s: 32.9}
    - {controller: J3, lane: J3E_bay_2, share: 0.1, travel_s: 32.0}
  - id: J2N_bay_1
    approach: J2N_bay
    turn: through
    phase: 4
    stop_detector: 9
    stop_zone_m: 3.0
    advance_detector: 19
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J2N_bay_2
    approach: J2N_bay
    turn: left
    phase: 7
    stop_detector: 10
    stop_zone_m: 3.0
    advance_detector: 20
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
- id: J3
  snmp: {host: 127.0.0.1, port: 44538, version: v2c, timeout_s: 5.0, oids_per_request: 64}
  position_m: [1250.0, 350.0]
  max_wait_s: 120.0
  counts: reports
  rings:
  - [1, 2, 3, 4]
  - [5, 6, 7, 8]
  phases:
  - number: 1
    concurrent: [5, 6]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 2
    concurrent: [5, 6]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 3
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 4
    concurrent: [7, 8]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  - number: 5
    concurrent: [1, 2]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 6
    concurrent: [1, 2]
    min_green_s: 10.0
    max_green_s: 45.0
    yellow_s: 4.0
    red_clear_s: 1.0
    walk_s: 7.0
    ped_clear_s: 9.0
  - number: 7
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 15.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 8
    concurrent: [3, 4]
    min_green_s: 5.0
    max_green_s: 30.0
    yellow_s: 3.0
    red_clear_s: 2.0
    walk_s: 7.0
    ped_clear_s: 15.0
  lanes:
  - id: J3W_bay_1
    approach: J3W_bay
    turn: through
    phase: 2
    stop_detector: 1
    stop_zone_m: 3.0
    advance_detector: 11
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 400.0
    feeds:
    - {controller: J2, lane: J2W_bay_1, share: 0.4, travel_s: 32.0}
    - {controller: J2, lane: J2S_bay_1, share: 0.1, travel_s: 32.3}
    - {controller: J2, lane: J2W_bay_2, share: 0.5, travel_s: 32.0}
    - {controller: J2, lane: J2N_bay_2, share: 0.5, travel_s: 32.9}
  - id: J3W_bay_2
    approach: J3W_bay
    turn: through
    phase: 2
    stop_detector: 2
    stop_zone_m: 3.0
    advance_detector: 12
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 262.0
    feeds:
    - {controller: J2, lane: J2W_bay_1, share: 0.32, travel_s: 32.0}
    - {controller: J2, lane: J2S_bay_1, share: 0.08, travel_s: 32.3}
    - {controller: J2, lane: J2W_bay_2, share: 0.4, travel_s: 32.0}
    - {controller: J2, lane: J2N_bay_2, share: 0.4, travel_s: 32.9}
  - id: J3W_bay_3
    approach: J3W_bay
    turn: left
    phase: 5
    stop_detector: 3
    stop_zone_m: 3.0
    advance_detector: 13
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 262.0
    feeds:
    - {controller: J2, lane: J2W_bay_1, share: 0.08, travel_s: 32.0}
    - {controller: J2, lane: J2S_bay_1, share: 0.02, travel_s: 32.3}
    - {controller: J2, lane: J2W_bay_2, share: 0.1, travel_s: 32.0}
    - {controller: J2, lane: J2N_bay_2, share: 0.1, travel_s: 32.9}
  - id: J3S_bay_1
    approach: J3S_bay
    turn: through
    phase: 8
    stop_detector: 4
    stop_zone_m: 3.0
    advance_detector: 14
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J3S_bay_2
    approach: J3S_bay
    turn: left
    phase: 3
    stop_detector: 5
    stop_zone_m: 3.0
    advance_detector: 15
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J3E_bay_1
    approach: J3E_bay
    turn: through
    phase: 6
    stop_detector: 6
    stop_zone_m: 3.0
    advance_detector: 16
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 340.0
    feeds: []
  - id: J3E_bay_2
    approach: J3E_bay
    turn: through
    phase: 6
    stop_detector: 7
    stop_zone_m: 3.0
    advance_detector: 17
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 232.0
    feeds: []
  - id: J3E_bay_3
    approach: J3E_bay
    turn: left
    phase: 1
    stop_detector: 8
    stop_zone_m: 3.0
    advance_detector: 18
    advance_m: 110.0
    speed_mps: 15.65
    length_m: 232.0
    feeds: []
  - id: J3N_bay_1
    approach: J3N_bay
    turn: through
    phase: 4
    stop_detector: 9
    stop_zone_m: 3.0
    advance_detector: 19
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
  - id: J3N_bay_2
    approach: J3N_bay
    turn: left
    phase: 7
    stop_detector: 10
    stop_zone_m: 3.0
    advance_detector: 20
    advance_m: 82.0
    speed_mps: 13.41
    length_m: 214.0
    feeds: []
